//! Short runs of text, which end before a vector routine has got going.

use crate::sink;

#[inline(always)]
pub fn copy_literal(room: &mut [u8], source: &[u8]) -> usize {
    const SHORT: usize = 16;
    let (most, mut len) = (room.len().min(source.len()).min(SHORT), 0);
    while len < most && source[len] != b'%' {
        room[len] = source[len];
        len += 1;
    }
    len
}

#[inline(always)]
pub fn fill_short(target: &mut [u8], byte: u8) -> bool {
    #[inline(always)]
    fn both_ends<const N: usize>(target: &mut [u8], byte: u8) {
        let len = target.len();
        target[..N].copy_from_slice(&[byte; N]);
        target[len - N..].copy_from_slice(&[byte; N]);
    }
    match target.len() {
        0 => {}
        len @ 1..4 => (target[0], target[len / 2], target[len - 1]) = (byte, byte, byte),
        4..8 => both_ends::<4>(target, byte),
        8..16 => both_ends::<8>(target, byte),
        16..=32 => both_ends::<16>(target, byte),
        _ => return false,
    }
    true
}

/// Whether `text` is short and ASCII. The cases are those of `sink::copy`, so that one is predicted from the other.
#[inline(always)]
pub fn is_short_ascii(text: &[u8]) -> bool {
    let len = text.len();
    match len {
        0 => true,
        1..4 => (text[0] | text[len / 2] | text[len - 1]).is_ascii(),
        4..=16 => {
            let word =
                |at: usize| text[at..].first_chunk().map_or(0, |&word| u32::from_ne_bytes(word));
            let [first, second, third, last] = sink::quarters(len);
            (word(first) | word(second) | word(third) | word(last)) & 0x8080_8080 == 0
        }
        17..=32 => {
            let block =
                |block: Option<&[u8; 16]>| block.map_or(0, |&block| u128::from_ne_bytes(block));
            (block(text.first_chunk()) | block(text.last_chunk())) & u128::from_ne_bytes([0x80; 16])
                == 0
        }
        _ => false,
    }
}

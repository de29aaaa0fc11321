//! Short runs of text, which end before a vector routine has got going.

use crate::sink;

/// `copy_literal` stops after this many bytes.
pub const LONG_LITERAL: usize = 32;

const ONES: u64 = 0x0101_0101_0101_0101;

/// Copies the start of `source` before any `%`, and returns its length. `source` starts with none.
#[inline(always)]
pub fn copy_literal(room: &mut [u8; LONG_LITERAL], source: &[u8]) -> usize {
    let mut len = 0;
    while let Some(&word) = source[len..].first_chunk::<8>() {
        room[len..len + 8].copy_from_slice(&word);
        let differences = u64::from_le_bytes(word) ^ (ONES * u64::from(b'%'));
        let found = differences.wrapping_sub(ONES) & !differences & ONES << 7;
        if found != 0 {
            return len + found.trailing_zeros() as usize / 8;
        }
        len += 8;
        if len == LONG_LITERAL {
            return len;
        }
    }
    for (target, &byte) in room[len..].iter_mut().zip(&source[len..]) {
        if byte == b'%' {
            break;
        }
        (*target, len) = (byte, len + 1);
    }
    len
}

/// Its cases are those of `sink::copy`, so that one is predicted from the other.
#[inline(always)]
pub fn is_ascii(text: &[u8]) -> bool {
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
        _ => text.is_ascii(),
    }
}

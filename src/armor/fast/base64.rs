//! Base64, a block of groups at a time.

use crate::simd::padded_word;

/// Converts one block, or less. What is missing counts as zeros.
pub trait Blocks: Copy {
    const DIGITS: usize;
    const BYTES: usize = Self::DIGITS / 4 * 3;
    /// The room that even the shortest result takes. `DIGITS` is enough for any.
    const LEAST_ROOM: usize;

    fn spell(self, bytes: &[u8], room: &mut [u8]);

    /// Returns a bit for each place that has no digit. In a whole block that spoils its own group.
    fn join(self, digits: &[u8], room: &mut [u8]) -> u64;
}

#[inline(always)]
pub fn encode<B: Blocks>(blocks: B, bytes: &[u8], pads: bool, room: &mut [u8]) -> (usize, usize) {
    let (mut rest, room_len, mut free) = (bytes, room.len(), room);
    // Unrolled by hand: the compiler's way costs short input more branches.
    while rest.len() > 4 * B::BYTES && free.len() >= 4 * B::DIGITS {
        for at in 0..4 {
            blocks.spell(
                &rest[at * B::BYTES..][..B::BYTES],
                &mut free[at * B::DIGITS..][..B::DIGITS],
            );
        }
        (rest, free) = (&rest[4 * B::BYTES..], &mut free[4 * B::DIGITS..]);
    }
    while rest.len() > B::BYTES && free.len() >= B::DIGITS {
        blocks.spell(&rest[..B::BYTES], &mut free[..B::DIGITS]);
        (rest, free) = (&rest[B::BYTES..], &mut free[B::DIGITS..]);
    }
    let written = room_len - free.len();
    if (1..=B::BYTES).contains(&rest.len()) {
        let groups = rest.len().div_ceil(3);
        let needed = groups + rest.len();
        if free.len() >= B::LEAST_ROOM.max(needed + 2) {
            blocks.spell(rest, free);
            // How many of these count is as good as random, so there is no branch on it.
            free[needed..needed + 2].fill(b'=');
            return (bytes.len(), written + if pads { 4 * groups } else { needed });
        }
    }
    (bytes.len() - rest.len(), written)
}

/// Lines of whole groups, with a short end.
pub struct Lines {
    len: usize,
    end: [u8; 8],
    end_len: usize,
    pads: bool,
}

impl Lines {
    #[inline]
    pub fn new(len: usize, end: &str, pads: bool) -> Option<Self> {
        let suits = len.is_multiple_of(4) && len <= u16::MAX.into() && end.len() <= 8;
        suits.then(|| Self {
            len,
            end: padded_word(end.as_bytes()).to_le_bytes(),
            end_len: end.len(),
            pads,
        })
    }
}

#[inline(always)]
pub fn encode_lines<B: Blocks>(
    blocks: B,
    bytes: &[u8],
    lines: &Lines,
    room: &mut [u8],
) -> (usize, usize) {
    // The usual lengths get loops of their own.
    let (read, written) = match lines.len.div_ceil(B::DIGITS) {
        1 => ended_lines(blocks, 1, bytes, lines, room),
        2 => ended_lines(blocks, 2, bytes, lines, room),
        3 => ended_lines(blocks, 3, bytes, lines, room),
        count => ended_lines(blocks, count, bytes, lines, room),
    };
    if bytes.len() - read <= lines.len / 4 * 3
        && let (len, last_len) = encode(blocks, &bytes[read..], lines.pads, &mut room[written..])
        && read + len == bytes.len()
    {
        return (bytes.len(), written + last_len);
    }
    (read, written)
}

/// All lines but the last. A line's last block runs on into the next line, which then overwrites it.
#[inline(always)]
fn ended_lines<B: Blocks>(
    blocks: B,
    count: usize,
    bytes: &[u8],
    lines: &Lines,
    room: &mut [u8],
) -> (usize, usize) {
    let (mut rest, room_len, mut free) = (bytes, room.len(), room);
    let Lines { len, end, end_len, .. } = *lines;
    let (line_bytes, last) = (len / 4 * 3, (count - 1) * B::BYTES);
    while rest.len() > line_bytes && free.len() >= count * B::DIGITS + end.len() {
        for at in 0..count - 1 {
            blocks.spell(
                &rest[at * B::BYTES..][..B::BYTES],
                &mut free[at * B::DIGITS..][..B::DIGITS],
            );
        }
        let place = &mut free[(count - 1) * B::DIGITS..][..B::DIGITS];
        match rest.get(last..last + B::BYTES) {
            Some(block) => blocks.spell(block, place),
            None => blocks.spell(&rest[last..], place),
        }
        free[len..][..end.len()].copy_from_slice(&end);
        (rest, free) = (&rest[line_bytes..], &mut free[len + end_len..]);
    }
    (bytes.len() - rest.len(), room_len - free.len())
}

#[inline(always)]
pub fn decode<B: Blocks>(
    blocks: B,
    text: &[u8],
    skips_line_ends: bool,
    room: &mut [u8],
) -> (usize, usize) {
    let (mut rest, room_len, mut free) = (text, room.len(), room);
    // Where the last line ended in its block. That is tried first, so that the next load need not wait.
    let (mut first_stray, mut count) = (1, 0);
    loop {
        let mut strays = 0;
        while rest.len() >= B::DIGITS && free.len() >= B::DIGITS {
            strays = blocks.join(&rest[..B::DIGITS], &mut free[..B::DIGITS]);
            if strays != 0 {
                break;
            }
            (rest, free) = (&rest[B::DIGITS..], &mut free[B::BYTES..]);
        }
        if strays == 0 {
            if !(1..B::DIGITS).contains(&rest.len())
                || free.len() < B::LEAST_ROOM.max(rest.len() * 3 / 4)
            {
                break;
            }
            strays = blocks.join(rest, free);
            if strays.trailing_zeros() as usize == rest.len() {
                let lone = usize::from(rest.len() % 4 == 1);
                return (text.len() - lone, room_len - free.len() + rest.len() * 3 / 4);
            }
        }
        if strays & strays.wrapping_neg() != first_stray {
            first_stray = std::hint::black_box(strays & strays.wrapping_neg());
            count = first_stray.trailing_zeros() as usize / 4;
        }
        (rest, free) = (&rest[4 * count..], &mut free[3 * count..]);
        match rest {
            [b'\n', b'!'..=b'~', ..] if skips_line_ends => rest = &rest[1..],
            [b'\r', b'\n', b'!'..=b'~', ..] if skips_line_ends => rest = &rest[2..],
            _ => break,
        }
    }
    (text.len() - rest.len(), room_len - free.len())
}

//! Base64, a block of groups at a time.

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
pub fn encode<B: Blocks>(blocks: B, bytes: &[u8], room: &mut [u8]) -> usize {
    let (mut rest, mut free) = (bytes, room);
    while rest.len() > B::BYTES && free.len() >= B::DIGITS {
        blocks.spell(&rest[..B::BYTES], &mut free[..B::DIGITS]);
        (rest, free) = (&rest[B::BYTES..], &mut free[B::DIGITS..]);
    }
    if (1..=B::BYTES).contains(&rest.len()) && free.len() >= B::LEAST_ROOM {
        blocks.spell(rest, free);
        return bytes.len();
    }
    bytes.len() - rest.len()
}

/// A line's last block runs on into the next line, which then overwrites it.
#[inline(always)]
pub fn encode_lines<B: Blocks>(
    blocks: B,
    mut bytes: &[u8],
    line_len: usize,
    line_end: &[u8],
    mut room: &mut [u8],
) -> usize {
    let (mut end, mut lines) = ([0; 8], 0);
    let Some(place) = end.get_mut(..line_end.len()) else { return 0 };
    crate::sink::copy(place, line_end);
    let (line_bytes, line_room) = (line_len / 4 * 3, line_len.next_multiple_of(B::DIGITS));
    while bytes.len() > line_bytes && room.len() >= line_room + end.len() {
        let mut rest = bytes;
        for place in room[..line_room].chunks_exact_mut(B::DIGITS) {
            let Some((block, after)) = rest.split_at_checked(B::BYTES) else {
                blocks.spell(rest, place);
                break;
            };
            blocks.spell(block, place);
            rest = after;
        }
        room[line_len..][..end.len()].copy_from_slice(&end);
        (bytes, room) = (&bytes[line_bytes..], &mut room[line_len + line_end.len()..]);
        lines += 1;
    }
    lines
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

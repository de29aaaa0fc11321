//! Validates and counts in one pass, by Keiser and Lemire's method: three table look-ups classify
//! each pair of neighbouring bytes.

use super::Vector;

/// How many earlier bytes decide whether a byte is right.
const BEHIND: usize = 3;

/// The values from `first` to `last` of half a byte, as a set.
const fn halves(first: u32, last: u32) -> u32 {
    (2 << last) - (1 << first)
}

const ANY: u32 = halves(0, 0xf);
const CONTINUATION: u32 = halves(8, 0xb);

/// Suspect pairs, by the high and low half of the first byte and the high half of the second.
const PAIRS: [[u32; 3]; 8] = [
    // A character cut short, and a stray continuation.
    [halves(0xc, 0xf), ANY, ANY & !CONTINUATION],
    [halves(0, 7), ANY, CONTINUATION],
    // Overlong forms of two and three bytes.
    [1 << 0xc, halves(0, 1), CONTINUATION],
    [1 << 0xe, 1 << 0, halves(8, 9)],
    // Surrogates.
    [1 << 0xe, 1 << 0xd, halves(0xa, 0xb)],
    // Beyond U+10FFFF, and overlong forms of four bytes.
    [1 << 0xf, halves(4, 0xf), halves(9, 0xb)],
    [1 << 0xf, 1 << 0 | halves(5, 0xf), 1 << 8],
    // Two continuations: right exactly where a longer character needs them.
    [CONTINUATION, ANY, CONTINUATION],
];

/// For each of the three halves, the pairs that each of its values belongs to.
const TABLES: [[u8; 16]; 3] = {
    let (mut tables, mut step) = ([[0; 16]; 3], 0);
    while step < 3 * 16 * 8 {
        let (half, value, pair) = (step / 128, step / 8 % 16, step % 8);
        tables[half][value] |= ((PAIRS[pair][half] >> value & 1) << pair) as u8;
        step += 1;
    }
    tables
};

/// Not zero if any byte of `window` after the first `BEHIND` is wrong.
#[inline(always)]
fn faults<V: Vector>(zero: V, window: &[u8]) -> V {
    let (previous, current) = (zero.load(&window[2..]), zero.load(&window[3..]));
    let pairs = (previous.by_high_half(&TABLES[0]).and(previous.by_low_half(&TABLES[1])))
        .and(current.by_high_half(&TABLES[2]));
    let is_third = zero.load(&window[1..]).saturating_sub(zero.splat(0xe0 - 0x80));
    let is_fourth = zero.load(window).saturating_sub(zero.splat(0xf0 - 0x80));
    pairs.xor(is_third.or(is_fourth).and(zero.splat(0x80)))
}

#[inline(always)]
pub fn count_valid<V: Vector>(zero: V, bytes: &[u8]) -> Option<usize> {
    let last = &bytes[bytes.len().checked_sub(BEHIND + V::LEN)?..];
    if let [.., 0xc0..=0xff] | [.., 0xe0..=0xff, _] | [.., 0xf0..=0xff, _, _] = bytes {
        return None;
    }
    let mut first = [0; BEHIND + 64];
    first[BEHIND..][..V::LEN].copy_from_slice(&bytes[..V::LEN]);
    let mut found = faults(zero, &first).or(faults(zero, last));
    let mut count = zero.load(bytes).starts().count_ones() as usize;
    let mut rest = &bytes[V::LEN - BEHIND..];
    while rest.len() >= BEHIND + V::LEN {
        let current = zero.load(&rest[BEHIND..]);
        if !current.or(zero.load(rest)).is_ascii() {
            found = found.or(faults(zero, rest));
        }
        count += current.starts().count_ones() as usize;
        rest = &rest[V::LEN..];
    }
    let counted = BEHIND + V::LEN - rest.len();
    let in_last = zero.load(&last[BEHIND..]).starts().unbounded_shr(counted as u32);
    found.is_zero().then_some(count + in_last.count_ones() as usize)
}

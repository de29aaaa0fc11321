//! Validates and counts in one pass, by Keiser and Lemire's method: three table look-ups classify
//! each pair of neighbouring bytes.

use crate::simd::*;
use crate::utf8::units::is_continuation;

/// How many earlier bytes decide whether a byte is right.
const BEHIND: usize = 3;
/// So many bytes are tested for ASCII at once.
const STRIDE: usize = 128;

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
fn faults<S: Simd>(simd: S, window: &[u8]) -> S::u8s {
    let behind = [simd.load(window), simd.load(&window[1..]), simd.load(&window[2..])];
    faults_after(simd, behind, simd.load(&window[BEHIND..]))
}

/// Not zero at each byte of `current` that cannot follow the three `behind` it.
#[inline(always)]
pub fn faults_after<S: Simd>(simd: S, behind: [S::u8s; BEHIND], current: S::u8s) -> S::u8s {
    let pairs = simd.by_high_half(behind[2], &TABLES[0])
        & simd.by_low_half(behind[2], &TABLES[1])
        & simd.by_high_half(current, &TABLES[2]);
    let is_third = behind[1].saturating_sub(0xe0 - 0x80);
    let is_fourth = behind[0].saturating_sub(0xf0 - 0x80);
    pairs ^ ((is_third | is_fourth) & 0x80)
}

/// The faults of the vector that the text starts with.
#[inline(always)]
fn first_faults<S: Simd>(simd: S, bytes: S::u8s) -> S::u8s {
    let behind = [
        bytes.shift_elements_right::<3>(0),
        bytes.shift_elements_right::<2>(0),
        bytes.shift_elements_right::<1>(0),
    ];
    faults_after(simd, behind, bytes)
}

/// For less than a vector. The zeros after it show up a character that is cut short.
#[inline(always)]
fn count_short<S: Simd>(simd: S, bytes: &[u8]) -> Option<usize> {
    let padded = simd.load_padded(bytes);
    let count = simd.character_starts(padded).count_ones() as usize + bytes.len() - width::<S>();
    simd.is_zero(first_faults(simd, padded)).then_some(count)
}

#[inline(always)]
pub fn count_valid<S: Simd>(simd: S, bytes: &[u8]) -> Option<usize> {
    let width = width::<S>();
    if bytes.len() < width {
        return count_short(simd, bytes);
    }
    if bytes.len() <= STRIDE {
        let mut all = simd.load(bytes);
        for at in 1..STRIDE / width {
            all |= simd.load(&bytes[(at * width).min(bytes.len() - width)..]);
        }
        if simd.is_ascii(all) {
            return Some(bytes.len());
        }
    }
    let Some(last) = bytes.len().checked_sub(BEHIND + width).map(|start| &bytes[start..]) else {
        let (front, back) = bytes.split_at((4..8).find(|&at| !is_continuation(bytes[at]))?);
        return Some(count_short(simd, front)? + count_short(simd, back)?);
    };
    if let [.., 0xc0..=0xff] | [.., 0xe0..=0xff, _] | [.., 0xf0..=0xff, _, _] = bytes {
        return None;
    }
    let mut found = first_faults(simd, simd.load(bytes)) | faults(simd, last);
    let mut count = simd.character_starts(simd.load(bytes)).count_ones() as usize;
    let mut rest = &bytes[width - BEHIND..];
    while let Some(window) = rest.first_chunk::<{ BEHIND + STRIDE }>() {
        let mut all = simd.load(window);
        for at in 0..STRIDE / width {
            all |= simd.load(&window[BEHIND + at * width..]);
        }
        if simd.is_ascii(all) {
            count += STRIDE;
        } else {
            for at in 0..STRIDE / width {
                found |= faults(simd, &window[at * width..]);
                count += simd
                    .character_starts(simd.load(&window[BEHIND + at * width..]))
                    .count_ones() as usize;
            }
        }
        rest = &rest[STRIDE..];
    }
    while rest.len() >= BEHIND + width {
        let current = simd.load(&rest[BEHIND..]);
        if !simd.is_ascii(current | simd.load(rest)) {
            found |= faults(simd, rest);
        }
        count += simd.character_starts(current).count_ones() as usize;
        rest = &rest[width..];
    }
    let counted = BEHIND + width - rest.len();
    let in_last = simd.character_starts(simd.load(&last[BEHIND..])).unbounded_shr(counted as u32);
    simd.is_zero(found).then_some(count + in_last.count_ones() as usize)
}

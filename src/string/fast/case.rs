//! Maps ASCII a vector at a time, and then mends the other letters in place.

use crate::simd::*;
use crate::unicode::{LONGEST_MAPPED, Mapping};
use crate::utf8::Unit;

#[inline(always)]
pub fn map<S: Simd>(
    simd: S,
    mapping: Mapping,
    text: &[u8],
    mut at: usize,
    room: &mut [u8],
) -> (usize, usize) {
    let first_letter = if mapping == Mapping::Upper { b'a' } else { b'A' };
    let mut written = 0;
    while at < text.len()
        && let Some(target) = room.get_mut(written..written + width::<S>() + LONGEST_MAPPED)
    {
        let rest = &text[at..];
        let bytes = simd.load_padded(rest);
        let is_letter = simd.within(bytes, first_letter..=first_letter + 25);
        is_letter.select(bytes ^ 0x20, bytes).store_slice(&mut target[..width::<S>()]);
        let len = rest.len().min(width::<S>());
        let (read, made) = match simd.is_ascii(bytes) {
            true => (len, len),
            false => mend(mapping, text, at, len, cased_leads(simd, bytes), target),
        };
        (at, written) = (at + read, written + made);
    }
    (at, written)
}

/// Where a character starts, unless by its first byte it is Indic, Thai, kana, Han or Hangul.
#[inline(always)]
fn cased_leads<S: Simd>(simd: S, bytes: S::u8s) -> u64 {
    let others = bytes.simd_eq(0xea) | simd.within(bytes, 0xef..=0xf0);
    (simd.within(bytes, 0xc2..=0xdf) | simd.within(bytes, 0xe1..=0xe2) | others).to_bitmask()
}

/// Maps the characters at `leads` in `target`, a copy of `len` bytes of `text` from `at`. It stops
/// after the first whose length changes, and gives the bytes read and made.
#[inline(always)]
fn mend(
    mapping: Mapping,
    text: &[u8],
    at: usize,
    len: usize,
    mut leads: u64,
    target: &mut [u8],
) -> (usize, usize) {
    let (rest, mut end) = (&text[at..], 0);
    // Going by a mask keeps the spaces between words from being mispredicted branches.
    while leads != 0 {
        let place = leads.trailing_zeros() as usize;
        leads &= leads - 1;
        let Some(unit) = Unit::first(&rest[place..]) else { break };
        end = place + unit.len;
        match (unit.len, mapping.short(unit.code)) {
            (2, [first, second, _, 2]) => target[place..end].copy_from_slice(&[first, second]),
            (3, [bytes @ .., 3]) => target[place..end].copy_from_slice(&bytes),
            _ => {
                let made = mapping.write(unit, text, at + place, &mut target[place..]);
                if made != unit.len {
                    return (end, place + made);
                }
            }
        }
    }
    (end.max(len), end.max(len))
}

//! Copies a vector at a time, and goes back to write each replacement.

use super::places::in_one;
use super::search::confirm;
use super::sieve::{Sieve, ThreeBytes};
use crate::poll::STRIDE;
use crate::simd::*;

/// So that comparing at every place is still linear.
pub const LONGEST_NEEDLE: usize = 32;
pub const LONGEST_REPLACEMENT: usize = 16;

#[inline(always)]
pub fn all<S: Simd>(
    simd: S,
    &(needle, replacement): &(&[u8], &[u8]),
    text: &[u8],
    mut at: usize,
    room: &mut [u8],
) -> (usize, usize) {
    let (sieve, padded) = (ThreeBytes::of(needle), simd.load_block(replacement));
    // Deleting need never fill the room.
    let (width, stop, mut written) = (width::<S>(), text.len().min(at + STRIDE), 0);
    while at < stop
        && let Some(target) = room.get_mut(written..written + width)
    {
        simd.load_padded(&text[at..]).store_slice(target);
        let end = text.len().min(at + width);
        if at + sieve.reach() < text.len() {
            let mut candidates = in_one(simd, sieve, text, at);
            while let Some(start) = candidates.take_first() {
                if start < at || confirm::<ThreeBytes>(text, needle, start).is_err() {
                    continue;
                }
                written += start - at;
                let Some(target) = room.get_mut(written..written + LONGEST_REPLACEMENT + width)
                else {
                    return (start, written);
                };
                padded.store_slice(&mut target[..LONGEST_REPLACEMENT]);
                (at, written) = (start + needle.len(), written + replacement.len());
                simd.load_padded(&text[at..])
                    .store_slice(&mut target[replacement.len()..][..width]);
            }
        }
        (at, written) = (at.max(end), written + end.saturating_sub(at));
    }
    (at, written)
}

#[inline(always)]
pub fn candidate_count<S: Simd>(simd: S, text: &[u8], needle: &[u8]) -> usize {
    let (sieve, mut base, mut count) = (ThreeBytes::of(needle), 0, 0);
    while base + sieve.reach() < text.len() {
        count += in_one(simd, sieve, text, base).places.count_ones() as usize;
        base += width::<S>();
    }
    count
}

//! Counts characters, and passes over them, by counting bits.

use crate::simd::*;
use std::ops::ControlFlow::{self, Break, Continue};

#[inline(always)]
pub fn count<S: Simd>(simd: S, bytes: &[u8]) -> usize {
    let mut continuing = 0;
    for block in bytes.chunks(width::<S>()) {
        continuing +=
            width::<S>() - simd.character_starts(simd.load_padded(block)).count_ones() as usize;
    }
    bytes.len() - continuing
}

#[inline(always)]
pub fn skip<S: Simd>(
    simd: S,
    bytes: &[u8],
    mut count: usize,
) -> ControlFlow<usize, (usize, usize)> {
    let mut offset = 0;
    for block in bytes.chunks_exact(width::<S>()) {
        let starts = simd.character_starts(simd.load(block));
        match count.checked_sub(starts.count_ones() as usize) {
            Some(left) => count = left,
            None => return Break(offset + simd.place_of_bit(starts, count)),
        }
        offset += width::<S>();
    }
    Continue((offset, count))
}

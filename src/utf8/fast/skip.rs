//! Passes over characters by counting bits.

use crate::simd::*;
use std::ops::ControlFlow::{self, Break, Continue};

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

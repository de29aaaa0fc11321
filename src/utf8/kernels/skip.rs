//! Passes over characters by counting bits.

use super::Vector;
use std::ops::ControlFlow::{self, Break, Continue};

#[inline(always)]
pub fn skip<V: Vector>(
    zero: V,
    bytes: &[u8],
    mut count: usize,
) -> Option<ControlFlow<usize, (usize, usize)>> {
    let mut offset = 0;
    for block in bytes.chunks_exact(V::LEN) {
        let starts = zero.load(block).starts();
        match count.checked_sub(starts.count_ones() as usize) {
            Some(left) => count = left,
            None => return Some(Break(offset + zero.select(starts, count))),
        }
        offset += V::LEN;
    }
    Some(Continue((offset, count)))
}

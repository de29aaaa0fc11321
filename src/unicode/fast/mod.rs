//! The vector forms of this module's scans.

mod width;

use crate::simd::{Cpu, vectorize};

/// The bytes and columns of some start of `text` in which each character just adds its own.
#[inline]
pub fn added_columns(cpu: Cpu, text: &[u8]) -> (usize, usize) {
    vectorize!(cpu, [avx2], simd(text) => width::added_columns(simd, text)).unwrap_or((0, 0))
}

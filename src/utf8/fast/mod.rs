//! The vector forms of this module's scans.
//!
//! Each gives `None` where the processor or the input does not suit it, and the caller then takes
//! the plain way.

mod skip;
mod validate;

pub use validate::faults_after;

use crate::simd::{Cpu, vectorize};
use std::ops::ControlFlow;

/// The number of characters; `None` also if the bytes are not UTF-8.
#[inline]
pub fn count_valid(cpu: Cpu, bytes: &[u8]) -> Option<usize> {
    vectorize!(cpu, simd(bytes) => validate::count_valid(simd, bytes))?
}

/// The number of characters in short text. Long text is counted faster by adding up whole vectors.
#[inline]
pub fn count(cpu: Cpu, bytes: &[u8]) -> Option<usize> {
    if bytes.len() > 512 {
        return None;
    }
    vectorize!(cpu, simd(bytes) => skip::count(simd, bytes))
}

/// `Break` with the offset of character number `count`, or else `Continue` with the bytes passed
/// and the characters still to pass.
#[inline]
pub fn skip(cpu: Cpu, bytes: &[u8], count: usize) -> Option<ControlFlow<usize, (usize, usize)>> {
    vectorize!(cpu, simd(bytes, count) => skip::skip(simd, bytes, count))
}

//! Validating, counting and cutting UTF-8.

mod fast;
mod scan;
#[cfg(test)]
mod tests;
mod units;

pub use fast::faults_after;
pub use units::{Unit, Units, is_continuation, unit_start, units};

use crate::error::{Error, Result, error};
use crate::simd::Cpu;
use std::ops::ControlFlow::{Break, Continue};

pub fn validate(bytes: &[u8]) -> Result<&str> {
    simdutf8::compat::from_utf8(bytes).map_err(|cause| invalid_at(bytes, cause.valid_up_to()))
}

/// The length of the longest start of `bytes` that is valid.
#[inline]
pub fn valid_len(bytes: &[u8]) -> usize {
    simdutf8::compat::from_utf8(bytes).map_or_else(|cause| cause.valid_up_to(), str::len)
}

/// Validates `bytes`, and counts their characters.
#[inline(always)]
pub fn validate_and_count(bytes: &[u8]) -> Result<usize> {
    if scan::is_short_ascii(bytes) {
        return Ok(bytes.len());
    }
    fast::count_valid(Cpu::best(), bytes).map_or_else(|| validate(bytes).map(|_| count(bytes)), Ok)
}

/// The offset of character number `count`, from 0, or the length if there are no more than that.
#[inline]
pub fn skip(bytes: &[u8], count: usize) -> usize {
    skip_on(Cpu::best(), bytes, count)
}

#[inline]
fn skip_on(cpu: Cpu, bytes: &[u8], count: usize) -> usize {
    match fast::skip(cpu, bytes, count).unwrap_or(Continue((0, count))) {
        Break(offset) => offset,
        Continue((passed, left)) => passed + scan::skip(&bytes[passed..], left),
    }
}

/// The number of characters: of bytes that do not continue one.
#[inline]
pub fn count(bytes: &[u8]) -> usize {
    fast::count(Cpu::best(), bytes).unwrap_or_else(|| bytecount::num_chars(bytes))
}

/// The greatest length up to `limit` that cuts no character of `bytes`.
pub fn floor_boundary(bytes: &[u8], limit: usize) -> usize {
    if limit >= bytes.len() {
        return bytes.len();
    }
    (limit.saturating_sub(3)..=limit).rev().find(|&at| !is_continuation(bytes[at])).unwrap_or(limit)
}

#[cold]
fn invalid_at(bytes: &[u8], offset: usize) -> Error {
    error!(Encoding at offset, "invalid UTF-8 at offset {offset}: byte 0x{:02x}", bytes[offset])
}

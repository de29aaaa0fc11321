//! Validating, counting and cutting UTF-8.

mod scan;

pub use scan::{multibyte_leads, skip};

use crate::error::{Error, Result, error};

pub fn validate(bytes: &[u8]) -> Result<&str> {
    simdutf8::compat::from_utf8(bytes).map_err(|cause| invalid_at(bytes, cause.valid_up_to()))
}

/// Validates `bytes`, and counts their characters.
pub fn validate_and_count(bytes: &[u8]) -> Result<usize> {
    validate(bytes).map(|_| count(bytes))
}

/// The number of characters: of bytes that do not continue one.
pub fn count(bytes: &[u8]) -> usize {
    bytecount::num_chars(bytes)
}

#[inline]
pub fn is_continuation(byte: u8) -> bool {
    (byte as i8) < -0x40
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

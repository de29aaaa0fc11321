//! Checks the short text that fields mostly hold.

use crate::simd::{clamped, padded_word};

#[inline(always)]
pub fn is_utf8(text: &[u8]) -> bool {
    let word = |at| u64::from_ne_bytes(clamped(text, at).0);
    let all = match text.len() {
        ..8 => padded_word(text),
        8..=32 => word(0) | word(8) | word(16) | word(24),
        _ => u64::MAX,
    };
    all & 0x8080_8080_8080_8080 == 0 || is_any_utf8(text)
}

#[inline(never)]
pub fn is_any_utf8(text: &[u8]) -> bool {
    simdutf8::basic::from_utf8(text).is_ok()
}

//! Finding where characters start, a word at a time: the portable twins of the vector kernels.

use super::units::is_continuation;
use crate::simd::padded_word;

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

pub fn skip(bytes: &[u8], mut count: usize) -> usize {
    let mut offset = 0;
    for word in bytes.as_chunks::<8>().0 {
        let word = u64::from_le_bytes(*word);
        let starts = (!word | word << 1) & HIGH_BITS;
        // Summed by a multiplication, since the baseline processor cannot count bits.
        let starts = ((starts >> 7).wrapping_mul(HIGH_BITS >> 7) >> 56) as usize;
        if starts > count {
            break;
        }
        count -= starts;
        offset += 8;
    }
    (offset..bytes.len())
        .filter(|&at| !is_continuation(bytes[at]))
        .nth(count)
        .unwrap_or(bytes.len())
}

/// Whether these are at most 16 bytes of ASCII, which is less work than calling a kernel.
#[inline(always)]
pub fn is_short_ascii(bytes: &[u8]) -> bool {
    let last = bytes.last_chunk().map_or(0, |&word| u64::from_le_bytes(word));
    bytes.len() <= 16 && (padded_word(bytes) | last) & HIGH_BITS == 0
}

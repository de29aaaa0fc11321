//! Finding where characters start, a word at a time: the portable twins of the vector kernels.

use super::units::is_continuation;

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

/// One bit for each of up to 64 bytes, set where a character of two or more bytes starts.
#[inline]
pub fn multibyte_leads(bytes: &[u8]) -> u64 {
    let (words, tail) = bytes.as_chunks::<8>();
    let in_tail = tail.iter().rev().fold(0, |mask, &byte| mask << 1 | u64::from(byte >= 0xc0));
    words.iter().rev().fold(in_tail, |mask, word| {
        let word = u64::from_le_bytes(*word);
        // The multiplication gathers the eight high bits in the top byte.
        mask << 8 | (word & word << 1 & HIGH_BITS).wrapping_mul(0x0002_0408_1020_4081) >> 56
    })
}

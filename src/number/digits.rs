//! Signs, and runs of decimal digits read eight at a time.

use crate::simd::padded_word;

/// Whether `text` starts with a minus, and the length of its sign.
#[inline(always)]
pub fn sign(text: &[u8]) -> (bool, usize) {
    let first = text.first().copied().unwrap_or(0);
    (first == b'-', usize::from(first == b'-') | usize::from(first == b'+'))
}

/// Every number of this many digits fits 64 bits.
pub const SAFE_DIGITS: usize = 19;

const fn each_byte(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// The eight bytes from `at`, with zeros for those past the end.
#[inline(always)]
fn word_at(text: &[u8], at: usize) -> u64 {
    match text.len().checked_sub(8) {
        // With no branch on how much is left, which varies from one number to the next.
        Some(last) => {
            let start = at.min(last);
            padded_word(&text[start..start + 8]).unbounded_shr(8 * (at - start) as u32)
        }
        None => padded_word(text) >> (8 * at),
    }
}

/// Appends the digits from `at` to `value`, which wraps. It gives that, and where they end.
#[inline(always)]
pub fn read(text: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    const SCALES: [u32; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    loop {
        let digits = word_at(text, at) ^ each_byte(b'0');
        // A carry spoils only bytes after the first that is no digit.
        let others = (digits.wrapping_add(each_byte(0x80 - 10)) | digits) & each_byte(0x80);
        if others != 0 {
            let count = others.trailing_zeros() as usize / 8;
            let last = eight_digits(digits << 8 << (56 - 8 * count));
            return (value.wrapping_mul(SCALES[count].into()).wrapping_add(last), at + count);
        }
        value = value.wrapping_mul(100_000_000).wrapping_add(eight_digits(digits));
        at += 8;
    }
}

/// The number that has one digit in each byte, the first in the lowest.
#[inline(always)]
fn eight_digits(digits: u64) -> u64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

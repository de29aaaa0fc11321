//! Signs, and runs of decimal digits read eight at a time.

use crate::simd::{clamped, padded_word};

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

/// Appends the digits from `at` to `value`, which wraps. It gives that, and where they end.
#[inline(always)]
pub fn read(text: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    if text.len() < 8 {
        let (value, count) = read_word(padded_word(text) >> (8 * at), value);
        return (value, at + count);
    }
    loop {
        let (word, start) = clamped(text, at);
        let word = u64::from_le_bytes(word).unbounded_shr(8 * (at - start) as u32);
        if others_in(word) != 0 {
            let (value, count) = read_word(word, value);
            return (value, at + count);
        }
        value = value.wrapping_mul(100_000_000).wrapping_add(eight_digits(word ^ each_byte(b'0')));
        at += 8;
    }
}

/// The top bit of the first byte that is no digit, and perhaps of later ones.
#[inline(always)]
fn others_in(word: u64) -> u64 {
    let digits = word ^ each_byte(b'0');
    (digits.wrapping_add(each_byte(0x80 - 10)) | digits) & each_byte(0x80)
}

/// Appends the fewer than eight digits that `word` starts with, and counts them.
#[inline(always)]
fn read_word(word: u64, value: u64) -> (u64, usize) {
    const SCALES: [u32; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    let count = (others_in(word) | 1 << 63).trailing_zeros() as usize / 8;
    let last = eight_digits((word ^ each_byte(b'0')) << 8 << (56 - 8 * count));
    (value.wrapping_mul(SCALES[count].into()).wrapping_add(last), count)
}

/// The number that has one digit in each byte, the first in the lowest.
#[inline(always)]
fn eight_digits(digits: u64) -> u64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

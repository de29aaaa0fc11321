//! What the three have in common.

use crate::error::Result;
use crate::limits::RESULT_SIZE;
use crate::poll::STRIDE;

/// The most room that a kernel gets at once, so that the host is polled in between.
pub(super) const PART_LEN: usize = STRIDE;

/// In a table of digits' values, a byte that is no digit.
pub(super) const NO_DIGIT: u8 = 0xff;
pub(super) const HEX_DIGITS: &[u8; 16] = b"0123456789abcdef";

/// The value of each byte as a digit of `alphabets`, which all count from 0.
pub(super) const fn digit_values(mut alphabets: &[&[u8]]) -> [u8; 256] {
    let mut values = [NO_DIGIT; 256];
    while let [alphabet, others @ ..] = alphabets {
        let mut value = 0;
        while value < alphabet.len() {
            values[alphabet[value] as usize] = value as u8;
            value += 1;
        }
        alphabets = others;
    }
    values
}

/// Base64's digits, and what kernels look them up in.
pub struct Alphabet {
    pub(super) digits: [u8; 64],
    pub(super) values: [u8; 256],
    /// What to add to a value: for capitals, for small letters, and then for each value from 52.
    pub(super) to_digit: [u8; 16],
    /// What to add to a digit, by its high half. The first entry is for the last digit.
    pub(super) to_value: [u8; 16],
    /// By a byte's low half, a bit for each high half with which it is a digit.
    pub(super) high_halves: [u8; 16],
}

pub static STANDARD: Alphabet = Alphabet::ending_in(b'+', b'/');
pub static URL: Alphabet = Alphabet::ending_in(b'-', b'_');

impl Alphabet {
    const fn ending_in(last_but_one: u8, last: u8) -> Self {
        let mut digits = *b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789..";
        (digits[62], digits[63]) = (last_but_one, last);
        let (mut to_digit, mut to_value, mut high_halves) = ([0; 16], [0; 16], [0; 16]);
        let mut value: u8 = 0;
        while value < 64 {
            let digit = digits[value as usize];
            to_digit[value.saturating_sub(51) as usize + (value > 25) as usize] =
                digit.wrapping_sub(value);
            to_value[if value == 63 { 0 } else { digit as usize >> 4 }] = value.wrapping_sub(digit);
            high_halves[digit as usize & 0xf] |= 1 << (digit >> 4);
            value += 1;
        }
        Self { digits, values: digit_values(&[&digits]), to_digit, to_value, high_halves }
    }
}

#[inline]
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The three bytes that four digits of six bits stand for.
#[inline]
pub(super) fn join_sextets(digits: [u8; 4]) -> [u8; 3] {
    let bits = digits.iter().fold(0, |bits, &digit| bits << 6 | u32::from(digit));
    let [_, bytes @ ..] = bits.to_be_bytes();
    bytes
}

/// The length of `text_len` bytes with `count` line ends, if the limit allows so many.
#[inline]
pub(super) fn with_line_ends(text_len: usize, count: usize, line_end: &str) -> Result<usize> {
    let added = count.saturating_mul(line_end.len());
    Ok(RESULT_SIZE.check("the length of the line ends", added)?.saturating_add(text_len))
}

//! Integers in any base.

use super::digits::{self, SAFE_DIGITS};

pub struct Integer {
    is_negative: bool,
    /// `None` if it is past 64 bits.
    magnitude: Option<u64>,
}

impl Integer {
    #[inline(always)]
    pub fn signed(self) -> Option<i64> {
        let magnitude =
            self.magnitude.filter(|&it| it <= i64::MAX as u64 + u64::from(self.is_negative))?;
        Some(if self.is_negative { magnitude.wrapping_neg() } else { magnitude } as i64)
    }

    #[inline(always)]
    pub fn unsigned(self) -> Option<u64> {
        self.magnitude.filter(|&magnitude| !self.is_negative || magnitude == 0)
    }
}

/// The integer that `text` starts with, and its length. `base` is 0, or from 2 to 36.
#[inline(always)]
pub fn integer(text: &[u8], base: u32) -> Option<(Integer, usize)> {
    let (is_negative, start) = digits::sign(text);
    if base == 10 || base == 0 && text.get(start) != Some(&b'0') {
        let (magnitude, end) = digits::read(text, start, 0);
        if (1..=SAFE_DIGITS).contains(&(end - start)) {
            return Some((Integer { is_negative, magnitude: Some(magnitude) }, end));
        }
    }
    let (magnitude, len) = in_any_base(&text[start..], base)?;
    Some((Integer { is_negative, magnitude }, start + len))
}

/// What each byte is worth as a digit.
const VALUES: [u8; 256] = {
    let (mut values, mut byte) = ([u8::MAX; 256], 0);
    while byte < 0x80 {
        if let Some(value) = (byte as u8 as char).to_digit(36) {
            values[byte] = value as u8;
        }
        byte += 1;
    }
    values
};

#[inline(never)]
fn in_any_base(text: &[u8], base: u32) -> Option<(Option<u64>, usize)> {
    let worth = |byte: &u8| u64::from(VALUES[usize::from(*byte)]);
    let (start, base) = match (text, base) {
        ([b'0', b'x' | b'X', next, ..], 0 | 16) if worth(next) < 16 => (2, 16),
        ([b'0', b'o' | b'O', next, ..], 0 | 8) if worth(next) < 8 => (2, 8),
        ([b'0', b'b' | b'B', next, ..], 0 | 2) if worth(next) < 2 => (2, 2),
        (_, 0) => (0, 10),
        _ => (0, u64::from(base)),
    };
    let (mut end, mut value, mut fits) = (start, 0u64, true);
    while let Some(digit) = text.get(end).map(worth).filter(|&digit| digit < base) {
        let wide = u128::from(value) * u128::from(base) + u128::from(digit);
        (end, value, fits) = (end + 1, wide as u64, fits & (wide >> 64 == 0));
    }
    (end > start).then_some((fits.then_some(value), end))
}

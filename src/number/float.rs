//! Decimal floats, rounded exactly by integer arithmetic.
//!
//! The crates for this divide doubles for short numbers, which follows the host's rounding mode and
//! can trap. Here one multiplication (Eisel and Lemire's) settles all but about one number in 500.

use super::digits::{self, SAFE_DIGITS};
use super::powers;
use crate::float::DOUBLE;

/// The bits of the float that `text` starts with, or `None` if it is too large, and its length.
#[inline(always)]
pub fn float(text: &[u8]) -> Option<(Option<u64>, usize)> {
    let (is_negative, start) = digits::sign(text);
    let sign = u64::from(is_negative) * DOUBLE.sign();
    let (whole, point) = digits::read(text, start, 0);
    let (significand, end, decimals) = match text.get(point) {
        Some(b'.') => {
            let (significand, end) = digits::read(text, point + 1, whole);
            (significand, end, end - point - 1)
        }
        _ => (whole, point, 0),
    };
    let digit_count = point - start + decimals;
    if digit_count == 0 {
        return named(&text[start..]).map(|(bits, len)| (Some(sign | bits), start + len));
    }
    let (exponent, exponent_len) = match text.get(end) {
        Some(b'e' | b'E') => exponent(&text[end..]),
        _ => (0, 0),
    };
    let exponent = exponent - decimals as i64;
    let estimated =
        if digit_count <= SAFE_DIGITS { estimate(significand, exponent, false) } else { None };
    let bits = estimated.unwrap_or_else(|| exactly(&text[start..end], exponent));
    Some(((bits != DOUBLE.infinity()).then_some(sign | bits), end + exponent_len))
}

#[cold]
fn named(text: &[u8]) -> Option<(u64, usize)> {
    let names =
        [("infinity", DOUBLE.infinity()), ("inf", DOUBLE.infinity()), ("nan", DOUBLE.nan())];
    names.into_iter().find_map(|(name, bits)| {
        text.get(..name.len())?.eq_ignore_ascii_case(name.as_bytes()).then_some((bits, name.len()))
    })
}

/// The value and length of the exponent, if the `e` that `text` starts with begins one.
#[inline(always)]
fn exponent(text: &[u8]) -> (i64, usize) {
    /// More than the digits of any text could make up for.
    const HUGE: i64 = 1 << 58;
    let (is_negative, sign_len) = digits::sign(&text[1..]);
    let (mut value, mut end) = (0, 1 + sign_len);
    while let Some(digit @ b'0'..=b'9') = text.get(end) {
        (value, end) = (HUGE.min(value * 10 + i64::from(digit - b'0')), end + 1);
    }
    (if is_negative { -value } else { value }, if end > 1 + sign_len { end } else { 0 })
}

/// The bits of `significand` times ten to the `exponent`, unless that is subnormal, huge, or too near
/// halfway between two doubles to tell. If it `is_cut`, more digits followed these [`SAFE_DIGITS`].
#[inline(always)]
fn estimate(significand: u64, exponent: i64, is_cut: bool) -> Option<u64> {
    if significand == 0 {
        return Some(0);
    }
    let (power, scale) = powers::of_ten(exponent)?;
    let zeros = significand.leading_zeros();
    let product = ((u128::from(significand << zeros) * u128::from(power)) >> 64) as u64;
    let spare = (product >> 63) as u32 ^ 1;
    let (product, scale) = (product << spare, scale + 64 - (zeros + spare) as i32);
    // The true product is no less, and less than this much more.
    let doubt = if is_cut { 2 + 16 } else { 2 } << spare;
    // Of the 64 bits a double keeps 53. Its exponent's field gets one more from the top bit.
    let (to_halfway, field) = (0x400u64.wrapping_sub(product & 0x7ff), scale + 11 + 1074);
    let rounded = ((product >> 10) + 1) >> 1;
    (to_halfway >= doubt && (0..0x7fe).contains(&field)).then(|| ((field as u64) << 52) + rounded)
}

/// The bits of the integer that `written` spells without its point, times ten to the `exponent`.
#[inline(never)]
fn exactly(written: &[u8], exponent: i64) -> u64 {
    /// No number halfway between two doubles has more.
    const DECISIVE_DIGITS: usize = 768;
    let zeros = written.iter().take_while(|byte| matches!(byte, b'0' | b'.')).count();
    let mut digits = written[zeros..].iter().copied().filter(|&byte| byte != b'.');
    let count = digits.clone().count();
    let leading =
        digits.clone().take(SAFE_DIGITS).fold(0, |sum, it| sum * 10 + u64::from(it - b'0'));
    let dropped = count.saturating_sub(SAFE_DIGITS);
    if let Some(bits) = estimate(leading, exponent + dropped as i64, dropped > 0) {
        return bits;
    }
    // The standard library decides. It uses no floats on a significand as long as this one.
    let mut text = [b'0'; DECISIVE_DIGITS + 32];
    let kept = count.clamp(SAFE_DIGITS, DECISIVE_DIGITS + 1);
    text[..DECISIVE_DIGITS].iter_mut().zip(&mut digits).for_each(|(place, digit)| *place = digit);
    text[DECISIVE_DIGITS] += u8::from(digits.any(|digit| digit != b'0'));
    let mut spelled = itoa::Buffer::new();
    let exponent = spelled.format((exponent + count as i64 - kept as i64).clamp(-9999, 9999));
    let end = kept + 1 + exponent.len();
    text[kept] = b'e';
    text[kept + 1..end].copy_from_slice(exponent.as_bytes());
    str::from_utf8(&text[..end]).ok().and_then(|text| text.parse().ok()).map_or(0, f64::to_bits)
}

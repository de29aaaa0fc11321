//! A value as `%s` shows it.

use super::fast::{Moves, Plain};
use crate::error::Result;
use crate::float::DOUBLE;
use crate::value::Value;
use crate::{unicode, utf8};

/// Gives `then` up to `most` characters of a value, or terminal columns, and how many they are. Text
/// is checked no further than that.
#[inline(always)]
pub fn with_text<A, T>(
    value: Value<A>,
    most: usize,
    by_columns: bool,
    then: impl FnOnce(&[u8], usize) -> Result<T>,
) -> Result<T> {
    let (mut digits, mut shortest) = (itoa::Buffer::new(), zmij::Buffer::new());
    let all = match value {
        Value::Text(bytes) | Value::Bytes(bytes) => bytes,
        Value::Int(number) => digits.format(number).as_bytes(),
        Value::Uint(number) => digits.format(number).as_bytes(),
        Value::Float(number) => match non_finite(number.to_bits()) {
            Some(word) => word,
            None => shortest.format_finite(number).as_bytes(),
        },
        other => return Err(other.mismatch("text, bytes or a number")),
    };
    let is_text = matches!(value, Value::Text(_));
    let (shown, width) = if by_columns {
        let (len, columns) = if most == usize::MAX {
            (all.len(), unicode::columns_polling(all)?)
        } else {
            unicode::fitting(all, most)?
        };
        if is_text {
            unicode::count_polling(&all[..len])?;
        }
        (&all[..len], columns)
    } else if is_text {
        characters(all, most, Plain)?
    } else {
        (&all[..all.len().min(most)], all.len().min(most))
    };
    then(shown, width)
}

/// Up to `most` characters of `text`, which must be UTF-8 that far, and their number.
#[inline(always)]
pub fn characters(text: &[u8], most: usize, moves: impl Moves) -> Result<(&[u8], usize)> {
    #[inline(never)]
    fn in_general(text: &[u8], most: usize) -> Result<(&[u8], usize)> {
        let shown = if most < text.len() { &text[..utf8::skip(text, most)] } else { text };
        Ok((shown, unicode::count_polling(shown)?))
    }
    let start = &text[..text.len().min(most)];
    if moves.is_short_ascii(start) { Ok((start, start.len())) } else { in_general(text, most) }
}

/// The name of the double with these bits, unless it is finite.
fn non_finite(bits: u64) -> Option<&'static [u8]> {
    match DOUBLE.magnitude(bits).checked_sub(DOUBLE.infinity())? {
        0 if bits & DOUBLE.sign() != 0 => Some(b"-inf"),
        0 => Some(b"inf"),
        _ => Some(b"nan"),
    }
}

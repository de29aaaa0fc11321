//! Percent-encoding.

use super::fast;
use super::notation::{HEX_DIGITS, UriStyle};
use crate::error::{Error, Result, error};
use crate::poll::Meter;
use crate::sink::Sink;

#[inline(always)]
pub fn encode(style: UriStyle, text: &[u8], out: &mut impl Sink) -> Result<()> {
    fast::encode_uri(style, text, out).unwrap_or_else(|| plain_encode(style, text, out))
}

#[inline(never)]
fn plain_encode(style: UriStyle, text: &[u8], out: &mut impl Sink) -> Result<()> {
    let digit = |half: u8| HEX_DIGITS[usize::from(half)];
    let mut meter = Meter::default();
    text.iter().try_for_each(|&byte| {
        meter.spend(2)?;
        match style.escapes(byte) {
            true => out.put(&[b'%', digit(byte >> 4), digit(byte & 0xf)]),
            false => out.put(&[if byte == b' ' { b'+' } else { byte }]),
        }
    })
}

/// How many bytes [`encode`] escapes.
pub fn escaped_count(style: UriStyle, text: &[u8]) -> usize {
    fast::escaped_in_uri(style, text)
        .unwrap_or_else(|| text.iter().filter(|&&byte| style.escapes(byte)).count())
}

/// The result is any bytes.
#[inline(always)]
pub fn decode(style: UriStyle, text: &[u8], out: &mut impl Sink) -> Result<()> {
    fast::decode_uri(style, text, out).unwrap_or_else(|| plain_decode(style, text, out))
}

#[inline(never)]
fn plain_decode(style: UriStyle, text: &[u8], out: &mut impl Sink) -> Result<()> {
    let mut meter = Meter::default();
    decoded(style, text).try_for_each(|(_, byte)| meter.spend(2).and_then(|()| out.put(&[byte])))
}

/// Each decoded byte, after the offset that it came from.
fn decoded(style: UriStyle, text: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end;
        let digit = |at: usize| Some(char::from(*text.get(start + at)?).to_digit(16)? as u8);
        let (byte, len) = match *text.get(start)? {
            b'%' => digit(1).zip(digit(2)).map_or((b'%', 1), |(high, low)| (high << 4 | low, 3)),
            b'+' if style == UriStyle::Form => (b' ', 1),
            byte => (byte, 1),
        };
        end += len;
        Some((start, byte))
    })
}

/// Blames the escape in `text` for the `cause` that its decoded form is not UTF-8.
#[cold]
pub fn blame(cause: Error, text: &[u8]) -> Error {
    let place = cause.report().offset.and_then(|at| decoded(UriStyle::Component, text).nth(at));
    place.map_or(cause, |(offset, byte)| {
        error!(Encoding at offset, "the escape %{byte:02X} at offset {offset} is not valid UTF-8")
    })
}

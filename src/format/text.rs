//! `%s` and `%c`.

use super::Formatter;
use super::digits::Digits;
use super::spec::Spec;
use crate::error::{Result, error};
use crate::sink::Sink;
use crate::utf8;
use crate::value::{Argument, Value};

/// A value as `%s` shows it.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    /// Whether a character may take several bytes.
    multibyte: bool,
}

impl<'a> Text<'a> {
    fn single_bytes(bytes: &'a [u8]) -> Self {
        Self { bytes, multibyte: false }
    }

    #[inline(always)]
    fn first(self, characters: usize) -> Self {
        if characters >= self.bytes.len() {
            return self;
        }
        let starts =
            self.bytes.iter().enumerate().filter(|(_, byte)| !utf8::is_continuation(**byte));
        let len = if self.multibyte {
            starts.map(|(at, _)| at).nth(characters)
        } else {
            Some(characters)
        };
        Self { bytes: &self.bytes[..len.unwrap_or(self.bytes.len())], ..self }
    }

    #[inline(always)]
    fn char_count(self) -> usize {
        if self.multibyte { utf8::count(self.bytes) } else { self.bytes.len() }
    }
}

/// `[u8]::is_ascii`, without its loop over the bytes of a short text.
#[inline(always)]
pub fn is_ascii(text: &[u8]) -> bool {
    match (
        text.first_chunk::<8>(),
        text.last_chunk::<8>(),
        text.first_chunk::<4>(),
        text.last_chunk::<4>(),
    ) {
        _ if text.len() > 16 => text.is_ascii(),
        (Some(&head), Some(&tail), ..) => {
            (u64::from_ne_bytes(head) | u64::from_ne_bytes(tail)) & 0x8080_8080_8080_8080 == 0
        }
        (.., Some(&head), Some(&tail)) => {
            (u32::from_ne_bytes(head) | u32::from_ne_bytes(tail)) & 0x8080_8080 == 0
        }
        _ => text.iter().all(u8::is_ascii),
    }
}

#[inline(always)]
pub fn with_text<A>(value: Value<A>, then: impl FnOnce(Text) -> Result<()>) -> Result<()> {
    let (mut digits, mut shortest);
    let text = match value {
        Value::Text(bytes) if is_ascii(bytes) => Text::single_bytes(bytes),
        Value::Text(bytes) => Text { bytes: utf8::validate(bytes)?.as_bytes(), multibyte: true },
        Value::Bytes(bytes) => Text::single_bytes(bytes),
        Value::Int(_) | Value::Uint(_) => {
            let number = super::integer::whole(value, true)?;
            digits = Digits::new();
            digits.push_decimal(number.unsigned_abs() as u64);
            digits.push_if(number < 0, b'-');
            Text::single_bytes(digits.as_bytes())
        }
        Value::Float(number) if number.is_nan() => Text::single_bytes(b"nan"),
        Value::Float(number) => {
            shortest = zmij::Buffer::new();
            Text::single_bytes(shortest.format(number).as_bytes())
        }
        other => return Err(other.mismatch("text, bytes or a number")),
    };
    then(text)
}

impl<A: Argument, S: Sink> Formatter<'_, A, S> {
    #[inline(always)]
    pub(super) fn text(&mut self, spec: &Spec, value: Value<A>) -> Result<()> {
        with_text(value, |text| {
            let text = text.first(spec.precision.unwrap_or(usize::MAX));
            self.aligned(spec, text.bytes, if spec.width == 0 { 0 } else { text.char_count() })
        })
    }

    #[inline(never)]
    pub(super) fn character(&mut self, spec: &Spec, value: Value<A>) -> Result<()> {
        match value {
            Value::Text([]) | Value::Bytes([]) => Err(error!(Value, "empty text has no character")),
            Value::Text(_) | Value::Bytes(_) => {
                with_text(value, |text| self.aligned(spec, text.first(1).bytes, 1))
            }
            Value::Int(_) | Value::Uint(_) => {
                let code = super::integer::whole(value, true)?;
                let character = u32::try_from(code).ok().and_then(char::from_u32);
                let character = character
                    .ok_or_else(|| error!(Range, "{code} is not the code of a character"))?;
                self.aligned(spec, character.encode_utf8(&mut [0; 4]).as_bytes(), 1)
            }
            other => Err(other.mismatch("a code point or text")),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn is_ascii_sees_a_high_byte_anywhere() {
        for len in 0..40 {
            assert!(super::is_ascii(&vec![0x7f; len]));
            for at in 0..len {
                let mut text = vec![0; len];
                text[at] = 0x80;
                assert!(!super::is_ascii(&text));
            }
        }
    }
}

//! `%s` and `%c`.

use super::Formatter;
use super::spec::Spec;
use crate::error::{Result, error};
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

    fn char_count(self) -> usize {
        if self.multibyte { utf8::count(self.bytes) } else { self.bytes.len() }
    }
}

pub fn with_text<A>(value: Value<A>, then: impl FnOnce(Text) -> Result<()>) -> Result<()> {
    let (mut digits, mut shortest) = (itoa::Buffer::new(), zmij::Buffer::new());
    let text = match value {
        Value::Text(bytes) if bytes.is_ascii() => Text::single_bytes(bytes),
        Value::Text(bytes) => Text { bytes: utf8::validate(bytes)?.as_bytes(), multibyte: true },
        Value::Bytes(bytes) => Text::single_bytes(bytes),
        Value::Int(number) => Text::single_bytes(digits.format(number).as_bytes()),
        Value::Uint(number) => Text::single_bytes(digits.format(number).as_bytes()),
        Value::Float(number) if number.is_nan() => Text::single_bytes(b"nan"),
        Value::Float(number) => Text::single_bytes(shortest.format(number).as_bytes()),
        other => return Err(other.mismatch("text, bytes or a number")),
    };
    then(text)
}

impl<A: Argument> Formatter<'_, A> {
    pub(super) fn text(&mut self, spec: &Spec, value: Value<A>) -> Result<()> {
        with_text(value, |text| {
            let text = text.first(spec.precision.unwrap_or(usize::MAX));
            self.aligned(spec, text.bytes, if spec.width == 0 { 0 } else { text.char_count() })
        })
    }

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

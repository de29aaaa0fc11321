//! `%s` and `%c`.

use super::Formatter;
use super::spec::Spec;
use crate::error::{Result, error};
use crate::utf8;
use crate::value::{Argument, Value};

/// Gives `then` up to `most` characters of a value as `%s` shows it, and their number. Text is read
/// no further than that.
pub fn with_text<A>(
    value: Value<A>,
    most: usize,
    then: impl FnOnce(&[u8], usize) -> Result<()>,
) -> Result<()> {
    let (mut digits, mut shortest) = (itoa::Buffer::new(), zmij::Buffer::new());
    let single_bytes = match value {
        Value::Text(text) => {
            let shown = if most < text.len() { &text[..utf8::skip(text, most)] } else { text };
            return then(shown, utf8::validate_and_count(shown)?);
        }
        Value::Bytes(bytes) => bytes,
        Value::Int(number) => digits.format(number).as_bytes(),
        Value::Uint(number) => digits.format(number).as_bytes(),
        Value::Float(number) if number.is_nan() => b"nan",
        Value::Float(number) => shortest.format(number).as_bytes(),
        other => return Err(other.mismatch("text, bytes or a number")),
    };
    let len = single_bytes.len().min(most);
    then(&single_bytes[..len], len)
}

impl<A: Argument> Formatter<'_, A> {
    pub(super) fn text(&mut self, spec: &Spec, value: Value<A>) -> Result<()> {
        let may_repeat = spec.position.is_some() && value.slice().is_some();
        with_text(value, spec.precision.unwrap_or(usize::MAX), |text, characters| {
            if may_repeat {
                self.allow_numbered_text(text.len())?;
            }
            self.aligned(spec, text, characters)
        })
    }

    /// `%1$s` can repeat its text. What goes beyond one copy of the arguments counts as padding.
    fn allow_numbered_text(&mut self, len: usize) -> Result<()> {
        let args = self.progress.args.all();
        let unspent = self.unspent_text.get_or_insert_with(|| {
            let slices = args.iter().filter_map(|arg| arg.value().ok()?.slice());
            slices.map(<[u8]>::len).fold(0, usize::saturating_add)
        });
        let repeated = len.saturating_sub(*unspent);
        *unspent -= len - repeated;
        self.allow_padding("the repeated text", repeated)
    }

    pub(super) fn character(&mut self, spec: &Spec, value: Value<A>) -> Result<()> {
        match value {
            Value::Text([]) | Value::Bytes([]) => Err(error!(Value, "empty text has no character")),
            Value::Text(_) | Value::Bytes(_) => {
                with_text(value, 1, |first, _| self.aligned(spec, first, 1))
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

//! Checks and packs the fields that hold text or bytes.

use super::field::{Field, Form};
use crate::codec::Codec;
use crate::error::{Quoted, Result, error};
use crate::sink::{self, Bounded, Sink};
use crate::utf8;
use crate::value::Value;

/// Checks text or bytes and, given the field's bytes, writes it.
#[inline(always)]
pub fn pack_slice<A>(
    field: &Field,
    value: Value<A>,
    count: usize,
    out: Option<&mut [u8]>,
) -> Result<()> {
    match (field.form, out) {
        (Form::Text(codec), out) => {
            let mut sink = Bounded::new(out.unwrap_or_default());
            encode(Some(codec), value, count, &mut sink)?;
            sink.fill(0, count - sink.needed())
        }
        (Form::Whole { codec, is_padded }, None) if field.fixed_count().is_some() => {
            check_fixed(codec, is_padded, value, count)
        }
        // Counting it was the check.
        (Form::Whole { .. }, None) => Ok(()),
        (Form::Whole { codec, .. }, Some(out)) => {
            encode(codec, value, count, &mut Bounded::new(out))
        }
        (Form::Digits(digits), out) => {
            let text = bytes(value)?;
            let text = &text[..text.len().min(count)];
            let Some(out) = out else { return digits.check(text) };
            digits.pack(text, out);
            Ok(())
        }
        (Form::Pascal, Some([len, out @ ..])) => {
            *len = copy_padded(bytes(value)?, 0, out).min(u8::MAX.into()) as u8;
            Ok(())
        }
        (form, out) => {
            let padding = if matches!(form, Form::Bytes { blanks: true }) { b' ' } else { 0 };
            copy_padded(bytes(value)?, padding, out.unwrap_or_default());
            Ok(())
        }
    }
}

/// Returns how many bytes fitted.
#[inline]
fn copy_padded(source: &[u8], padding: u8, out: &mut [u8]) -> usize {
    let (kept, rest) = out.split_at_mut(source.len().min(out.len()));
    sink::copy(kept, &source[..kept.len()]);
    rest.fill(padding);
    kept.len()
}

/// Refuses a value that a field of `size` bytes would not give back.
fn check_fixed<A>(
    codec: Option<Codec>,
    is_padded: bool,
    value: Value<A>,
    size: usize,
) -> Result<()> {
    let (text, kept_len) = match (&value, codec) {
        (&Value::Text(text), Some(_)) => (text, Codec::UTF8.before_nul(text).len()),
        (&Value::Bytes(bytes), Some(codec)) => (bytes, codec.before_nul(bytes).len()),
        _ => (&[][..], 0),
    };
    match measure(|out| encode_whole(codec, value, out))? {
        len if len > size => Err(error!(Range, "{len} bytes do not fit in {size}")),
        len if len < size && !is_padded => Err(error!(Range, "{len} bytes do not fill {size}")),
        _ if text[kept_len..].iter().all(|&byte| byte == 0) => Ok(()),
        _ => Err(error!(Value, "the text would end early, at the NUL at offset {kept_len}")),
    }
}

pub fn bytes<A>(value: Value<'_, A>) -> Result<&[u8]> {
    value.slice().ok_or_else(|| value.mismatch("text or bytes"))
}

pub fn measure(write: impl FnOnce(&mut Bounded) -> Result<()>) -> Result<usize> {
    let mut nowhere = Bounded::new(&mut []);
    write(&mut nowhere).map(|()| nowhere.needed())
}

/// Encodes text, or copies bytes, up to `max_len`.
pub fn encode<A>(
    codec: Option<Codec>,
    value: Value<A>,
    max_len: usize,
    out: &mut impl Sink,
) -> Result<()> {
    match (value, codec) {
        (Value::Text(text), Some(codec)) => codec.encode_field(utf8::validate(text)?, max_len, out),
        (other, _) => bytes(other).and_then(|bytes| out.put(&bytes[..bytes.len().min(max_len)])),
    }
}

/// Encodes all of a value. Bytes for a UTF-8 field must be UTF-8 too, or they would not unpack.
pub fn encode_whole<A>(codec: Option<Codec>, value: Value<A>, out: &mut impl Sink) -> Result<()> {
    if codec == Some(Codec::UTF8) {
        return out.put(utf8::validate(bytes(value)?)?.as_bytes());
    }
    encode(codec, value, usize::MAX, out)
}

pub fn single_byte<A>(value: Value<A>) -> Result<u8> {
    match bytes(value)? {
        &[byte] => Ok(byte),
        other => Err(error!(Value, "'c' takes one byte but got {}", other.len())),
    }
}

pub fn character<A>(value: Value<A>) -> Result<u8> {
    let empty = || error!(Value, "empty text has no character");
    let code = match value {
        Value::Bytes(bytes) => return bytes.first().copied().ok_or_else(empty),
        Value::Text(text) => {
            let first = utf8::validate(text)?.chars().next().ok_or_else(empty)?;
            let shown = Quoted::first_character(text);
            let misfit = |_| error!(Range, "{shown} does not fit 'c' (U+0000 to U+00FF)");
            return u8::try_from(first).map_err(misfit);
        }
        Value::Int(code) => i128::from(code),
        Value::Uint(code) => i128::from(code),
        other => return Err(other.mismatch("text or a code point")),
    };
    u8::try_from(code).map_err(|_| error!(Range, "{code} does not fit 'c' (0 to 255)"))
}

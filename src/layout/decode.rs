//! Makes values of a field's bytes.

use super::fast::lists;
use super::field::{Field, Form, Piece};
use super::number::Number;
use crate::error::Result;
use crate::sink::Sink;
use crate::value::{Collector, Kind};

#[inline(always)]
pub fn decode(field: &Field, piece: &Piece, out: &mut impl Collector) -> Result<()> {
    let (&Piece { bytes, count, .. }, index) = (piece, field.first_value);
    let bytes = match field.form {
        Form::Numbers(number) | Form::List(number) => {
            let as_list = field.is_list();
            return lists::unpack(number, bytes, index, as_list, out).unwrap_or_else(|| {
                out.numbers(index, as_list, number.kind, numbers(number, piece))
            });
        }
        Form::Characters(kind) => {
            return bytes.iter().zip(index..).try_for_each(|(&byte, index)| {
                out.slice(index, kind, |kept| match kind {
                    Kind::Text => kept.put(char::from(byte).encode_utf8(&mut [0; 2]).as_bytes()),
                    _ => kept.put(&[byte]),
                })
            });
        }
        Form::Text(_) | Form::Whole { codec: Some(_), .. } => {
            return out.slice(index, Kind::Text, |out| text(field, bytes, out));
        }
        Form::Digits(digits) => {
            return out.slice(index, Kind::Text, |text| {
                let start = text.len();
                text.fill(0, count)?;
                digits.unpack(bytes, &mut text[start..]);
                Ok(())
            });
        }
        Form::Bytes { blanks: true } => {
            &bytes
                [..bytes.iter().rposition(|byte| !matches!(byte, b' ' | 0)).map_or(0, |at| at + 1)]
        }
        Form::Pascal => {
            let (&len, rest) = bytes.split_first().unwrap_or((&0, &[]));
            &rest[..rest.len().min(len.into())]
        }
        _ => bytes,
    };
    out.slice(index, Kind::Bytes, |kept| kept.put(bytes))
}

/// Appends the text of a field that has a codec.
pub fn text(field: &Field, bytes: &[u8], out: &mut Vec<u8>) -> Result<()> {
    match field.form {
        Form::Text(codec) => codec.decode_field(bytes, out),
        Form::Whole { codec: Some(codec), is_padded: true } => {
            codec.decode_whole(codec.before_nul(bytes), out)
        }
        Form::Whole { codec: Some(codec), .. } => codec.decode_whole(bytes, out),
        _ => Ok(()),
    }
}

/// The bits of the numbers in a piece.
#[inline]
pub fn numbers(mut number: Number, piece: &Piece) -> impl ExactSizeIterator<Item = u64> {
    let mut bytes = piece.bytes;
    (0..piece.count).map(move |_| {
        let (bits, len) = number.read(bytes).unwrap_or_default();
        (number, bytes) = (number.next(), &bytes[len..]);
        bits
    })
}

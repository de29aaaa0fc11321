//! Makes values of a field's bytes.

use super::fast::lists;
use super::field::{Field, Form, Piece};
use super::number::Number;
use super::pace::{self, BYTE_STRETCH, STRETCH};
use crate::error::Result;
use crate::poll;
use crate::sink::Sink;
use crate::value::{Collector, Kind};

#[inline(always)]
pub fn decode(field: &Field, piece: &Piece, out: &mut impl Collector) -> Result<()> {
    let (&Piece { bytes, count, .. }, index) = (piece, field.first_value);
    let bytes = match field.form {
        Form::Numbers(number) | Form::List(number) => {
            return all_numbers(field, number, piece, out);
        }
        Form::Characters(kind) => {
            return bytes.iter().zip(index..).try_for_each(|(&byte, index)| {
                pace::before(index - field.first_value)?;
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
                text.make_room(count + 1)?;
                (0..count).step_by(STRETCH).try_for_each(|done| {
                    pace::before(done)?;
                    let start = text.len();
                    text.fill(0, STRETCH.min(count - done))?;
                    digits.unpack(&bytes[done / digits.per_byte()..], &mut text[start..]);
                    Ok(())
                })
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
    out.slice(index, Kind::Bytes, |kept| match bytes.len() {
        ..=BYTE_STRETCH => kept.put(bytes),
        _ => put_long(bytes, kept),
    })
}

#[cold]
fn put_long(bytes: &[u8], out: &mut Vec<u8>) -> Result<()> {
    out.make_room(bytes.len())?;
    bytes.chunks(BYTE_STRETCH).try_for_each(|stretch| poll::ask().and_then(|()| out.put(stretch)))
}

#[inline(always)]
fn all_numbers(
    field: &Field,
    number: Number,
    piece: &Piece,
    out: &mut impl Collector,
) -> Result<()> {
    if field.is_list() {
        out.list(field.first_value, piece.count)?;
    } else if piece.count > STRETCH {
        out.reserve(field.first_value + piece.count)?;
    }
    let (mut rest, mut done) = (numbers(number, piece), 0);
    while done < piece.count {
        pace::before(done)?;
        let items = done..piece.count.min(done + STRETCH);
        let index = (!field.is_list()).then_some(field.first_value + done);
        lists::unpack(number, piece.bytes, items.clone(), index, out)
            .unwrap_or_else(|| out.numbers(index, number.kind, rest.by_ref().take(items.len())))?;
        done = items.end;
    }
    Ok(())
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

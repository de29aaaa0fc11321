//! Packs from a struct.

use super::count::Count;
use super::field::{Field, Form};
use super::number::Number;
use super::pace;
use super::pack::Source;
use super::place::{Place, check_text};
use crate::error::{Error, Result, error};
use crate::value::{Argument, Value};

pub struct Struct<'a, F> {
    pub places: &'a [Place],
    pub bytes: &'a [u8],
    /// Gives what a member that is a slice points to, as `Value::Bytes`.
    pub follow: F,
}

impl<'a, A: Argument + 'a, F: Fn(&'a [u8]) -> Result<Value<'a, A>>> Struct<'a, F> {
    fn raw(&self, field: &Field, index: usize) -> Result<&'a [u8]> {
        let place = self.places[field.first_value + index];
        let member = &self.bytes[place.offset..][..place.size];
        Ok(if field.is_slice() {
            (self.follow)(member)?.slice().unwrap_or_default()
        } else {
            member
        })
    }
}

impl<'a, A: Argument + 'a, F: Fn(&'a [u8]) -> Result<Value<'a, A>>> Source for Struct<'a, F> {
    type Argument = A;
    const NOUN: &'static str = "member";

    fn value(&self, field: &Field, index: usize) -> Result<Value<'_, A>> {
        let bytes = self.raw(field, index)?;
        // What follows the NUL in a C string is no part of it.
        Ok(Value::Bytes(match field.form {
            Form::Text(codec) => check_text(field, bytes).map(|()| codec.before_nul(bytes))?,
            Form::Whole { codec: Some(codec), is_padded: true } => codec.before_nul(bytes),
            _ => bytes,
        }))
    }

    fn number(&self, field: &Field, index: usize, number: Number) -> Result<u64> {
        let (member, item) = if field.is_list() { (0, index) } else { (index, 0) };
        let place = self.places[field.first_value + member];
        let (held, bytes) =
            (place.number(number), &self.bytes[place.offset + item * place.item_size..]);
        if !number.is_integer() && place.takes_bits_of(number) {
            return Ok(held.load(&bytes[..place.item_size]) as u64);
        }
        number.encode::<A>(match held.read(bytes)?.0 {
            bits if number.is_integer() => match i64::try_from(held.integer(bits)) {
                Ok(integer) => Value::Int(integer),
                Err(_) => Value::Uint(bits),
            },
            bits => Value::Float(f64::from_bits(bits)),
        })
    }

    fn len(&self, field: &Field) -> Result<usize> {
        Ok(field.fixed_count().unwrap_or(0))
    }

    fn is_left_open(&self, _: &Field) -> bool {
        true
    }

    #[inline]
    fn packed(&self, field: &Field) -> Result<Option<(&[u8], usize)>> {
        match field.form {
            Form::Digits(_) | Form::Pascal => {}
            Form::Numbers(_) | Form::List(_) | Form::Characters(_) if field.is_slice() => {}
            _ => return Ok(None),
        }
        let bytes = self.raw(field, 0)?;
        match (count_items(field, bytes)?, field.count) {
            (len, Count::Fixed(count)) if field.is_list() && len != count => {
                Err(error!(Value, "the list has {len} of {count} items"))
            }
            (count, _) => Ok(Some((bytes, count))),
        }
    }
}

fn count_items(field: &Field, mut bytes: &[u8]) -> Result<usize> {
    let len = bytes.len();
    let cut = || error!(Value, "its {len} bytes end within an item");
    match field.number() {
        Some(Number { varint: Some(varint), .. }) => {
            let mut count = 0;
            while !bytes.is_empty() {
                pace::before(count)?;
                let read = varint
                    .read(bytes)
                    .map_err(|error| if error == Error::NEED_MORE { cut() } else { error });
                (count, bytes) = (count + 1, &bytes[read?.1..]);
            }
            Ok(count)
        }
        Some(number) if !len.is_multiple_of(number.size()) => Err(cut()),
        _ => Ok(field.count_in(len)),
    }
}

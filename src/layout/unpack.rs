//! Unpacks values.

use super::{Dialect, Field, Form, Layout, STAR};
use crate::error::{Error, Result, error};
use crate::limits::RESULT_SIZE;
use crate::sink::Sink;
use crate::value::{Collector, Kind};

/// Whether more may follow the data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// Short data is an error or, in Tcl's dialect, gives fewer values.
    Final,
    /// Short data is `Error::NEED_MORE`.
    Open,
}

impl Layout {
    /// Adds the values in `data` to `out`, and returns where the cursor ended.
    #[inline(always)]
    pub fn unpack(&self, data: &[u8], ending: Ending, out: &mut impl Collector) -> Result<usize> {
        match (&self.flat, data.get(..self.least_len)) {
            (Some(flat), Some(data)) => flat.unpack(data, out).map(|()| self.least_len),
            // Decided at once, so that asking again after every append costs O(1).
            (_, None) if ending == Ending::Open => Err(Error::NEED_MORE),
            _ => self.unpack_fields(data, ending, out),
        }
    }

    #[inline(never)]
    pub(super) fn unpack_fields<C: Collector>(
        &self,
        data: &[u8],
        ending: Ending,
        out: &mut C,
    ) -> Result<usize> {
        let (mut cursor, mut memory) = (0, 0usize);
        for field in &self.fields {
            let count = field.count_in(data.len() - cursor);
            let next = field.move_cursor(cursor, count, data.len());
            if next > data.len() {
                match (ending, self.dialect) {
                    (Ending::Open, _) => return Err(Error::NEED_MORE),
                    (_, Dialect::Gura) => {
                        return Err(truncated(field, cursor, self.least_len, data.len()));
                    }
                    _ if field.kind().is_some() => break,
                    _ => {}
                }
            } else if field.kind().is_some() {
                memory =
                    memory.saturating_add(count.saturating_mul(field.item_memory(C::VALUE_SIZE)));
                // One copy of the caller's data is not counted.
                RESULT_SIZE
                    .check("the size of the values", memory.saturating_sub(data.len()))
                    .map_err(|error| field.place(error))?;
                field
                    .unpack(&data[cursor..next], count, out)
                    .map_err(|error| in_data(error, field, cursor))?;
            }
            cursor = next.min(data.len());
        }
        Ok(cursor)
    }
}

impl Field {
    /// The count, where `*` stands for what `len` bytes hold, unless it only moves the cursor.
    fn count_in(&self, len: usize) -> usize {
        match self.form {
            _ if self.count != STAR || self.kind().is_none() => self.count,
            Form::Numbers(number) | Form::List(number) => len / number.size(),
            Form::Digits(digits) => len.saturating_mul(digits.per_byte()),
            _ => len,
        }
    }

    fn item_memory(&self, value_size: usize) -> usize {
        if matches!(self.form, Form::Numbers(_) | Form::List(_) | Form::Characters) {
            value_size
        } else {
            1
        }
    }

    #[inline(always)]
    fn unpack(&self, bytes: &[u8], count: usize, out: &mut impl Collector) -> Result<()> {
        match self.form {
            Form::Numbers(number) | Form::List(number) => {
                let size = number.size();
                out.numbers(
                    self.is_list(),
                    (0..count).map(|index| number.decode(&bytes[index * size..][..size])),
                )
            }
            Form::Characters => bytes.iter().try_for_each(|&byte| {
                out.slice(Kind::Text, |text| {
                    text.put(char::from(byte).encode_utf8(&mut [0; 2]).as_bytes())
                })
            }),
            Form::Text(codec) => out.slice(Kind::Text, |text| codec.decode_field(bytes, text)),
            Form::Bytes { blanks } => {
                let padding = bytes
                    .iter()
                    .rev()
                    .take_while(|byte| blanks && matches!(byte, b' ' | 0))
                    .count();
                out.slice(Kind::Bytes, |kept| kept.put(&bytes[..bytes.len() - padding]))
            }
            Form::Digits(digits) => out.slice(Kind::Text, |text| {
                let start = text.len();
                text.fill(0, count)?;
                digits.unpack(bytes, &mut text[start..]);
                Ok(())
            }),
            Form::Skip | Form::Back | Form::Seek => Ok(()),
        }
    }
}

#[cold]
fn truncated(field: &Field, start: usize, needed: usize, len: usize) -> Error {
    let letter = char::from(field.letter);
    error!(Truncated at start, "the layout needs {needed} bytes but the data has {len}: '{letter}' at offset {start} is cut short")
}

/// Makes an error's offset count from the start of the data.
#[cold]
fn in_data(error: Error, field: &Field, start: usize) -> Error {
    let offset = start + error.report().offset.unwrap_or(0);
    error.within(
        Some(offset),
        format_args!("in the '{}' field at offset {start} of the data", char::from(field.letter)),
    )
}

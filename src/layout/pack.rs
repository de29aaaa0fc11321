//! Packs values. A first walk checks and measures them, so the walk that writes cannot fail.

use super::number::Number;
use super::{Dialect, Field, Form, Layout, STAR};
use crate::codec::Codec;
use crate::error::{Error, Quoted, Result, error};
use crate::sink::{self, Bounded, Sink};
use crate::utf8;
use crate::value::{Argument, Kind, Value};

impl Layout {
    /// Checks `args`, and returns the bytes that they pack to.
    pub fn packed_len<A: Argument>(&self, args: &[A]) -> Result<usize> {
        self.check_count(args.len())?;
        self.walk(args, None)
    }

    /// Appends the packed values, or nothing.
    pub fn pack<A: Argument>(&self, args: &[A], out: &mut Vec<u8>) -> Result<()> {
        if let Some(flat) = &self.flat
            && let Some(done) = flat.pack(args, |bytes| out.put(bytes))
        {
            return done;
        }
        let (start, len) = (out.len(), self.packed_len(args)?);
        out.fill(0, len)?;
        self.walk(args, Some(&mut out[start..])).map(drop)
    }

    /// Returns the bytes that the values pack to, and writes them only if `buffer` has room for all.
    #[inline(always)]
    pub fn pack_into<A: Argument>(&self, args: &[A], buffer: &mut [u8]) -> Result<usize> {
        if let Some(flat) = &self.flat
            && let Some(room) = buffer.get_mut(..self.least_len)
            && flat.pack(args, |bytes| sink::copy(room, bytes)).is_some()
        {
            return Ok(self.least_len);
        }
        self.pack_fields_into(args, buffer)
    }

    #[inline(never)]
    pub(super) fn pack_fields_into<A: Argument>(
        &self,
        args: &[A],
        buffer: &mut [u8],
    ) -> Result<usize> {
        let len = self.packed_len(args)?;
        if let Some(room) = buffer.get_mut(..len) {
            room.fill(0);
            self.walk(args, Some(room))?;
        }
        Ok(len)
    }

    fn check_count(&self, given: usize) -> Result<()> {
        let (mut wanted, mut open) = (0usize, false);
        for field in &self.fields {
            wanted = wanted.saturating_add(field.value_count().unwrap_or(0));
            open |= field.value_count().is_none();
        }
        if given == wanted || (open && given > wanted) {
            return Ok(());
        }
        let (bound, plural) =
            (if open { "at least " } else { "" }, if wanted == 1 { "" } else { "s" });
        Err(error!(Argument, "the layout takes {bound}{wanted} value{plural} but got {given}"))
    }

    /// Goes through the fields, writing to `out` if there is one, and returns the length.
    #[inline(always)]
    fn walk<A: Argument>(&self, args: &[A], mut out: Option<&mut [u8]>) -> Result<usize> {
        let (mut cursor, mut len, mut taken) = (0, 0, 0);
        // What `*` fields hold is the caller's data already, and does not count against the limit.
        let mut held = 0usize;
        for field in &self.fields {
            let values = &args[taken..][..field.value_count().unwrap_or(args.len() - taken)];
            let packer =
                FieldPacker { field, values, first_number: taken + 1, dialect: self.dialect };
            let count = if field.count != STAR { field.count } else { packer.own_count()? };
            let next = field.move_cursor(cursor, count, len);
            if out.is_none() {
                held = held.saturating_add(if field.count == STAR {
                    next.saturating_sub(cursor.max(len))
                } else {
                    0
                });
                field.check_len(if next == usize::MAX {
                    next
                } else {
                    next.saturating_sub(held)
                })?;
            }
            if !matches!(field.form, Form::Back | Form::Seek) {
                packer.pack(count, out.as_deref_mut().map(|out| &mut out[cursor..next]))?;
            }
            (cursor, len, taken) = (next, len.max(next), taken + values.len());
        }
        Ok(len)
    }
}

struct FieldPacker<'a, A> {
    field: &'a Field,
    values: &'a [A],
    /// The number, from 1, of the first of `values` among all the arguments.
    first_number: usize,
    dialect: Dialect,
}

impl<A: Argument> FieldPacker<'_, A> {
    /// The count that `*` stands for, or `STAR` still if it only moves the cursor.
    fn own_count(&self) -> Result<usize> {
        match self.field.form {
            Form::Back | Form::Seek => Ok(STAR),
            Form::Skip if self.dialect == Dialect::Tcl => {
                Err(self.field.place(error!(Syntax, "'*' has no meaning in packing")))
            }
            Form::Skip | Form::Numbers(_) | Form::Characters => Ok(self.values.len()),
            Form::List(_) => self.with_value(0, |value| Ok(list(value)?.len())),
            Form::Bytes { .. } | Form::Digits(_) => {
                self.with_value(0, |value| Ok(bytes(value)?.len()))
            }
            Form::Text(codec) => {
                self.with_value(0, |value| encode(codec, value, usize::MAX, &mut []))
            }
        }
    }

    /// Checks the values and, given the field's bytes, writes over all of them.
    #[inline(always)]
    fn pack(&self, count: usize, mut out: Option<&mut [u8]>) -> Result<()> {
        match self.field.form {
            Form::Numbers(number) => (0..count).try_for_each(|index| {
                self.with_value(index, |value| self.number(number, value, index, &mut out))
            }),
            Form::List(number) => self.with_value(0, |value| {
                let items = list(value)?;
                let items = items.get(..count).ok_or_else(|| {
                    error!(Value, "the list has {} of {count} items", items.len())
                })?;
                if number.kind != Kind::Float && pack_integers(number, items, out.as_deref_mut()) {
                    return Ok(());
                }
                items.iter().enumerate().try_for_each(|(index, item)| {
                    let packed =
                        item.value().and_then(|value| self.number(number, value, index, &mut out));
                    packed.map_err(|error| error.within(None, format_args!("item {}", index + 1)))
                })
            }),
            Form::Characters => (0..count).try_for_each(|index| {
                let byte = self.with_value(index, character)?;
                out.iter_mut().for_each(|out| out[index] = byte);
                Ok(())
            }),
            Form::Text(codec) => self.with_value(0, |value| {
                let out = out.unwrap_or_default();
                let len = encode(codec, value, count, out)?;
                out.get_mut(len..).unwrap_or_default().fill(0);
                Ok(())
            }),
            Form::Bytes { blanks } => {
                let source = self.with_value(0, bytes)?;
                if let Some(out) = out {
                    let (kept, padding) = out.split_at_mut(source.len().min(count));
                    sink::copy(kept, &source[..kept.len()]);
                    padding.fill(if blanks { b' ' } else { 0 });
                }
                Ok(())
            }
            Form::Digits(digits) => self.with_value(0, |value| {
                let text = bytes(value)?;
                let text = &text[..text.len().min(count)];
                out.map_or_else(
                    || digits.check(text),
                    |out| {
                        digits.pack(text, out);
                        Ok(())
                    },
                )
            }),
            Form::Skip | Form::Back | Form::Seek => {
                out.unwrap_or_default().fill(0);
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn number(
        &self,
        number: Number,
        value: Value<A>,
        index: usize,
        out: &mut Option<&mut [u8]>,
    ) -> Result<()> {
        let bits = number.encode(value, self.dialect, self.field.letter)?;
        if let Some(out) = out {
            number.store(bits, &mut out[index * number.size()..][..number.size()]);
        }
        Ok(())
    }

    #[inline(always)]
    fn with_value<'a, T>(
        &'a self,
        index: usize,
        then: impl FnOnce(Value<'a, A>) -> Result<T>,
    ) -> Result<T> {
        self.values[index]
            .value()
            .and_then(then)
            .map_err(|error| blame(error, self.first_number + index, self.field))
    }
}

/// Checks or writes a list of plain integers, which wrap. False if any item is something else.
fn pack_integers<A: Argument>(number: Number, items: &[A], out: Option<&mut [u8]>) -> bool {
    fn write<const SIZE: usize, A: Argument>(number: Number, items: &[A], out: &mut [u8]) -> bool {
        out.as_chunks_mut::<SIZE>().0.iter_mut().zip(items).all(|(bytes, item)| {
            item.small_integer().map(|integer| number.store(integer as u64, bytes)).is_some()
        })
    }
    match (out, number.size()) {
        (None, _) => items.iter().all(|item| item.small_integer().is_some()),
        (Some(out), 1) => write::<1, A>(number, items, out),
        (Some(out), 2) => write::<2, A>(number, items, out),
        (Some(out), 4) => write::<4, A>(number, items, out),
        (Some(out), _) => write::<8, A>(number, items, out),
    }
}

#[cold]
fn blame(error: Error, number: usize, field: &Field) -> Error {
    error.within(Some(field.spec_offset), format_args!("argument {number}"))
}

fn list<A>(value: Value<'_, A>) -> Result<&[A]> {
    match value {
        Value::List(items) => Ok(items),
        other => Err(other.mismatch("a list")),
    }
}

fn bytes<A>(value: Value<'_, A>) -> Result<&[u8]> {
    value.slice().ok_or_else(|| value.mismatch("text or bytes"))
}

/// Encodes text, or copies bytes, up to `max_len`; keeps what fits in `out`, and returns the length.
fn encode<A>(codec: Codec, value: Value<A>, max_len: usize, out: &mut [u8]) -> Result<usize> {
    let mut out = Bounded::new(out);
    match value {
        Value::Text(text) => codec.encode_field(utf8::validate(text)?, max_len, &mut out)?,
        other => bytes(other).and_then(|bytes| out.put(&bytes[..bytes.len().min(max_len)]))?,
    }
    Ok(out.needed())
}

fn character<A>(value: Value<A>) -> Result<u8> {
    let empty = || error!(Value, "empty text has no character");
    let code = match value {
        Value::Bytes(bytes) => return bytes.first().copied().ok_or_else(empty),
        Value::Text(text) => {
            let first = utf8::validate(text)?.chars().next().ok_or_else(empty)?;
            let misfit = |_| {
                error!(
                    Range,
                    "{} does not fit 'c' (U+0000 to U+00FF)",
                    Quoted::first_character(text)
                )
            };
            return u8::try_from(first).map_err(misfit);
        }
        Value::Int(code) => i128::from(code),
        Value::Uint(code) => i128::from(code),
        other => return Err(other.mismatch("text or a code point")),
    };
    u8::try_from(code).map_err(|_| error!(Range, "{code} does not fit 'c' (0 to 255)"))
}

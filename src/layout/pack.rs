//! Packs values. A first walk checks and measures them, so the walk that writes cannot fail,
//! unless the host stops it.

use super::compiled::Layout;
use super::count::{Count, Counters};
use super::field::{Dialect, Field, Form, STAR};
use super::number::Number;
use super::pace::{self, STRETCH};
use super::strings::{bytes, character, encode, encode_whole, measure, pack_slice, single_byte};
use super::terminator::Watch;
use crate::error::{Error, Result, error};
use crate::sink;
use crate::value::{Argument, Kind, Value};
use std::ops::Range;

/// Where the values come from. An `index` counts among one field's values, or its list's items.
pub trait Source {
    type Argument: Argument;
    /// What a message calls one value.
    const NOUN: &str;

    /// A value that is neither a number nor a list.
    fn value(&self, field: &Field, index: usize) -> Result<Value<'_, Self::Argument>>;

    /// The bits to store for a number.
    fn number(&self, field: &Field, index: usize, number: Number) -> Result<u64>;

    /// Checks some numbers at once, and writes them. False to take them one by one.
    fn all_numbers(&self, _field: &Field, _items: Range<usize>, _out: Option<&mut [u8]>) -> bool {
        false
    }

    /// How many items a list has, or how many values are left for a `*`.
    fn len(&self, field: &Field) -> Result<usize>;

    /// Whether a field that a count names is to be worked out.
    fn is_left_open(&self, field: &Field) -> bool;

    /// The field's bytes and its count, if it comes already packed.
    fn packed(&self, _field: &Field) -> Result<Option<(&[u8], usize)>> {
        Ok(None)
    }
}

/// Values that were checked against a layout.
pub struct Packer<'a, S> {
    layout: &'a Layout,
    source: S,
    counters: Counters,
    pub len: usize,
}

impl<'a, S: Source> Packer<'a, S> {
    #[inline]
    pub fn new(layout: &'a Layout, source: S) -> Result<Self> {
        let mut packer = Self { layout, source, counters: Counters::new(layout.slots)?, len: 0 };
        if layout.slots > 0 {
            layout.fields.iter().try_for_each(|field| packer.work_out_counter(field))?;
        }
        packer.len = packer.walk(None)?;
        Ok(packer)
    }

    /// Writes over `out`, which is `len` zeros.
    pub fn write(&self, out: &mut [u8]) -> Result<()> {
        self.walk(Some(out)).map(drop)
    }

    /// Returns `len`, and writes only if `buffer` has room for all.
    pub fn write_into(&self, buffer: &mut [u8]) -> Result<usize> {
        if let Some(room) = buffer.get_mut(..self.len) {
            room.fill(0);
            pace::to_the_end(self.len, || self.write(room))?;
        }
        Ok(self.len)
    }

    fn work_out_counter(&mut self, field: &Field) -> Result<()> {
        let Count::Named { counter, formula, slot, is_first_use } = field.count else {
            return Ok(());
        };
        let bits =
            formula.counter_bits(self.own_count(field)?, counter).map_err(Self::blame(field, 0))?;
        if !is_first_use && bits != self.counters[slot] {
            let [own, earlier] = [bits, self.counters[slot]].map(|bits| counter.integer(bits));
            let error =
                error!(Value, "it needs a count of {own}, and an earlier field needs {earlier}");
            return Err(Self::blame(field, 0)(error));
        }
        self.counters[slot] = bits;
        Ok(())
    }

    /// Goes through the fields, writing to `out` if there is one, and returns the length.
    #[inline(always)]
    fn walk(&self, mut out: Option<&mut [u8]>) -> Result<usize> {
        let (mut cursor, mut len) = (0, 0);
        // What fields of variable size hold is the caller's data already, and does not count
        // against the limit.
        let mut held = 0usize;
        for field in &self.layout.fields {
            let mut start = field.start(cursor);
            let count = match field.count {
                Count::Fixed(count) => count,
                _ => self.own_count(field)?,
            };
            if let Count::Prefix(counter, formula) = field.count {
                let bits = formula.counter_bits(count, counter).map_err(Self::blame(field, 0))?;
                start += counter.write(bits, from(&mut out, start));
            }
            let is_varint = field.number().is_some_and(|number| number.varint.is_some());
            let mut next = if is_varint { start } else { field.move_cursor(start, count, len) };
            if out.is_none() {
                if field.fixed_count().is_none() {
                    held = held.saturating_add(next.saturating_sub(start.max(len)));
                }
                field.check_len(if next == usize::MAX {
                    next
                } else {
                    next.saturating_sub(held)
                })?;
            }
            if let Some((bytes, _)) = self.source.packed(field).map_err(Self::blame(field, 0))? {
                from(&mut out, start).into_iter().for_each(|out| sink::copy(out, bytes));
                next = start + bytes.len();
            } else if let Some(number) = field.number() {
                next = start + self.numbers(field, number, count, from(&mut out, start))?;
            } else if next > start || field.kind().is_some() {
                self.others(
                    field,
                    count,
                    from(&mut out, start).map(|out| &mut out[..next - start]),
                )?;
            }
            if let Count::Until = field.count {
                from(&mut out, next).into_iter().for_each(|out| sink::copy(out, &field.literal));
                next += field.literal.len();
            }
            (cursor, len) = (next, len.max(next));
        }
        Ok(len)
    }

    /// The count that the value has, or `STAR` if the field only moves the cursor.
    fn own_count(&self, field: &Field) -> Result<usize> {
        let value = || self.source.value(field, 0);
        let count = || match (self.source.packed(field)?, field.form) {
            (Some((_, count)), _) => Ok(count),
            (_, Form::Back | Form::Seek) => Ok(STAR),
            (_, Form::Skip | Form::Numbers(_) | Form::Characters(_) | Form::List(_)) => {
                self.source.len(field)
            }
            (_, Form::Text(codec)) => measure(|out| encode(Some(codec), value()?, usize::MAX, out)),
            (_, Form::Whole { codec, .. }) if matches!(field.count, Count::Until) => {
                let mut watch = Watch::new(&field.literal, field.unit_len());
                encode_whole(codec, value()?, &mut watch)?;
                watch.finish()
            }
            (_, Form::Whole { codec, .. }) => measure(|out| encode_whole(codec, value()?, out)),
            _ => Ok(bytes(value()?)?.len()),
        };
        if matches!(field.form, Form::Skip) && self.layout.dialect == Dialect::Tcl {
            return Err(field.place(error!(Syntax, "'*' has no meaning in packing")));
        }
        count().map_err(Self::blame(field, 0))
    }

    /// Checks and writes `count` numbers, and returns the bytes that they complete.
    #[inline(always)]
    fn numbers(
        &self,
        field: &Field,
        mut number: Number,
        count: usize,
        mut out: Option<&mut [u8]>,
    ) -> Result<usize> {
        if let Some(slot) = field.slot {
            let needed = self.check_counter(field, number, slot).map_err(Self::blame(field, 0))?;
            return Ok(number.write(needed, out));
        }
        if field.is_list() {
            let len = self.source.len(field).map_err(Self::blame(field, 0))?;
            if len < count || (len > count && self.layout.dialect != Dialect::Tcl) {
                let error = error!(Value, "the list has {len} of {count} items");
                return Err(Self::blame(field, 0)(error));
            }
        }
        let blame = |error: Error, index: usize| match field.is_list() {
            true => Self::blame(field, 0)(error.within(None, format_args!("item {}", index + 1))),
            false => Self::blame(field, index)(error),
        };
        let (mut len, mut done) = (0, 0);
        while done < count {
            pace::before(done)?;
            let items = done..count.min(done + STRETCH);
            done = items.end;
            if self.source.all_numbers(field, items.clone(), from(&mut out, len)) {
                len += number.span(items.len());
                continue;
            }
            for index in items {
                let bits = self.source.number(field, index, number);
                len +=
                    number.write(bits.map_err(|error| blame(error, index))?, from(&mut out, len));
                number = number.next();
            }
        }
        Ok(len)
    }

    fn check_counter(&self, field: &Field, number: Number, slot: usize) -> Result<u64> {
        let needed = self.counters[slot];
        if self.source.is_left_open(field) {
            return Ok(needed);
        }
        match self.source.number(field, 0, number)? {
            given if given == needed => Ok(needed),
            given => {
                let (given, needed) = (number.integer(given), number.integer(needed));
                Err(error!(Value, "it is {given}, and the data that it counts needs {needed}"))
            }
        }
    }

    /// Checks a field that has no numbers and, given its bytes, writes it.
    #[inline(always)]
    fn others(&self, field: &Field, count: usize, mut out: Option<&mut [u8]>) -> Result<()> {
        match field.form {
            Form::Characters(kind) => (0..count).try_for_each(|index| {
                pace::before(index)?;
                let convert = if kind == Kind::Text { character } else { single_byte };
                let byte = self.source.value(field, index).and_then(convert);
                let byte = byte.map_err(Self::blame(field, index))?;
                out.iter_mut().for_each(|out| out[index] = byte);
                Ok(())
            }),
            _ if field.kind().is_some() => self
                .source
                .value(field, 0)
                .and_then(|value| pack_slice(field, value, count, out))
                .map_err(Self::blame(field, 0)),
            form => {
                match (form, out) {
                    (Form::Literal, Some(out)) => out.copy_from_slice(&field.literal),
                    (Form::Skip, Some(out)) => out.fill(0),
                    _ => {}
                }
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn blame(field: &Field, index: usize) -> impl FnOnce(Error) -> Error {
        move |error| field.blame(error, S::NOUN, field.first_value + index)
    }
}

#[inline(always)]
fn from<'a>(out: &'a mut Option<&mut [u8]>, start: usize) -> Option<&'a mut [u8]> {
    out.as_deref_mut().map(|out| &mut out[start..])
}

//! Finds each field's bytes in the data, and can go on later where too few had come.

use super::compiled::Layout;
use super::count::{Count, Counters, Formula};
use super::field::{Dialect, Field, Form, Piece, STAR};
use super::number::Number;
use super::pace::{self, BYTE_STRETCH};
use super::terminator;
use super::varint::Varint;
use crate::error::{Error, Quoted, Result, Status, error};
use crate::limits::RESULT_SIZE;
use crate::memory::holds;
use crate::poll;

/// Whether more may follow the data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// Short data is an error or, in Tcl's dialect, gives fewer values.
    Final,
    /// Short data is `Error::NEED_MORE`.
    Open,
}

pub struct Walk {
    pub cursor: usize,
    pub counters: Counters,
    /// After `NEED_MORE`, how long the data must be for the field to get further.
    wanted: usize,
    /// After `NEED_MORE`, how many of the field's bytes need no second look, and the varints in them.
    seen: usize,
    seen_varints: usize,
}
holds!(Walk: counters);

impl Walk {
    #[inline]
    pub fn new(layout: &Layout) -> Result<Self> {
        let counters = Counters::new(layout.slots)?;
        Ok(Self { cursor: 0, counters, wanted: 0, seen: 0, seen_varints: 0 })
    }

    /// Passes the next field, or stays. If it is cut and nothing can follow, `Truncated`, or `NONE`
    /// in Tcl's dialect.
    #[inline(always)]
    pub fn pass<'a>(
        &mut self,
        layout: &Layout,
        field: &Field,
        data: &'a [u8],
        ending: Ending,
    ) -> Result<Piece<'a>> {
        match self.step(field, data, ending) {
            Err(Error::NEED_MORE) if ending == Ending::Final => {
                match (layout.dialect, field.kind()) {
                    (Dialect::Tcl, Some(_)) => Err(Error::NONE),
                    // Tcl's moves stop at the end.
                    (Dialect::Tcl, None) => {
                        self.cursor = data.len();
                        Ok(Piece { start: data.len(), bytes: &[], count: 0 })
                    }
                    _ => Err(self.truncated(layout, field, data.len())),
                }
            }
            Err(error) => Err(field.in_data(error, field.start(self.cursor))),
            piece => piece,
        }
    }

    #[inline(always)]
    fn step<'a>(&mut self, field: &Field, data: &'a [u8], ending: Ending) -> Result<Piece<'a>> {
        let mut start = field.start(self.cursor);
        let left = self.demand(data, start)?.len();
        let mut trailer = 0;
        let count = match field.count {
            Count::Fixed(count) => count,
            Count::Star if field.kind().is_none() => STAR,
            Count::Star => field.count_in(left),
            Count::Rest if ending == Ending::Open => return Err(self.want(usize::MAX)),
            Count::Rest => match field.number() {
                Some(Number { varint: Some(_), .. }) => STAR,
                Some(number) => left.div_ceil(number.size()),
                None => left,
            },
            Count::Until => {
                trailer = field.literal.len();
                self.search(field, data, start)?
            }
            Count::Prefix(counter, formula) => {
                let (bits, len) = self.number(counter, data, start)?;
                start += len;
                claimed(field, formula, counter.integer(bits))?
            }
            Count::Named { counter, formula, slot, .. } => {
                claimed(field, formula, counter.integer(self.counters[slot]))?
            }
        };
        let (count, next) = match field.form {
            Form::List(Number { varint: Some(varint), .. }) => {
                self.varints(varint, count, data, start)?
            }
            // One number, which may need checking or keeping, or end within a byte.
            Form::Numbers(number)
                if field.slot.is_some() || !number.is_whole_bytes() || number.width > 64 =>
            {
                let (bits, len) = self.number(number, data, start)?;
                field.slot.inspect(|&slot| self.counters[slot] = bits);
                self.cursor = start + len;
                let size = if number.varint.is_some() { len } else { number.size() };
                return Ok(Piece { start, bytes: &data[start..][..size], count });
            }
            Form::Literal => (count, self.literal(&field.literal, data, start)?),
            _ => (count, field.move_cursor(start, count, data.len())),
        };
        self.demand(data, next)?;
        (self.cursor, self.seen, self.seen_varints) = (next + trailer, 0, 0);
        Ok(Piece { start, bytes: &data[start.min(next)..next], count })
    }

    fn want(&mut self, len: usize) -> Error {
        self.wanted = len;
        Error::NEED_MORE
    }

    /// What follows the first `len` bytes, if those are there.
    #[inline(always)]
    fn demand<'a>(&mut self, data: &'a [u8], len: usize) -> Result<&'a [u8]> {
        data.get(len..).ok_or_else(|| self.want(len.min(usize::MAX - 1)))
    }

    #[inline]
    fn number(&mut self, number: Number, data: &[u8], start: usize) -> Result<(u64, usize)> {
        self.wanted = if number.varint.is_some() { data.len() + 1 } else { start + number.size() };
        number.read(&data[start..])
    }

    /// Gives where it ends. It wants one byte at a time, as any may be wrong.
    fn literal(&mut self, literal: &[u8], data: &[u8], start: usize) -> Result<usize> {
        let there = &data[start..data.len().min(start + literal.len())];
        if let Some(at) = (self.seen..there.len()).find(|&at| there[at] != literal[at]) {
            let (expected, got) = (Quoted(literal), Quoted(&there[..=at]));
            return Err(error!(Value at at, "expected {expected} but got {got}"));
        }
        self.seen = there.len();
        if there.len() < literal.len() {
            Err(self.want(data.len() + 1))
        } else {
            Ok(start + self.seen)
        }
    }

    /// Gives the number of bytes before the field's literal.
    fn search(&mut self, field: &Field, data: &[u8], start: usize) -> Result<usize> {
        let (bytes, end, unit) = (&data[start..], &field.literal, field.unit_len());
        loop {
            let searched = bytes.len().min(self.seen + BYTE_STRETCH + end.len());
            if let Some(found) = terminator::find(&bytes[self.seen..searched], end, unit) {
                return Ok(self.seen + found);
            }
            self.seen = searched.saturating_sub(end.len() - 1) / unit * unit;
            if searched == bytes.len() {
                return Err(self.want(data.len() + 1));
            }
            poll::ask()?;
        }
    }

    /// Passes `count` of them, or all for `STAR`. Gives how many that is, and where they end.
    fn varints(
        &mut self,
        varint: Varint,
        count: usize,
        data: &[u8],
        start: usize,
    ) -> Result<(usize, usize)> {
        while self.seen_varints < count && (count != STAR || start + self.seen < data.len()) {
            pace::before(self.seen_varints)?;
            self.wanted = data.len() + 1;
            let read = varint.read(&data[start + self.seen..]);
            let item = self.seen_varints + 1;
            self.seen += read.map_err(|error| error.within(None, format_args!("item {item}")))?.1;
            self.seen_varints = item;
        }
        Ok((self.seen_varints, start + self.seen))
    }

    #[cold]
    pub fn truncated(&self, layout: &Layout, field: &Field, len: usize) -> Error {
        let (start, needed) = (self.cursor, self.wanted.max(layout.least_len));
        let bound =
            if layout.is_read_in_steps && layout.reach().is_none() { "at least " } else { "" };
        error!(
            Truncated at start,
            "the layout needs {bound}{needed} bytes but the data has {len}: {field} at offset {start} is cut short"
        )
    }
}

/// The count that the data claims, unless it is past the limit.
#[inline]
fn claimed(field: &Field, formula: Formula, number: i128) -> Result<usize> {
    let count = formula.count(number)?;
    let unit = field.number().filter(|it| it.varint.is_none()).map_or(1, Number::size);
    let checked = RESULT_SIZE.check("that", count.saturating_mul(unit));
    checked.map(|_| count).map_err(|error| error.within(None, format_args!("its count is {count}")))
}

/// How far a layout has got in data that is still arriving, so that asking again does not start over.
pub struct Wait {
    layout: u64,
    /// What the owner says of the data: it is the same data, or more of it, while this is the same.
    source: [u64; 2],
    /// How much of the data it has been shown.
    len: usize,
    next_field: usize,
    walk: Walk,
}
holds!(Wait: walk);

impl Wait {
    pub fn new(layout: &Layout, source: [u64; 2]) -> Result<Self> {
        Ok(Self { layout: layout.id, source, len: 0, next_field: 0, walk: Walk::new(layout)? })
    }

    pub fn is_for(&self, layout: &Layout, source: [u64; 2], data: &[u8]) -> bool {
        self.layout == layout.id && self.source == source && self.len <= data.len()
    }

    /// How long the data must be to get further, where `usize::MAX` stands for all of it. `None` once
    /// unpacking would give values or an error.
    pub fn wanted(&mut self, layout: &Layout, data: &[u8]) -> Result<Option<usize>> {
        self.len = data.len();
        while let Some(field) = layout.fields.get(self.next_field) {
            match self.walk.step(field, data, Ending::Open) {
                Ok(_) => self.next_field += 1,
                Err(Error::NEED_MORE) => return Ok(Some(self.walk.wanted)),
                Err(error) if error.status() == Status::Stopped => return Err(error),
                Err(_) => break,
            }
        }
        Ok(None)
    }
}

//! Where a pointer's moves lead, and what lies there.

use super::{Binary, Position, Stop, rarely, search};
use crate::error::{Error, Result, error};

/// Where a move ended, and whether that is what it looked for.
type Outcome = Result<(Position, bool)>;

impl<O> Binary<O> {
    /// Counts from the first byte held or, if negative, from the end of the view.
    pub fn position_at(&self, offset: i64) -> Result<Position> {
        let origin = if offset < 0 { self.view().len() } else { 0 };
        self.skip(self.start.after(origin), offset)
    }

    /// The first position held at an absolute index, which may lie past the end.
    pub fn seek(&self, index: u64) -> Result<Position> {
        if index > Position::LAST_INDEX {
            let last = Position::LAST_INDEX;
            return Err(error!(Range, "index {index} is past the last possible one, {last}"));
        }
        if index == self.start.index() { Ok(self.start) } else { self.check(Position::at(index)) }
    }

    /// Moves either way, over objects and past the end.
    pub fn skip(&self, from: Position, bytes: i64) -> Result<Position> {
        let index = self.check(from)?.index();
        match index.checked_add_signed(bytes) {
            Some(_) if bytes == 0 => Ok(from),
            Some(index) => self.seek(index),
            None => Err(error!(Range, "{bytes} bytes from index {index} is before the start")),
        }
    }

    #[inline]
    pub fn advance(&self, from: Position, bytes: u64) -> Outcome {
        let len = self.readable(from)?.bytes.len();
        if bytes > len as u64 {
            rarely();
            return Ok((from.after(len), false));
        }
        Ok((from.after(bytes as usize), true))
    }

    /// Ends at the match or, if there is none, where one could still begin.
    #[inline(always)]
    pub fn find(&self, from: Position, needle: &[u8]) -> Outcome {
        let readable = self.readable(from)?;
        if let Some(offset) = search::find(readable.bytes, needle) {
            return Ok((from.after(offset), true));
        }
        // Nothing can follow the bytes before an object, while a frozen binary may be unfrozen.
        let partial = match readable.stop {
            Stop::Object => 0,
            Stop::Open | Stop::Frozen => search::partial_match_len(readable.bytes, needle)?,
        };
        Ok((from.after(readable.bytes.len() - partial), false))
    }

    pub fn next_mark(&self, from: Position) -> Outcome {
        let end = from.after(self.readable(from)?.bytes.len());
        Ok(match self.marks.next(from) {
            Some((mark, ())) if mark <= end => (mark, true),
            _ => (end, false),
        })
    }

    pub fn next_object(&self, from: Position) -> Outcome {
        let readable = self.readable(from)?;
        Ok((from.after(readable.bytes.len()), readable.stop == Stop::Object))
    }

    pub fn skip_object(&self, from: Position) -> Result<Position> {
        self.required_object(from).map(|_| from.after_object())
    }

    pub fn at_mark(&self, position: Position) -> Result<bool> {
        Ok(self.marks.get(self.check(position)?).is_some())
    }

    pub fn object(&self, position: Position) -> Result<&O> {
        self.objects.get(self.check(position)?).ok_or(Error::NONE)
    }

    pub fn required_object(&self, position: Position) -> Result<&O> {
        let object = self.objects.get(self.check(position)?);
        object.ok_or_else(|| error!(Value, "there is no object at index {}", position.index()))
    }
}

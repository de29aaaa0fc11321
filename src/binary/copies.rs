//! Copying bytes, with their marks, from one binary into another.

use super::split::is_space;
use super::{Binary, Position, Stop};
use crate::error::{Result, error};
use crate::sink::Sink;

#[derive(Clone, Copy)]
pub struct Sides {
    pub left: bool,
    pub right: bool,
}

impl<O> Binary<O> {
    /// Appends the view of `source`.
    pub fn append_binary(&mut self, source: &Self) -> Result<()> {
        self.append_part(source, source.start, source.view().len())
    }

    /// Appends `len` of the bytes that are readable at `from`. A mark goes with the byte that it
    /// points to, and one at the end of the data with any part that reaches there.
    fn append_part(&mut self, source: &Self, from: Position, len: usize) -> Result<()> {
        let bytes = source.readable(from)?.bytes;
        let (to, reaches_end) = (from.after(len), len == bytes.len());
        let is_carried = move |&mark: &Position| mark < to || (mark == to && reaches_end);
        let marks = source.marks.places_from(from).take_while(is_carried);
        let destination = self.end();
        self.marks.reserve(marks.clone().count())?;
        self.append_with(|storage| storage.put(&bytes[..len]))?;
        for mark in marks {
            self.marks.push(destination.after(from.distance_to(mark) as usize), ());
        }
        Ok(())
    }

    fn part(&self, from: Position, len: usize) -> Result<Self> {
        let mut part = Self::new(Vec::new());
        part.append_part(self, from, len)?;
        Ok(part)
    }

    pub fn copy(&self) -> Result<Self> {
        self.part(self.start, self.view().len())
    }

    pub fn concat(&self, other: &Self) -> Result<Self> {
        let mut bytes = Vec::new();
        bytes.make_room(self.view().len().saturating_add(other.view().len()))?;
        let mut both = Self::new(bytes);
        both.append_binary(self)?;
        both.append_binary(other)?;
        Ok(both)
    }

    /// The bytes from `from` up to `to`, or to an object that comes first.
    pub fn sub(&self, from: Position, to: Position) -> Result<Self> {
        let readable = self.readable(from)?;
        if self.check(to)? < from {
            let (from, to) = (from.index(), to.index());
            return Err(error!(Range, "the end, at index {to}, comes before the start, at {from}"));
        }
        let len = usize::try_from(from.distance_to(to)).unwrap_or(usize::MAX);
        let len = if readable.stop == Stop::Object { len.min(readable.bytes.len()) } else { len };
        self.part(from, readable.first(len)?.len())
    }

    /// A copy without the bytes of `set`, or white space if that is empty, at the given sides.
    pub fn strip(&self, set: &[u8], sides: Sides) -> Result<Self> {
        let mut in_set: [bool; 256] =
            std::array::from_fn(|byte| set.is_empty() && is_space(byte as u8));
        for &byte in set {
            in_set[usize::from(byte)] = true;
        }
        let view = self.view();
        let left = view.iter().take_while(|&&byte| sides.left && in_set[usize::from(byte)]).count();
        let rest = view[left..].iter().rev();
        let right = rest.take_while(|&&byte| sides.right && in_set[usize::from(byte)]).count();
        self.part(self.start.after(left), view.len() - left - right)
    }

    /// A copy whose bytes `change` has worked on.
    pub fn mapped(&self, change: fn(&mut [u8])) -> Result<Self> {
        let mut copy = self.copy()?;
        change(copy.storage.tail_mut(0));
        Ok(copy)
    }
}

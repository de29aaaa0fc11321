//! Addressing valid UTF-8 by character.

use super::compare::Case;
use super::find::{self, Direction};
use super::index::Positions;
use crate::error::{Error, Result, error};
use crate::utf8;
use std::ops::Range;

/// Text that can be addressed by character in O(1).
#[derive(Clone, Copy)]
pub struct Text<'a> {
    text: &'a str,
    positions: &'a Positions,
}

impl<'a> Text<'a> {
    /// `positions` are those of `text`, and of no other.
    #[inline]
    pub fn new(text: &'a str, positions: &'a Positions) -> Self {
        Self { text, positions }
    }

    #[inline]
    pub fn char_count(self) -> usize {
        self.positions.char_count()
    }

    /// The byte offset of a character, or the length for any position past the last.
    #[inline]
    fn offset(self, position: usize) -> usize {
        self.positions.offset(self.text.as_bytes(), position)
    }

    /// The position that `index` names, counting from the end if it is negative.
    #[inline]
    fn position(self, index: isize) -> Option<usize> {
        usize::try_from(index).ok().or_else(|| self.char_count().checked_add_signed(index))
    }

    #[cold]
    fn out_of_range(self, index: isize) -> Error {
        error!(Range, "index {index} is outside a string of {} characters", self.char_count())
    }

    #[inline]
    pub fn at(self, index: isize) -> Result<&'a str> {
        self.position(index)
            .and_then(|position| first_character(&self.text[self.offset(position)..]))
            .ok_or_else(|| self.out_of_range(index))
    }

    /// The byte offset of a character, or of the end.
    pub fn byte_offset(self, index: isize) -> Result<usize> {
        match self.position(index) {
            Some(position) if position <= self.char_count() => Ok(self.offset(position)),
            _ => Err(self.out_of_range(index)),
        }
    }

    /// The position of the character that holds the byte at `offset`, or of the end.
    pub fn char_index(self, offset: usize) -> Result<usize> {
        let bytes = self.text.as_bytes();
        if offset > bytes.len() {
            return Err(error!(
                Range,
                "offset {offset} is outside a string of {} bytes",
                bytes.len()
            ));
        }
        Ok(self.positions.position(bytes, utf8::floor_boundary(bytes, offset)))
    }

    /// The bytes of `count` characters from `start`, each clamped to the text.
    pub fn span(self, start: isize, count: usize) -> Range<usize> {
        let start = self.position(start).unwrap_or(0);
        self.offset(start)..self.offset(start.saturating_add(count))
    }

    pub fn mid(self, start: isize, count: usize) -> &'a str {
        &self.text[self.span(start, count)]
    }

    pub fn right(self, count: usize) -> &'a str {
        &self.text[self.offset(self.char_count().saturating_sub(count))..]
    }

    /// The position of the nearest match that starts at `from`, or beyond it in `direction`.
    #[inline(always)]
    pub fn find(
        self,
        needle: &[u8],
        from: usize,
        case: Case,
        direction: Direction,
    ) -> Result<usize> {
        if direction == Direction::Forward && from > self.char_count() {
            return Err(Error::NONE);
        }
        let (bytes, from) = (self.text.as_bytes(), from.min(self.char_count()));
        let start = self.offset(from);
        let found = find::nearest(bytes, needle, start, case, direction)?;
        Ok(self.positions.position_near(bytes, found, (from, start)))
    }
}

#[inline]
fn first_character(text: &str) -> Option<&str> {
    let lead = text.as_bytes().first()?;
    text.get(..(lead.leading_ones() as usize).max(1))
}

//! Finding the literal that ends a field.

use crate::error::{Result, error};
use crate::sink::Sink;

/// The offset of the first `end` in `bytes` that is at a multiple of `unit`.
#[inline]
pub fn find(bytes: &[u8], end: &[u8], unit: usize) -> Option<usize> {
    if let (&[byte], 1) = (end, unit) {
        return memchr::memchr(byte, bytes);
    }
    let mut from = 0;
    loop {
        let found = from + memchr::memmem::find(bytes.get(from..)?, end)?;
        from = found.next_multiple_of(unit);
        if from == found {
            return Some(found);
        }
    }
}

/// Takes a value's packed bytes, and says whether unpacking would find its end in the right place.
pub struct Watch<'a> {
    end: &'a [u8],
    unit: usize,
    len: usize,
    /// How many of the last bytes could be the start of `end`.
    matched: usize,
    found: Option<usize>,
}

impl<'a> Watch<'a> {
    pub fn new(end: &'a [u8], unit: usize) -> Self {
        Self { end, unit, len: 0, matched: 0, found: None }
    }

    /// Gives the value's length.
    pub fn finish(mut self) -> Result<usize> {
        let len = self.len;
        self.end.iter().for_each(|&byte| self.push(byte));
        match self.found {
            Some(found) if found == len => Ok(len),
            Some(found) => Err(error!(Value, "its end would be found early, at offset {found}")),
            None => Err(error!(Value, "{len} bytes are not whole units of {}", self.unit)),
        }
    }

    fn push(&mut self, byte: u8) {
        if self.found.is_none() {
            let (end, seen) = (self.end, &self.end[..self.matched]);
            let goes_on = |&kept: &usize| {
                end[kept] == byte
                    && (self.len - kept).is_multiple_of(self.unit)
                    && seen.ends_with(&end[..kept])
            };
            self.matched = (0..=self.matched).rev().find(goes_on).map_or(0, |kept| kept + 1);
            self.found = (self.matched == end.len()).then(|| self.len + 1 - end.len());
        }
        self.len += 1;
    }
}

impl Sink for Watch<'_> {
    fn put(&mut self, mut bytes: &[u8]) -> Result<()> {
        // Of a value that comes whole, only the seam with `end` needs to be taken a byte at a time.
        if self.len == 0 {
            self.found = find(bytes, self.end, self.unit);
            self.len = bytes.len().saturating_sub(self.end.len() - 1);
            bytes = &bytes[self.len..];
        }
        bytes.iter().for_each(|&byte| self.push(byte));
        Ok(())
    }

    fn fill(&mut self, byte: u8, count: usize) -> Result<()> {
        (0..count).for_each(|_| self.push(byte));
        Ok(())
    }
}

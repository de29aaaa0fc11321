//! The fast path of reading UTF-8 lines: many are validated and found in one pass, so that handing
//! one out takes no search.

use super::newlines::{self, Ends};
use crate::simd::Cpu;

/// Small enough to stay in the cache between the passes and the caller's use.
const SPAN: usize = 16 << 10;

#[derive(Default)]
pub struct LineIndex {
    /// The offset in the stream that `ends` count from.
    base: u64,
    ends: Ends,
    /// Which of `ends` is the next line's, and the offset in the stream where that line starts.
    next: usize,
    start: u64,
}

impl LineIndex {
    /// The length of the line at `offset` in the stream, if that is where the next one starts.
    #[inline]
    pub fn line_len(&self, offset: u64) -> Option<usize> {
        self.next_end().filter(|_| offset == self.start).map(|end| (end - offset) as usize)
    }

    /// Moves past the line that `line_len` gave.
    #[inline]
    pub fn advance(&mut self, len: usize) {
        self.next += 1;
        self.start += len as u64;
    }

    /// Catches up with a line that starts at `offset`. If none is known there, indexes the first
    /// lines of `bytes`, which start there too.
    #[inline]
    pub fn extend(&mut self, bytes: &[u8], offset: u64) {
        self.start = offset;
        while self.next_end().is_some_and(|end| end <= offset) {
            self.next += 1;
        }
        if !bytes.is_empty() && self.next_end().is_none() {
            newlines::find(Cpu::best(), &bytes[..bytes.len().min(SPAN)], &mut self.ends);
            (self.base, self.next) = (offset, 0);
        }
    }

    pub fn clear(&mut self) {
        self.next = usize::MAX;
    }

    #[inline]
    fn next_end(&self) -> Option<u64> {
        self.ends.get(self.next).map(|end| self.base + u64::from(end))
    }
}

//! The fast path of reading UTF-8 lines: many are validated and found in one pass, so that handing
//! one out takes no search.

use super::newlines::{self, Ends};
use crate::cpu::Cpu;

/// Small enough to stay in the cache between the passes and the caller's use.
const SPAN: usize = 16 << 10;

#[derive(Default)]
pub(super) struct LineIndex {
    /// The offset in the stream that `ends` count from.
    base: u64,
    ends: Ends,
    next: usize,
}

impl LineIndex {
    /// The length of the line at `offset` in the stream, if it is known. Offsets never decrease.
    #[inline]
    pub fn line_len(&mut self, offset: u64) -> Option<usize> {
        loop {
            let end = self.base + u64::from(self.ends.get(self.next)?);
            if end > offset {
                return Some((end - offset) as usize);
            }
            self.next += 1;
        }
    }

    /// Moves on from the line that `line_len` gave, to save it a step.
    #[inline]
    pub fn advance(&mut self) {
        self.next += 1;
    }

    /// Indexes the first lines of `bytes`, which start at `offset`, unless some are still known.
    #[inline]
    pub fn extend(&mut self, bytes: &[u8], offset: u64) {
        if bytes.is_empty() || self.line_len(offset).is_some() {
            return;
        }
        newlines::find(Cpu::best(), &bytes[..bytes.len().min(SPAN)], &mut self.ends);
        (self.base, self.next) = (offset, 0);
    }

    pub fn clear(&mut self) {
        self.next = usize::MAX;
    }
}

//! What a pattern may take to read. It is counted as it is used, so that a huge pattern is refused
//! before it is built.

use crate::error::Result;
use crate::limits::{REGEX_NESTING, REGEX_SIZE};
use crate::poll::{self, STRIDE};

/// What a node costs here and in the compiler together, in bytes.
pub const NODE_SIZE: usize = 64;

pub struct Budget {
    size: usize,
    /// The size at which to check it and poll. A byte takes about a nanosecond to make.
    next_review: usize,
    max_size: usize,
    pub max_depth: usize,
}

impl Budget {
    pub fn new(max_size: usize) -> Self {
        Self {
            size: 0,
            next_review: max_size.min(STRIDE),
            max_size,
            max_depth: REGEX_NESTING.get(),
        }
    }

    #[inline]
    pub fn charge(&mut self, size: usize) -> Result<()> {
        self.size = self.size.saturating_add(size);
        if self.size > self.next_review { self.review() } else { Ok(()) }
    }

    #[cold]
    fn review(&mut self) -> Result<()> {
        if self.size > self.max_size {
            return Err(REGEX_SIZE.exceeded("the pattern's size", self.max_size));
        }
        self.next_review = self.max_size.min(self.size.saturating_add(STRIDE));
        poll::ask()
    }

    /// Checks that what starts at `start` may lie `depth` deep.
    #[inline]
    pub fn reach(&self, depth: usize, start: usize) -> Result<()> {
        if depth > self.max_depth {
            let cause = REGEX_NESTING.exceeded("nesting", self.max_depth);
            return Err(cause.within(Some(start), format_args!("pattern at offset {start}")));
        }
        Ok(())
    }
}

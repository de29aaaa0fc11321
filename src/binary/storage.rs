//! Contiguous bytes that grow at the end and are trimmed from the start, in amortised O(1).

use crate::error::Result;
use crate::sink;
use std::ops::Range;

/// Room up to this is kept for the next append, however little of it is in use.
const KEPT_CAPACITY: usize = 256 << 10;

pub struct Storage {
    bytes: Vec<u8>,
    /// The bytes before this are trimmed.
    head: usize,
}

impl Storage {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, head: 0 }
    }

    #[inline]
    pub fn held(&self) -> &[u8] {
        &self.bytes[self.head..]
    }

    pub fn held_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[self.head..]
    }

    #[inline]
    pub fn memory(&self) -> Range<*const u8> {
        self.bytes.as_ptr_range()
    }

    #[inline]
    pub fn append_with(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        // A parser trims many times between appends, so least is left to move just before one.
        // The trimmed bytes pay for the move.
        if self.head > self.held().len() {
            self.bytes.drain(..self.head);
            self.head = 0;
        }
        sink::append_whole(&mut self.bytes, write)
    }

    /// Drops the first `count` of the held bytes.
    #[inline]
    pub fn trim(&mut self, count: usize) {
        self.head += count;
        let capacity = self.bytes.capacity();
        if capacity > KEPT_CAPACITY && self.held().len() < capacity / 8 {
            self.shrink();
        }
    }

    /// Not `shrink_to`, which aborts if it fails: without memory, the large block stays.
    #[cold]
    fn shrink(&mut self) {
        let mut smaller = Vec::new();
        if smaller.try_reserve_exact(self.held().len() * 2).is_ok() {
            smaller.extend_from_slice(self.held());
            *self = Self::new(smaller);
        }
    }
}

//! Contiguous bytes that grow at the end and are trimmed from the start, in amortised O(1).
//!
//! Bytes are addressed by their index in the whole stream. The binary says which is the first that
//! it still needs, so a trim usually changes nothing here.

use crate::error::Result;
use crate::memory::holds;
use crate::sink;
use std::ops::Range;

/// Room up to this is kept for the next append, however little of it is in use.
const KEPT_CAPACITY: usize = 256 << 10;
/// Up to this many trimmed bytes stay where they are, so that small packets seldom cause a move.
const WORTH_MOVING: usize = 1 << 10;

pub struct Storage {
    bytes: Vec<u8>,
    /// The index of `bytes[0]`.
    origin: u64,
    /// How many times bytes that were already there may have been changed.
    pub overwrites: u64,
}
holds!(Storage: bytes);

impl Storage {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, origin: 0, overwrites: 0 }
    }

    /// The index after the last byte.
    #[inline]
    pub fn end(&self) -> u64 {
        self.origin + self.bytes.len() as u64
    }

    #[inline]
    fn offset_of(&self, index: u64) -> usize {
        usize::try_from(index - self.origin).unwrap_or(usize::MAX)
    }

    /// The bytes from an index that is still needed, unless it is past the end.
    #[inline]
    pub fn tail(&self, index: u64) -> Option<&[u8]> {
        self.bytes.get(self.offset_of(index)..)
    }

    /// The bytes from an index that is still needed, and not past the end.
    pub fn tail_mut(&mut self, index: u64) -> &mut [u8] {
        let offset = self.offset_of(index);
        self.overwrites += 1;
        &mut self.bytes[offset..]
    }

    #[inline]
    pub fn memory(&self) -> Range<*const u8> {
        self.bytes.as_ptr_range()
    }

    #[inline]
    pub fn append_with(
        &mut self,
        first_needed: u64,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        // A parser trims many times between appends, so least is left to move just before one.
        if self.is_mostly_trimmed(first_needed) {
            self.move_down(first_needed);
        }
        sink::append_whole(&mut self.bytes, write)
    }

    #[inline(never)]
    fn move_down(&mut self, first_needed: u64) {
        self.bytes.drain(..self.offset_of(first_needed));
        self.origin = first_needed;
    }

    /// Whether the trimmed bytes would pay for moving the others down.
    #[inline]
    fn is_mostly_trimmed(&self, first_needed: u64) -> bool {
        self.offset_of(first_needed) > (self.bytes.len() / 2).max(WORTH_MOVING)
    }

    /// Whether the block is large, and little of it is needed.
    #[inline]
    pub fn is_oversized(&self, first_needed: u64) -> bool {
        let capacity = self.bytes.capacity();
        capacity > KEPT_CAPACITY && self.end() - first_needed < capacity as u64 / 8
    }

    /// Not `shrink_to`, which aborts if it fails: without memory, the large block stays.
    #[cold]
    pub fn shrink(&mut self, first_needed: u64) {
        let needed = self.tail(first_needed).unwrap_or_default();
        let mut bytes = Vec::new();
        if bytes.try_reserve_exact(needed.len() * 2).is_ok() {
            bytes.extend_from_slice(needed);
            *self = Self { bytes, origin: first_needed, overwrites: self.overwrites };
        }
    }
}

//! Room for kernels that is not cleared first: they fill it about as fast as clearing would.

use crate::error::Result;
use crate::sink::Sink;
use std::slice;

/// A vector that lends all its spare capacity at once, as it is.
pub struct Unzeroed<'a> {
    bytes: &'a mut Vec<u8>,
}

impl<'a> Unzeroed<'a> {
    /// # Safety
    /// Whoever borrows room reads only what it has written there, and has written all that it keeps.
    #[inline]
    pub unsafe fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes }
    }
}

impl Sink for Unzeroed<'_> {
    #[inline]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.bytes.put(bytes)
    }

    #[inline]
    fn fill(&mut self, byte: u8, count: usize) -> Result<()> {
        Sink::fill(self.bytes, byte, count)
    }

    #[inline]
    fn make_room(&mut self, additional: usize) -> Result<()> {
        self.bytes.make_room(additional)
    }

    #[inline]
    fn spare(&mut self, least: usize, most: usize) -> Option<&mut [u8]> {
        let free = Some(self.bytes.spare_capacity_mut()).filter(|free| free.len() >= least)?;
        // SAFETY: the contract of `new`. This is as a caller's buffer is lent.
        Some(unsafe { slice::from_raw_parts_mut(free.as_mut_ptr().cast(), free.len().min(most)) })
    }

    #[inline]
    fn keep(&mut self, lent: usize, written: usize) {
        assert!(written <= lent);
        // SAFETY: the contract of `new`.
        unsafe { self.bytes.set_len(self.bytes.len() + written) }
    }
}

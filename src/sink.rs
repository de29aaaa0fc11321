//! Where engines write: a growing vector, or a caller's buffer.

use crate::error::{Result, error};

/// Takes output in order. A `Vec` may hold earlier bytes, so writers only ever append to one.
pub trait Sink {
    fn put(&mut self, bytes: &[u8]) -> Result<()>;

    /// Puts `count` copies of `byte`. The writer has checked `count` against the size limit.
    fn fill(&mut self, byte: u8, count: usize) -> Result<()>;

    /// Makes room for `additional` bytes ahead of time, where that means anything.
    fn make_room(&mut self, _additional: usize) -> Result<()> {
        Ok(())
    }
}

impl Sink for Vec<u8> {
    #[inline]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.make_room(bytes.len())?;
        self.extend_from_slice(bytes);
        Ok(())
    }

    #[inline]
    fn fill(&mut self, byte: u8, count: usize) -> Result<()> {
        self.make_room(count)?;
        self.resize(self.len() + count, byte);
        Ok(())
    }

    #[inline]
    fn make_room(&mut self, additional: usize) -> Result<()> {
        if self.capacity() - self.len() >= additional { Ok(()) } else { grow(self, additional) }
    }
}

#[cold]
fn grow(bytes: &mut Vec<u8>, additional: usize) -> Result<()> {
    // One byte more, so that a string's NUL does not move it.
    let wanted = additional.saturating_add(1);
    bytes
        .try_reserve(wanted)
        // Doubling can fail where the request itself would fit.
        .or_else(|_| bytes.try_reserve_exact(wanted))
        .map_err(|_| {
            error!(Memory, "out of memory for {} bytes", bytes.len().saturating_add(additional))
        })
}

/// Appends what `write` writes, or nothing if it fails.
#[inline]
pub fn append_whole(
    bytes: &mut Vec<u8>,
    write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
) -> Result<()> {
    let before = bytes.len();
    write(bytes).inspect_err(|_| bytes.truncate(before))
}

/// A new vector that holds what `write` writes.
pub fn collect(write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    Ok(bytes)
}

//! Where engines write: a growing vector, or a caller's buffer.

use crate::error::{Result, error};
use crate::poll::{self, STRIDE};

/// Takes output in order. A `Vec` may hold earlier bytes, so writers only ever append to one.
pub trait Sink {
    fn put(&mut self, bytes: &[u8]) -> Result<()>;

    /// Puts `count` copies of `byte`. The writer has checked `count` against the size limit.
    fn fill(&mut self, byte: u8, count: usize) -> Result<()>;

    /// Makes room for `additional` bytes ahead of time, where that means anything.
    fn make_room(&mut self, _additional: usize) -> Result<()> {
        Ok(())
    }

    /// Lends `write` room to write in, and keeps as many bytes as it returns. The room has at most
    /// `wanted` bytes, and fewer only if it has [`LEAST_ROOM`].
    #[inline(always)]
    fn lend(&mut self, wanted: usize, write: impl FnOnce(&mut [u8]) -> usize) -> Result<()>
    where
        Self: Sized,
    {
        let (least, mut stage) = (wanted.min(LEAST_ROOM), None);
        // `write` is called in one place, so that it is inlined once.
        let room = match self.spare(least, wanted) {
            Some(room) => room,
            None => &mut stage.insert([0; LEAST_ROOM])[..least],
        };
        let (lent, written) = (room.len(), write(room));
        match &stage {
            Some(stage) => self.put(&stage[..written])?,
            None => self.keep(lent, written),
        }
        Ok(())
    }

    /// For `lend`: from `least` to `most` bytes after what was written, if they lie ready.
    #[inline]
    fn spare(&mut self, _least: usize, _most: usize) -> Option<&mut [u8]> {
        None
    }

    /// For `lend`: of the `lent` bytes that `spare` gave, the first `written` are output.
    #[inline]
    fn keep(&mut self, _lent: usize, _written: usize) {}
}

pub const LEAST_ROOM: usize = 256;

/// [`Sink::put`] for bytes that may be many. If the host stops it, `out` has a part of them.
#[inline(always)]
pub fn put_polling(out: &mut (impl Sink + ?Sized), bytes: &[u8]) -> Result<()> {
    #[cold]
    fn in_parts(out: &mut (impl Sink + ?Sized), bytes: &[u8]) -> Result<()> {
        out.make_room(bytes.len())?;
        bytes.chunks(STRIDE).try_for_each(|part| poll::ask().and_then(|()| out.put(part)))
    }
    if bytes.len() <= STRIDE { out.put(bytes) } else { in_parts(out, bytes) }
}

/// As [`put_polling`], for [`Sink::fill`].
pub fn fill_polling(out: &mut impl Sink, byte: u8, mut count: usize) -> Result<()> {
    out.make_room(count)?;
    while count > STRIDE {
        poll::ask()?;
        out.fill(byte, STRIDE)?;
        count -= STRIDE;
    }
    out.fill(byte, count)
}

impl Sink for Vec<u8> {
    #[inline]
    fn spare(&mut self, least: usize, most: usize) -> Option<&mut [u8]> {
        // Little enough that the zeros are still in the nearest cache when they are overwritten.
        const ZEROED: usize = 4096;
        let (start, free) = (self.len(), self.capacity() - self.len());
        if free < least {
            return None;
        }
        self.resize(start + free.min(most).min(ZEROED), 0);
        Some(&mut self[start..])
    }

    #[inline]
    fn keep(&mut self, lent: usize, written: usize) {
        self.truncate(self.len() - lent + written);
    }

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
    if bytes.try_reserve(wanted).is_ok() {
        return Ok(());
    }
    // Doubling can fail where the request would fit. Taking as much slack as can be had keeps a
    // run of small appends from reallocating at each one.
    let mut slack = bytes.len() / 2;
    while bytes.try_reserve_exact(wanted.saturating_add(slack)).is_err() {
        if slack == 0 {
            return Err(error!(
                Memory,
                "out of memory for {} bytes",
                bytes.len().saturating_add(additional)
            ));
        }
        slack /= 2;
    }
    Ok(())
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

/// A caller's buffer. It keeps what fits, and counts all of it.
pub struct Bounded<'a> {
    buffer: &'a mut [u8],
    needed: usize,
}

impl<'a> Bounded<'a> {
    #[inline]
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, needed: 0 }
    }

    #[inline]
    pub fn needed(&self) -> usize {
        self.needed
    }

    /// What is left of the buffer for `len` more bytes, which may be less.
    #[inline]
    fn claim(&mut self, len: usize) -> &mut [u8] {
        let start = self.needed.min(self.buffer.len());
        self.needed = self.needed.saturating_add(len);
        let end = self.needed.min(self.buffer.len());
        &mut self.buffer[start..end]
    }
}

impl Sink for Bounded<'_> {
    #[inline]
    fn spare(&mut self, least: usize, most: usize) -> Option<&mut [u8]> {
        let free = self.buffer.get_mut(self.needed..).filter(|free| free.len() >= least)?;
        let len = free.len().min(most);
        Some(&mut free[..len])
    }

    #[inline]
    fn keep(&mut self, _lent: usize, written: usize) {
        self.needed += written;
    }

    #[inline]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let room = self.claim(bytes.len());
        copy(room, &bytes[..room.len()]);
        Ok(())
    }

    #[inline]
    fn fill(&mut self, byte: u8, count: usize) -> Result<()> {
        self.claim(count).fill(byte);
        Ok(())
    }
}

/// `copy_from_slice`, without a call to `memcpy` for the few bytes that most fields have.
#[inline(always)]
pub fn copy(target: &mut [u8], source: &[u8]) {
    #[inline(always)]
    fn both_ends<const N: usize>(target: &mut [u8], source: &[u8]) {
        if let (Some(&head), Some(&tail)) = (source.first_chunk::<N>(), source.last_chunk::<N>()) {
            target[..N].copy_from_slice(&head);
            target[source.len() - N..source.len()].copy_from_slice(&tail);
        }
    }
    let len = source.len();
    let target = &mut target[..len];
    if len < 4 {
        if len > 0 {
            (target[0], target[len / 2], target[len - 1]) =
                (source[0], source[len / 2], source[len - 1]);
        }
    } else if len <= 16 {
        for at in quarters(len) {
            target[at..at + 4].copy_from_slice(&source[at..at + 4]);
        }
    } else if len <= 32 {
        both_ends::<16>(target, source);
    } else {
        target.copy_from_slice(source);
    }
}

/// Where four moves of four bytes cover any `len` from 4 to 16, so that lengths which vary cost no
/// mispredicted branch.
#[inline(always)]
pub fn quarters(len: usize) -> [usize; 4] {
    let step = (len & 24) >> (len >> 3);
    [0, step, len - 4 - step, len - 4]
}

#[cfg(test)]
mod tests {
    #[test]
    fn copy_moves_every_length_and_no_more() {
        let source: Vec<u8> = (1..=80).collect();
        for len in 0..source.len() {
            let mut target = [0; 80];
            super::copy(&mut target, &source[..len]);
            assert_eq!(target[..len], source[..len]);
            assert!(target[len..].iter().all(|&byte| byte == 0));
        }
    }
}

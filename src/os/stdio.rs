//! A `FILE *` that the host owns. A read takes only what it needs, and a write goes straight on, so
//! the host can use the `FILE` between calls.
//!
//! Stdio drops what it has buffered when a write fails, even by `EINTR` or `EAGAIN`, and may tell
//! only by its error flag. So no write is tried again, and weft clears no flag but one that its own
//! read has just set.

use super::errno::{Errno, watching_errno};
use super::{buffer, file, system};
use crate::error::{Result, error};
use libc::FILE;
use std::cell::Cell;
use std::io::SeekFrom;

#[derive(Clone, Copy)]
pub enum Standard {
    Input,
    Output,
    Error,
}

/// What weft last did with the `FILE`.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Nothing,
    Read,
    /// Stdio may still hold the bytes, and its error flag was clear.
    Wrote,
    /// Output was lost.
    Failed(Errno),
}

pub struct Stdio {
    file: *mut FILE,
    last: Cell<Last>,
}

impl Stdio {
    /// # Safety
    /// `file` is open whenever a method is called.
    pub unsafe fn new(file: *mut FILE) -> Self {
        Self { file, last: Cell::new(Last::Nothing) }
    }

    /// One of C's three, set to carry bytes as they are.
    pub fn standard(which: Standard) -> Self {
        let file = system::standard_file(which as usize);
        // SAFETY: the C library keeps the three open.
        unsafe {
            system::stop_translating(file);
            Self::new(file)
        }
    }

    #[inline(always)]
    fn locked<T>(&self, work: impl FnOnce(&Locked) -> T) -> T {
        // SAFETY: the `FILE` is open, and dropping a `Locked` unlocks it.
        unsafe { system::flockfile(self.file) };
        work(&Locked { file: self.file, last: &self.last })
    }

    /// Waits for input, and shows it to `take`, which returns how many bytes it has used: at least
    /// one. Gives that number, or 0 at the end. After a signal it goes on waiting, unless
    /// `interrupted` fails.
    pub fn read(
        &self,
        mut take: impl FnMut(&[u8]) -> usize,
        interrupted: fn() -> Result<()>,
    ) -> Result<usize> {
        match self.read_buffered(&mut take) {
            0 => self.locked(|locked| locked.wait_and_read(&mut take, interrupted)),
            len => Ok(len),
        }
    }

    /// As `read`, but only from stdio's buffer, and `take` may use none of it.
    #[inline(always)]
    pub fn read_buffered(&self, take: impl FnOnce(&[u8]) -> usize) -> usize {
        // SAFETY: the `FILE` is open, and locked unless there is no other thread.
        let read = || unsafe { buffer::take_input(self.file, take) };
        if buffer::needs_lock() { self.locked(|_| read()) } else { read() }
    }

    /// Writes one or more of `bytes`.
    #[inline]
    pub fn write(&self, bytes: &[u8]) -> Result<usize> {
        self.locked(|locked| locked.write(bytes))
    }

    pub fn flush(&self) -> Result<()> {
        self.locked(|locked| {
            locked.check_output()?;
            // Flushing a `FILE` that is only read would drop or seek back over its input.
            if self.last.get() == Last::Wrote { locked.flush() } else { Ok(()) }
        })
    }

    pub fn seek(&self, to: SeekFrom) -> Result<u64> {
        // SAFETY: the `FILE` is open.
        let tell = || unsafe { system::tell_stdio(self.file) };
        self.locked(|locked| {
            locked.flush_any_output()?;
            file::seek_with(to, |offset, whence| {
                // A failed `fseek` may drop the input of a pipe, so `ftell` goes first.
                let position = tell();
                if position < 0 || to == SeekFrom::Current(0) {
                    return position;
                }
                // SAFETY: the `FILE` is open.
                if unsafe { system::seek_stdio(self.file, offset, whence) } { tell() } else { -1 }
            })
        })
    }
}

/// Writes to `stdout` as `printf` does, and fails when that would.
#[inline]
pub fn write_stdout(text: &[u8]) -> Result<()> {
    // SAFETY: the C library keeps `stdout` open.
    let stdout = unsafe { Stdio::new(system::standard_file(Standard::Output as usize)) };
    stdout.locked(|locked| locked.put(text)).map_err(|it| it.failure_to("write to standard output"))
}

/// An open `FILE` whose lock this thread holds.
struct Locked<'a> {
    file: *mut FILE,
    last: &'a Cell<Last>,
}

impl Drop for Locked<'_> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: this thread holds the lock.
        unsafe { system::funlockfile(self.file) }
    }
}

impl Locked<'_> {
    #[inline]
    fn has_error(&self) -> bool {
        // SAFETY: the `FILE` is open and locked.
        unsafe { buffer::has_error(self.file) }
    }

    #[inline(never)]
    fn wait_and_read(
        &self,
        take: &mut dyn FnMut(&[u8]) -> usize,
        interrupted: fn() -> Result<()>,
    ) -> Result<usize> {
        self.flush_any_output()?;
        if !matches!(self.last.get(), Last::Failed(_)) {
            self.last.set(Last::Read);
        }
        let had_error = self.has_error();
        // SAFETY: the `FILE` is open and locked.
        unsafe {
            loop {
                let (next, cause) = watching_errno(|| libc::fgetc(self.file));
                if let Ok(byte) = u8::try_from(next) {
                    // Where the buffer can be seen, the byte is taken along with those after it.
                    if !buffer::IS_VISIBLE {
                        return Ok(take(&[byte]));
                    }
                    libc::ungetc(next, self.file);
                    return Ok(buffer::take_input(self.file, take));
                }
                if libc::feof(self.file) != 0 {
                    return Ok(0);
                }
                if !had_error && (cause == Errno::INTERRUPTED || cause.would_block()) {
                    buffer::clear_error(self.file);
                }
                if cause != Errno::INTERRUPTED {
                    return Err(cause.outcome_of("read"));
                }
                interrupted()?;
            }
        }
    }

    #[inline]
    fn write(&self, bytes: &[u8]) -> Result<usize> {
        self.check_output()?;
        // SAFETY: the `FILE` is open and locked.
        let holds_input = unsafe { buffer::holds_input(self.file) };
        if holds_input.unwrap_or(self.last.get() == Last::Read) && !self.turn_to_writing() {
            return self.write_past_input(bytes);
        }
        self.put(bytes).map_err(|cause| self.fail(cause))?;
        self.last.set(Last::Wrote);
        // With the flag set already, a later failure would leave no trace.
        if self.has_error() {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    #[inline]
    fn put(&self, bytes: &[u8]) -> std::result::Result<(), Errno> {
        // SAFETY: the `FILE` is open and locked, and `bytes` are readable.
        unsafe {
            if buffer::put_output(self.file, bytes) {
                return Ok(());
            }
            let len = bytes.len();
            self.attempt(|| libc::fwrite(bytes.as_ptr().cast(), 1, len, self.file) == len)
        }
    }

    /// C wants a seek between a read and a write.
    #[cold]
    fn turn_to_writing(&self) -> bool {
        // SAFETY: the `FILE` is open.
        let seek = || unsafe {
            system::tell_stdio(self.file) >= 0 && system::seek_stdio(self.file, 0, libc::SEEK_CUR)
        };
        watching_errno(seek).0
    }

    /// On a socket or a terminal, stdio has one buffer for both ways, and the input must stay there.
    #[cold]
    fn write_past_input(&self, bytes: &[u8]) -> Result<usize> {
        // SAFETY: the `FILE` is open.
        match unsafe { libc::fileno(self.file) } {
            descriptor @ 0.. => file::write_to(descriptor, bytes),
            _ => Err(error!(
                Io,
                "cannot write: C forbids that after a read, until the FILE seeks or reaches its end"
            )),
        }
    }

    /// Reading or seeking would flush too, but a failure would then pass for their own.
    fn flush_any_output(&self) -> Result<()> {
        let has_written = self.last.get() == Last::Wrote;
        if has_written {
            self.check_output()?;
        }
        // SAFETY: the `FILE` is open and locked.
        let holds_output = unsafe { buffer::holds_output(self.file) };
        if holds_output.unwrap_or(has_written) { self.flush() } else { Ok(()) }
    }

    fn flush(&self) -> Result<()> {
        // SAFETY: the `FILE` is open.
        self.attempt(|| unsafe { libc::fflush(self.file) } == 0).map_err(|it| self.fail(it))?;
        if self.last.get() == Last::Wrote {
            self.last.set(Last::Nothing);
        }
        Ok(())
    }

    /// A call of the host's own may have failed to flush our bytes.
    #[inline]
    fn check_output(&self) -> Result<()> {
        match self.last.get() {
            Last::Wrote if self.has_error() => Err(self.fail(Errno::UNSET)),
            Last::Failed(cause) => Err(self.fail(cause)),
            _ => Ok(()),
        }
    }

    fn attempt(&self, write: impl FnOnce() -> bool) -> std::result::Result<(), Errno> {
        // SAFETY: the `FILE` is open and locked.
        match watching_errno(|| unsafe { buffer::succeeds(self.file, write) }) {
            (true, _) => Ok(()),
            (false, cause) => Err(cause),
        }
    }

    #[cold]
    fn fail(&self, cause: Errno) -> crate::error::Error {
        self.last.set(Last::Failed(cause));
        match cause {
            Errno::UNSET => {
                error!(Io, "cannot write: the FILE failed while it held earlier output")
            }
            _ => cause.failure_to("write"),
        }
    }
}

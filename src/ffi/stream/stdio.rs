//! A `FILE *` that the host owns. All goes through stdio, and a read takes only what it needs, so
//! the host can use the `FILE` between calls.

use super::{io_failure, system_error};
use crate::error::{Result, error};
use crate::stream::{Destination, Source, Want};
use libc::FILE;
use std::io::{self, ErrorKind};

unsafe extern "C" {
    pub(super) static mut stdin: *mut FILE;
    pub(super) static mut stdout: *mut FILE;
    pub(super) static mut stderr: *mut FILE;
    fn flockfile(file: *mut FILE);
    fn funlockfile(file: *mut FILE);
    fn getc_unlocked(file: *mut FILE) -> libc::c_int;
}

/// The host keeps the `FILE` open while it calls the stream.
pub(super) struct Stdio {
    file: *mut FILE,
    is_unflushed: bool,
    /// The error flag before the unflushed bytes were written.
    had_error: bool,
}

impl Stdio {
    pub fn new(file: *mut FILE) -> Self {
        Self { file, is_unflushed: false, had_error: false }
    }

    fn has_error(&self) -> bool {
        // SAFETY: the `FILE` is open.
        unsafe { libc::ferror(self.file) != 0 }
    }

    /// The error flag counts too: the host's own call may have failed to flush our bytes, and a
    /// line-buffered `FILE` counts bytes as written that it then fails to flush.
    fn attempt(&self, write: impl FnOnce(*mut FILE) -> bool) -> Result<()> {
        let newly_failed = || !self.had_error && self.has_error();
        if newly_failed() {
            return Err(error!(Io, "cannot write: the FILE failed while it held earlier output"));
        }
        if !write(self.file) || newly_failed() {
            return Err(io_failure("write", io::Error::last_os_error()));
        }
        Ok(())
    }

    /// # Safety
    /// This thread holds the lock on the `FILE`.
    unsafe fn read_locked(&mut self, room: &mut [u8], want: Want) -> Result<usize> {
        // SAFETY: the `FILE` is open and locked.
        unsafe {
            loop {
                if let len @ 1.. = take_buffered(self.file, room, want) {
                    return Ok(len);
                }
                if let Ok(byte) = u8::try_from(getc_unlocked(self.file)) {
                    room[0] = byte;
                    let Want::Bytes(count) = want else { return Ok(1) };
                    return Ok(1 + take_buffered(
                        self.file,
                        &mut room[1..],
                        Want::Bytes(count - 1),
                    ));
                }
                let cause = io::Error::last_os_error();
                if libc::feof(self.file) != 0 {
                    return Ok(0);
                }
                if matches!(cause.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) {
                    libc::clearerr(self.file);
                }
                if cause.kind() != ErrorKind::Interrupted {
                    return Err(system_error("read", cause));
                }
            }
        }
    }
}

/// Takes what is wanted from the bytes that stdio already holds, just as glibc's `getc_unlocked`
/// macro takes one: that macro makes these fields part of glibc's ABI.
///
/// # Safety
/// `file` is open, and this thread holds its lock.
#[cfg(target_env = "gnu")]
unsafe fn take_buffered(file: *mut FILE, room: &mut [u8], want: Want) -> usize {
    #[repr(C)]
    struct Head {
        flags: libc::c_int,
        next: *const u8,
        end: *const u8,
    }
    // SAFETY: a `FILE` starts with these fields, and the bytes from `next` to `end` are unread.
    unsafe {
        let head = &mut *file.cast::<Head>();
        if head.next >= head.end {
            return 0;
        }
        let held = std::slice::from_raw_parts(head.next, head.end.offset_from_unsigned(head.next));
        let len = want.copy(held, room);
        head.next = head.next.add(len);
        len
    }
}

/// Other C libraries keep their buffer to themselves, and are read a byte at a time.
#[cfg(not(target_env = "gnu"))]
unsafe fn take_buffered(_: *mut FILE, _: &mut [u8], _: Want) -> usize {
    0
}

impl Source for Stdio {
    fn read(&mut self, room: &mut [u8], want: Want) -> Result<usize> {
        // SAFETY: the `FILE` is open, and locked around the read.
        unsafe {
            flockfile(self.file);
            let result = self.read_locked(room, want);
            funlockfile(self.file);
            result
        }
    }
}

/// Stdio may drop what it has buffered when a write fails, even by `EINTR` or `EAGAIN`, so no
/// failure is retried.
impl Destination for Stdio {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        if !self.is_unflushed {
            (self.is_unflushed, self.had_error) = (true, self.has_error());
        }
        // SAFETY: the `FILE` is open, and `bytes` are readable.
        self.attempt(|file| unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), file) } == bytes.len())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<()> {
        // Flushing a `FILE` that is only read would drop or seek back over its input.
        if !std::mem::take(&mut self.is_unflushed) {
            return Ok(());
        }
        // SAFETY: the `FILE` is open.
        self.attempt(|file| unsafe { libc::fflush(file) } == 0)
    }

    fn is_shared(&self) -> bool {
        true
    }
}

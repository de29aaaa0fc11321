//! A file that weft opened, and owns.

use super::errno::{Errno, uninterrupted, watching_errno};
use super::system;
use crate::error::{Quoted, Result, error};
use libc::{O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_TRUNC, O_WRONLY, S_IFDIR, S_IFREG};
use std::ffi::{CStr, c_int};
use std::io::SeekFrom;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Read,
    Write,
    Create,
    Append,
}

impl Mode {
    pub fn parse(mode: &[u8]) -> Result<Self> {
        let mut letters = mode.iter().filter(|letter| !matches!(letter, b'b' | b't' | b'e'));
        match [letters.next(), letters.next(), letters.next()] {
            [Some(b'r'), None, _] => Ok(Self::Read),
            [Some(b'w'), None, _] => Ok(Self::Write),
            [Some(b'w'), Some(b'x'), None] | [Some(b'x'), None, _] => Ok(Self::Create),
            [Some(b'a'), None, _] => Ok(Self::Append),
            _ => Err(error!(Argument, "unknown mode {}: use r, w, wx or a", Quoted(mode))),
        }
    }
}

const CLOSED: c_int = -1;

pub struct File {
    descriptor: c_int,
}

impl File {
    pub fn open(path: &CStr, mode: Mode) -> Result<Self> {
        let flags = match mode {
            Mode::Read => O_RDONLY,
            Mode::Write => O_WRONLY | O_CREAT | O_TRUNC,
            Mode::Create => O_WRONLY | O_CREAT | O_EXCL,
            Mode::Append => O_WRONLY | O_CREAT | O_APPEND,
        };
        let path = system::native_path(path)?;
        let opened = uninterrupted(|| system::open(&path, flags).into());
        let file = Self { descriptor: opened.map_err(|cause| cause.failure_to("open"))? as c_int };
        if system::status(file.descriptor).is_some_and(|(kind, _)| kind == S_IFDIR) {
            return Err(Errno(libc::EISDIR).failure_to("open"));
        }
        Ok(file)
    }

    /// Whether it is a file on a disk, with something in it.
    pub fn has_contents(&self) -> bool {
        system::status(self.descriptor).is_some_and(|(kind, len)| kind == S_IFREG && len > 0)
    }

    /// After a signal it goes on waiting, unless `interrupted` fails.
    pub fn read(&mut self, room: &mut [u8], interrupted: fn() -> Result<()>) -> Result<usize> {
        let (start, len) = (room.as_mut_ptr().cast(), room.len().min(LONGEST_TRANSFER));
        loop {
            // SAFETY: `room` is writable.
            match watching_errno(|| unsafe { libc::read(self.descriptor, start, len as _) }) {
                (read @ 0.., _) => return Ok(read as usize),
                (_, Errno::INTERRUPTED) => interrupted()?,
                (_, cause) => return Err(cause.outcome_of("read")),
            }
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        write_to(self.descriptor, bytes)
    }

    pub fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        seek_with(to, |offset, whence| system::seek(self.descriptor, offset, whence))
    }

    /// Some file systems report a failed write only here.
    pub fn close(&mut self) -> Result<()> {
        match self.release() {
            Some(cause) if cause != Errno::INTERRUPTED => Err(cause.failure_to("close")),
            _ => Ok(()),
        }
    }

    /// The descriptor is gone even if this fails, so it is never tried again.
    fn release(&mut self) -> Option<Errno> {
        let descriptor = std::mem::replace(&mut self.descriptor, CLOSED);
        // SAFETY: the descriptor was this file's own, and this is its only close.
        let close = || descriptor != CLOSED && unsafe { libc::close(descriptor) } < 0;
        let (has_failed, cause) = watching_errno(close);
        has_failed.then_some(cause)
    }
}

impl Drop for File {
    fn drop(&mut self) {
        self.release();
    }
}

/// macOS and Windows refuse more than an `int` holds.
const LONGEST_TRANSFER: usize = 1 << 30;

/// Writes one or more of `bytes`.
pub(super) fn write_to(descriptor: c_int, bytes: &[u8]) -> Result<usize> {
    let len = bytes.len().min(LONGEST_TRANSFER);
    // SAFETY: `bytes` are readable.
    let write = || unsafe { libc::write(descriptor, bytes.as_ptr().cast(), len as _) as i64 };
    match uninterrupted(write).map_err(|cause| cause.outcome_of("write"))? {
        0 => Err(error!(Io, "cannot write: the file takes no more")),
        len => Ok(len as usize),
    }
}

/// `seek` takes an offset and a `SEEK_` constant, and gives the new position.
pub(super) fn seek_with(to: SeekFrom, mut seek: impl FnMut(i64, c_int) -> i64) -> Result<u64> {
    let (offset, whence) = match to {
        SeekFrom::Start(offset) => (offset as i64, libc::SEEK_SET),
        SeekFrom::Current(offset) => (offset, libc::SEEK_CUR),
        SeekFrom::End(offset) => (offset, libc::SEEK_END),
    };
    uninterrupted(|| seek(offset, whence)).map_err(|cause| match cause.0 {
        libc::EINVAL | libc::EOVERFLOW => error!(Range, "the file has no such position"),
        _ => cause.failure_to("seek"),
    })
}

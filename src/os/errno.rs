//! Why the system refused a call.

use super::system::{describe, errno_location, uncancelled};
use crate::error::{Error, error};
use std::ffi::c_int;
use std::fmt;

/// A value of `errno`. It is 0 after a failure that gave no reason.
#[derive(Clone, Copy, PartialEq)]
pub struct Errno(pub c_int);

impl Errno {
    pub const UNSET: Self = Self(0);
    pub const INTERRUPTED: Self = Self(libc::EINTR);

    pub fn would_block(self) -> bool {
        [libc::EAGAIN, libc::EWOULDBLOCK].contains(&self.0)
    }

    #[cold]
    pub fn failure_to(self, action: &str) -> Error {
        error!(Io, "cannot {action}: {self}")
    }

    /// As `failure_to`, for a call that can be made again if it would have blocked.
    #[cold]
    pub fn outcome_of(self, action: &str) -> Error {
        if self.would_block() { Error::NEED_MORE } else { self.failure_to(action) }
    }
}

/// Unlike `io::Error`'s, this does not allocate.
impl fmt::Display for Errno {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if *self == Self::UNSET {
            return out.write_str("it failed without setting errno");
        }
        let mut room = [0; 128];
        // The host's locale may give the reason in another encoding.
        for chunk in uncancelled(|| describe(self.0, &mut room)).to_bytes().utf8_chunks() {
            write!(out, "{}{}", chunk.valid(), chunk.invalid().escape_ascii())?;
        }
        write!(out, " (os error {})", self.0)
    }
}

pub fn set_errno(code: c_int) {
    // SAFETY: `errno` is this thread's own.
    unsafe { errno_location().write(code) }
}

/// Runs a call of the system's or the host's, with cancellation held, and gives the `errno` that
/// the call itself set. If it set none, the old value is put back, as C's functions never clear it.
#[inline]
pub fn watching_errno<T>(call: impl FnOnce() -> T) -> (T, Errno) {
    let errno = errno_location();
    // SAFETY: `errno` is this thread's own.
    uncancelled(|| unsafe {
        let old = errno.replace(0);
        let (result, new) = (call(), errno.read());
        errno.write(if new == 0 { old } else { new });
        (result, Errno(new))
    })
}

/// Makes a system call that fails with a negative result, again if a signal interrupts it.
pub(super) fn uninterrupted(mut call: impl FnMut() -> i64) -> Result<u64, Errno> {
    loop {
        match watching_errno(&mut call) {
            (result @ 0.., _) => return Ok(result as u64),
            (_, Errno::INTERRUPTED) => {}
            (_, cause) => return Err(cause),
        }
    }
}

//! Linux, macOS and the BSDs.

use crate::error::Result;
use libc::FILE;
use std::ffi::{CStr, c_int};
use std::ptr;

// glibc's plain calls have 32-bit offsets on 32-bit processors.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
use libc::{fseeko, fstat, ftello, lseek, open as open_at_any_size, stat};
#[cfg(all(target_os = "linux", target_env = "gnu"))]
use libc::{
    fseeko64 as fseeko, fstat64 as fstat, ftello64 as ftello, lseek64 as lseek,
    open64 as open_at_any_size, stat64 as stat,
};

unsafe extern "C" {
    #[cfg_attr(target_os = "linux", link_name = "__errno_location")]
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__error")]
    pub safe fn errno_location() -> *mut c_int;
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__stdinp")]
    static mut stdin: *mut FILE;
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__stdoutp")]
    static mut stdout: *mut FILE;
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__stderrp")]
    static mut stderr: *mut FILE;
    pub fn flockfile(file: *mut FILE);
    pub fn funlockfile(file: *mut FILE);
    fn pthread_setcancelstate(state: c_int, old: *mut c_int) -> c_int;
}

/// Runs `work` with the thread's cancellation held off, as that would unwind through Rust's frames.
/// All code of the system's or the host's that may reach a cancellation point runs in here.
#[inline]
pub fn uncancelled<T>(work: impl FnOnce() -> T) -> T {
    const DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };
    struct Restore(c_int);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: this is the state that the thread had.
            unsafe { pthread_setcancelstate(self.0, ptr::null_mut()) };
        }
    }
    let mut restore = Restore(DISABLE);
    // SAFETY: the old state has a place to go.
    unsafe { pthread_setcancelstate(DISABLE, &mut restore.0) };
    work()
}

pub fn describe(errno: c_int, room: &mut [u8]) -> &CStr {
    // SAFETY: `room` is writable.
    unsafe { libc::strerror_r(errno, room.as_mut_ptr().cast(), room.len()) };
    CStr::from_bytes_until_nul(room).unwrap_or_default()
}

pub fn native_path(path: &CStr) -> Result<impl AsRef<CStr>> {
    Ok(path)
}

pub fn open(path: &impl AsRef<CStr>, flags: c_int) -> c_int {
    // A terminal must not become the host's controlling one.
    let flags = flags | libc::O_CLOEXEC | libc::O_NOCTTY;
    // SAFETY: `path` is a C string.
    unsafe { open_at_any_size(path.as_ref().as_ptr(), flags, 0o666) }
}

/// The file's `S_IF…` kind, and its length.
pub fn status(descriptor: c_int) -> Option<(libc::mode_t, i64)> {
    // SAFETY: zeros are a valid `stat`, and it is writable.
    unsafe {
        let mut status: stat = std::mem::zeroed();
        (uncancelled(|| fstat(descriptor, &mut status)) == 0)
            .then_some((status.st_mode & libc::S_IFMT, status.st_size))
    }
}

pub fn seek(descriptor: c_int, offset: i64, whence: c_int) -> i64 {
    // SAFETY: it touches no memory.
    unsafe { lseek(descriptor, offset, whence) }
}

/// The position in `file`, or -1 if it cannot seek.
///
/// # Safety
/// `file` is open.
pub unsafe fn tell_stdio(file: *mut FILE) -> i64 {
    // SAFETY: the caller's contract.
    unsafe { ftello(file) }
}

/// # Safety
/// `file` is open.
pub unsafe fn seek_stdio(file: *mut FILE, offset: i64, whence: c_int) -> bool {
    // SAFETY: the caller's contract.
    unsafe { fseeko(file, offset, whence) == 0 }
}

/// `stdin`, `stdout` or `stderr`, by its descriptor.
#[inline]
pub fn standard_file(descriptor: usize) -> *mut FILE {
    // SAFETY: the C library keeps the three valid.
    unsafe { [stdin, stdout, stderr][descriptor] }
}

/// # Safety
/// `file` is open.
pub unsafe fn stop_translating(_file: *mut FILE) {}

//! Windows, through its C runtime. `unix.rs` describes each function.

use crate::error::{Result, error};
use libc::FILE;
use std::ffi::{CStr, c_char, c_int, c_uint};

unsafe extern "C" {
    #[link_name = "_errno"]
    pub safe fn errno_location() -> *mut c_int;
    #[link_name = "_lock_file"]
    pub fn flockfile(file: *mut FILE);
    #[link_name = "_unlock_file"]
    pub fn funlockfile(file: *mut FILE);
    safe fn __acrt_iob_func(descriptor: c_uint) -> *mut FILE;
    fn _fseeki64(file: *mut FILE, offset: i64, whence: c_int) -> c_int;
    fn _ftelli64(file: *mut FILE) -> i64;
    fn _setmode(descriptor: c_int, mode: c_int) -> c_int;
    fn strerror_s(room: *mut c_char, len: usize, errno: c_int) -> c_int;
}

/// Windows does not cancel threads.
#[inline]
pub fn uncancelled<T>(work: impl FnOnce() -> T) -> T {
    work()
}

pub fn describe(errno: c_int, room: &mut [u8]) -> &CStr {
    // SAFETY: `room` is writable.
    unsafe { strerror_s(room.as_mut_ptr().cast(), room.len(), errno) };
    CStr::from_bytes_until_nul(room).unwrap_or_default()
}

/// A path is UTF-8, whatever the code page.
pub fn native_path(path: &CStr) -> Result<Vec<u16>> {
    let path = str::from_utf8(path.to_bytes_with_nul())
        .map_err(|fault| error!(Encoding at fault.valid_up_to(), "the path is not UTF-8"))?;
    let mut wide = Vec::new();
    wide.try_reserve_exact(path.len())?;
    wide.extend(path.encode_utf16());
    Ok(wide)
}

pub fn open(path: &[u16], flags: c_int) -> c_int {
    let flags = flags | libc::O_BINARY | libc::O_NOINHERIT;
    // SAFETY: `native_path` ended the path with a NUL.
    unsafe { libc::wopen(path.as_ptr(), flags, libc::S_IREAD | libc::S_IWRITE) }
}

pub fn status(descriptor: c_int) -> Option<(c_int, i64)> {
    // SAFETY: zeros are a valid `stat`, and it is writable.
    unsafe {
        let mut status: libc::stat = std::mem::zeroed();
        (libc::fstat(descriptor, &mut status) == 0)
            .then_some((c_int::from(status.st_mode) & libc::S_IFMT, status.st_size))
    }
}

/// The runtime pretends to seek in a pipe or a console, so this sets `errno` for them.
fn can_seek(descriptor: c_int) -> bool {
    let is_on_disk = status(descriptor).is_some_and(|(kind, _)| kind == libc::S_IFREG);
    if !is_on_disk {
        // SAFETY: `errno` is this thread's own.
        unsafe { errno_location().write(libc::ESPIPE) };
    }
    is_on_disk
}

pub fn seek(descriptor: c_int, offset: i64, whence: c_int) -> i64 {
    // SAFETY: it touches no memory.
    if can_seek(descriptor) { unsafe { libc::lseek64(descriptor, offset, whence) } } else { -1 }
}

pub unsafe fn tell_stdio(file: *mut FILE) -> i64 {
    // SAFETY: `file` is open.
    unsafe { if can_seek(libc::fileno(file)) { _ftelli64(file) } else { -1 } }
}

pub unsafe fn seek_stdio(file: *mut FILE, offset: i64, whence: c_int) -> bool {
    // SAFETY: `file` is open.
    unsafe { _fseeki64(file, offset, whence) == 0 }
}

#[inline]
pub fn standard_file(descriptor: usize) -> *mut FILE {
    __acrt_iob_func(descriptor as c_uint)
}

/// Leaves text mode, which would change line ends and stop at a Ctrl-Z.
pub unsafe fn stop_translating(file: *mut FILE) {
    // SAFETY: `file` is open. A program with no console has no descriptor behind it.
    unsafe {
        if let descriptor @ 0.. = libc::fileno(file) {
            if file != standard_file(0) {
                libc::fflush(file);
            }
            _setmode(descriptor, libc::O_BINARY);
        }
    }
}

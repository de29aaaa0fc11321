//! A C library that keeps the inside of a `FILE` to itself. `buffer_glibc.rs` describes each function.

use libc::FILE;

pub const IS_VISIBLE: bool = false;

pub fn needs_lock() -> bool {
    false
}

pub unsafe fn take_input(_: *mut FILE, _: impl FnOnce(&[u8]) -> usize) -> usize {
    0
}

pub unsafe fn put_output(_: *mut FILE, _: &[u8]) -> bool {
    false
}

pub unsafe fn holds_output(_: *mut FILE) -> Option<bool> {
    None
}

pub unsafe fn holds_input(_: *mut FILE) -> Option<bool> {
    None
}

pub unsafe fn has_error(file: *mut FILE) -> bool {
    // SAFETY: `file` is open.
    unsafe { libc::ferror(file) != 0 }
}

pub unsafe fn clear_error(file: *mut FILE) {
    unsafe extern "C" {
        fn clearerr(file: *mut FILE);
    }
    // SAFETY: `file` is open.
    unsafe { clearerr(file) }
}

pub unsafe fn succeeds(file: *mut FILE, write: impl FnOnce() -> bool) -> bool {
    // SAFETY: `file` is open.
    unsafe {
        let had_error = has_error(file);
        write() && (had_error || !has_error(file))
    }
}

//! The inside of a `FILE`, as far as glibc's `getc_unlocked`, `putc_unlocked` and `ferror_unlocked`
//! macros reach: they make these fields part of its ABI.
//!
//! Each function needs `file` to be open, and this thread to hold its lock.

use libc::FILE;
use std::ffi::c_int;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{ptr, slice};

#[repr(C)]
struct Head {
    flags: c_int,
    read_next: *mut u8,
    read_end: *mut u8,
    read_base: *mut u8,
    write_base: *mut u8,
    write_next: *mut u8,
    write_end: *mut u8,
}

pub const IS_VISIBLE: bool = true;
const ERROR_SEEN: c_int = 0x20;

unsafe extern "C" {
    fn __fwritable(file: *mut FILE) -> c_int;
}

#[inline]
unsafe fn head<'a>(file: *mut FILE) -> &'a mut Head {
    // SAFETY: a `FILE` starts with these fields.
    unsafe { &mut *file.cast() }
}

/// Whether another thread could be using the buffer. Locking costs more than reading a character.
#[inline]
pub fn needs_lock() -> bool {
    static IS_ALONE: AtomicPtr<u8> = AtomicPtr::new(ptr::null_mut());

    /// Looked up, as glibc before 2.32 lacks it.
    #[cold]
    fn find() -> bool {
        // SAFETY: the name is a C string.
        let flag = unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"__libc_single_threaded".as_ptr()) };
        IS_ALONE.store(
            if flag.is_null() { ptr::from_ref(&0).cast_mut() } else { flag.cast() },
            Relaxed,
        );
        true
    }
    // SAFETY: glibc writes the flag only while there is one thread.
    unsafe { IS_ALONE.load(Relaxed).as_ref() }.map_or_else(find, |&is_alone| is_alone == 0)
}

/// Shows `take` the input that is buffered, if any, and consumes as many bytes as it returns.
#[inline]
pub unsafe fn take_input(file: *mut FILE, take: impl FnOnce(&[u8]) -> usize) -> usize {
    // SAFETY: the bytes from `read_next` to `read_end` are unread.
    unsafe {
        let head = head(file);
        if head.read_next >= head.read_end {
            return 0;
        }
        let held = head.read_end.offset_from_unsigned(head.read_next);
        let len = take(slice::from_raw_parts(head.read_next, held)).min(held);
        head.read_next = head.read_next.add(len);
        len
    }
}

/// Buffers all of `bytes`, if nothing must be passed on for that.
#[inline]
pub unsafe fn put_output(file: *mut FILE, bytes: &[u8]) -> bool {
    // SAFETY: the bytes from `write_next` to `write_end` are free.
    unsafe {
        let head = head(file);
        let fits = head.write_end.addr().saturating_sub(head.write_next.addr()) > bytes.len();
        if fits {
            head.write_next.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            head.write_next = head.write_next.add(bytes.len());
        }
        fits
    }
}

/// Whether output waits in the buffer, where the C library tells.
pub unsafe fn holds_output(file: *mut FILE) -> Option<bool> {
    // SAFETY: the module's contract.
    let head = unsafe { head(file) };
    Some(head.write_next > head.write_base)
}

/// Whether a write would land on input that waits in the buffer, where the C library tells.
pub unsafe fn holds_input(file: *mut FILE) -> Option<bool> {
    // SAFETY: the module's contract.
    unsafe { Some(head(file).read_next < head(file).read_end && __fwritable(file) != 0) }
}

#[inline]
pub unsafe fn has_error(file: *mut FILE) -> bool {
    // SAFETY: the module's contract.
    unsafe { head(file) }.flags & ERROR_SEEN != 0
}

pub unsafe fn clear_error(file: *mut FILE) {
    // SAFETY: the module's contract.
    unsafe { head(file) }.flags &= !ERROR_SEEN;
}

/// Whether `write` succeeds. Only the error flag tells that a line-buffered `fwrite` could not
/// flush, so an old one is put aside meanwhile.
pub unsafe fn succeeds(file: *mut FILE, write: impl FnOnce() -> bool) -> bool {
    // SAFETY: the module's contract.
    unsafe {
        let old = head(file).flags & ERROR_SEEN;
        clear_error(file);
        let has_succeeded = write() && !has_error(file);
        head(file).flags |= old;
        has_succeeded
    }
}

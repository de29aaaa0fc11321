//! Checked access to what C passes: arrays, names, flags and out-parameters.

use crate::error::{Error, Result, error};
use std::ffi::{CStr, c_char};
use std::slice;

#[cold]
pub fn null(name: &str) -> Error {
    error!(Argument, "{name} is NULL")
}

/// Whether `len` items can lie at `start`.
#[inline]
pub fn is_array<T>(start: *const T, len: usize) -> bool {
    !start.is_null() && len <= isize::MAX as usize / size_of::<T>()
}

#[inline]
fn check_array<T>(start: *const T, len: usize, name: &str) -> Result<()> {
    #[cold]
    fn refuse(is_null: bool, len: usize, name: &str) -> Error {
        if is_null {
            error!(Argument, "{name} is NULL, with a length of {len}")
        } else {
            error!(Argument, "{name} has an impossible length, {len}")
        }
    }
    if !is_array(start, len) {
        return Err(refuse(start.is_null(), len, name));
    }
    Ok(())
}

/// # Safety
/// `start` is NULL or points to `len` items that stay unchanged for `'a`.
#[inline]
pub unsafe fn array<'a, T>(start: *const T, len: usize, name: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_array(start, len, name)?;
    // SAFETY: the caller's contract.
    Ok(unsafe { slice::from_raw_parts(start, len) })
}

/// # Safety
/// `start` is NULL or points to room for `len` items that nothing else uses for `'a`.
#[inline]
pub unsafe fn array_mut<'a, T>(start: *mut T, len: usize, name: &str) -> Result<&'a mut [T]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check_array(start, len, name)?;
    // SAFETY: the caller's contract.
    Ok(unsafe { slice::from_raw_parts_mut(start, len) })
}

/// A name, such as a codec's or a file's; `None` for NULL.
///
/// # Safety
/// `name` is NULL or NUL-terminated.
pub unsafe fn c_name<'a>(name: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller's contract.
    (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) })
}

/// Refuses flag bits outside `known`, and returns a test for the others.
#[inline]
pub fn known_flags(flags: u32, known: u32) -> Result<impl Fn(u32) -> bool + Copy> {
    if flags & !known != 0 {
        return Err(error!(Argument, "unknown flags 0x{:x}", flags & !known));
    }
    Ok(move |flag| flags & flag != 0)
}

/// Whether `input` shares memory with `storage`, and so must be copied before that changes.
#[inline]
pub fn overlaps(input: &[u8], storage: &std::ops::Range<*const u8>) -> bool {
    let input = input.as_ptr_range();
    input.start < storage.end && storage.start < input.end
}

#[cold]
pub fn buffer_too_small(needed: usize, capacity: usize) -> Error {
    error!(Buffer, "the result needs {needed} bytes, and the buffer has {capacity}")
}

/// An out-parameter, which holds its empty value until it is set.
pub struct Out<T>(*mut T);

impl<T> Out<T> {
    #[inline]
    pub fn set(&mut self, value: T) {
        if !self.0.is_null() {
            // SAFETY: the contract of `optional`.
            unsafe { self.0.write(value) }
        }
    }
}

/// An out-parameter that the caller may leave NULL.
///
/// # Safety
/// `out` is NULL or stays writable while the result lives.
#[inline]
pub unsafe fn optional<T>(out: *mut T, empty: T) -> Out<T> {
    let mut out = Out(out);
    out.set(empty);
    out
}

/// # Safety
/// As for [`optional`].
#[inline]
pub unsafe fn required<T>(out: *mut T, name: &str, empty: T) -> Result<Out<T>> {
    // SAFETY: the caller's contract.
    if out.is_null() { Err(null(name)) } else { Ok(unsafe { optional(out, empty) }) }
}

//! Strings. Positions and counts are in characters.

mod storage;

pub use storage::{create_string, weft_string};

use super::guard::or_default;
use super::handle::{borrow, create_shared, release};
use super::status::weft_status;
use super::values::weft_slice;
use std::ffi::c_char;

/// Makes a string from a copy of `utf8`. WEFT_ERR_ENCODING if it is not valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_new(
    utf8: weft_slice,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { create_shared(out, || weft_string::copy_of(utf8.bytes("utf8")?)) }
}

/// Frees a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_free(string: *mut weft_string) {
    // SAFETY: the header's rules for handles.
    unsafe { release(string) }
}

/// Returns the string's bytes, which live as long as it does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_view(string: *const weft_string) -> weft_slice {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(string) }?.as_str().as_bytes().into()))
}

/// Returns the same bytes as a C string, which ends early if the text holds a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_cstr(string: *const weft_string) -> *const c_char {
    // SAFETY: the header's rules for handles.
    unsafe { weft_string_view(string) }.ptr
}

/// Returns the number of characters, in O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_char_count(string: *const weft_string) -> usize {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(string) }?.char_count()))
}

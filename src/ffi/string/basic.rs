//! Making, reading, measuring and freeing a string.

use super::storage::{create_string, weft_string};
use crate::error::error;
use crate::ffi::args::optional;
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{borrow, create_shared, release, retain};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::sink::Sink;
use crate::unicode;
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

/// Makes a string of one character. WEFT_ERR_RANGE for a surrogate, or a code above 0x10FFFF.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_chr(
    code_point: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    let write = |out: &mut Vec<u8>| {
        let character = char::from_u32(code_point)
            .ok_or_else(|| error!(Range, "0x{code_point:x} is not a character's code point"))?;
        out.put(character.encode_utf8(&mut [0; 4]).as_bytes())
    };
    // SAFETY: the header's rules for out-parameters.
    unsafe { create_string(out, 4, write) }
}

/// Gives another handle to the same text, in O(1). Free each on its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_clone(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { create_shared(out, || retain(string)) }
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
    or_default(|| Ok(unsafe { string.as_ref() }.map_or(&[][..], weft_string::as_bytes).into()))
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
    or_default(|| Ok(unsafe { borrow(string) }?.text().char_count()))
}

/// Returns the columns that the string takes in a terminal: two for a wide character or an emoji,
/// and none for a combining mark or a control character, tabs and line ends among them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_width(string: *const weft_string) -> usize {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unicode::columns(unsafe { borrow(string) }?.as_bytes())))
}

/// Checks that `utf8` is valid and counts its characters, without making a string.
/// WEFT_ERR_ENCODING has the offset of the first bad byte. `char_count` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_validate(
    utf8: weft_slice,
    char_count: *mut usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for slices and out-parameters.
        let (mut char_count, bytes) = unsafe { (optional(char_count, 0), utf8.bytes("utf8")?) };
        char_count.set(unicode::count_polling(bytes)?);
        Ok(())
    })
}

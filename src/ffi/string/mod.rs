//! Strings. Positions and counts are in characters, and a negative index counts from the end.
//! A call that only selects part of a string gives a slice of it, which lives as long as the string
//! and need not end in a NUL. A call that changes text makes a new string. A slice passed as text
//! must be UTF-8, or the call gives WEFT_ERR_ENCODING.

mod storage;

mod select;

mod search;

mod iterate;

mod transform;

pub use storage::{create_string, weft_string};

use super::args::optional;
use super::guard::{guard, or_default};
use super::handle::{borrow, create_shared, release, retain};
use super::status::weft_status;
use super::values::weft_slice;
use crate::error::{Result, error};
use crate::sink::Sink;
use crate::string::Side;
use crate::string::search::Case;
use crate::utf8;
use std::ffi::c_char;

/// Match whatever the case, by Unicode's simple folding: one character for one, so ß is not ss.
pub const WEFT_STRING_ICASE: u32 = 1;
/// Find towards the start.
pub const WEFT_STRING_REVERSE: u32 = 2;
/// Strip only the left side, or align to the left.
pub const WEFT_STRING_LEFT: u32 = 4;
/// Strip only the right side, or align to the right.
pub const WEFT_STRING_RIGHT: u32 = 8;
/// Give lines without their line ends.
pub const WEFT_STRING_CHOP: u32 = 16;
/// Give each character as its code point.
pub const WEFT_STRING_CODE_POINTS: u32 = 32;
/// Give each character as its UTF-8 bytes read as one big-endian number.
pub const WEFT_STRING_UTF8_CODES: u32 = 64;
/// Fold by a terminal's columns, not by characters.
pub const WEFT_STRING_BY_WIDTH: u32 = 128;
/// Encode one value within a URI, delimiters included.
pub const WEFT_STRING_URI_COMPONENT: u32 = 256;
/// Encode or decode form data: a component in which `+` stands for a space.
pub const WEFT_STRING_URI_FORM: u32 = 512;

fn case_of(flag: impl Fn(u32) -> bool) -> Case {
    if flag(WEFT_STRING_ICASE) { Case::Ignore } else { Case::Exact }
}

fn side_of(flags: u32) -> Result<Side> {
    let flag = super::args::known_flags(flags, WEFT_STRING_LEFT | WEFT_STRING_RIGHT)?;
    Ok(match (flag(WEFT_STRING_LEFT), flag(WEFT_STRING_RIGHT)) {
        (true, false) => Side::Left,
        (false, true) => Side::Right,
        _ => Side::Both,
    })
}

/// A parameter that must be UTF-8.
///
/// # Safety
/// The header's rules for slices.
#[inline]
pub(super) unsafe fn text_argument<'a>(text: weft_slice, name: &str) -> Result<&'a str> {
    // SAFETY: the caller's contract.
    utf8::validate(unsafe { text.bytes(name) }?)
        .map_err(|error| error.within(None, format_args!("{name}")))
}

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
    // SAFETY: the header's rules for handles. Nothing here can panic, so it skips the guard's cost.
    unsafe { string.as_ref() }
        .map_or_else(weft_slice::default, |string| string.as_str().as_bytes().into())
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
    or_default(|| Ok(crate::unicode::columns(unsafe { borrow(string) }?.as_str().as_bytes())))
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
        char_count.set(utf8::validate_and_count(bytes)?);
        Ok(())
    })
}

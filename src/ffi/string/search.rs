//! Finding and comparing.

use super::select::query;
use super::{WEFT_STRING_ICASE, WEFT_STRING_REVERSE, case_of, text_argument, weft_string};
use crate::error::Error;
use crate::ffi::args::{known_flags, optional};
use crate::ffi::guard::guard;
use crate::ffi::handle::borrow;
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::string::Direction;
use crate::string::search::{self, Case};
use std::ffi::c_int;

/// Gives the index of the first `needle` that starts at `from` or later, or WEFT_NONE. With
/// WEFT_STRING_REVERSE it is the last that starts at `from` or earlier: pass WEFT_ALL to search the
/// whole string. WEFT_STRING_ICASE is known too. The time is linear in the text passed over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_find(
    string: *const weft_string,
    needle: weft_slice,
    from: usize,
    flags: u32,
    index: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        query(string, (index, "index"), |string| {
            let flag = known_flags(flags, WEFT_STRING_ICASE | WEFT_STRING_REVERSE)?;
            let direction =
                if flag(WEFT_STRING_REVERSE) { Direction::Backward } else { Direction::Forward };
            string.text().find(text_argument(needle, "needle")?, from, case_of(flag), direction)
        })
    }
}

/// # Safety
/// The header's rules for handles, slices and out-parameters.
unsafe fn match_affix(
    string: *const weft_string,
    (affix, name): (weft_slice, &str),
    flags: u32,
    rest: *mut weft_slice,
    remove: for<'a> fn(&'a str, &str, Case) -> Option<&'a str>,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let (mut rest, string, affix) = unsafe {
            (optional(rest, weft_slice::default()), borrow(string)?, text_argument(affix, name)?)
        };
        let case = case_of(known_flags(flags, WEFT_STRING_ICASE)?);
        rest.set(remove(string.as_str(), affix, case).ok_or(Error::NONE)?.as_bytes().into());
        Ok(())
    })
}

/// WEFT_OK if the string starts with `prefix`, and WEFT_NONE if not. `rest`, which may be NULL,
/// gets what follows the prefix. Flags: WEFT_STRING_ICASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_starts_with(
    string: *const weft_string,
    prefix: weft_slice,
    flags: u32,
    rest: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe { match_affix(string, (prefix, "prefix"), flags, rest, search::after_prefix) }
}

/// WEFT_OK if the string ends with `suffix`, and WEFT_NONE if not. `rest`, which may be NULL, gets
/// what precedes the suffix. Flags: WEFT_STRING_ICASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_ends_with(
    string: *const weft_string,
    suffix: weft_slice,
    flags: u32,
    rest: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe { match_affix(string, (suffix, "suffix"), flags, rest, search::before_suffix) }
}

/// Gives -1, 0 or 1 as the string sorts before, with or after `other`, by code point and in no
/// locale. Flags: WEFT_STRING_ICASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_compare(
    string: *const weft_string,
    other: weft_slice,
    flags: u32,
    order: *mut c_int,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        query(string, (order, "order"), |string| {
            let case = case_of(known_flags(flags, WEFT_STRING_ICASE)?);
            Ok(search::compare(string.as_str(), text_argument(other, "other")?, case) as c_int)
        })
    }
}

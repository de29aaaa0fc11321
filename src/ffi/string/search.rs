//! Finding and comparing.

use super::arguments::{case_of, find_by, text_argument};
use super::select::query;
use super::storage::weft_string;
use crate::error::Result;
use crate::ffi::args::optional;
use crate::ffi::guard::guard;
use crate::ffi::handle::borrow;
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::string::compare::{self, Case};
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
        query(
            string,
            (index, "index"),
            #[inline(always)]
            |string| {
                find_by(
                    flags,
                    #[inline(always)]
                    |case, direction| {
                        string.text().find(
                            text_argument(needle, "needle")?.as_bytes(),
                            from,
                            case,
                            direction,
                        )
                    },
                )
            },
        )
    }
}

/// The body of an export that tests for a prefix or a suffix. `given` has the text and the affix.
///
/// # Safety
/// The header's rules for out-parameters.
#[inline(always)]
pub unsafe fn match_affix<'a>(
    given: impl FnOnce() -> Result<(&'a [u8], &'a [u8])>,
    flags: u32,
    rest: *mut weft_slice,
    remove: impl FnOnce(&'a [u8], &'a [u8], Case) -> Result<&'a [u8]>,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let (mut rest, (text, affix)) =
            (unsafe { optional(rest, weft_slice::default()) }, given()?);
        rest.set(remove(text, affix, case_of(flags)?)?.into());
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
    unsafe {
        let given =
            || Ok((borrow(string)?.as_bytes(), text_argument(prefix, "prefix")?.as_bytes()));
        match_affix(given, flags, rest, compare::after_prefix)
    }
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
    unsafe {
        let given =
            || Ok((borrow(string)?.as_bytes(), text_argument(suffix, "suffix")?.as_bytes()));
        match_affix(given, flags, rest, compare::before_suffix)
    }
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
            let (case, other) = (case_of(flags)?, text_argument(other, "other")?);
            Ok(compare::compare(string.as_bytes(), other.as_bytes(), case)? as c_int)
        })
    }
}

//! Finding, comparing and measuring.

use crate::error::Result;
use crate::ffi::args::required;
use crate::ffi::guard::{guard, or_default};
use crate::ffi::status::weft_status;
use crate::ffi::string::{case_of, find_by, match_affix, side_of};
use crate::ffi::values::weft_slice;
use crate::string::{compare, find, trim};
use crate::unicode;
use std::ffi::c_int;

/// The body of an export that reads one result from text.
///
/// # Safety
/// The header's rules for slices and out-parameters.
#[inline(always)]
unsafe fn query<T: Default>(
    text: weft_slice,
    (out, name): (*mut T, &str),
    read: impl FnOnce(&[u8]) -> Result<T>,
) -> weft_status {
    guard(
        #[inline(always)]
        || {
            // SAFETY: the caller's contract.
            let (mut out, text) =
                unsafe { (required(out, name, T::default())?, text.bytes("text")?) };
            out.set(read(text)?);
            Ok(())
        },
    )
}

/// Gives the offset of the first `needle` that starts at `from` or later, or WEFT_NONE. With
/// WEFT_STRING_REVERSE it is the last that starts at `from` or earlier: pass WEFT_ALL to search all
/// of the text. WEFT_STRING_ICASE is known too. The time is linear in the text passed over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_find(
    text: weft_slice,
    needle: weft_slice,
    from: usize,
    flags: u32,
    offset: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        query(
            text,
            (offset, "offset"),
            #[inline(always)]
            |text| {
                find_by(
                    flags,
                    #[inline(always)]
                    |case, direction| {
                        find::nearest(text, needle.bytes("needle")?, from, case, direction)
                    },
                )
            },
        )
    }
}

/// WEFT_OK if `text` starts with `prefix`, and WEFT_NONE if not. `rest`, which may be NULL, gets
/// what follows the prefix. Flags: WEFT_STRING_ICASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_starts_with(
    text: weft_slice,
    prefix: weft_slice,
    flags: u32,
    rest: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        match_affix(
            || Ok((text.bytes("text")?, prefix.bytes("prefix")?)),
            flags,
            rest,
            compare::after_prefix,
        )
    }
}

/// WEFT_OK if `text` ends with `suffix`, and WEFT_NONE if not. `rest`, which may be NULL, gets what
/// precedes the suffix. Flags: WEFT_STRING_ICASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_ends_with(
    text: weft_slice,
    suffix: weft_slice,
    flags: u32,
    rest: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        match_affix(
            || Ok((text.bytes("text")?, suffix.bytes("suffix")?)),
            flags,
            rest,
            compare::before_suffix,
        )
    }
}

/// Gives -1, 0 or 1 as `text` sorts before, with or after `other`, as by memcmp. With
/// WEFT_STRING_ICASE it goes by folded code points, and a stray byte sorts after them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_compare(
    text: weft_slice,
    other: weft_slice,
    flags: u32,
    order: *mut c_int,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        query(text, (order, "order"), |text| {
            Ok(compare::compare(text, other.bytes("other")?, case_of(flags)?)? as c_int)
        })
    }
}

/// Gives `text` without Unicode white space at both sides, or at the one that WEFT_STRING_LEFT or
/// WEFT_STRING_RIGHT names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_strip(
    text: weft_slice,
    flags: u32,
    out: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { query(text, (out, "out"), |text| Ok(trim::strip(text, side_of(flags)?)?.into())) }
}

/// Returns the columns that `text` takes in a terminal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_width(text: weft_slice) -> usize {
    // SAFETY: the header's rules for slices.
    or_default(|| Ok(unicode::columns(unsafe { text.bytes("text") }?)))
}

/// Returns a hash of the bytes: XXH3's of 64 bits, the same on every machine and in every release.
/// It is not cryptographic. For a table of keys from outside, choose the seed at random.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_hash(text: weft_slice, seed: u64) -> u64 {
    // SAFETY: the header's rules for slices.
    or_default(|| Ok(xxhash_rust::xxh3::xxh3_64_with_seed(unsafe { text.bytes("text") }?, seed)))
}

//! Characters and parts of a string, by position.

use super::arguments::side_of;
use super::storage::weft_string;
use crate::error::Result;
use crate::ffi::args::{array, array_mut, required};
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::borrow;
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::poll::Meter;
use crate::string::trim;

/// The body of an export that reads one result from a string.
///
/// # Safety
/// The header's rules for handles and out-parameters.
#[inline(always)]
pub(super) unsafe fn query<T: Default>(
    string: *const weft_string,
    (out, name): (*mut T, &str),
    read: impl FnOnce(&weft_string) -> Result<T>,
) -> weft_status {
    guard(
        #[inline(always)]
        || {
            // SAFETY: the caller's contract.
            let (mut out, string) =
                unsafe { (required(out, name, T::default())?, borrow(string)?) };
            out.set(read(string)?);
            Ok(())
        },
    )
}

/// # Safety
/// The header's rules for handles.
#[inline]
unsafe fn part(
    string: *const weft_string,
    select: impl FnOnce(&weft_string) -> &[u8],
) -> weft_slice {
    // SAFETY: the caller's contract.
    or_default(|| Ok(select(unsafe { borrow(string) }?).into()))
}

/// Gives the character at `index`, or WEFT_ERR_RANGE. It costs O(1) in any order: a long string
/// that is not ASCII builds an index, of at most 1/16 of its size, when it first needs one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_at(
    string: *const weft_string,
    index: isize,
    out: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { query(string, (out, "out"), |string| Ok(string.text().at(index)?.as_bytes().into())) }
}

/// As weft_string_at for each of `count` indexes. `out` has room for `count` slices, which are all
/// empty after an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_pick(
    string: *const weft_string,
    indexes: *const isize,
    count: usize,
    out: *mut weft_slice,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for arrays.
        let out = unsafe { array_mut(out, count, "out") }?;
        let mut pick = || {
            // SAFETY: the header's rules for handles and arrays.
            let (string, indexes) = unsafe { (borrow(string)?, array(indexes, count, "indexes")?) };
            let mut meter = Meter::default();
            out.iter_mut().zip(indexes).try_for_each(|(character, &index)| {
                *character = string.text().at(index)?.as_bytes().into();
                meter.spend(32)
            })
        };
        pick().inspect_err(|_| out.fill(weft_slice::default()))
    })
}

/// Gives the code point of the character at `index`, or WEFT_ERR_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_ord(
    string: *const weft_string,
    index: isize,
    code_point: *mut u32,
) -> weft_status {
    let read = |string: &weft_string| Ok(string.text().at(index)?.chars().map(u32::from).sum());
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { query(string, (code_point, "code_point"), read) }
}

/// Gives the byte offset of the character at `index`, in O(1). The character count gives the
/// length; beyond that is WEFT_ERR_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_byte_offset(
    string: *const weft_string,
    index: isize,
    offset: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { query(string, (offset, "offset"), |string| string.text().byte_offset(index)) }
}

/// Gives the index of the character that holds the byte at `offset`, such as a regex span's, in
/// O(log n). The length gives the character count; beyond that is WEFT_ERR_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_char_index(
    string: *const weft_string,
    offset: usize,
    index: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { query(string, (index, "index"), |string| string.text().char_index(offset)) }
}

/// Returns the first `count` characters, or all if there are fewer, in O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_left(string: *const weft_string, count: usize) -> weft_slice {
    // SAFETY: the header's rules for handles.
    unsafe { part(string, |string| string.text().mid(0, count).as_bytes()) }
}

/// Returns the last `count` characters, or all if there are fewer, in O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_right(string: *const weft_string, count: usize) -> weft_slice {
    // SAFETY: the header's rules for handles.
    unsafe { part(string, |string| string.text().right(count).as_bytes()) }
}

/// Returns up to `count` characters from `start`, in O(1). A start outside the string is taken as
/// its nearer end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_mid(
    string: *const weft_string,
    start: isize,
    count: usize,
) -> weft_slice {
    // SAFETY: the header's rules for handles.
    unsafe { part(string, |string| string.text().mid(start, count).as_bytes()) }
}

/// Returns the string without one last line end, LF or CRLF.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_chop(string: *const weft_string) -> weft_slice {
    // SAFETY: the header's rules for handles.
    unsafe { part(string, |string| trim::chop(string.as_bytes())) }
}

/// Gives the string without Unicode white space at both sides, or at the one that
/// WEFT_STRING_LEFT or WEFT_STRING_RIGHT names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_strip(
    string: *const weft_string,
    flags: u32,
    out: *mut weft_slice,
) -> weft_status {
    let read = |string: &weft_string| Ok(trim::strip(string.as_bytes(), side_of(flags)?)?.into());
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { query(string, (out, "out"), read) }
}

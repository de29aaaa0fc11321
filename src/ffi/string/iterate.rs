//! Iterators over a string's characters, lines and pieces.

use super::arguments::{
    WEFT_STRING_BY_WIDTH, WEFT_STRING_CHOP, WEFT_STRING_CODE_POINTS, WEFT_STRING_UTF8_CODES,
    case_of, text_argument,
};
use super::storage::weft_string;
use crate::error::{Result, error};
use crate::ffi::args::known_flags;
use crate::ffi::handle::{Counted, Shared, create_shared, retain, try_box};
use crate::ffi::iter::{Code, weft_iter};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::string::pieces::Pieces;
use crate::utf8::units;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

/// The body of an export that iterates over a string.
///
/// # Safety
/// The header's rules for handles and out-parameters.
#[inline(always)]
unsafe fn create_pieces(
    string: *const weft_string,
    out: *mut *mut weft_iter,
    cut: impl FnOnce(&weft_string) -> Result<(Pieces, Option<Code>)>,
) -> weft_status {
    // SAFETY: the caller's contract. The block is the one that a handle is boxed in, once it is written.
    unsafe {
        create_shared(
            out,
            #[inline(always)]
            || {
                // With the memory first, the iterator is built in its place and not copied there.
                let block = try_box(MaybeUninit::uninit())?;
                let string = retain(string)?;
                let (pieces, code) = cut(&string)?;
                let block =
                    Box::write(block, Counted::new(weft_iter::over_string(string, pieces, code)));
                Ok(Shared::from_block(NonNull::from(Box::leak(block))))
            },
        )
    }
}

fn code_of(flags: u32) -> Result<Option<Code>> {
    let flag = known_flags(flags, WEFT_STRING_CODE_POINTS | WEFT_STRING_UTF8_CODES)?;
    match (flag(WEFT_STRING_CODE_POINTS), flag(WEFT_STRING_UTF8_CODES)) {
        (false, false) => Ok(None),
        (true, false) => Ok(Some(|piece| units(piece).next().map_or(0, |unit| unit.code.into()))),
        (false, true) => {
            Ok(Some(|piece| piece.iter().fold(0, |code, &byte| code << 8 | u64::from(byte))))
        }
        (true, true) => Err(error!(Argument, "the flags ask for both code points and UTF-8 codes")),
    }
}

/// Iterates over the characters that weft_string_mid selects: (0, WEFT_ALL) for all of them. With
/// WEFT_STRING_CODE_POINTS or WEFT_STRING_UTF8_CODES, weft_iter_next_value gives numbers. The items
/// of this and the next three iterators live as long as the string, which the iterator keeps alive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_each(
    string: *const weft_string,
    start: isize,
    count: usize,
    flags: u32,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create_pieces(string, out, |string| {
            Ok((Pieces::characters(string.text().span(start, count))?, code_of(flags)?))
        })
    }
}

/// Iterates over the lines, each with its LF or CRLF unless WEFT_STRING_CHOP is given. No empty
/// line follows the last line end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_lines(
    string: *const weft_string,
    flags: u32,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create_pieces(
            string,
            out,
            #[inline(always)]
            |string| {
                let chop = known_flags(flags, WEFT_STRING_CHOP)?(WEFT_STRING_CHOP);
                Ok((Pieces::lines(string.as_bytes(), chop)?, None))
            },
        )
    }
}

/// Iterates over the pieces between separators, empty ones too. After `count` cuts the rest is one
/// piece. An empty separator cuts between characters. The separator is copied.
/// Flags: WEFT_STRING_ICASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_split(
    string: *const weft_string,
    separator: weft_slice,
    count: usize,
    flags: u32,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create_pieces(
            string,
            out,
            #[inline(always)]
            |string| {
                let (case, separator) = (case_of(flags)?, text_argument(separator, "separator")?);
                Ok((Pieces::split(string.as_bytes(), separator.as_bytes(), case, count)?, None))
            },
        )
    }
}

/// Iterates over pieces of `size` characters; the last may have fewer. With WEFT_STRING_BY_WIDTH
/// each has as much as fits in `size` columns, but at least one grapheme cluster, and none is cut.
/// WEFT_ERR_VALUE if `size` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_fold(
    string: *const weft_string,
    size: usize,
    flags: u32,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create_pieces(string, out, |string| {
            let by_width = known_flags(flags, WEFT_STRING_BY_WIDTH)?(WEFT_STRING_BY_WIDTH);
            Ok((Pieces::fold(string.as_bytes(), size, by_width)?, None))
        })
    }
}

//! Iterators over a string's characters, lines and pieces.

use super::{
    WEFT_STRING_BY_WIDTH, WEFT_STRING_CHOP, WEFT_STRING_CODE_POINTS, WEFT_STRING_ICASE,
    WEFT_STRING_UTF8_CODES, case_of, text_argument, weft_string,
};
use crate::error::{Result, error};
use crate::ffi::args::known_flags;
use crate::ffi::handle::{Shared, create, retain};
use crate::ffi::iter::{Item, Items, weft_iter};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::string::pieces::{Characters, Cutter, Fold, Lines, Split};
use crate::string::search::Needle;
use std::ops::Range;

/// The number that stands for a piece, where pieces are given as numbers.
type Code = fn(&str) -> u64;

struct Pieces<C> {
    string: Shared<weft_string>,
    rest: Range<usize>,
    cutter: C,
    code: Option<Code>,
}

impl<C: Cutter + 'static> Items for Pieces<C> {
    fn next(&mut self) -> Result<Option<Item<'_>>> {
        let cut = self.cutter.cut(&self.string.as_str()[self.rest.clone()]);
        Ok(cut.map(|(piece, used)| {
            self.rest.start += used;
            match self.code {
                Some(code) => Item::Code(code(piece), piece.as_bytes()),
                None => Item::Text(piece.as_bytes()),
            }
        }))
    }
}

/// The body of an export that iterates over all of a string.
///
/// # Safety
/// The header's rules for handles and out-parameters.
unsafe fn create_pieces<C: Cutter + 'static>(
    string: *const weft_string,
    out: *mut *mut weft_iter,
    cutter: impl FnOnce() -> Result<C>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe {
        create(out, || {
            let string = retain(string)?;
            let rest = 0..string.as_str().len();
            weft_iter::new(Pieces { string, rest, cutter: cutter()?, code: None })
        })
    }
}

fn code_of(flags: u32) -> Result<Option<Code>> {
    let flag = known_flags(flags, WEFT_STRING_CODE_POINTS | WEFT_STRING_UTF8_CODES)?;
    match (flag(WEFT_STRING_CODE_POINTS), flag(WEFT_STRING_UTF8_CODES)) {
        (false, false) => Ok(None),
        (true, false) => Ok(Some(|piece| piece.chars().next().map_or(0, u64::from))),
        (false, true) => {
            Ok(Some(|piece| piece.bytes().fold(0, |code, byte| code << 8 | u64::from(byte))))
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
        create(out, || {
            let (string, code) = (retain(string)?, code_of(flags)?);
            let rest = string.text().span(start, count);
            weft_iter::new(Pieces { string, rest, cutter: Characters, code })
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
    let cutter = || Ok(Lines { chop: known_flags(flags, WEFT_STRING_CHOP)?(WEFT_STRING_CHOP) });
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { create_pieces(string, out, cutter) }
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
        create_pieces(string, out, || {
            let case = case_of(known_flags(flags, WEFT_STRING_ICASE)?);
            Split::new(Needle::new(text_argument(separator, "separator")?, case)?, count)
        })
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
    let cutter =
        || Fold::new(size, known_flags(flags, WEFT_STRING_BY_WIDTH)?(WEFT_STRING_BY_WIDTH));
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { create_pieces(string, out, cutter) }
}

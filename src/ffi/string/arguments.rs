//! The flags of strings and slices, and parameters that must be UTF-8.

use crate::error::{Error, Result, error};
use crate::ffi::args::known_flags;
use crate::ffi::values::weft_slice;
use crate::string::UriStyle;
use crate::string::compare::Case;
use crate::string::find::Direction;
use crate::string::trim::Side;
use crate::unicode::{self, Form};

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
/// Encode a whole URI: `#`, `[` and `]` stay too.
pub const WEFT_STRING_URI_WHOLE: u32 = 1024;

/// The normal form that composes characters where it can: é is one.
pub const WEFT_NFC: u32 = 0;
/// The normal form that takes them apart: é is e and an accent.
pub const WEFT_NFD: u32 = 1;
/// As WEFT_NFC, with variants such as ﬁ, ² and Ａ replaced by their plain forms.
pub const WEFT_NFKC: u32 = 2;
/// As WEFT_NFD, with those variants replaced.
pub const WEFT_NFKD: u32 = 3;

#[inline]
pub fn case_of(flags: u32) -> Result<Case> {
    let flag = known_flags(flags, WEFT_STRING_ICASE)?;
    Ok(if flag(WEFT_STRING_ICASE) { Case::Ignore } else { Case::Exact })
}

#[inline]
pub fn search_of(flags: u32) -> Result<(Case, Direction)> {
    let is_reverse = flags & WEFT_STRING_REVERSE != 0;
    let direction = if is_reverse { Direction::Backward } else { Direction::Forward };
    Ok((case_of(flags & !WEFT_STRING_REVERSE)?, direction))
}

/// Calls `find` with what `flags` ask for. Each exact search is compiled on its own.
#[inline(always)]
pub fn find_by(flags: u32, find: impl FnOnce(Case, Direction) -> Result<usize>) -> Result<usize> {
    match flags {
        0 => find(Case::Exact, Direction::Forward),
        WEFT_STRING_REVERSE => find(Case::Exact, Direction::Backward),
        _ => find(Case::Ignore, search_of(flags)?.1),
    }
}

#[inline]
pub fn side_of(flags: u32) -> Result<Side> {
    let flag = known_flags(flags, WEFT_STRING_LEFT | WEFT_STRING_RIGHT)?;
    Ok(match (flag(WEFT_STRING_LEFT), flag(WEFT_STRING_RIGHT)) {
        (true, false) => Side::Left,
        (false, true) => Side::Right,
        _ => Side::Both,
    })
}

#[inline]
pub fn uri_style_of(flags: u32) -> Result<UriStyle> {
    let flag = known_flags(
        flags,
        WEFT_STRING_URI_WHOLE | WEFT_STRING_URI_COMPONENT | WEFT_STRING_URI_FORM,
    )?;
    match flags {
        0 => Ok(UriStyle::Path),
        WEFT_STRING_URI_WHOLE => Ok(UriStyle::Whole),
        _ if flag(WEFT_STRING_URI_WHOLE) => {
            Err(error!(Argument, "the flags ask for both a whole URI and a part of one"))
        }
        _ if flag(WEFT_STRING_URI_FORM) => Ok(UriStyle::Form),
        _ => Ok(UriStyle::Component),
    }
}

pub fn form_of(form: u32) -> Result<Form> {
    let (composed, compatible) = match form {
        WEFT_NFC => (true, false),
        WEFT_NFD => (false, false),
        WEFT_NFKC => (true, true),
        WEFT_NFKD => (false, true),
        _ => return Err(error!(Argument, "unknown normal form {form}")),
    };
    Ok(Form { composed, compatible })
}

#[cold]
fn in_parameter(cause: Error, name: &str) -> Error {
    cause.within(None, format_args!("{name}"))
}

/// A parameter that must be UTF-8.
///
/// # Safety
/// The header's rules for slices.
#[inline(always)]
pub unsafe fn text_argument<'a>(text: weft_slice, name: &str) -> Result<&'a str> {
    // SAFETY: the caller's contract, and the bytes are validated.
    unsafe {
        let bytes = text.bytes(name)?;
        unicode::count_polling(bytes).map_err(|cause| in_parameter(cause, name))?;
        Ok(str::from_utf8_unchecked(bytes))
    }
}

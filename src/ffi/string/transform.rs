//! New strings from old ones.

use super::arguments::{case_of, form_of, side_of, text_argument, uri_style_of};
use super::storage::weft_string;
use crate::error::Result;
use crate::ffi::args::array;
use crate::ffi::binary::{create_binary, weft_binary};
use crate::ffi::handle::{Shared, borrow, create_shared};
use crate::ffi::status::weft_status;
use crate::ffi::unzeroed::Unzeroed;
use crate::ffi::values::{weft_slice, weft_value};
use crate::sink::{self, Bounded};
use crate::string::build::{self, Plan, Writer};
use crate::string::replace::Replace;
use crate::string::rewrite::{Change, Rewrite};
use crate::string::uri;
use crate::unicode::{self, Mapping};
use std::mem::MaybeUninit;
use std::slice;

/// A new string of `string` as `how` rewrites it. WEFT_ERR_ENCODING if that is not UTF-8.
///
/// # Safety
/// Any text that `how` holds is UTF-8.
#[inline(always)]
unsafe fn rewritten(string: &weft_string, how: impl Rewrite) -> Result<Shared<weft_string>> {
    let text = string.as_bytes();
    let known_len = if text.len() <= 480 {
        // A short result is made on the stack, which takes less than measuring it first.
        let mut room = MaybeUninit::<[u8; 2048]>::uninit();
        // SAFETY: as in a caller's buffer, only what has been written is read.
        let room =
            unsafe { slice::from_raw_parts_mut(room.as_mut_ptr().cast(), size_of_val(&room)) };
        let mut out = Bounded::new(room);
        how.write(text, &mut out)?;
        let len = out.needed();
        if let Some(result) = room.get(..len) {
            how.check_len(text, len)?;
            return match how.char_count(string.text().char_count(), text.len(), len) {
                // SAFETY: the caller's contract, and `how`'s word.
                Some(count) => unsafe { weft_string::copy_counted(result, count) },
                None => weft_string::copy_of(result),
            };
        }
        Some(len)
    } else {
        None
    };
    // SAFETY: the caller's contract.
    unsafe { rewritten_in_place(string, known_len, how) }
}

/// # Safety
/// Any text that `how` holds is UTF-8.
#[inline(never)]
unsafe fn rewritten_in_place(
    string: &weft_string,
    len: Option<usize>,
    how: impl Rewrite,
) -> Result<Shared<weft_string>> {
    let text = string.as_bytes();
    let expected_len = len.map_or_else(|| how.expected_len(text), Ok)?;
    how.check_len(text, expected_len)?;
    let count = |result: &[u8]| {
        let known = how.char_count(string.text().char_count(), text.len(), result.len());
        known.map_or_else(|| unicode::count_polling(result), Ok)
    };
    // SAFETY: the caller's contract, and `how`'s word. It reads nothing of the room that it borrows.
    unsafe {
        weft_string::build_counted(
            expected_len,
            |out| how.write(text, &mut Unzeroed::new(out)),
            count,
        )
    }
}

#[inline(always)]
fn changed(string: &weft_string, change: Change) -> Result<Shared<weft_string>> {
    // SAFETY: a change holds no text.
    unsafe { rewritten(string, change) }
}

/// The body of an export that changes a string in the way that `choose` gives.
///
/// # Safety
/// The header's rules for handles and out-parameters.
#[inline(always)]
unsafe fn change(
    string: *const weft_string,
    out: *mut *mut weft_string,
    choose: impl FnOnce() -> Result<Change>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe {
        create_shared(
            out,
            #[inline(always)]
            || changed(borrow(string)?, choose()?),
        )
    }
}

fn carry_out(plan: Plan<impl Writer>) -> Result<Shared<weft_string>> {
    // SAFETY: the text is validated.
    unsafe { weft_string::build_counted(plan.len, plan.write, unicode::count_polling) }
}

/// Gives the string followed by `other`. To put many parts together, use weft_string_join.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_concat(
    string: *const weft_string,
    other: weft_slice,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create_shared(out, || {
            let parts = [borrow(string)?.as_str(), text_argument(other, "other")?];
            let write = |out: &mut Vec<u8>| {
                parts.iter().try_for_each(|part| sink::put_polling(out, part.as_bytes()))
            };
            carry_out(Plan { len: parts[0].len() + parts[1].len(), write })
        })
    }
}

/// Gives the string `count` times over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_repeat(
    string: *const weft_string,
    count: usize,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { create_shared(out, || carry_out(build::repeat(borrow(string)?.as_str(), count)?)) }
}

/// Gives `values`, each as `%s` prints it, with `separator` between them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_join(
    separator: weft_slice,
    values: *const weft_value,
    count: usize,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for slices, arrays and out-parameters.
    unsafe {
        create_shared(out, || {
            let separator = text_argument(separator, "separator")?;
            carry_out(build::join(separator, array(values, count, "values")?)?)
        })
    }
}

/// Gives the string with its first `count` needles replaced, in linear time. The replacement is
/// plain text. An empty needle is found at both ends and between characters.
/// Flags: WEFT_STRING_ICASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_replace(
    string: *const weft_string,
    needle: weft_slice,
    replacement: weft_slice,
    count: usize,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create_shared(out, || {
            let (string, case) = (borrow(string)?, case_of(flags)?);
            let needle = text_argument(needle, "needle")?.as_bytes();
            let replacement = text_argument(replacement, "replacement")?.as_bytes();
            rewritten(string, Replace { needle, replacement, count, case })
        })
    }
}

/// Gives the string padded to `width` columns, as weft_string_width counts them, and never cut. It
/// is centred, any odd column on its right, unless WEFT_STRING_LEFT or WEFT_STRING_RIGHT is given.
/// `fill` is repeated as often as it fits, and spaces make up the rest; an empty one is a space.
/// WEFT_ERR_VALUE if it takes no columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_align(
    string: *const weft_string,
    width: usize,
    fill: weft_slice,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create_shared(out, || {
            let (text, fill) = (borrow(string)?.as_str(), text_argument(fill, "fill")?);
            carry_out(build::align(text, width, fill, side_of(flags)?)?)
        })
    }
}

/// Gives the string in upper case, by the full Unicode mapping and in no locale: ß becomes SS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_upper(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { change(string, out, || Ok(Change::Case(Mapping::Upper))) }
}

/// Gives the string in lower case, by the full Unicode mapping: a Σ that ends a word becomes ς.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_lower(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { change(string, out, || Ok(Change::Case(Mapping::Lower))) }
}

/// Gives the string with its first character in title case, and the rest as it is: ﬁsh becomes Fish.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_capitalize(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { change(string, out, || Ok(Change::Capitalize)) }
}

/// Gives the string with its case fully folded, as a key for caseless matching: ß and SS both
/// become ss.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_casefold(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { change(string, out, || Ok(Change::Case(Mapping::Fold))) }
}

/// Gives the string in a normal form: WEFT_NFC, WEFT_NFD, WEFT_NFKC or WEFT_NFKD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_normalize(
    string: *const weft_string,
    form: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { change(string, out, || form_of(form).map(Change::Normalize)) }
}

/// Gives the string percent-encoded, but for ASCII letters, digits and `!$&'()*+,-./:;=?@_~`. Of
/// those signs, WEFT_STRING_URI_COMPONENT and WEFT_STRING_URI_FORM leave only `-._~`. For a
/// whole URI give WEFT_STRING_URI_WHOLE, which leaves `#[]` too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_encode_uri(
    string: *const weft_string,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { change(string, out, || uri_style_of(flags).map(Change::EncodeUri)) }
}

/// Gives the string with its percent escapes decoded. A malformed one stays as it is, and so does
/// `+` without WEFT_STRING_URI_FORM. WEFT_ERR_ENCODING if the escapes do not spell UTF-8:
/// weft_slice_decode_uri gives any bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_decode_uri(
    string: *const weft_string,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create_shared(out, || {
            let (string, decode) = (borrow(string)?, Change::DecodeUri(uri_style_of(flags)?));
            changed(string, decode).map_err(|cause| uri::blame(cause, string.as_bytes()))
        })
    }
}

/// Gives the string with `& < > " '` written as character references.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_escape_html(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { change(string, out, || Ok(Change::EscapeHtml)) }
}

/// Gives the string with its character references decoded as HTML5 does in text, in one pass. What
/// is not a reference stays as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_unescape_html(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { change(string, out, || Ok(Change::UnescapeHtml)) }
}

/// Gives a new binary that holds the string's UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_to_binary(
    string: *const weft_string,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { create_binary(out, |bytes| sink::put_polling(bytes, borrow(string)?.as_bytes())) }
}

//! New strings from old ones.

use super::{
    WEFT_STRING_ICASE, WEFT_STRING_URI_COMPONENT, WEFT_STRING_URI_FORM, case_of, side_of,
    text_argument, weft_string,
};
use crate::error::Result;
use crate::ffi::args::{array, known_flags};
use crate::ffi::binary::{create_binary, weft_binary};
use crate::ffi::handle::{Shared, borrow, create_shared};
use crate::ffi::status::weft_status;
use crate::ffi::values::{weft_slice, weft_value};
use crate::sink::Sink;
use crate::string::build::{self, Plan, Writer};
use crate::string::search::Needle;
use crate::string::{case, html, uri};

/// The body of an export that rewrites a string to about its own length.
///
/// # Safety
/// The header's rules for handles and out-parameters.
unsafe fn rewrite(
    string: *const weft_string,
    out: *mut *mut weft_string,
    write: impl FnOnce(&str, &mut Vec<u8>) -> Result<()>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe {
        create_shared(out, || {
            let text = borrow(string)?.as_str();
            weft_string::build(text.len(), |out| write(text, out))
        })
    }
}

fn carry_out(plan: Plan<impl Writer>) -> Result<Shared<weft_string>> {
    weft_string::build(plan.len, plan.write)
}

fn uri_style(flags: u32) -> Result<uri::Style> {
    let flag = known_flags(flags, WEFT_STRING_URI_COMPONENT | WEFT_STRING_URI_FORM)?;
    Ok(match (flag(WEFT_STRING_URI_FORM), flag(WEFT_STRING_URI_COMPONENT)) {
        (true, _) => uri::Style::Form,
        (false, true) => uri::Style::Component,
        (false, false) => uri::Style::Whole,
    })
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
            weft_string::build(parts[0].len() + parts[1].len(), |out| {
                parts.iter().try_for_each(|part| out.put(part.as_bytes()))
            })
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
            let text = borrow(string)?.as_str();
            let case = case_of(known_flags(flags, WEFT_STRING_ICASE)?);
            let needle = Needle::new(text_argument(needle, "needle")?, case)?;
            let replacement = text_argument(replacement, "replacement")?;
            carry_out(build::replace(text, &needle, replacement, count)?)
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
    unsafe { rewrite(string, out, case::upper) }
}

/// Gives the string in lower case, by the full Unicode mapping: a Σ that ends a word becomes ς.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_lower(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { rewrite(string, out, case::lower) }
}

/// Gives the string with its first character in upper case, and the rest as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_capitalize(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { rewrite(string, out, case::capitalize) }
}

/// Gives the string percent-encoded, but for ASCII letters, digits and `!$&'()*+,-./:;=?@_~`. Of
/// those signs, WEFT_STRING_URI_COMPONENT and WEFT_STRING_URI_FORM leave only `-._~`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_encode_uri(
    string: *const weft_string,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create_shared(out, || carry_out(uri::encode(borrow(string)?.as_str(), uri_style(flags)?)))
    }
}

/// Gives the string with its percent escapes decoded. A malformed one stays as it is, and so does
/// `+` without WEFT_STRING_URI_FORM. WEFT_ERR_ENCODING if the escapes do not spell UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_decode_uri(
    string: *const weft_string,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { rewrite(string, out, |text, out| uri::decode(text, uri_style(flags)?, out)) }
}

/// Gives the string with `& < > " '` written as character references.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_escape_html(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { create_shared(out, || carry_out(html::escape(borrow(string)?.as_str()))) }
}

/// Gives the string with its character references decoded as HTML5 does in text, in one pass. What
/// is not a reference stays as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_unescape_html(
    string: *const weft_string,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { rewrite(string, out, html::unescape) }
}

/// Gives a new binary that holds the string's UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_to_binary(
    string: *const weft_string,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { create_binary(out, |bytes| bytes.put(borrow(string)?.as_str().as_bytes())) }
}

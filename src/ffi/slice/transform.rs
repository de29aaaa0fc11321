//! Changed text, in the caller's buffer.

use crate::error::Result;
use crate::ffi::buffer::fill;
use crate::ffi::status::weft_status;
use crate::ffi::string::{case_of, form_of, uri_style_of};
use crate::ffi::values::weft_slice;
use crate::string::replace::Replace;
use crate::string::rewrite::{Change, Rewrite};
use crate::unicode::Mapping;
use std::ffi::c_char;

/// The body of an export that rewrites `text` in the way that `choose` gives.
///
/// # Safety
/// The header's rules for slices, buffers and out-parameters.
#[inline(always)]
unsafe fn rewrite<R: Rewrite>(
    text: weft_slice,
    (buffer, capacity, len): (*mut c_char, usize, *mut usize),
    choose: impl FnOnce() -> Result<R>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe { fill(buffer, capacity, len, |out| choose()?.write(text.bytes("text")?, out)) }
}

/// Writes `text` in upper case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_upper(
    text: weft_slice,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || Ok(Change::Case(Mapping::Upper))) }
}

/// Writes `text` in lower case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_lower(
    text: weft_slice,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || Ok(Change::Case(Mapping::Lower))) }
}

/// Writes `text` with its first character in title case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_capitalize(
    text: weft_slice,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || Ok(Change::Capitalize)) }
}

/// Writes `text` with its case fully folded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_casefold(
    text: weft_slice,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || Ok(Change::Case(Mapping::Fold))) }
}

/// Writes `text` in a normal form: WEFT_NFC, WEFT_NFD, WEFT_NFKC or WEFT_NFKD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_normalize(
    text: weft_slice,
    form: u32,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || form_of(form).map(Change::Normalize)) }
}

/// Writes `text` with its first `count` needles replaced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_replace(
    text: weft_slice,
    needle: weft_slice,
    replacement: weft_slice,
    count: usize,
    flags: u32,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe {
        rewrite(text, (buffer, capacity, len), || {
            let (needle, replacement) =
                (needle.bytes("needle")?, replacement.bytes("replacement")?);
            Ok(Replace { needle, replacement, count, case: case_of(flags)? })
        })
    }
}

/// Writes `text` percent-encoded. Any bytes will do, such as text in another codec.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_encode_uri(
    text: weft_slice,
    flags: u32,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || uri_style_of(flags).map(Change::EncodeUri)) }
}

/// Writes the bytes that `text` percent-encodes, whether or not they are UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_decode_uri(
    text: weft_slice,
    flags: u32,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || uri_style_of(flags).map(Change::DecodeUri)) }
}

/// Writes `text` with `& < > " '` as character references.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_escape_html(
    text: weft_slice,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || Ok(Change::EscapeHtml)) }
}

/// Writes `text` with its character references decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_unescape_html(
    text: weft_slice,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { rewrite(text, (buffer, capacity, len), || Ok(Change::UnescapeHtml)) }
}

//! Codecs. A label ignores case, `-` and `_`, and an unknown one is WEFT_ERR_ARGUMENT. The codec
//! NULL is UTF-8, except that decoding drops a BOM, follows a UTF-16 or UTF-32 one, and knows UTF-16
//! without one if it starts with plain ASCII. Bytes that do not decode, and a character that the
//! codec lacks, are WEFT_ERR_ENCODING with their offset.

mod converter;

use super::args::{c_name, known_flags, null, required};
use super::binary::{create_binary, weft_binary};
use super::guard::guard;
use super::handle::{borrow, create_shared};
use super::status::weft_status;
use super::string::weft_string;
use super::values::weft_slice;
use crate::codec::{Codec, Decoder, Encoder};
use crate::error::Result;
use std::ffi::c_char;
use std::ptr;

/// Decodes bad bytes as U+FFFD, and encodes a character that the codec lacks as `?`.
pub const WEFT_CODEC_REPLACE: u32 = 1;

/// The codec that `label` names; `None` for NULL.
///
/// # Safety
/// `label` is NULL or NUL-terminated.
pub(super) unsafe fn named_codec(label: *const c_char) -> Result<Option<Codec>> {
    // SAFETY: the caller's contract.
    unsafe { c_name(label) }.map(|label| Codec::from_label(label.to_bytes())).transpose()
}

fn replaces(flags: u32) -> Result<bool> {
    known_flags(flags, WEFT_CODEC_REPLACE).map(|has| has(WEFT_CODEC_REPLACE))
}

/// Lists the codecs: returns the name of the one at `index`, or NULL past the last. A name lives
/// for ever. The order may differ between versions.
#[unsafe(no_mangle)]
pub extern "C" fn weft_codec_name(index: usize) -> *const c_char {
    Codec::at(index).map_or(ptr::null(), |codec| codec.c_name().as_ptr())
}

/// Gives the listed name of the codec that `label` selects, such as "shift_jis" for "CP932".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_codec_lookup(
    label: *const c_char,
    name: *mut *const c_char,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for names and out-parameters.
        let (mut name, codec) =
            unsafe { (required(name, "name", ptr::null())?, named_codec(label)?) };
        name.set(codec.ok_or_else(|| null("label"))?.c_name().as_ptr());
        Ok(())
    })
}

/// Makes a binary of `string` in `codec`. "utf-16" and "utf-32" are little-endian, with a BOM
/// before the first character. `flags`: WEFT_CODEC_REPLACE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_encode(
    string: *const weft_string,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles, names and out-parameters.
    unsafe {
        create_binary(out, |bytes| {
            let text = borrow(string)?.as_str();
            Encoder::new(named_codec(codec)?, replaces(flags)?).encode_all(text, bytes)
        })
    }
}

/// Makes a string of `bytes`, which are in `codec`. "utf-16" and "utf-32" follow a BOM, and are
/// big-endian without one; to any other named codec a BOM is text. `flags`: WEFT_CODEC_REPLACE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_decode(
    bytes: weft_slice,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for slices, names and out-parameters.
    unsafe {
        create_shared(out, || {
            let bytes = bytes.bytes("bytes")?;
            let decoder = Decoder::new(named_codec(codec)?, replaces(flags)?);
            weft_string::build(decoder.expected_len(bytes)?, |text| decoder.decode_all(bytes, text))
        })
    }
}

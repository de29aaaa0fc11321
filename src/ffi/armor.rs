//! Hex, base64 and uuencode, wrapped and checked as by Tcl 8.6's `binary encode` and `decode`.
//! A bad character is WEFT_ERR_ENCODING, with its offset.

use super::args::known_flags;
use super::binary::{create_binary, weft_binary};
use super::handle::create_shared;
use super::status::weft_status;
use super::string::{text_argument, weft_string};
use super::values::weft_slice;
use crate::armor::{base64, hex, uu};
use crate::error::Result;

/// Decode only well-formed text: each decoder says what that refuses.
pub const WEFT_ARMOR_STRICT: u32 = 4;
/// Fill uuencode's last group to four digits, as the uuencode command does.
pub const WEFT_UUENCODE_PAD: u32 = 2;

/// # Safety
/// The header's rules for slices and out-parameters.
unsafe fn decode(
    text: weft_slice,
    flags: u32,
    out: *mut *mut weft_binary,
    decoder: fn(&[u8], bool, &mut Vec<u8>) -> Result<()>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe {
        create_binary(out, |bytes| {
            let strict = known_flags(flags, WEFT_ARMOR_STRICT)?(WEFT_ARMOR_STRICT);
            decoder(text.bytes("text")?, strict, bytes)
        })
    }
}

/// Gives two lower-case digits for each byte. `flags` must be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_hex_encode(
    bytes: weft_slice,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create_shared(out, || {
            let (_, bytes) = (known_flags(flags, 0)?, bytes.bytes("bytes")?);
            weft_string::build(bytes.len() * 2, |text| hex::encode(bytes, text))
        })
    }
}

/// Gives the bytes for digits of either case. White space is skipped, or refused under
/// WEFT_ARMOR_STRICT. An odd last digit is dropped either way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_hex_decode(
    text: weft_slice,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { decode(text, flags, out, hex::decode) }
}

/// Gives padded base64 in lines of `line_len` characters, or in one if that is 0. `line_end` goes
/// between the lines, and not after the last. `flags` must be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_base64_encode(
    bytes: weft_slice,
    line_len: usize,
    line_end: weft_slice,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create_shared(out, || {
            let (_, line_end) = (known_flags(flags, 0)?, text_argument(line_end, "line_end")?);
            let encoder = base64::Encoder::new(bytes.bytes("bytes")?, line_len, line_end)?;
            weft_string::build(encoder.len, |text| encoder.write(text))
        })
    }
}

/// Gives the bytes for base64, padded or not. It skips whatever is not in the alphabet, a lone last
/// character, and all that follows the padding. WEFT_ARMOR_STRICT refuses those, line ends too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_base64_decode(
    text: weft_slice,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { decode(text, flags, out, base64::decode) }
}

/// Gives the body of a uuencoded file, without `begin` and `end` lines. A line has at most
/// `line_len` characters: 5 to 85 (else WEFT_ERR_RANGE), or 0 for the usual 61. `line_end` follows
/// each, and is WEFT_ERR_VALUE if it has anything but tabs, CRs, VTs and FFs before its first LF.
/// Flags: WEFT_UUENCODE_PAD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_uuencode(
    bytes: weft_slice,
    line_len: usize,
    line_end: weft_slice,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create_shared(out, || {
            let padded = known_flags(flags, WEFT_UUENCODE_PAD)?(WEFT_UUENCODE_PAD);
            let line_end = text_argument(line_end, "line_end")?;
            let encoder = uu::Encoder::new(bytes.bytes("bytes")?, line_len, line_end, padded)?;
            weft_string::build(encoder.len, |text| encoder.write(text))
        })
    }
}

/// Gives the bytes for the body of a uuencoded file. It skips white space between lines, and any
/// stray byte within one. WEFT_ARMOR_STRICT allows only an LF between lines, and gives
/// WEFT_ERR_TRUNCATED for a line that ends within a group, as one made without WEFT_UUENCODE_PAD can.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_uudecode(
    text: weft_slice,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { decode(text, flags, out, uu::decode) }
}

//! Hex, base64 and uuencode, wrapped and checked as by Tcl 8.6's `binary encode` and `decode`.
//! WEFT_ARMOR_CHECKED decodes more safely than that. A bad character is WEFT_ERR_ENCODING, with its offset.

use super::args::known_flags;
use super::binary::{create_binary, weft_binary};
use super::buffer::fill;
use super::handle::create_shared;
use super::status::weft_status;
use super::string::{text_argument, weft_string};
use super::unzeroed::Unzeroed;
use super::values::weft_slice;
use crate::armor::{Checks, base64, hex, uu};
use crate::error::Result;
use crate::sink::Sink;
use std::ffi::{c_char, c_void};

/// Decode with white space allowed anywhere, and nothing else dropped. Prefer this to no flag.
pub const WEFT_ARMOR_CHECKED: u32 = 8;
/// Decode as Tcl's `-strict` does: each decoder says what that refuses. With WEFT_ARMOR_CHECKED, what
/// either refuses is refused.
pub const WEFT_ARMOR_STRICT: u32 = 4;
/// Base64 with `-` and `_` for `+` and `/`, as in URLs and file names.
pub const WEFT_BASE64_URL: u32 = 16;
/// Write no `=` after base64. Decoding never needs any, and ignores this flag.
pub const WEFT_BASE64_NO_PAD: u32 = 32;
/// Fill uuencode's last group to four digits, as the uuencode command does.
pub const WEFT_UUENCODE_PAD: u32 = 2;

#[inline]
fn checks(flags: u32) -> Result<Checks> {
    let has = known_flags(flags, WEFT_ARMOR_STRICT | WEFT_ARMOR_CHECKED)?;
    Ok(Checks { is_strict: has(WEFT_ARMOR_STRICT), drops_nothing: has(WEFT_ARMOR_CHECKED) })
}

#[inline]
fn alphabet(flags: u32) -> &'static base64::Alphabet {
    if flags & WEFT_BASE64_URL == 0 { &base64::STANDARD } else { &base64::URL }
}

#[inline(always)]
fn base64_encoder(flags: u32) -> Result<base64::Encoder> {
    let pads = !known_flags(flags, WEFT_BASE64_URL | WEFT_BASE64_NO_PAD)?(WEFT_BASE64_NO_PAD);
    Ok(base64::Encoder { alphabet: alphabet(flags), pads })
}

/// # Safety
/// The header's rules for slices.
#[inline(always)]
unsafe fn line_end_text<'a>(line_end: weft_slice) -> Result<&'a str> {
    // SAFETY: the caller's contract.
    unsafe {
        match line_end.bytes("line_end")? {
            [] => Ok(""),
            b"\n" => Ok("\n"),
            b"\r\n" => Ok("\r\n"),
            _ => text_argument(line_end, "line_end"),
        }
    }
}

/// # Safety
/// The header's rules for slices.
#[inline(always)]
unsafe fn decode_base64(text: weft_slice, flags: u32, out: &mut impl Sink) -> Result<()> {
    let checks = checks(flags & !(WEFT_BASE64_URL | WEFT_BASE64_NO_PAD))?;
    // SAFETY: the caller's contract.
    base64::decode(unsafe { text.bytes("text") }?, alphabet(flags), checks, out)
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
            weft_string::build_ascii(bytes.len() * 2, |text| {
                hex::encode(bytes, &mut Unzeroed::new(text))
            })
        })
    }
}

/// As weft_hex_encode, into `buffer` with no NUL, and allocating nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_encode_hex(
    bytes: weft_slice,
    flags: u32,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe {
        fill(buffer, capacity, len, |out| {
            known_flags(flags, 0).and_then(|_| hex::encode(bytes.bytes("bytes")?, out))
        })
    }
}

/// Gives the bytes for digits of either case. White space is skipped, or refused under
/// WEFT_ARMOR_STRICT. An odd last digit is dropped, or refused under WEFT_ARMOR_CHECKED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_hex_decode(
    text: weft_slice,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create_binary(out, |bytes| {
            hex::decode(text.bytes("text")?, checks(flags)?, &mut Unzeroed::new(bytes))
        })
    }
}

/// As weft_hex_decode, into `buffer`, and allocating nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_decode_hex(
    text: weft_slice,
    flags: u32,
    buffer: *mut c_void,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe {
        fill(buffer, capacity, len, |out| hex::decode(text.bytes("text")?, checks(flags)?, out))
    }
}

/// Gives padded base64 in lines of `line_len` characters, or in one if that is 0. `line_end` goes
/// between the lines, and not after the last. `flags`: WEFT_BASE64_URL, WEFT_BASE64_NO_PAD.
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
            let (encoder, line_end, bytes) =
                (base64_encoder(flags)?, line_end_text(line_end)?, bytes.bytes("bytes")?);
            if line_len == 0 {
                let write = |text: &mut _| encoder.write(bytes, &mut Unzeroed::new(text));
                return weft_string::build_ascii(
                    encoder.text_len(bytes.len()) + base64::SLACK,
                    write,
                );
            }
            let len = encoder
                .len_in_lines(bytes.len(), line_len, line_end)?
                .saturating_add(base64::SLACK);
            let write = |text: &mut _| {
                encoder.write_lines(bytes, line_len, line_end, &mut Unzeroed::new(text))
            };
            if line_end.is_ascii() {
                weft_string::build_ascii(len, write)
            } else {
                weft_string::build_utf8(len, write)
            }
        })
    }
}

/// As weft_base64_encode, into `buffer` with no NUL, and allocating nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_encode_base64(
    bytes: weft_slice,
    line_len: usize,
    line_end: weft_slice,
    flags: u32,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe {
        fill(buffer, capacity, len, |out| {
            let (encoder, line_end, bytes) =
                (base64_encoder(flags)?, line_end_text(line_end)?, bytes.bytes("bytes")?);
            if line_len == 0 {
                return encoder.write(bytes, out);
            }
            encoder.len_in_lines(bytes.len(), line_len, line_end)?;
            encoder.write_lines(bytes, line_len, line_end, out)
        })
    }
}

/// Gives the bytes for base64, padded or not. It skips whatever is not in the alphabet, a lone last
/// character, and all that follows the padding. WEFT_ARMOR_STRICT refuses those, line ends too.
/// WEFT_ARMOR_CHECKED skips only white space, reads on after padding, and refuses a last group with
/// bits to spare that are set. With WEFT_BASE64_URL, `+` and `/` are digits too unless one of those is given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_base64_decode(
    text: weft_slice,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { create_binary(out, |bytes| decode_base64(text, flags, &mut Unzeroed::new(bytes))) }
}

/// As weft_base64_decode, into `buffer`, and allocating nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_decode_base64(
    text: weft_slice,
    flags: u32,
    buffer: *mut c_void,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, buffers and out-parameters.
    unsafe { fill(buffer, capacity, len, |out| decode_base64(text, flags, out)) }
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
/// WEFT_ARMOR_CHECKED refuses stray bytes, and restores spaces that a mailer took from a line's end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_uudecode(
    text: weft_slice,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { create_binary(out, |bytes| uu::decode(text.bytes("text")?, checks(flags)?, bytes)) }
}

//! Conversion into the caller's buffer.

use super::options::{WEFT_CODEC_PARTIAL, named_codec, policy};
use crate::codec::{Codec, Transcoder};
use crate::error::{Result, Status};
use crate::ffi::buffer::fill;
use crate::ffi::guard::guard;
use crate::ffi::status::{WEFT_OK, weft_status};
use crate::ffi::values::weft_slice;
use std::ffi::{c_char, c_void};

/// # Safety
/// The header's rules for buffers and out-parameters.
#[inline(always)]
unsafe fn convert<'a>(
    arguments: impl FnOnce() -> Result<(&'a [u8], Option<Codec>, Option<Codec>)>,
    flags: u32,
    buffer: *mut u8,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    let mut refusal = None;
    // SAFETY: the caller's contract.
    let status = unsafe {
        fill(buffer, capacity, len, |out| {
            let (input, from, to) = arguments()?;
            match Transcoder::new(from, to, policy(flags & !WEFT_CODEC_PARTIAL)?)
                .convert_all(input, out)
            {
                Err(error)
                    if error.status() == Status::Encoding && flags & WEFT_CODEC_PARTIAL != 0 =>
                {
                    refusal = Some(error);
                    Ok(())
                }
                result => result,
            }
        })
    };
    match refusal {
        Some(error) if status == WEFT_OK => guard(|| Err(error)),
        _ => status,
    }
}

/// As weft_string_encode, into `buffer`, and allocating nothing. Where `text` is not UTF-8 it has bad
/// bytes. `flags`: WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP, and WEFT_CODEC_PARTIAL, under which `*len` is
/// the length of the good part, and WEFT_ERR_BUFFER comes first if that does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_encode(
    text: weft_slice,
    codec: *const c_char,
    flags: u32,
    buffer: *mut c_void,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, names, buffers and out-parameters.
    unsafe {
        let arguments = || Ok((text.bytes("text")?, Some(Codec::UTF8), named_codec(codec)?));
        convert(arguments, flags, buffer.cast(), capacity, len)
    }
}

/// As weft_string_decode, into `buffer` with no NUL, and allocating nothing. Three bytes for each of
/// `bytes` are always enough. `flags` are as for weft_slice_encode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_decode(
    bytes: weft_slice,
    codec: *const c_char,
    flags: u32,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices, names, buffers and out-parameters.
    unsafe {
        let arguments = || Ok((bytes.bytes("bytes")?, named_codec(codec)?, None));
        convert(arguments, flags, buffer.cast(), capacity, len)
    }
}

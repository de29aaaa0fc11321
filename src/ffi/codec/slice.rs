//! Conversion into the caller's buffer.

use super::options::{WEFT_CODEC_PARTIAL, WEFT_CODEC_REPLACE, named_codec, policy};
use crate::codec::{Codec, Transcoder};
use crate::error::Result;
use crate::ffi::args::{Out, array_mut, buffer_too_small, c_name, optional};
use crate::ffi::guard::guard;
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::sink::Bounded;
use std::ffi::{c_char, c_void};

/// # Safety
/// The header's rules for slices, names, buffers and out-parameters.
#[inline(always)]
unsafe fn convert<const ENCODES: bool>(
    input: weft_slice,
    codec: *const c_char,
    flags: u32,
    (buffer, capacity): (*mut u8, usize),
    len: *mut usize,
) -> weft_status {
    guard(
        #[inline(always)]
        || {
            let name = if ENCODES { "text" } else { "bytes" };
            // SAFETY: the caller's contract.
            let (mut len, buffer, input, label) = unsafe {
                (
                    optional(len, 0),
                    array_mut(buffer, capacity, "buffer")?,
                    input.bytes(name)?,
                    c_name(codec),
                )
            };
            if flags & !(WEFT_CODEC_REPLACE | WEFT_CODEC_PARTIAL) == 0
                && let Some(codec) =
                    label.and_then(|label| Codec::from_usual_label(label.to_bytes()))
                && let Some(written) = if ENCODES {
                    codec.encode_short(input, buffer)
                } else {
                    codec.decode_short(input, buffer)
                }
            {
                len.set(written);
                return Ok(());
            }
            // SAFETY: the caller's contract.
            unsafe { convert_fully::<ENCODES>(input, codec, flags, buffer, len) }
        },
    )
}

/// # Safety
/// The header's rules for names.
#[inline(never)]
unsafe fn convert_fully<const ENCODES: bool>(
    input: &[u8],
    codec: *const c_char,
    flags: u32,
    buffer: &mut [u8],
    len: Out<usize>,
) -> Result<()> {
    // SAFETY: the caller's contract.
    let codec = unsafe { named_codec(codec) }?;
    let (from, to) = if ENCODES { (Some(Codec::UTF8), codec) } else { (codec, None) };
    let transcoder = Transcoder::new(from, to, policy(flags & !WEFT_CODEC_PARTIAL)?);
    transcode(transcoder, input, flags & WEFT_CODEC_PARTIAL != 0, buffer, len)
}

#[inline(never)]
fn transcode(
    transcoder: Transcoder,
    input: &[u8],
    keeps_good: bool,
    buffer: &mut [u8],
    mut len: Out<usize>,
) -> Result<()> {
    let (capacity, mut out) = (buffer.len(), Bounded::new(buffer));
    let result = transcoder.convert_all(input, &mut out);
    if result.is_ok() || keeps_good {
        len.set(out.needed());
        if out.needed() > capacity {
            return Err(buffer_too_small(out.needed(), capacity));
        }
    }
    result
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
    unsafe { convert::<true>(text, codec, flags, (buffer.cast(), capacity), len) }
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
    unsafe { convert::<false>(bytes, codec, flags, (buffer.cast(), capacity), len) }
}

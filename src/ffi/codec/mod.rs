//! Codecs. A label ignores case and punctuation, and an unknown one is WEFT_ERR_ARGUMENT. The codec
//! NULL is UTF-8, except that decoding drops a BOM, follows a UTF-16 or UTF-32 one, and knows UTF-16
//! without one if it starts with plain ASCII. Bytes that do not decode, and a character that the
//! codec lacks, are WEFT_ERR_ENCODING with their offset.

mod options;

mod slice;

pub(super) mod converter;

pub(super) use options::{named_codec, policy};

use super::args::{null, required};
use super::binary::{create_binary, weft_binary};
use super::guard::guard;
use super::handle::{borrow, create_shared};
use super::status::weft_status;
use super::string::weft_string;
use super::unzeroed::Unzeroed;
use super::values::weft_slice;
use crate::codec::{Codec, Decoder, Encoder, SHORT_LEN, write_short};
use crate::sink::Sink;
use crate::utf8;
use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr;

/// A short result of unknown length is cheaper to copy from the stack than to shrink.
type ShortRoom = MaybeUninit<[u8; 5 * SHORT_LEN]>;

/// # Safety
/// Only what has been written to the result is read.
#[inline(always)]
unsafe fn lend(room: &mut ShortRoom) -> &mut [u8] {
    // SAFETY: the caller's contract. This is as a caller's buffer is lent.
    unsafe { std::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), size_of::<ShortRoom>()) }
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
/// before the first character. `flags`: WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_encode(
    string: *const weft_string,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles, names and out-parameters. No encoder reads its room.
    unsafe {
        create_binary(out, |bytes| {
            let (string, codec, policy) = (borrow(string)?, named_codec(codec)?, policy(flags)?);
            let (text, encoder) = (string.as_str(), Encoder::new(codec, policy));
            bytes.make_room(encoder.expected_len(text.len(), string.text().char_count()))?;
            let out = &mut Unzeroed::new(bytes);
            let codec = codec.unwrap_or(Codec::UTF8);
            if write_short(out, |room| codec.encode_short(text.as_bytes(), room)) {
                Ok(())
            } else {
                encoder.encode_all(text, out)
            }
        })
    }
}

/// Makes a string of `bytes`, which are in `codec`. "utf-16" and "utf-32" follow a BOM, and are
/// big-endian without one; to any other named codec a BOM is text, but "utf-8-sig" drops it.
/// `flags`: WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_decode(
    bytes: weft_slice,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for slices, names and out-parameters. A decoder writes only UTF-8,
    // and does not read its room.
    unsafe {
        create_shared(out, || {
            let (bytes, codec, policy) =
                (bytes.bytes("bytes")?, named_codec(codec)?, policy(flags)?);
            let mut room = ShortRoom::uninit();
            let room = lend(&mut room);
            if let Some(len) = codec.and_then(|codec| codec.decode_short(bytes, room)) {
                return weft_string::copy_counted(&room[..len], utf8::count(&room[..len]));
            }
            let decoder = Decoder::new(codec, policy);
            let write = |text: &mut _| decoder.decode_all(bytes, &mut Unzeroed::new(text));
            weft_string::build_utf8(decoder.expected_len(bytes)?, write)
        })
    }
}

//! Conversion of input that arrives in chunks.

use super::options::{WEFT_CODEC_PARTIAL, named_codec, policy};
use crate::binary::Binary;
use crate::codec::{Converter, Fault, Feeding, Mender};
use crate::error::{Error, Result, Status, error};
use crate::ffi::args::{Out, known_flags, null, overlaps, required};
use crate::ffi::binary::weft_binary;
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, Shared, borrow, create, handle, release, retain};
use crate::ffi::status::{WEFT_NONE, WEFT_OK, weft_status};
use crate::ffi::unzeroed::Unzeroed;
use crate::ffi::values::weft_slice;
use crate::memory::Holds;
use crate::sink::Sink;
use std::cell::RefCell;
use std::ffi::{c_char, c_void};
use std::mem;

/// This chunk, which may be empty, ends the input.
pub const WEFT_CONVERTER_LAST: u32 = 32;

/// Converts text from one codec to another as it arrives.
pub struct weft_converter(RefCell<(Converter, Vec<u8>)>);
handle!(weft_converter, "converter", (Converter, Vec<u8>));

impl Holds for (Converter, Vec<u8>) {
    fn held_bytes(&self) -> usize {
        let (_, output) = self;
        output.held_bytes()
    }
}

/// Appends UTF-8 to `out`, to stand for the input's `bytes` at `offset`. Those are bad if `code_point`
/// is -1, and else are that character, which the other codec lacks. `bytes` and `out` are lent for this
/// call. WEFT_NONE refuses them, with WEFT_ERR_ENCODING; any other status but WEFT_OK becomes
/// WEFT_ERR_CALLBACK.
pub type weft_codec_replacer = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        bytes: weft_slice,
        code_point: i32,
        offset: usize,
        out: *mut weft_binary,
    ) -> weft_status,
>;

impl weft_converter {
    #[inline(always)]
    fn feed(
        &self,
        chunk: &[u8],
        flags: u32,
        mender: Option<&mut Mender>,
        mut converted: Out<weft_slice>,
    ) -> Result<()> {
        let has = known_flags(flags, WEFT_CONVERTER_LAST | WEFT_CODEC_PARTIAL)?;
        let (is_last, keeps_good) = (has(WEFT_CONVERTER_LAST), has(WEFT_CODEC_PARTIAL));
        let (converter, output) = &mut *self.change()?;
        let _being_read = overlaps(chunk, &output.as_ptr_range()).then(|| mem::take(output));
        output.clear();
        // SAFETY: a conversion only writes to its room.
        let mut out = unsafe { Unzeroed::new(output) };
        let result = converter.convert(chunk, Feeding { is_last, keeps_good, mender }, &mut out);
        if result.map_or_else(|error| keeps_good && error.status() == Status::Encoding, |()| true) {
            converted.set(output.as_slice().into());
        }
        result
    }
}

/// Makes a converter between two codecs, which it treats as weft_string_decode and
/// weft_string_encode do. `flags`: WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_converter_new(
    from: *const c_char,
    to: *const c_char,
    flags: u32,
    out: *mut *mut weft_converter,
) -> weft_status {
    // SAFETY: the header's rules for names and out-parameters.
    unsafe {
        create(out, || {
            let converter = Converter::new(named_codec(from)?, named_codec(to)?, policy(flags)?);
            Ok(weft_converter(RefCell::new((converter, Vec::new()))))
        })
    }
}

/// Converts the next chunk, which may be cut anywhere: a partial character waits for its rest.
/// `converted` holds until the next call. With WEFT_CONVERTER_LAST in `flags` a partial character
/// is bad, the output returns to its initial state, and the converter is ready for another text.
/// A chunk that fails is not taken at all; the error's offset counts from the start of the text.
/// With WEFT_CODEC_PARTIAL the text before that offset is taken and is in `converted`, and what you
/// feed next stands at the offset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_converter_feed(
    converter: *mut weft_converter,
    chunk: weft_slice,
    flags: u32,
    converted: *mut weft_slice,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles, slices and out-parameters.
        unsafe {
            let converted = required(converted, "converted", weft_slice::default())?;
            borrow(converter)?.feed(chunk.bytes("chunk")?, flags, None, converted)
        }
    })
}

/// As weft_converter_feed, but `replacer` says what stands for bad bytes and lacking characters,
/// whatever flags the converter was made with. A replacement that cannot be encoded is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_converter_feed_with(
    converter: *mut weft_converter,
    chunk: weft_slice,
    replacer: weft_codec_replacer,
    user: *mut c_void,
    flags: u32,
    converted: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices, callbacks and out-parameters.
    guard(|| unsafe {
        let result = required(converted, "converted", weft_slice::default())?;
        let (converter, chunk) = (retain(converter)?, chunk.bytes("chunk")?);
        let replacer = replacer.ok_or_else(|| null("replacer"))?;
        let mut mender = |Fault { bytes, character, offset }: Fault, text: &mut Vec<u8>| {
            let out = Shared::new(weft_binary::new(Binary::new(Vec::new())))?;
            let code_point = character.map_or(-1, |character| character as i32);
            match crate::os::uncancelled(|| {
                replacer(user, bytes.into(), code_point, offset, out.as_ptr())
            }) {
                WEFT_OK => text.put(out.read()?.view()),
                WEFT_NONE => Err(Error::NONE),
                status => Err(
                    error!(Callback at offset, "the callback gave status {status} for offset {offset}"),
                ),
            }
        };
        converter.feed(chunk, flags, Some(&mut mender), result)
    })
}

/// Frees a converter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_converter_free(converter: *mut weft_converter) {
    // SAFETY: the header's rules for handles.
    unsafe { release(converter) }
}

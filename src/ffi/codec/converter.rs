//! Conversion of input that arrives in chunks.

use super::{named_codec, replaces};
use crate::codec::Converter;
use crate::ffi::args::{known_flags, overlaps, required};
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, borrow, create, handle, release};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use std::cell::RefCell;
use std::ffi::c_char;
use std::mem;

/// This chunk, which may be empty, ends the input.
pub const WEFT_CONVERTER_LAST: u32 = 32;

/// Converts text from one codec to another as it arrives.
pub struct weft_converter(RefCell<(Converter, Vec<u8>)>);
handle!(weft_converter, "converter", (Converter, Vec<u8>));

/// Makes a converter between two codecs, which it treats as weft_string_decode and
/// weft_string_encode do. `flags`: WEFT_CODEC_REPLACE.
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
            let converter = Converter::new(named_codec(from)?, named_codec(to)?, replaces(flags)?);
            Ok(weft_converter(RefCell::new((converter, Vec::new()))))
        })
    }
}

/// Converts the next chunk, which may be cut anywhere: a partial character waits for its rest.
/// `converted` holds until the next call. With WEFT_CONVERTER_LAST in `flags` a partial character
/// is bad, the output returns to its initial state, and the converter is ready for another text.
/// A chunk that fails is not taken at all; the error's offset counts from the start of the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_converter_feed(
    converter: *mut weft_converter,
    chunk: weft_slice,
    flags: u32,
    converted: *mut weft_slice,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles, slices and out-parameters.
        let (mut converted, converter, chunk) = unsafe {
            let converted = required(converted, "converted", weft_slice::default())?;
            (converted, borrow(converter)?, chunk.bytes("chunk")?)
        };
        let is_last = known_flags(flags, WEFT_CONVERTER_LAST)?(WEFT_CONVERTER_LAST);
        let (converter, output) = &mut *converter.change()?;
        let _being_read = overlaps(chunk, &output.as_ptr_range()).then(|| mem::take(output));
        output.clear();
        converter.convert(chunk, is_last, output)?;
        converted.set(output.as_slice().into());
        Ok(())
    })
}

/// Frees a converter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_converter_free(converter: *mut weft_converter) {
    // SAFETY: the header's rules for handles.
    unsafe { release(converter) }
}

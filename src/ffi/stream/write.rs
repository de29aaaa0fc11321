//! Writing to streams.

use super::{using, weft_stream};
use crate::error::Result;
use crate::ffi::args::array;
use crate::ffi::guard::guard;
use crate::ffi::status::weft_status;
use crate::ffi::values::{weft_slice, weft_value};
use crate::format;
use crate::stream::Writer;

/// The body of an export that writes.
///
/// # Safety
/// `stream` is NULL or a live handle.
#[inline]
pub(super) unsafe fn writing(
    stream: *mut weft_stream,
    write: impl FnOnce(&mut Writer) -> Result<()>,
) -> weft_status {
    // SAFETY: the caller's contract.
    guard(|| unsafe {
        using(stream, |stream| match &mut stream.writer {
            Some(writer) => write(writer),
            None => Err(stream.not_open_for("writing")),
        })
    })
}

/// Writes raw bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_write(
    stream: *mut weft_stream,
    bytes: weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    unsafe { writing(stream, |writer| writer.write(bytes.bytes("bytes")?)) }
}

/// Writes text in the stream's codec. WEFT_ERR_ENCODING if it is not UTF-8, or the codec lacks one
/// of its characters. ISO-2022-JP returns to ASCII at the next raw write, flush or close.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_write_text(
    stream: *mut weft_stream,
    utf8: weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    unsafe { writing(stream, |writer| writer.write_text(utf8.bytes("utf8")?)) }
}

/// Formats as weft_format does, and writes the text. Bytes that are not UTF-8 pass through to a
/// UTF-8 stream, and are WEFT_ERR_ENCODING for any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_format(
    stream: *mut weft_stream,
    format: weft_slice,
    args: *const weft_value,
    count: usize,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    unsafe {
        writing(stream, |writer| {
            let (format, args) = (format.bytes("format")?, array(args, count, "args")?);
            writer.print_with(|text| format::write(format, args, text))
        })
    }
}

/// Passes on all that was written: to the system, or through the FILE's buffer or your `flush`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_flush(stream: *mut weft_stream) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { writing(stream, Writer::flush) }
}

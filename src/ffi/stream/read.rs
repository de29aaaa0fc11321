//! Reading from streams.

use super::{using, weft_stream};
use crate::error::Result;
use crate::ffi::args::{known_flags, required};
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{Changeable, borrow, create_shared};
use crate::ffi::status::weft_status;
use crate::ffi::string::weft_string;
use crate::ffi::values::weft_slice;
use crate::stream::{LineOptions, Reader};

/// Read the bytes that have arrived, and wait only if there are none.
pub const WEFT_STREAM_PARTIAL: u32 = 4;
/// A CR that no LF follows ends a line too.
pub const WEFT_STREAM_LONE_CR: u32 = 8;
/// Give a line without its line end.
pub const WEFT_STREAM_CHOP: u32 = 16;

/// # Safety
/// `stream` is NULL or a live handle.
#[inline(always)]
pub(super) unsafe fn reading<T>(
    stream: *mut weft_stream,
    read: impl FnOnce(&mut Reader) -> Result<T>,
) -> Result<T> {
    // SAFETY: the caller's contract.
    unsafe {
        using(stream, |stream| match stream.reader.is_open() {
            true => read(&mut stream.reader),
            false => Err(stream.not_open_for("reading")),
        })
    }
}

/// Reads `count` raw bytes: fewer only at the end, or with WEFT_STREAM_PARTIAL in `flags`. WEFT_ALL
/// reads to the end. WEFT_ERR_LIMIT if that takes more than WEFT_LIMIT_RESULT_SIZE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_read(
    stream: *mut weft_stream,
    count: usize,
    flags: u32,
    bytes: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    guard(|| unsafe {
        let mut bytes = required(bytes, "bytes", weft_slice::default())?;
        let is_partial = known_flags(flags, WEFT_STREAM_PARTIAL)?(WEFT_STREAM_PARTIAL);
        let read = if is_partial { Reader::read_some } else { Reader::read };
        reading(stream, |reader| read(reader, count).map(|read| bytes.set(read.into())))
    })
}

/// Reads a line as UTF-8, as soon as it has arrived. It ends in LF or CRLF, or at the end of the
/// stream. `flags`: WEFT_STREAM_CHOP, WEFT_STREAM_LONE_CR; with the second alone, a line that ends
/// in CR waits for the next byte. A line that does not decode is WEFT_ERR_ENCODING, and one longer
/// than WEFT_LIMIT_LINE_LENGTH, its end included, is WEFT_ERR_LIMIT. Either message has the line's
/// number, and the next call gives the line after it. Once warm, this does not allocate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_read_line(
    stream: *mut weft_stream,
    flags: u32,
    line: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    guard(|| unsafe {
        let mut line = required(line, "line", weft_slice::default())?;
        let has = known_flags(flags, WEFT_STREAM_CHOP | WEFT_STREAM_LONE_CR)?;
        let options =
            LineOptions { chop: has(WEFT_STREAM_CHOP), lone_cr: has(WEFT_STREAM_LONE_CR) };
        reading(stream, |reader| reader.read_line(options).map(|text| line.set(text.into())))
    })
}

/// Reads one character as UTF-8; four of Big5's codes give a letter and its accent together. Bytes
/// that do not decode are WEFT_ERR_ENCODING, and are consumed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_read_char(
    stream: *mut weft_stream,
    character: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    guard(|| unsafe {
        let mut character = required(character, "character", weft_slice::default())?;
        reading(stream, |reader| reader.read_char().map(|text| character.set(text.into())))
    })
}

/// Reads all the rest into a new string, which is empty at the end. WEFT_ERR_LIMIT if the rest is
/// more than WEFT_LIMIT_RESULT_SIZE. After an error it can still be read in other ways.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_read_text(
    stream: *mut weft_stream,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create_shared(out, || {
            reading(stream, |reader| {
                reader.read_rest(|expected_len, decode| weft_string::build(expected_len, decode))
            })
        })
    }
}

/// Returns how many bytes the reads so far have consumed, counting on from where any seek led. A
/// binary's reader counts as weft_pointer_index does, so this says how far it can be trimmed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_offset(stream: *const weft_stream) -> u64 {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(stream) }?.read()?.reader.offset()))
}

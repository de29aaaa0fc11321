//! Moving in streams.

use super::{using, weft_stream};
use crate::error::error;
use crate::ffi::args::optional;
use crate::ffi::guard::guard;
use crate::ffi::status::weft_status;
use crate::stream::seek::moved;
use std::io::SeekFrom;

/// For weft_stream_seek: count from the start.
pub const WEFT_SEEK_START: u32 = 0;
/// For weft_stream_seek: count from the next byte to be read or written.
pub const WEFT_SEEK_CURRENT: u32 = 1;
/// For weft_stream_seek: count from the end.
pub const WEFT_SEEK_END: u32 = 2;

/// Flushes, moves to `offset` bytes from the WEFT_SEEK_ place `whence`, and gives the new position,
/// unless `position` is NULL. It may lie past the end. Files, FILEs and the readers of strings and
/// binaries can seek; a binary counts as weft_pointer_index does. Any other stream, a pipe among
/// them, gives WEFT_ERR_IO, and a position before the start WEFT_ERR_RANGE: neither harms the stream.
/// Text keeps the byte order that it has shown, except that position 0 starts afresh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_seek(
    stream: *mut weft_stream,
    offset: i64,
    whence: u32,
    position: *mut u64,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    guard(|| unsafe {
        let mut position = optional(position, 0);
        using(stream, |stream| {
            let to = match whence {
                WEFT_SEEK_START => SeekFrom::Start(moved(0, offset)?),
                WEFT_SEEK_CURRENT => SeekFrom::Current(offset),
                WEFT_SEEK_END => SeekFrom::End(offset),
                _ => return Err(error!(Argument, "unknown place {whence} to seek from")),
            };
            if let Some(writer) = &mut stream.writer {
                writer.flush()?;
            }
            stream.wait = None;
            position.set(match &mut stream.writer {
                _ if stream.reader.is_open() => stream.reader.seek(to)?,
                Some(writer) => writer.seek(to)?,
                None => return Err(stream.not_open_for("seeking")),
            });
            Ok(())
        })
    })
}

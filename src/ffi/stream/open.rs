//! Opening and closing streams.

use super::objects::{BinarySource, StringSource};
use super::{Options, files, free, using, weft_stream};
use crate::error::{Error, error, preserving_report};
use crate::ffi::args::{c_name, null};
use crate::ffi::binary::weft_binary;
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{Changeable, Shared, create, retain};
use crate::ffi::status::weft_status;
use crate::ffi::string::weft_string;
use crate::os::{File, Mode, Standard, Stdio};
use crate::stream::{Name, Writer};
use libc::FILE;
use std::ffi::c_char;
use std::ptr;

/// For weft_stream_standard: standard input.
pub const WEFT_STREAM_STDIN: u32 = 0;
/// For weft_stream_standard: standard output.
pub const WEFT_STREAM_STDOUT: u32 = 1;
/// For weft_stream_standard: standard error.
pub const WEFT_STREAM_STDERR: u32 = 2;

/// The end of an unfrozen binary is WEFT_NEED_MORE, not the end of the stream.
pub const WEFT_STREAM_FOLLOW: u32 = 2;

/// Opens a file. `mode` is "r", "w", "wx" (which refuses a file that exists) or "a"; as in fopen,
/// "b" changes nothing. Writes are buffered until a flush. Appending in "utf-16" or "utf-32" keeps
/// the file's byte order. WEFT_ERR_IO, here and later, comes with the path and the system's reason.
/// On Windows `path` is UTF-8. `flags`: WEFT_CODEC_REPLACE or _SKIP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_open(
    path: *const c_char,
    mode: *const c_char,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_stream,
) -> weft_status {
    // SAFETY: the header's rules for names and out-parameters.
    unsafe {
        create(out, || {
            let path = c_name(path).ok_or_else(|| null("path"))?;
            let mode = Mode::parse(c_name(mode).ok_or_else(|| null("mode"))?.to_bytes())?;
            let (options, name) = (Options::new(codec, flags)?, Name::of_path(path.to_bytes())?);
            let opened = match mode {
                Mode::Read => {
                    File::open(path, mode).and_then(|file| Ok((Some(options.reader(file)?), None)))
                }
                _ => files::open_writer(path, mode, options).map(|writer| (None, Some(writer))),
            };
            let (reader, writer) = opened.map_err(|error| name.explain(error))?;
            Ok(weft_stream::new(name, reader, writer))
        })
    }
}

/// Makes a stream that reads and writes through `file`, and never closes it. It takes only the
/// bytes that a read needs and passes each write straight on, so you can use `file` between calls.
/// Freeing the stream does not touch `file`. `flags`: WEFT_CODEC_REPLACE or _SKIP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_from_file(
    file: *mut FILE,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_stream,
) -> weft_status {
    // SAFETY: the header's rules for names and out-parameters.
    unsafe {
        create(out, || {
            if file.is_null() {
                return Err(null("file"));
            }
            let options = Options::new(codec, flags)?;
            let file = Shared::new(Stdio::new(file))?;
            let (reader, writer) = (options.reader(file.clone())?, options.writer(file, &[])?);
            Ok(weft_stream::new(Name::None, Some(reader), Some(writer)))
        })
    }
}

/// As weft_stream_from_file, on C's `stdin`, `stdout` or `stderr`. `which` is WEFT_STREAM_STDIN,
/// WEFT_STREAM_STDOUT or WEFT_STREAM_STDERR. On Windows this puts that file in binary mode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_standard(
    which: u32,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_stream,
) -> weft_status {
    // SAFETY: the header's rules for names and out-parameters.
    unsafe {
        create(out, || {
            let (name, file) = match which {
                WEFT_STREAM_STDIN => ("standard input", Standard::Input),
                WEFT_STREAM_STDOUT => ("standard output", Standard::Output),
                WEFT_STREAM_STDERR => ("standard error", Standard::Error),
                _ => return Err(error!(Argument, "unknown standard stream {which}")),
            };
            let options = Options::new(codec, flags)?;
            let (name, file) = (Name::Standard(name), Shared::new(Stdio::standard(file))?);
            Ok(match which {
                WEFT_STREAM_STDIN => weft_stream::new(name, Some(options.reader(file)?), None),
                _ => weft_stream::new(name, None, Some(options.writer(file, &[])?)),
            })
        })
    }
}

/// Makes a stream that reads a string's UTF-8. `flags`: WEFT_CODEC_REPLACE or _SKIP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_reader(
    string: *const weft_string,
    flags: u32,
    out: *mut *mut weft_stream,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create(out, || {
            let source = StringSource { string: retain(string)?, offset: 0 };
            let reader = Options::new(ptr::null(), flags)?.reader(source)?;
            Ok(weft_stream::new(Name::None, Some(reader), None))
        })
    }
}

/// Makes a stream that reads a binary from the first byte still held. Like a pointer, it sees what
/// is appended or changed later, ends at an object, and gives WEFT_ERR_RANGE once a byte that it
/// has yet to take is trimmed. `flags`: WEFT_CODEC_REPLACE or _SKIP, WEFT_STREAM_FOLLOW.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_reader(
    binary: *mut weft_binary,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_stream,
) -> weft_status {
    // SAFETY: the header's rules for handles, names and out-parameters.
    unsafe {
        create(out, || {
            let binary = retain(binary)?;
            let options = Options::new(codec, flags & !WEFT_STREAM_FOLLOW)?;
            let (position, follows) = (binary.read()?.start(), flags & WEFT_STREAM_FOLLOW != 0);
            let reader = options.reader(BinarySource { binary, position, follows })?;
            Ok(weft_stream::new(Name::None, Some(reader), None))
        })
    }
}

/// Makes a stream that appends each write to a binary at once. A write while the binary is frozen
/// is WEFT_ERR_FROZEN, and does not stick. `flags`: WEFT_CODEC_REPLACE or _SKIP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_writer(
    binary: *mut weft_binary,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_stream,
) -> weft_status {
    // SAFETY: the header's rules for handles, names and out-parameters.
    unsafe {
        create(out, || {
            let binary = retain(binary)?;
            let writer =
                Options::new(codec, flags)?.writer(binary.clone(), binary.read()?.view())?;
            Ok(weft_stream::new(Name::None, None, Some(writer)))
        })
    }
}

/// Flushes a stream and lets go of its file, object or callbacks. It reports any write that failed,
/// now or earlier, and closes all the same; only WEFT_NEED_MORE leaves the stream open. Closing
/// again does nothing. The handle must still be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_close(stream: *mut weft_stream) -> weft_status {
    guard(|| {
        let mut ends = None;
        // SAFETY: the header's rules for handles.
        let closed = unsafe {
            using(stream, |stream| {
                let closed = stream.writer.as_mut().map_or(Ok(()), Writer::close);
                if closed != Err(Error::NEED_MORE) {
                    ends = Some(stream.take_ends());
                }
                closed
            })
        };
        // The `release` callback finds the stream closed, and may free it.
        preserving_report(|| drop(ends));
        closed
    })
}

/// Frees a stream. One over a path or callbacks is flushed first if it is still open, but only
/// weft_stream_close can report a failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_free(stream: *mut weft_stream) {
    or_default(|| {
        if !stream.is_null() {
            // SAFETY: the header's rules for handles.
            unsafe { free(stream) };
        }
        Ok(())
    });
}

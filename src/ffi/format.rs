//! Formatting, as printf: %[position$][flags][width][.precision][length]letter, with the letters
//! d i u o x X b B f F e E g G a A s c and %. Numbers come out as glibc prints them in the C
//! locale, and integers have 64 bits. %s takes text, bytes or a number, and counts characters.
//! Besides C's flags, `,` groups thousands, and `=` makes %s and %c count a terminal's columns.
//! The lengths hh, h, w8, w16 and w32 narrow an integer: %w32x of -1 has eight digits.
//! A bad specifier is WEFT_ERR_SYNTAX, a value of the wrong kind WEFT_ERR_TYPE, and a missing one
//! WEFT_ERR_ARGUMENT. Extra values are ignored.

use super::args::{array, array_mut, buffer_too_small, optional, overlaps};
use super::binary::weft_binary;
use super::guard::guard;
use super::handle::borrow;
use super::status::weft_status;
use super::string::{create_string, weft_string};
use super::values::{any_overlaps, weft_slice, weft_value};
use crate::error::{Error, Result};
use crate::os::write_stdout;
use crate::{format, sink, utf8};
use std::ffi::c_char;

/// # Safety
/// The header's rules for slices.
#[inline(always)]
unsafe fn inputs<'a>(
    format: weft_slice,
    args: *const weft_value,
    count: usize,
) -> Result<(&'a [u8], &'a [weft_value])> {
    // SAFETY: the caller's contract.
    unsafe { Ok((format.bytes("format")?, array(args, count, "args")?)) }
}

/// Formats into a new string. WEFT_ERR_ENCODING if the result is not UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_format(
    format: weft_slice,
    args: *const weft_value,
    count: usize,
    out: *mut *mut weft_string,
) -> weft_status {
    const USUAL_LEN: usize = 120;
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create_string(out, USUAL_LEN, |text| {
            let (format, args) = inputs(format, args, count)?;
            format::write(format, args, text)
        })
    }
}

/// Formats into your buffer without allocating. As with snprintf, the text ends in a NUL unless
/// `capacity` is 0, and `*len` leaves the NUL out. Text that does not fit is cut between
/// characters, with WEFT_ERR_BUFFER and its whole length in `*len`. Any other error leaves an
/// empty C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_format_into(
    format: weft_slice,
    args: *const weft_value,
    count: usize,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    guard(
        #[inline(always)]
        || {
            // SAFETY: the header's rules for buffers and out-parameters.
            let (mut len, buffer) =
                unsafe { (optional(len, 0), array_mut(buffer.cast::<u8>(), capacity, "buffer")?) };
            // SAFETY: the header's rules for slices.
            let written = match unsafe { inputs(format, args, count) } {
                Ok((format, args)) => format::write_into(format, args, buffer),
                Err(error) => Err(error),
            };
            let Ok(needed) = written else { return Err(end_early(buffer, written)) };
            len.set(needed);
            let Some(end) = buffer.get_mut(needed) else { return Err(end_early(buffer, written)) };
            *end = 0;
            Ok(())
        },
    )
}

/// Leaves a C string in the buffer of a format that has failed, or is too long for it.
#[cold]
fn end_early(buffer: &mut [u8], written: Result<usize>) -> Error {
    if let Some(last) = buffer.len().checked_sub(1) {
        buffer[if written.is_ok() { utf8::floor_boundary(buffer, last) } else { 0 }] = 0;
    }
    written.map_or_else(
        |error| error,
        |needed| buffer_too_small(needed.saturating_add(1), buffer.len()),
    )
}

/// Formats onto the end of a binary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_format(
    binary: *mut weft_binary,
    format: weft_slice,
    args: *const weft_value,
    count: usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and slices.
        let (binary, (format, args)) = unsafe { (borrow(binary)?, inputs(format, args, count)?) };
        binary.append_with(
            |storage| overlaps(format, storage) || any_overlaps(args, storage),
            |bytes| format::write(format, args, bytes),
        )
    })
}

/// Formats to C's `stdout` in one write, so the text keeps its place among your own output.
/// Nothing is written unless the whole format succeeds. WEFT_ERR_IO if `stdout` refuses it; what
/// `stdout` buffers can still fail at its flush.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_format_stdout(
    format: weft_slice,
    args: *const weft_value,
    count: usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for slices.
        let (format, args) = unsafe { inputs(format, args, count) }?;
        let mut buffer = [0; 512];
        let needed = format::write_into(format, args, &mut buffer)?;
        match buffer.get(..needed) {
            Some(text) => write_stdout(text),
            None => write_stdout(&sink::collect(|text| format::write(format, args, text))?),
        }
    })
}

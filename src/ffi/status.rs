//! Statuses, errors and the version.

use crate::error;
use std::ffi::c_char;

/// The outcome of a call: WEFT_OK, a positive outcome that is no error, or a negative WEFT_ERR_.
pub type weft_status = i32;

/// Success.
pub const WEFT_OK: weft_status = 0;
/// Not found, or no more. Not an error.
pub const WEFT_NONE: weft_status = 1;
/// The data has not all arrived: append, then call again. Not an error.
pub const WEFT_NEED_MORE: weft_status = 2;
/// A NULL pointer, an unknown flag, option or name, or the wrong number of values.
pub const WEFT_ERR_ARGUMENT: weft_status = -1;
/// A malformed format, layout, pattern or template.
pub const WEFT_ERR_SYNTAX: weft_status = -2;
/// A value or object of the wrong kind.
pub const WEFT_ERR_TYPE: weft_status = -3;
/// A value of the right kind that makes no sense here.
pub const WEFT_ERR_VALUE: weft_status = -4;
/// A number, index or position out of range.
pub const WEFT_ERR_RANGE: weft_status = -5;
/// Bytes that do not decode, or a character that the codec lacks.
pub const WEFT_ERR_ENCODING: weft_status = -6;
/// A change to a frozen or constant binary.
pub const WEFT_ERR_FROZEN: weft_status = -7;
/// The data ends too soon, and no more will come.
pub const WEFT_ERR_TRUNCATED: weft_status = -8;
/// The caller's buffer is too small.
pub const WEFT_ERR_BUFFER: weft_status = -9;
/// Past one of the limits: see weft_set_limit.
pub const WEFT_ERR_LIMIT: weft_status = -10;
/// Out of memory.
pub const WEFT_ERR_MEMORY: weft_status = -11;
/// The system refused an open, a read or a write.
pub const WEFT_ERR_IO: weft_status = -12;
/// The host's callback failed.
pub const WEFT_ERR_CALLBACK: weft_status = -13;
/// A bug in weft, caught before it could harm the host.
pub const WEFT_ERR_INTERNAL: weft_status = -14;
/// A callback used the handle that is calling it.
pub const WEFT_ERR_BUSY: weft_status = -15;
/// The poll callback stopped the call: see weft_set_poll.
pub const WEFT_ERR_STOPPED: weft_status = -16;

/// Returns the message of this thread's last failed call, in UTF-8: the cause, the place and the
/// value. It holds until the thread's next failing call, and is empty before the first.
#[unsafe(no_mangle)]
pub extern "C" fn weft_last_error() -> *const c_char {
    error::last_message().cast()
}

/// Returns the byte offset that weft_last_error speaks of, in the format, layout, pattern or data
/// at fault. SIZE_MAX if the error has no place.
#[unsafe(no_mangle)]
pub extern "C" fn weft_last_error_offset() -> usize {
    error::last_offset().unwrap_or(usize::MAX)
}

/// Returns the name of a status, such as "WEFT_ERR_RANGE", or "unknown". It lives for ever.
#[unsafe(no_mangle)]
pub extern "C" fn weft_status_name(status: weft_status) -> *const c_char {
    match status {
        WEFT_OK => c"WEFT_OK",
        WEFT_NONE => c"WEFT_NONE",
        WEFT_NEED_MORE => c"WEFT_NEED_MORE",
        WEFT_ERR_ARGUMENT => c"WEFT_ERR_ARGUMENT",
        WEFT_ERR_SYNTAX => c"WEFT_ERR_SYNTAX",
        WEFT_ERR_TYPE => c"WEFT_ERR_TYPE",
        WEFT_ERR_VALUE => c"WEFT_ERR_VALUE",
        WEFT_ERR_RANGE => c"WEFT_ERR_RANGE",
        WEFT_ERR_ENCODING => c"WEFT_ERR_ENCODING",
        WEFT_ERR_FROZEN => c"WEFT_ERR_FROZEN",
        WEFT_ERR_TRUNCATED => c"WEFT_ERR_TRUNCATED",
        WEFT_ERR_BUFFER => c"WEFT_ERR_BUFFER",
        WEFT_ERR_LIMIT => c"WEFT_ERR_LIMIT",
        WEFT_ERR_MEMORY => c"WEFT_ERR_MEMORY",
        WEFT_ERR_IO => c"WEFT_ERR_IO",
        WEFT_ERR_CALLBACK => c"WEFT_ERR_CALLBACK",
        WEFT_ERR_INTERNAL => c"WEFT_ERR_INTERNAL",
        WEFT_ERR_BUSY => c"WEFT_ERR_BUSY",
        WEFT_ERR_STOPPED => c"WEFT_ERR_STOPPED",
        _ => c"unknown",
    }
    .as_ptr()
}

/// Returns the version of the library that is running, such as "1.2.3". It lives for ever.
#[unsafe(no_mangle)]
pub extern "C" fn weft_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Returns the running library's WEFT_VERSION_NUMBER.
#[unsafe(no_mangle)]
pub extern "C" fn weft_version_number() -> u32 {
    const fn part(digits: &str) -> u32 {
        match u32::from_str_radix(digits, 10) {
            Ok(number) => number,
            Err(_) => panic!("Cargo's version parts are numbers"),
        }
    }
    const {
        part(env!("CARGO_PKG_VERSION_MAJOR")) * 1_000_000
            + part(env!("CARGO_PKG_VERSION_MINOR")) * 1_000
            + part(env!("CARGO_PKG_VERSION_PATCH"))
    }
}

//! Limits on what input may ask for.

use super::args::required;
use super::guard::guard;
use super::status::weft_status;
use crate::error::{Result, error};
use crate::limits::{self, Limit};

/// The bytes that a count, width or repeat may ask for: 1 GiB at first.
pub const WEFT_LIMIT_RESULT_SIZE: u32 = 0;
/// The bytes in one line read from a stream: 128 MiB at first.
pub const WEFT_LIMIT_LINE_LENGTH: u32 = 1;
/// The bytes in a pattern, and in its compiled form: 32 MiB at first.
pub const WEFT_LIMIT_REGEX_SIZE: u32 = 2;
/// How deep a pattern's groups and classes nest: 50 at first. Each level takes up to 4 KiB of
/// stack to compile.
pub const WEFT_LIMIT_REGEX_NESTING: u32 = 3;
/// The backtracking steps that a search may take for each 32 KiB of subject: ten million at first.
pub const WEFT_LIMIT_REGEX_BACKTRACK: u32 = 4;

/// Sets a WEFT_LIMIT_ for the whole process, from any thread. A regex keeps the limits that it
/// was compiled under.
#[unsafe(no_mangle)]
pub extern "C" fn weft_set_limit(which: u32, value: usize) -> weft_status {
    guard(|| limit(which).map(|limit| limit.set(value)))
}

/// Sets a WEFT_LIMIT_ for this thread alone. It stands in place of the process's, higher or lower.
#[unsafe(no_mangle)]
pub extern "C" fn weft_set_thread_limit(which: u32, value: usize) -> weft_status {
    guard(|| limit(which).map(|limit| limit.set_for_thread(value)))
}

/// Puts this thread back under the process's limits.
#[unsafe(no_mangle)]
pub extern "C" fn weft_clear_thread_limits() {
    limits::clear_for_thread();
}

/// Gives the value of a WEFT_LIMIT_ that holds for this thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_get_limit(which: u32, value: *mut usize) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for out-parameters.
        unsafe { required(value, "value", 0) }?.set(limit(which)?.get());
        Ok(())
    })
}

fn limit(which: u32) -> Result<&'static Limit> {
    match which {
        WEFT_LIMIT_RESULT_SIZE => Ok(&limits::RESULT_SIZE),
        WEFT_LIMIT_LINE_LENGTH => Ok(&limits::LINE_LENGTH),
        WEFT_LIMIT_REGEX_SIZE => Ok(&limits::REGEX_SIZE),
        WEFT_LIMIT_REGEX_NESTING => Ok(&limits::REGEX_NESTING),
        WEFT_LIMIT_REGEX_BACKTRACK => Ok(&limits::REGEX_BACKTRACK),
        _ => Err(error!(Argument, "unknown limit {which}")),
    }
}

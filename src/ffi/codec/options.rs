//! Labels and flags.

use crate::codec::{Codec, Policy};
use crate::error::{Result, error};
use crate::ffi::args::{c_name, known_flags};
use std::ffi::c_char;

/// Decodes bad bytes as U+FFFD, and encodes a character that the codec lacks as `?`.
pub const WEFT_CODEC_REPLACE: u32 = 1;
/// Leaves both out. It goes wherever WEFT_CODEC_REPLACE does, but not together with it.
pub const WEFT_CODEC_SKIP: u32 = 64;
/// With WEFT_ERR_ENCODING, still gives the conversion of all that comes before the error's offset.
pub const WEFT_CODEC_PARTIAL: u32 = 128;

/// The codec that `label` names; `None` for NULL.
///
/// # Safety
/// `label` is NULL or NUL-terminated.
#[inline(always)]
pub unsafe fn named_codec(label: *const c_char) -> Result<Option<Codec>> {
    // SAFETY: the caller's contract.
    match unsafe { c_name(label) } {
        Some(label) => Codec::from_label(label.to_bytes()).map(Some),
        None => Ok(None),
    }
}

/// Refuses any flags but the two that choose a policy.
#[inline]
pub fn policy(flags: u32) -> Result<Policy> {
    let has = known_flags(flags, WEFT_CODEC_REPLACE | WEFT_CODEC_SKIP)?;
    match (has(WEFT_CODEC_REPLACE), has(WEFT_CODEC_SKIP)) {
        (false, false) => Ok(Policy::Refuse),
        (true, false) => Ok(Policy::Replace),
        (false, true) => Ok(Policy::Skip),
        (true, true) => Err(error!(
            Argument,
            "the flags WEFT_CODEC_REPLACE and WEFT_CODEC_SKIP exclude each other"
        )),
    }
}

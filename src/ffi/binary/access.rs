//! Getting and setting a binary's bytes by index.

use super::weft_binary;
use crate::ffi::args::{overlaps, required};
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{Changeable, borrow};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::sink::{self, Sink};

/// Returns the bytes, in O(1). They hold until the binary next changes: until a call appends to it,
/// packs into it or trims it, or tries to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_view(binary: *const weft_binary) -> weft_slice {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(binary) }?.read()?.view().into()))
}

/// Returns the number of bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_len(binary: *const weft_binary) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { weft_binary_view(binary) }.len
}

/// Returns whether the length is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_is_empty(binary: *const weft_binary) -> bool {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(binary) }?.read()?.view().is_empty()))
}

/// Gives the byte at `index`, which counts from the first byte held or, if negative, from the end.
/// WEFT_ERR_RANGE if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_at(
    binary: *const weft_binary,
    index: isize,
    byte: *mut u8,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and out-parameters.
        let (mut byte, binary) = unsafe { (required(byte, "byte", 0)?, borrow(binary)?.read()?) };
        byte.set(binary.view()[binary.exact_range(index, 1)?.start]);
        Ok(())
    })
}

/// Returns up to `count` bytes from `start`, which counts as an index does and is clamped. They
/// hold until the binary next changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_mid(
    binary: *const weft_binary,
    start: isize,
    count: usize,
) -> weft_slice {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(binary) }?.read()?.clamped_range(start, count).into()))
}

/// Sets the byte at `index`. WEFT_ERR_RANGE if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_set(
    binary: *mut weft_binary,
    index: isize,
    byte: u8,
) -> weft_status {
    // SAFETY: the header's rules for handles.
    guard(|| unsafe { borrow(binary) }?.change()?.overwrite(index, &[byte]))
}

/// Overwrites the bytes from `start` on with `bytes`. WEFT_ERR_RANGE unless they all fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_set_range(
    binary: *mut weft_binary,
    start: isize,
    bytes: weft_slice,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and slices.
        let (mut binary, bytes) = unsafe { (borrow(binary)?.change()?, bytes.bytes("bytes")?) };
        if overlaps(bytes, &binary.memory()) {
            binary.overwrite(start, &sink::collect(|copy| copy.put(bytes))?)
        } else {
            binary.overwrite(start, bytes)
        }
    })
}

//! Reading bytes at a pointer.

use super::pointer::weft_pointer;
use crate::ffi::args::required;
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, borrow};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;

/// Gives the number of bytes that can be read at the pointer: 0 if it is past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_remaining(
    pointer: *const weft_pointer,
    bytes: *mut usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and out-parameters.
        let (mut bytes, pointer) = unsafe { (required(bytes, "bytes", 0)?, borrow(pointer)?) };
        bytes.set(pointer.binary.read()?.readable(pointer.position.get())?.bytes.len());
        Ok(())
    })
}

/// # Safety
/// The header's rules for handles and out-parameters.
#[inline]
unsafe fn read(
    pointer: *const weft_pointer,
    count: usize,
    bytes: *mut weft_slice,
    moves: bool,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let (mut bytes, pointer) =
            unsafe { (required(bytes, "bytes", weft_slice::default())?, borrow(pointer)?) };
        // SAFETY: no callback runs here.
        let (binary, position) = (unsafe { pointer.binary.glance() }?, pointer.position.get());
        let readable = binary.readable(position)?;
        let count = if count == usize::MAX { readable.bytes.len() } else { count };
        bytes.set(readable.first(count)?.into());
        if moves {
            pointer.position.set(position.after(count));
        }
        Ok(())
    })
}

/// Gives the next `count` bytes without copying them, and moves past them. They hold until the
/// binary next changes. WEFT_ALL takes what is there. If the bytes have not all arrived, or the
/// pointer is past the end, it stays with WEFT_NEED_MORE: or with WEFT_ERR_TRUNCATED if none will
/// come, as the binary is frozen or an object is in the way. Bound a count that comes from the data
/// first: all ones there is WEFT_ALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_read(
    pointer: *mut weft_pointer,
    count: usize,
    bytes: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { read(pointer, count, bytes, true) }
}

/// As weft_pointer_read, without moving.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_peek(
    pointer: *const weft_pointer,
    count: usize,
    bytes: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { read(pointer, count, bytes, false) }
}

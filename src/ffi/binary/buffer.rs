//! Making a binary, appending to it and trimming it.

use super::pointer::weft_pointer;
use super::{create_binary, weft_binary};
use crate::binary::{Binary, Position};
use crate::error::{Result, error};
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{Changeable, borrow, create, release, retain};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::limits::RESULT_SIZE;
use crate::sink::{self, Sink};

/// Makes a binary from a copy of `contents`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_new(
    contents: weft_slice,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { create_binary(out, |bytes| bytes.put(contents.bytes("contents")?)) }
}

/// Makes a binary from a copy of `contents` that never changes: it counts as frozen, and can be
/// neither unfrozen nor trimmed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_new_constant(
    contents: weft_slice,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create(out, || {
            let bytes = sink::collect(|bytes| bytes.put(contents.bytes("contents")?))?;
            Ok(weft_binary::new(Binary::constant(bytes)))
        })
    }
}

/// Makes a binary of `len` zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_alloc(len: usize, out: *mut *mut weft_binary) -> weft_status {
    // SAFETY: the header's rules for out-parameters.
    unsafe { create_binary(out, |bytes| bytes.fill(0, RESULT_SIZE.check("the length", len)?)) }
}

/// Frees a binary. Its objects are destroyed, oldest first, once its pointers, iterators and
/// streams are freed too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_free(binary: *mut weft_binary) {
    // SAFETY: the header's rules for handles.
    unsafe { release(binary) }
}

/// Appends a copy of `bytes`, after any objects, in amortised O(1) a byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_append(
    binary: *mut weft_binary,
    bytes: weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    guard(|| unsafe { borrow(binary)?.append(bytes.bytes("bytes")?) })
}

/// Appends the bytes of `other`, with their marks. WEFT_ERR_VALUE if it is the same binary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_append_binary(
    binary: *mut weft_binary,
    other: *const weft_binary,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles.
        let (binary, other) = unsafe { (borrow(binary)?, borrow(other)?) };
        if std::ptr::eq(binary, other) {
            return Err(error!(Value, "a binary cannot be appended to itself"));
        }
        binary.change()?.append_binary(&*other.read()?)
    })
}

/// Drops the bytes, marks and objects before `up_to`, in amortised O(1) each, and gives back memory
/// that is no longer needed. Later pointers keep their places. A frozen binary can be trimmed. A
/// place that is already trimmed does nothing, and one past the end drops all that has arrived.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_trim(
    binary: *mut weft_binary,
    up_to: *const weft_pointer,
) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { trim_to(binary, |handle| borrow(up_to)?.position_in(handle)) }
}

/// Drops all the bytes and objects, as a trim to the end does, so that the binary can be filled
/// again. Pointers' indexes go on counting, and a mark at the very end stays for what comes next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_clear(binary: *mut weft_binary) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { trim_to(binary, |handle| Ok(handle.read()?.end())) }
}

/// # Safety
/// The header's rules for handles.
#[inline(always)]
unsafe fn trim_to(
    binary: *mut weft_binary,
    up_to: impl FnOnce(&weft_binary) -> Result<Position>,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let handle = unsafe { borrow(binary) }?;
        let (up_to, mut state) = (up_to(handle)?, handle.change()?);
        state.trim(up_to)?;
        if !state.has_trimmed_object() {
            return Ok(());
        }
        drop(state);
        // SAFETY: the caller's contract.
        unsafe { retain(binary) }?.drop_trimmed_objects()
    })
}

/// Says that no more will come: short data is then WEFT_ERR_TRUNCATED, not WEFT_NEED_MORE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_freeze(binary: *mut weft_binary) -> weft_status {
    // SAFETY: the header's rules for handles.
    guard(|| unsafe { borrow(binary) }?.change().map(|mut binary| binary.freeze()))
}

/// Lets a binary change again, unless it is constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_unfreeze(binary: *mut weft_binary) -> weft_status {
    // SAFETY: the header's rules for handles.
    guard(|| unsafe { borrow(binary) }?.change()?.unfreeze())
}

/// Returns whether the binary is frozen or constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_is_frozen(binary: *const weft_binary) -> bool {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(binary) }?.read()?.is_frozen()))
}

//! Calls so short that the guard would be much of their cost try a shortcut before it.
//!
//! A shortcut cannot panic. It gives the status, or `None` with nothing changed.

use super::pointer::weft_pointer;
use super::weft_binary;
use crate::ffi::args::{is_array, overlaps};
use crate::ffi::handle::Changeable;
use crate::ffi::status::{WEFT_NONE, WEFT_OK, weft_status};
use crate::ffi::values::weft_slice;
use std::slice;

/// Keeps the general form out of line, so that the shortcut saves no registers for it.
#[inline(always)]
pub fn or_else(
    shortcut: Option<weft_status>,
    general: impl FnOnce() -> weft_status,
) -> weft_status {
    #[inline(never)]
    fn out_of_line(general: impl FnOnce() -> weft_status) -> weft_status {
        general()
    }
    shortcut.unwrap_or_else(|| out_of_line(general))
}

/// # Safety
/// The header's rules for slices.
#[inline(always)]
unsafe fn bytes_of<'a>(input: weft_slice) -> Option<&'a [u8]> {
    let is_valid = is_array(input.ptr, input.len);
    // SAFETY: the caller's contract.
    is_valid.then(|| unsafe { slice::from_raw_parts(input.ptr.cast(), input.len) })
}

/// # Safety
/// The header's rules for handles and slices.
#[inline(always)]
pub unsafe fn append(binary: *mut weft_binary, bytes: weft_slice) -> Option<weft_status> {
    // SAFETY: the caller's contract.
    let (binary, bytes) = unsafe { (binary.as_ref()?, bytes_of(bytes)?) };
    let mut binary = binary.state().try_borrow_mut().ok()?;
    if overlaps(bytes, &binary.memory()) {
        None
    } else {
        binary.quick_append(bytes).map(|()| WEFT_OK)
    }
}

/// # Safety
/// The header's rules for handles and slices.
#[inline(always)]
pub unsafe fn find(pointer: *mut weft_pointer, needle: weft_slice) -> Option<weft_status> {
    // SAFETY: the caller's contract.
    let (pointer, needle) = unsafe { (pointer.as_ref()?, bytes_of(needle)?) };
    let binary = pointer.binary.state().try_borrow().ok()?;
    let (position, found) = binary.quick_find(pointer.position.get(), needle)?;
    pointer.position.set(position);
    Some(if found { WEFT_OK } else { WEFT_NONE })
}

/// # Safety
/// The header's rules for handles.
#[inline(always)]
pub unsafe fn advance(pointer: *mut weft_pointer, bytes: u64) -> Option<weft_status> {
    // SAFETY: the caller's contract.
    let pointer = unsafe { pointer.as_ref() }?;
    let (binary, position) = (pointer.binary.state().try_borrow().ok()?, pointer.position.get());
    let passed = binary.quick_bytes(position)?.get(..usize::try_from(bytes).ok()?)?;
    pointer.position.set(position.after(passed.len()));
    Some(WEFT_OK)
}

/// # Safety
/// The header's rules for handles.
#[inline(always)]
pub unsafe fn trim(binary: *mut weft_binary, up_to: *const weft_pointer) -> Option<weft_status> {
    // SAFETY: the caller's contract.
    let up_to = unsafe { up_to.as_ref() }.filter(|up_to| up_to.binary.as_ptr() == binary)?;
    up_to.binary.state().try_borrow_mut().ok()?.quick_trim(up_to.position.get())?;
    Some(WEFT_OK)
}

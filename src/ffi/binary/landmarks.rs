//! Marks and the host's objects.

use super::object::{Object, weft_destructor};
use super::pointer::{travel, weft_pointer};
use super::weft_binary;
use crate::binary::Binary;
use crate::error::{Error, error};
use crate::ffi::args::{optional, required};
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, borrow};
use crate::ffi::status::weft_status;
use std::ffi::c_void;
use std::ptr;

/// Puts a mark at the end, where it points to whatever is appended next. A place has one mark or
/// none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_append_mark(binary: *mut weft_binary) -> weft_status {
    // SAFETY: the header's rules for handles.
    guard(|| unsafe { borrow(binary) }?.change()?.append_mark())
}

/// WEFT_OK if there is a mark at the pointer, else WEFT_NONE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_at_mark(pointer: *const weft_pointer) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles.
        let pointer = unsafe { borrow(pointer) }?;
        let found = pointer.binary.read()?.at_mark(pointer.position.get())?;
        if found { Ok(()) } else { Err(Error::NONE) }
    })
}

/// Moves to the next mark in O(log n), or stays if it is at one. If the end or an object comes
/// first it stops there, with WEFT_NONE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_next_mark(pointer: *mut weft_pointer) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { travel(pointer, Binary::next_mark) }
}

/// Puts `object`, which may be NULL, at the end, under a type `tag` of your choice. `destructor`,
/// unless NULL, runs exactly once: after the trim that drops the object, or when the binary goes.
/// If this call fails it never runs, and the object is still yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_append_object(
    binary: *mut weft_binary,
    object: *mut c_void,
    tag: u32,
    destructor: weft_destructor,
) -> weft_status {
    let make = || Object { value: object, tag, destructor };
    // SAFETY: the header's rules for handles.
    guard(|| unsafe { borrow(binary) }?.change()?.append_object(make))
}

/// WEFT_OK if the pointer is at an object of the type `tag`, or of any with WEFT_OBJECT_ANY, else
/// WEFT_NONE. `actual_tag`, unless NULL, gets the tag of whatever object is there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_at_object(
    pointer: *const weft_pointer,
    tag: u32,
    actual_tag: *mut u32,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and out-parameters.
        let (mut actual_tag, pointer) = unsafe { (optional(actual_tag, 0), borrow(pointer)?) };
        let binary = pointer.binary.read()?;
        let object = binary.object(pointer.position.get())?;
        actual_tag.set(object.tag);
        if object.is_a(tag) { Ok(()) } else { Err(Error::NONE) }
    })
}

/// Gives the object at the pointer, which the binary still owns. WEFT_ERR_VALUE if there is none,
/// and WEFT_ERR_TYPE unless `tag` is its own or WEFT_OBJECT_ANY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_retrieve_object(
    pointer: *const weft_pointer,
    tag: u32,
    object: *mut *mut c_void,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and out-parameters.
        let (mut out, pointer) =
            unsafe { (required(object, "object", ptr::null_mut())?, borrow(pointer)?) };
        let (binary, position) = (pointer.binary.read()?, pointer.position.get());
        let object = binary.required_object(position)?;
        if !object.is_a(tag) {
            let (index, actual) = (position.index(), object.tag);
            return Err(error!(
                Type,
                "the object at index {index} has the tag {actual}, not {tag}"
            ));
        }
        out.set(object.value);
        Ok(())
    })
}

/// Moves to the next object in O(log n), or stays if it is at one. If there is none it stops at the
/// end, with WEFT_NONE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_next_object(pointer: *mut weft_pointer) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { travel(pointer, Binary::next_object) }
}

/// Moves past the one object at the pointer. WEFT_ERR_VALUE if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_skip_object(pointer: *mut weft_pointer) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { travel(pointer, |binary, from| Ok((binary.skip_object(from)?, true))) }
}

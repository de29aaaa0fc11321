//! New binaries made from others.

use super::object::Object;
use super::pointer::weft_pointer;
use super::{create_binary, weft_binary};
use crate::binary::{Binary, Sides};
use crate::error::Result;
use crate::ffi::args::{array, known_flags};
use crate::ffi::handle::{Changeable, borrow, create};
use crate::ffi::status::weft_status;
use crate::ffi::values::{weft_slice, weft_value};
use crate::format;
use crate::sink::Sink;

/// Strip only the left side.
pub const WEFT_BINARY_LEFT: u32 = 4;
/// Strip only the right side.
pub const WEFT_BINARY_RIGHT: u32 = 8;

/// # Safety
/// The header's rules for handles and out-parameters.
unsafe fn derive(
    binary: *const weft_binary,
    out: *mut *mut weft_binary,
    make: impl FnOnce(&Binary<Object>) -> Result<Binary<Object>>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe { create(out, || make(&*borrow(binary)?.read()?).map(weft_binary::new)) }
}

/// Makes a copy of the bytes and their marks. Like every new binary below, it is not frozen, has no
/// objects, and counts its indexes from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_copy(
    binary: *const weft_binary,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { derive(binary, out, Binary::copy) }
}

/// Makes a binary of the bytes and marks of `binary`, then those of `other`, which may be the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_concat(
    binary: *const weft_binary,
    other: *const weft_binary,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { derive(binary, out, |binary| binary.concat(&*borrow(other)?.read()?)) }
}

/// Makes a binary of `values`, each as `%s` prints it, with `separator` between them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_join(
    separator: weft_slice,
    values: *const weft_value,
    count: usize,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create_binary(out, |bytes| {
            let (separator, values) =
                (separator.bytes("separator")?, array(values, count, "values")?);
            bytes.make_room(format::joined_len(separator, values)?)?;
            format::join(separator, values, bytes)
        })
    }
}

/// Makes a copy, marks included, with ASCII letters in upper case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_upper(
    binary: *const weft_binary,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { derive(binary, out, |binary| binary.mapped(<[u8]>::make_ascii_uppercase)) }
}

/// Makes a copy, marks included, with ASCII letters in lower case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_lower(
    binary: *const weft_binary,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { derive(binary, out, |binary| binary.mapped(<[u8]>::make_ascii_lowercase)) }
}

/// Makes a copy without the bytes of `set` at its ends, or without ASCII white space if `set` is
/// empty. The bytes that stay keep their marks. `flags`: WEFT_BINARY_LEFT or WEFT_BINARY_RIGHT for
/// one side alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_strip(
    binary: *const weft_binary,
    set: weft_slice,
    flags: u32,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        derive(binary, out, |binary| {
            let has = known_flags(flags, WEFT_BINARY_LEFT | WEFT_BINARY_RIGHT)?;
            let both = flags == 0;
            let sides = Sides {
                left: both || has(WEFT_BINARY_LEFT),
                right: both || has(WEFT_BINARY_RIGHT),
            };
            binary.strip(set.bytes("set")?, sides)
        })
    }
}

/// Makes a binary of the bytes from `pointer` up to but not including `end`, with their marks.
/// WEFT_ERR_RANGE if `end` comes first. Bytes that have not arrived are as for weft_pointer_read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_sub(
    pointer: *const weft_pointer,
    end: *const weft_pointer,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create(out, || {
            let (pointer, end) = (borrow(pointer)?, borrow(end)?);
            let end = end.position_in(&pointer.binary)?;
            pointer.binary.read()?.sub(pointer.position.get(), end).map(weft_binary::new)
        })
    }
}

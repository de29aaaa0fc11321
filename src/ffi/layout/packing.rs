//! Packing values into memory, and unpacking them from it.

use super::results::weft_values;
use super::spec::weft_layout;
use crate::ffi::args::{array, array_mut, buffer_too_small, optional};
use crate::ffi::binary::{create_binary, weft_binary};
use crate::ffi::guard::guard;
use crate::ffi::handle::borrow;
use crate::ffi::status::weft_status;
use crate::ffi::values::{any_overlaps, weft_slice, weft_value};
use crate::layout::Ending;
use std::ffi::c_void;

/// Packs values into a new binary. Too few or too many are WEFT_ERR_ARGUMENT. One that does not
/// suit its field is WEFT_ERR_TYPE, _RANGE, _VALUE or _ENCODING, with the field's offset in the spec.
/// A field that a later count names is checked against the data, or worked out if it is WEFT_NIL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_pack(
    layout: *const weft_layout,
    args: *const weft_value,
    count: usize,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create_binary(out, |bytes| borrow(layout)?.layout.pack(array(args, count, "args")?, bytes))
    }
}

/// Packs values into your buffer without allocating. After an error the buffer is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_pack_into(
    layout: *const weft_layout,
    args: *const weft_value,
    count: usize,
    buffer: *mut c_void,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles, slices, buffers and out-parameters.
        let (mut len, layout, args, buffer) = unsafe {
            (
                optional(len, 0),
                &borrow(layout)?.layout,
                array(args, count, "args")?,
                array_mut(buffer.cast(), capacity, "buffer")?,
            )
        };
        let needed = layout.pack_into(args, buffer)?;
        len.set(needed);
        if needed > capacity { Err(buffer_too_small(needed, capacity)) } else { Ok(()) }
    })
}

/// Packs values onto the end of a binary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_pack(
    binary: *mut weft_binary,
    layout: *const weft_layout,
    args: *const weft_value,
    count: usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and slices.
        let (binary, layout, args) =
            unsafe { (borrow(binary)?, &borrow(layout)?.layout, array(args, count, "args")?) };
        binary.append_with(|storage| any_overlaps(args, storage), |bytes| layout.pack(args, bytes))
    })
}

/// Unpacks the start of `data` into `out`; `*used` is where the cursor ended. Short data is
/// WEFT_ERR_TRUNCATED, or gives fewer values in Tcl's dialect. A wrong literal or count is
/// WEFT_ERR_VALUE, an integer past 64 bits WEFT_ERR_RANGE, and a length past WEFT_LIMIT_RESULT_SIZE
/// WEFT_ERR_LIMIT. An error's offset is in `data`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_unpack(
    layout: *const weft_layout,
    data: weft_slice,
    out: *mut weft_values,
    used: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    guard(|| unsafe {
        let mut used = optional(used, 0);
        used.set(weft_values::filling(out, |out| {
            out.unpack(&borrow(layout)?.layout, data.bytes("data")?, Ending::Final)
        })?);
        Ok(())
    })
}

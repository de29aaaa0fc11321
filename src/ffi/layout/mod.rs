//! Layouts and records: packing values into bytes, and back.
//!
//! Gura's dialect puts a count before its letter: ">2H 4x {sjis}8s". The letters are b B h H i I l L
//! q Q (integers; capitals are unsigned), f d, c, s and x; < > ! = @ set the byte order.
//! Tcl's puts it after: "S2 x4 a8", with the letters of Tcl 8.6's `binary`.

mod results;

mod record;

#[cfg(target_arch = "x86_64")]
mod kernels;

pub use results::weft_values;

use super::args::{array, array_mut, buffer_too_small, optional, required};
use super::binary::{create_binary, weft_binary};
use super::guard::{guard, or_default};
use super::handle::{borrow, create, handle, release};
use super::status::weft_status;
use super::values::{WEFT_NIL, any_overlaps, weft_slice, weft_value};
use crate::error::{Error, Result, error};
use crate::layout::{Dialect, Ending, Layout};
use std::ffi::{c_char, c_void};
#[cfg(target_arch = "x86_64")]
use {
    super::args::is_array,
    super::status::WEFT_OK,
    std::slice::{from_raw_parts, from_raw_parts_mut},
};

/// Gura's `pack`: little-endian at first, and a number that does not fit is an error.
pub const WEFT_DIALECT_GURA: u32 = 0;
/// Tcl's `binary`: integers wrap, and a counted numeric field takes and gives a WEFT_LIST.
pub const WEFT_DIALECT_TCL: u32 = 1;

/// A compiled pack specification. Threads may share it.
pub struct weft_layout(pub Layout, #[cfg(target_arch = "x86_64")] Option<kernels::Kernel>);
handle!(weft_layout, "layout");

impl weft_layout {
    fn new(layout: Layout) -> Result<Self> {
        #[cfg(target_arch = "x86_64")]
        return kernels::Kernel::new(&layout).map(|kernel| Self(layout, kernel));
        #[cfg(not(target_arch = "x86_64"))]
        Ok(Self(layout))
    }
}

/// One field of a layout, for a host that converts its own values.
#[repr(C)]
#[derive(Default)]
pub struct weft_field {
    /// Where the field starts in the spec.
    pub offset: usize,
    /// Its count: 1 if it has none, WEFT_ALL for `*`.
    pub count: usize,
    /// How many values it takes and gives, where a list is one. WEFT_ALL for as many as there are.
    pub value_count: usize,
    /// The kind of those values, or of the list's items. WEFT_NIL if it only moves the cursor.
    pub kind: u32,
    pub is_list: bool,
    pub letter: c_char,
}

/// Compiles `spec`, in a WEFT_DIALECT_. WEFT_ERR_SYNTAX, with the offset, if it is malformed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_new(
    spec: weft_slice,
    dialect: u32,
    out: *mut *mut weft_layout,
) -> weft_status {
    let dialect = || match dialect {
        WEFT_DIALECT_GURA => Ok(Dialect::Gura),
        WEFT_DIALECT_TCL => Ok(Dialect::Tcl),
        _ => Err(error!(Argument, "unknown dialect {dialect}")),
    };
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create(out, || Layout::new(spec.bytes("spec")?, dialect()?).and_then(weft_layout::new))
    }
}

/// Frees a layout.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_free(layout: *mut weft_layout) {
    // SAFETY: the header's rules for handles.
    unsafe { release(layout) }
}

/// Gives the number of bytes that the layout covers, or WEFT_NONE if a `*` makes that vary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_size(
    layout: *const weft_layout,
    size: *mut usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and out-parameters.
        let (mut size, layout) = unsafe { (required(size, "size", 0)?, borrow(layout)?) };
        size.set(layout.0.reach().ok_or(Error::NONE)?);
        Ok(())
    })
}

/// Returns the number of fields. Byte order marks and codecs are not fields.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_field_count(layout: *const weft_layout) -> usize {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(layout) }?.0.fields().len()))
}

/// Describes the field at `index`. WEFT_ERR_RANGE if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_field(
    layout: *const weft_layout,
    index: usize,
    field: *mut weft_field,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and out-parameters.
        let (mut out, fields) = unsafe {
            (required(field, "field", weft_field::default())?, borrow(layout)?.0.fields())
        };
        let field = fields
            .get(index)
            .ok_or_else(|| error!(Range, "there is no field {index} among {}", fields.len()))?;
        out.set(weft_field {
            offset: field.spec_offset,
            count: field.count,
            value_count: field.value_count().unwrap_or(usize::MAX),
            kind: field.kind().map_or(WEFT_NIL, |kind| kind as u32),
            is_list: field.is_list(),
            letter: field.letter as c_char,
        });
        Ok(())
    })
}

/// Packs values into a new binary. Too few or too many are WEFT_ERR_ARGUMENT. One that does not
/// suit its field is WEFT_ERR_TYPE, _RANGE, _VALUE or _ENCODING, with the field's offset in the spec.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_pack(
    layout: *const weft_layout,
    args: *const weft_value,
    count: usize,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create_binary(out, |bytes| borrow(layout)?.0.pack(array(args, count, "args")?, bytes))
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
    // SAFETY: the header's rules for handles, slices, buffers and out-parameters.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        if let Some(weft_layout(_, Some(kernel))) = layout.as_ref()
            && is_array(args, count)
            && is_array(buffer.cast::<u8>(), capacity)
            && let Some(written) = kernel
                .pack(from_raw_parts(args, count), from_raw_parts_mut(buffer.cast(), capacity))
        {
            optional(len, written);
            return WEFT_OK;
        }
        pack_into(layout, args, count, buffer, capacity, len)
    }
}

#[inline(never)]
unsafe fn pack_into(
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
                borrow(layout)?,
                array(args, count, "args")?,
                array_mut(buffer.cast(), capacity, "buffer")?,
            )
        };
        let needed = layout.0.pack_into(args, buffer)?;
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
            unsafe { (borrow(binary)?, borrow(layout)?, array(args, count, "args")?) };
        binary
            .append_with(|storage| any_overlaps(args, storage), |bytes| layout.0.pack(args, bytes))
    })
}

/// Unpacks the start of `data` into `out`; `*used` is where the cursor ended. Short data is
/// WEFT_ERR_TRUNCATED in Gura's dialect, and gives fewer values in Tcl's. An error's offset is in
/// `data`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_unpack(
    layout: *const weft_layout,
    data: weft_slice,
    out: *mut weft_values,
    used: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        if let (Some(weft_layout(_, Some(kernel))), Some(values)) = (layout.as_ref(), out.as_ref())
            && is_array(data.ptr, data.len)
            && let Some(read) = kernel.unpack(from_raw_parts(data.ptr.cast(), data.len), values)
        {
            optional(used, read);
            return WEFT_OK;
        }
        unpack(layout, data, out, used)
    }
}

#[inline(never)]
unsafe fn unpack(
    layout: *const weft_layout,
    data: weft_slice,
    out: *mut weft_values,
    used: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    guard(|| unsafe {
        let mut used = optional(used, 0);
        used.set(weft_values::filling(out, |out| {
            out.unpack(borrow(layout)?, data.bytes("data")?, Ending::Final)
        })?);
        Ok(())
    })
}

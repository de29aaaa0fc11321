//! `weft_layout`: compiling a spec, and what can be asked of it.

use crate::error::{Error, Result, error};
use crate::ffi::args::required;
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{borrow, create, handle, release};
use crate::ffi::status::weft_status;
use crate::ffi::values::{WEFT_NIL, weft_slice};
use crate::layout::{Dialect, Layout};
use crate::memory::holds;
use std::ffi::c_char;

/// Gura's `pack`: little-endian at first, and a number that does not fit is an error.
pub const WEFT_DIALECT_GURA: u32 = 0;
/// Tcl's `binary`: integers wrap, and a counted numeric field takes and gives a WEFT_LIST.
pub const WEFT_DIALECT_TCL: u32 = 1;
/// Lua 5.4's `string.pack`. Strings unpack as WEFT_BYTES.
pub const WEFT_DIALECT_LUA: u32 = 2;
/// Python 3.11's `struct`. Strings unpack as WEFT_BYTES, and `?` as the WEFT_UINT 0 or 1.
pub const WEFT_DIALECT_PYTHON: u32 = 3;
/// Named fields, bit fields, varints, lengths and terminators: big-endian at first, and nothing is
/// ever cut.
pub const WEFT_DIALECT_WIRE: u32 = 4;

/// A compiled pack specification. Threads may share it.
pub struct weft_layout {
    pub(crate) layout: Layout,
}
holds!(weft_layout: layout);
handle!(weft_layout, "layout");

/// One field of a layout, for a host that converts its own values.
#[repr(C)]
#[derive(Default)]
pub struct weft_field {
    /// Where the field starts in the spec.
    pub offset: usize,
    /// Its count: 1 if it has none, WEFT_ALL for `*` or any other size that varies.
    pub count: usize,
    /// How many values it takes and gives, where a list is one. WEFT_ALL for as many as there are.
    pub value_count: usize,
    /// The kind of those values, or of the list's items. WEFT_NIL if it has none.
    pub kind: u32,
    pub is_list: bool,
    /// 0 in the wire dialect.
    pub letter: c_char,
}

/// Compiles `spec`, in a WEFT_DIALECT_. WEFT_ERR_SYNTAX, with the offset, if it is malformed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_new(
    spec: weft_slice,
    dialect: u32,
    out: *mut *mut weft_layout,
) -> weft_status {
    let dialect = || -> Result<Dialect> {
        Ok(match dialect {
            WEFT_DIALECT_GURA => Dialect::Gura,
            WEFT_DIALECT_TCL => Dialect::Tcl,
            WEFT_DIALECT_LUA => Dialect::Lua,
            WEFT_DIALECT_PYTHON => Dialect::Python,
            WEFT_DIALECT_WIRE => Dialect::Wire,
            _ => return Err(error!(Argument, "unknown dialect {dialect}")),
        })
    };
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create(out, || Ok(weft_layout { layout: Layout::new(spec.bytes("spec")?, dialect()?)? }))
    }
}

/// Frees a layout.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_free(layout: *mut weft_layout) {
    // SAFETY: the header's rules for handles.
    unsafe { release(layout) }
}

/// Gives the number of bytes that the layout covers, or WEFT_NONE if that varies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_size(
    layout: *const weft_layout,
    size: *mut usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and out-parameters.
        let (mut size, layout) = unsafe { (required(size, "size", 0)?, &borrow(layout)?.layout) };
        size.set(layout.reach().ok_or(Error::NONE)?);
        Ok(())
    })
}

/// Returns the number of fields. Byte order marks and codecs are not fields.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_field_count(layout: *const weft_layout) -> usize {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(layout) }?.layout.fields().len()))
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
            (required(field, "field", weft_field::default())?, borrow(layout)?.layout.fields())
        };
        let field = fields
            .get(index)
            .ok_or_else(|| error!(Range, "there is no field {index} among {}", fields.len()))?;
        out.set(weft_field {
            offset: field.spec_offset,
            count: field.fixed_count().unwrap_or(usize::MAX),
            value_count: field.value_count().unwrap_or(usize::MAX),
            kind: field.kind().map_or(WEFT_NIL, |kind| kind as u32),
            is_list: field.is_list(),
            letter: field.letter as c_char,
        });
        Ok(())
    })
}

/// Returns the name of the field at `index`, which lives as long as the layout. It is empty if the
/// field has none, or there is no such field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_field_name(
    layout: *const weft_layout,
    index: usize,
) -> weft_slice {
    // SAFETY: the header's rules for handles.
    let layout = || unsafe { borrow(layout) };
    or_default(|| Ok(layout()?.layout.fields().get(index).ok_or(Error::NONE)?.name().into()))
}

/// Gives the index among the values of the field called `name`, or WEFT_NONE if no value has it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_value_index(
    layout: *const weft_layout,
    name: weft_slice,
    index: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    guard(|| unsafe {
        let mut index = required(index, "index", 0)?;
        index.set(borrow(layout)?.layout.value_index(name.bytes("name")?).ok_or(Error::NONE)?);
        Ok(())
    })
}

//! `weft_record`: arrays of C structs, to and from packed bytes.

use super::weft_layout;
use crate::error::{Result, error};
use crate::ffi::args::{array, array_mut, buffer_too_small, optional, overlaps};
use crate::ffi::guard::guard;
use crate::ffi::handle::{borrow, create, handle, release};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::layout::{Member, Record};
use crate::limits::RESULT_SIZE;
use std::ffi::c_void;

/// A fixed layout bound to a C struct. Threads may share it.
pub struct weft_record(Record);
handle!(weft_record, "record");

/// Where a value lies in a struct. Write it as WEFT_MEMBER(type, name).
#[repr(C)]
pub struct weft_member {
    pub offset: usize,
    pub size: usize,
}

/// Binds a fixed layout of numbers, `x` and `{binary}Ns` to a struct, with one member for each
/// value, of that value's size. In Tcl's dialect, `aN` is the raw bytes, and a list is an array.
/// WEFT_ERR_ARGUMENT for any other layout, and for members of the wrong size or number, that
/// overlap, or that lie outside the struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_new(
    layout: *const weft_layout,
    members: *const weft_member,
    count: usize,
    struct_size: usize,
    out: *mut *mut weft_record,
) -> weft_status {
    let convert = |&weft_member { offset, size }: &weft_member| Member { offset, size };
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create(out, || {
            Record::new(
                &borrow(layout)?.0,
                array(members, count, "members")?.iter().map(convert),
                struct_size,
            )
            .map(weft_record)
        })
    }
}

/// Frees a record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_free(record: *mut weft_record) {
    // SAFETY: the header's rules for handles.
    unsafe { release(record) }
}

/// Fills `count` structs from the start of `data`, or none with WEFT_ERR_TRUNCATED. Bytes outside
/// the members keep their values, but may be rewritten: no other thread may use them meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_unpack(
    record: *const weft_record,
    data: weft_slice,
    structs: *mut c_void,
    count: usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and slices.
        let (shuffle, data) = unsafe { (&borrow(record)?.0.unpacker, data.bytes("data")?) };
        let (needed, len) = (total(count, shuffle.source_size)?, data.len());
        let short = || error!(Truncated at len - len % shuffle.source_size, "{count} records need {needed} bytes but the data has {len}");
        let data = data.get(..needed).ok_or_else(short)?;
        // SAFETY: the header's rules for buffers.
        shuffle.run(data, unsafe {
            apart_from(data, structs, total(count, shuffle.target_size)?, "structs")
        }?);
        Ok(())
    })
}

/// Packs `count` structs into your buffer, with zeros for `x`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_pack(
    record: *const weft_record,
    structs: *const c_void,
    count: usize,
    buffer: *mut c_void,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices, buffers and out-parameters.
    guard(|| unsafe {
        let mut len = optional(len, 0);
        let shuffle = &borrow(record)?.0.packer;
        let structs = array(structs.cast(), total(count, shuffle.source_size)?, "structs")?;
        let needed = total(count, shuffle.target_size)?;
        let buffer = apart_from(structs, buffer, needed.min(capacity), "buffer")?;
        len.set(needed);
        if needed > capacity {
            return Err(buffer_too_small(needed, capacity));
        }
        shuffle.run(structs, buffer);
        Ok(())
    })
}

/// The caller holds both arrays, so only a size that no memory could have is refused.
fn total(count: usize, size: usize) -> Result<usize> {
    let total = count.checked_mul(size).filter(|&total| total <= isize::MAX as usize);
    total.ok_or_else(|| RESULT_SIZE.exceeded("the size of that many records", RESULT_SIZE.get()))
}

/// The output array. Converting in place is tempting, so an overlap is refused, not left undefined.
///
/// # Safety
/// `start` is NULL or points to `len` writable bytes.
unsafe fn apart_from<'a>(
    input: &[u8],
    start: *mut c_void,
    len: usize,
    name: &str,
) -> Result<&'a mut [u8]> {
    let start = start.cast::<u8>();
    if len > 0 && overlaps(input, &(start.cast_const()..start.wrapping_add(len).cast_const())) {
        return Err(error!(Argument, "{name} must not overlap the input"));
    }
    // SAFETY: the caller's contract.
    unsafe { array_mut(start, len, name) }
}

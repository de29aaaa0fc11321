//! `weft_record`: C structs, to and from packed bytes.

use super::spec::weft_layout;
use crate::error::{Error, Result, error};
use crate::ffi::args::{array, array_mut, buffer_too_small, null, optional, overlaps};
use crate::ffi::guard::guard;
use crate::ffi::handle::{Shared, borrow, create, handle, release, retain};
use crate::ffi::status::weft_status;
use crate::ffi::values::{weft_slice, weft_value};
use crate::layout::{Ending, Layout, Member, Record};
use crate::limits::RESULT_SIZE;
use crate::memory::holds;
use crate::value::Value;
use std::ffi::c_void;

/// A layout bound to a C struct. Threads may share it.
pub struct weft_record {
    layout: Shared<weft_layout>,
    pub(crate) record: Record,
}
holds!(weft_record: record);
handle!(weft_record, "record");

impl weft_record {
    #[inline]
    pub fn layout(&self) -> &Layout {
        &self.layout.layout
    }

    /// The size of each packed record in an array.
    fn packed_size(&self) -> Result<usize> {
        let varies = || error!(Argument, "an array of records needs a layout of fixed size");
        self.layout().reach().ok_or_else(varies)
    }
}

/// Where a value lies in a struct. Write it as WEFT_MEMBER(type, name).
#[repr(C)]
pub struct weft_member {
    pub offset: usize,
    pub size: usize,
}

/// Binds a layout to a struct, with one member for each value:
/// - for an integer, one of any size that holds it, signed as it is; a varint needs 64 bits
/// - for a float, a float or a double that is as wide or wider
/// - for a list of fixed length, an array of those
/// - for text or bytes of fixed length, an array of their packed bytes
/// - for any of these of variable length, a weft_slice of its packed bytes
///
/// UTF-8 text is checked, and no codec is converted. WEFT_ERR_ARGUMENT for members of the wrong size
/// or number, that overlap, or that lie outside the struct.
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
            let (layout, members) = (retain(layout)?, array(members, count, "members")?);
            let record = Record::new(&layout.layout, members.iter().map(convert), struct_size)?;
            Ok(weft_record { layout, record })
        })
    }
}

/// Frees a record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_free(record: *mut weft_record) {
    // SAFETY: the header's rules for handles.
    unsafe { release(record) }
}

/// Fills the struct `out` from the message at the start of `data`, without allocating; `*used` is
/// where it ended. Members that are slices point into `data`. Errors are those of
/// weft_layout_unpack, but short data is always WEFT_ERR_TRUNCATED, and they leave the struct as it
/// was. Bytes outside the members keep their values, but may be rewritten: no other thread may use
/// them meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_unpack_one(
    record: *const weft_record,
    data: weft_slice,
    out: *mut c_void,
    used: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices, buffers and out-parameters.
    guard(|| unsafe {
        let (mut used, record, data) = (optional(used, 0), borrow(record)?, data.bytes("data")?);
        let out = struct_apart_from(data, record, out)?;
        used.set(record.record.unpack(record.layout(), data, Ending::Final, out)?);
        Ok(())
    })
}

/// Packs the struct `message` into your buffer, which after an error is as it was. A field that a
/// later count names is worked out, whatever its member holds. Errors are those of weft_layout_pack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_pack_one(
    record: *const weft_record,
    message: *const c_void,
    buffer: *mut c_void,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, buffers and out-parameters, and for the slices in the
    // struct. The binding made sure that such a member has a slice's size.
    guard(|| unsafe {
        let (mut len, record) = (optional(len, 0), borrow(record)?);
        let message = array(message.cast(), record.record.struct_size, "message")?;
        let buffer = apart_from(message, buffer, capacity, "buffer")?;
        let written = buffer.as_ptr_range();
        let follow = |member: &[u8]| {
            let bytes = member.as_ptr().cast::<weft_slice>().read_unaligned().bytes("the slice")?;
            if !bytes.is_empty() && overlaps(bytes, &written) {
                return Err(error!(Argument, "the slice must not overlap the buffer"));
            }
            Ok(Value::<weft_value>::Bytes(bytes))
        };
        let needed = record.record.pack(record.layout(), message, follow, buffer)?;
        len.set(needed);
        if needed > capacity { Err(buffer_too_small(needed, capacity)) } else { Ok(()) }
    })
}

/// Fills `count` structs from the start of `data` as weft_record_unpack_one would, or fills none.
/// WEFT_ERR_ARGUMENT unless the layout has a fixed size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_unpack(
    record: *const weft_record,
    data: weft_slice,
    structs: *mut c_void,
    count: usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and slices.
        let (record, data) = unsafe { (borrow(record)?, data.bytes("data")?) };
        let (size, len) = (record.packed_size()?, data.len());
        let needed = total(count, size)?;
        let short = || error!(Truncated at len - len % size, "{count} records need {needed} bytes but the data has {len}");
        let data = data.get(..needed).ok_or_else(short)?;
        // SAFETY: the header's rules for buffers.
        let structs = unsafe {
            apart_from(data, structs, total(count, record.record.struct_size)?, "structs")
        }?;
        record.record.unpack_array(record.layout(), size, data, structs)
    })
}

/// Packs `count` structs into your buffer as weft_record_pack_one would, or packs none.
/// WEFT_ERR_ARGUMENT unless the layout has a fixed size.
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
        let record = borrow(record)?;
        let size = record.packed_size()?;
        let structs = array(structs.cast(), total(count, record.record.struct_size)?, "structs")?;
        let needed = total(count, size)?;
        let buffer = apart_from(structs, buffer, needed.min(capacity), "buffer")?;
        if needed > capacity {
            len.set(needed);
            return Err(buffer_too_small(needed, capacity));
        }
        record.record.pack_array::<weft_value>(record.layout(), size, structs, buffer)?;
        len.set(needed);
        Ok(())
    })
}

/// The caller holds both arrays, so only a size that no memory could have is refused.
fn total(count: usize, size: usize) -> Result<usize> {
    let total = count.checked_mul(size).filter(|&total| total <= isize::MAX as usize);
    total.ok_or_else(|| RESULT_SIZE.exceeded("the size of that many records", RESULT_SIZE.get()))
}

/// The struct that a message in `data` is to fill.
///
/// # Safety
/// `out` is NULL or points to the record's struct.
#[inline(always)]
pub unsafe fn struct_apart_from<'a>(
    data: &[u8],
    record: &weft_record,
    out: *mut c_void,
) -> Result<&'a mut [u8]> {
    if out.is_null() {
        return Err(null("out"));
    }
    // SAFETY: the caller's contract.
    unsafe { apart_from(data, out, record.record.struct_size, "out") }
}

/// The output array. Converting in place is tempting, so an overlap is refused, not left undefined.
///
/// # Safety
/// `start` is NULL or points to `len` writable bytes.
#[inline(always)]
unsafe fn apart_from<'a>(
    input: &[u8],
    start: *mut c_void,
    len: usize,
    name: &str,
) -> Result<&'a mut [u8]> {
    #[cold]
    fn refuse(name: &str) -> Error {
        error!(Argument, "{name} must not overlap the input")
    }
    let start = start.cast::<u8>();
    if len > 0 && overlaps(input, &(start.cast_const()..start.wrapping_add(len).cast_const())) {
        return Err(refuse(name));
    }
    // SAFETY: the caller's contract.
    unsafe { array_mut(start, len, name) }
}

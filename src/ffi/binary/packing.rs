//! Packing and unpacking at a pointer.

use super::pointer::weft_pointer;
use crate::error::{Error, Result};
use crate::ffi::args::{array, known_flags};
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, borrow, try_box};
use crate::ffi::layout::{struct_apart_from, weft_layout, weft_record, weft_values};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_value;
use crate::layout::{Ending, Layout, Wait};
use crate::sink;
use std::ffi::c_void;

/// Pack without moving the pointer.
pub const WEFT_POINTER_STAY: u32 = 1;

/// Up to this many bytes are quicker to read again than to remember.
const SHORT_WAIT: usize = 128;

/// Has `read` take a layout's bytes at the pointer, and say how many it used.
#[inline(always)]
fn read_at(
    pointer: &weft_pointer,
    layout: &Layout,
    moves: bool,
    read: impl FnOnce(&[u8], Ending) -> Result<usize>,
) -> Result<()> {
    let (binary, position) = (pointer.binary.read()?, pointer.position.get());
    let readable = binary.readable(position)?;
    let ending = if readable.more_may_come() { Ending::Open } else { Ending::Final };
    if !readable.arrived && ending == Ending::Open {
        return Err(Error::NEED_MORE);
    }
    let remembers =
        layout.is_read_in_steps && ending == Ending::Open && readable.bytes.len() > SHORT_WAIT;
    let source = [position.index(), binary.overwrites()];
    if remembers
        && let Some(wait) = pointer
            .wait
            .borrow_mut()
            .as_mut()
            .filter(|wait| wait.is_for(layout, source, readable.bytes))
        && wait.wanted(layout, readable.bytes)?.is_some()
    {
        return Err(Error::NEED_MORE);
    }
    match read(readable.bytes, ending) {
        Ok(used) if moves => pointer.position.set(position.after(used)),
        Err(Error::NEED_MORE) if remembers => return start_waiting(pointer, layout, source),
        other => drop(other?),
    }
    Ok(())
}

#[cold]
fn start_waiting(pointer: &weft_pointer, layout: &Layout, source: [u64; 2]) -> Result<()> {
    let wait = Wait::new(layout, source)?;
    match &mut *pointer.wait.borrow_mut() {
        Some(earlier) => **earlier = wait,
        none => *none = Some(try_box(wait)?),
    }
    Err(Error::NEED_MORE)
}

/// # Safety
/// The header's rules for handles.
#[inline(always)]
unsafe fn unpack(
    pointer: *const weft_pointer,
    layout: *const weft_layout,
    out: *mut weft_values,
    moves: bool,
) -> weft_status {
    // SAFETY: the caller's contract.
    guard(|| unsafe {
        weft_values::filling(out, |out| {
            let (pointer, layout) = (borrow(pointer)?, &borrow(layout)?.layout);
            read_at(pointer, layout, moves, |data, ending| out.unpack(layout, data, ending))
        })
    })
}

/// Unpacks at the pointer, and moves it to where the layout's cursor ended. If bytes that the
/// layout covers have not arrived, it stays with WEFT_NEED_MORE. If none will come, as the binary
/// is frozen or an object is in the way, short data is as for weft_layout_unpack. Gura's and Tcl's
/// `*` take what is there, and the wire dialect's waits for such an end. Asking again after each
/// append is linear overall. Alignment, Tcl's `@` and `X`, and an error's offset count from the pointer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_unpack(
    pointer: *mut weft_pointer,
    layout: *const weft_layout,
    out: *mut weft_values,
) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { unpack(pointer, layout, out, true) }
}

/// As weft_pointer_unpack, without moving.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_peek_unpack(
    pointer: *const weft_pointer,
    layout: *const weft_layout,
    out: *mut weft_values,
) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { unpack(pointer, layout, out, false) }
}

/// As weft_pointer_unpack, into the struct `out` as weft_record_unpack_one fills it. Members that are
/// slices hold until the binary next changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_unpack_record(
    pointer: *mut weft_pointer,
    record: *const weft_record,
    out: *mut c_void,
) -> weft_status {
    // SAFETY: the header's rules for handles and buffers.
    guard(|| unsafe {
        let (pointer, record) = (borrow(pointer)?, borrow(record)?);
        read_at(pointer, record.layout(), true, |data, ending| {
            record.record.unpack(
                record.layout(),
                data,
                ending,
                struct_apart_from(data, record, out)?,
            )
        })
    })
}

/// Packs values over the bytes at the pointer, and moves past them. The binary grows if they pass
/// its end, with zeros up to a pointer that is past it already. WEFT_ERR_RANGE if an object is in
/// the way. `flags`: WEFT_POINTER_STAY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_pack(
    pointer: *mut weft_pointer,
    layout: *const weft_layout,
    args: *const weft_value,
    count: usize,
    flags: u32,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and slices.
        let (pointer, layout, args) =
            unsafe { (borrow(pointer)?, &borrow(layout)?.layout, array(args, count, "args")?) };
        let has = known_flags(flags, WEFT_POINTER_STAY)?;
        let (mut binary, position) = (pointer.binary.change()?, pointer.position.get());
        binary.check_open()?;
        // Packed apart first, since `args` may point into the bytes that they replace.
        let mut small = [0; 256];
        let len = layout.pack_into(args, &mut small)?;
        match small.get(..len) {
            Some(packed) => binary.write(position, packed),
            None => binary.write(position, &sink::collect(|large| layout.pack(args, large))?),
        }?;
        if !has(WEFT_POINTER_STAY) {
            pointer.position.set(position.after(len));
        }
        Ok(())
    })
}

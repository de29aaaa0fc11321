//! Packing and unpacking at a pointer.

use super::pointer::weft_pointer;
use crate::error::Error;
use crate::ffi::args::{array, known_flags};
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, borrow};
use crate::ffi::layout::{weft_layout, weft_values};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_value;
use crate::layout::Ending;
use crate::sink;

/// Pack without moving the pointer.
pub const WEFT_POINTER_STAY: u32 = 1;

/// # Safety
/// The header's rules for handles.
#[inline]
unsafe fn unpack(
    pointer: *const weft_pointer,
    layout: *const weft_layout,
    out: *mut weft_values,
    moves: bool,
) -> weft_status {
    let fill = |out: &weft_values| {
        // SAFETY: the caller's contract.
        let (pointer, layout) = unsafe { (borrow(pointer)?, borrow(layout)?) };
        let (binary, position) = (pointer.binary.read()?, pointer.position.get());
        let readable = binary.readable(position)?;
        let ending = if readable.more_may_come() { Ending::Open } else { Ending::Final };
        if !readable.arrived && ending == Ending::Open {
            return Err(Error::NEED_MORE);
        }
        let used = out.unpack(layout, readable.bytes, ending)?;
        if moves {
            pointer.position.set(position.after(used));
        }
        Ok(())
    };
    // SAFETY: the caller's contract.
    guard(|| unsafe { weft_values::filling(out, fill) })
}

/// Unpacks at the pointer, and moves it to where the layout's cursor ended. If bytes that the
/// layout covers have not arrived, it stays with WEFT_NEED_MORE. If none will come, as the binary
/// is frozen or an object is in the way, short data is as for weft_layout_unpack. A `*` takes what
/// is there. Tcl's `@` and `X`, and an error's offset, count from the pointer.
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
            unsafe { (borrow(pointer)?, &borrow(layout)?.0, array(args, count, "args")?) };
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

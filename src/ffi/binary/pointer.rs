//! Making, moving and comparing pointers.

use super::object::Object;
use super::weft_binary;
use crate::binary::{Binary, Position};
use crate::error::{Error, Result, error};
use crate::ffi::args::required;
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{Changeable, Shared, borrow, create, handle, release, retain};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::layout::Wait;
use crate::memory::Holds;
use std::cell::{Cell, RefCell};
use std::ffi::c_int;

/// A place in a binary, which survives appends and trims.
pub struct weft_pointer {
    pub(in crate::ffi) binary: Shared<weft_binary>,
    pub(in crate::ffi) position: Cell<Position>,
    /// How far a layout has got here, if it has had to wait.
    pub(super) wait: RefCell<Option<Box<Wait>>>,
}

impl Holds for weft_pointer {
    fn held_bytes(&self) -> usize {
        self.wait.try_borrow().map_or(0, |wait| wait.held_bytes())
    }
}
handle!(weft_pointer, "pointer");

impl weft_pointer {
    /// The position, if it is one in `binary`.
    #[inline]
    pub(super) fn position_in(&self, binary: &weft_binary) -> Result<Position> {
        if std::ptr::eq(&*self.binary, binary) {
            Ok(self.position.get())
        } else {
            Err(error!(Argument, "the pointer belongs to another binary"))
        }
    }
}

/// The body of an export that moves a pointer. `step` gives where it ends, and whether that is
/// WEFT_OK or WEFT_NONE.
///
/// # Safety
/// The header's rules for handles.
#[inline(always)]
pub(super) unsafe fn travel(
    pointer: *mut weft_pointer,
    step: impl FnOnce(&Binary<Object>, Position) -> Result<(Position, bool)>,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let pointer = unsafe { borrow(pointer) }?;
        // SAFETY: no step runs a callback.
        let (position, reached) =
            step(unsafe { pointer.binary.glance() }?, pointer.position.get())?;
        pointer.position.set(position);
        if reached { Ok(()) } else { Err(Error::NONE) }
    })
}

/// The body of an export that gives what `measure` makes of two pointers' positions.
///
/// # Safety
/// The header's rules for handles and out-parameters.
unsafe fn relate<T: Default>(
    pointer: *const weft_pointer,
    other: *const weft_pointer,
    result: *mut T,
    name: &str,
    measure: fn(Position, Position) -> T,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let (mut result, pointer, other) =
            unsafe { (required(result, name, T::default())?, borrow(pointer)?, borrow(other)?) };
        let other = other.position_in(&pointer.binary)?;
        let binary = pointer.binary.read()?;
        result.set(measure(binary.check(pointer.position.get())?, binary.check(other)?));
        Ok(())
    })
}

/// Makes a pointer at `offset`, which counts from the first byte still held or, if negative, from
/// the end. As with weft_pointer_skip, it may lie past objects and past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_new(
    binary: *mut weft_binary,
    offset: i64,
    out: *mut *mut weft_pointer,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create(out, || {
            let binary = retain(binary)?;
            let position = Cell::new(binary.read()?.position_at(offset)?);
            Ok(weft_pointer { binary, position, wait: RefCell::default() })
        })
    }
}

/// Makes a pointer at the same place, which moves on its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_clone(
    pointer: *const weft_pointer,
    out: *mut *mut weft_pointer,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create(out, || {
            let pointer = borrow(pointer)?;
            let position = Cell::new(pointer.binary.read()?.check(pointer.position.get())?);
            Ok(weft_pointer { binary: pointer.binary.clone(), position, wait: RefCell::default() })
        })
    }
}

/// Frees a pointer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_free(pointer: *mut weft_pointer) {
    // SAFETY: the header's rules for handles.
    unsafe { release(pointer) }
}

/// Returns the number of bytes before the pointer, trimmed ones included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_index(pointer: *const weft_pointer) -> u64 {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(pointer) }?.position.get().index()))
}

/// Returns whether the pointer's binary is frozen or constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_is_frozen(pointer: *const weft_pointer) -> bool {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(pointer) }?.binary.read()?.is_frozen()))
}

/// Moves forward by `bytes`, or with WEFT_NONE stops at the end or an object that comes sooner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_advance(
    pointer: *mut weft_pointer,
    bytes: u64,
) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { travel(pointer, |binary, from| binary.advance(from, bytes)) }
}

/// Moves by `bytes`, backward if negative. It passes objects, and passes the end to step over a
/// payload that is still arriving. WEFT_ERR_RANGE before the first byte held, or past INT64_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_skip(pointer: *mut weft_pointer, bytes: i64) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { travel(pointer, |binary, from| Ok((binary.skip(from, bytes)?, true))) }
}

/// Moves to an index as weft_pointer_index counts it, before any objects there. It goes wherever
/// weft_pointer_skip may, and also from a place that was trimmed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_seek(pointer: *mut weft_pointer, index: u64) -> weft_status {
    // SAFETY: the header's rules for handles.
    unsafe { travel(pointer, |binary, _| Ok((binary.seek(index)?, true))) }
}

/// Moves to the start of the next `needle`, in time linear in its length and the bytes passed. If
/// there is none it gives WEFT_NONE, and moves to the first place where a match could still begin
/// once more bytes are appended. So all before the pointer can be trimmed, and a search resumed
/// after each append stays linear.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_find(
    pointer: *mut weft_pointer,
    needle: weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    unsafe { travel(pointer, |binary, from| binary.find(from, needle.bytes("needle")?)) }
}

/// Gives -1, 0 or 1 as `pointer` is before, at or after `other`. The two sides of an object differ.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_compare(
    pointer: *const weft_pointer,
    other: *const weft_pointer,
    order: *mut c_int,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { relate(pointer, other, order, "order", |left, right| left.cmp(&right) as c_int) }
}

/// Gives the number of bytes from `pointer` to `other`, on both sides of any objects. It is
/// negative if `other` comes first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_distance(
    pointer: *const weft_pointer,
    other: *const weft_pointer,
    bytes: *mut i64,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { relate(pointer, other, bytes, "bytes", Position::distance_to) }
}

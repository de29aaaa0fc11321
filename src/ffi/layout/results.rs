//! `weft_values`: the reusable store that unpacking fills.

use super::weft_layout;
use crate::error::Result;
use crate::ffi::args::overlaps;
use crate::ffi::handle::{Changeable, borrow, create, handle, release};
use crate::ffi::status::weft_status;
use crate::ffi::values::{
    WEFT_BYTES, WEFT_LIST, WEFT_TEXT, weft_list, weft_slice, weft_value, weft_value_data,
};
use crate::layout::{Ending, Layout};
use crate::sink::Sink;
use crate::value::{Collector, Kind};
use std::cell::RefCell;
use std::ptr;

/// Unpacked values. They own their bytes, and hold until the next call that fills them. Reusing
/// one makes unpacking free of allocation.
pub struct weft_values(RefCell<Store>);
handle!(weft_values, "values", Store);

/// While it fills, slices and lists hold only their lengths, as their storage may move.
#[derive(Default)]
pub struct Store {
    values: Vec<weft_value>,
    /// The lists' items, in order.
    items: Vec<weft_value>,
    /// The slices' bytes, in order, each followed by a NUL.
    bytes: Vec<u8>,
    unlinked: bool,
}

impl weft_values {
    /// Replaces the values with those in `data`, or with none, and returns where the cursor ended.
    #[inline(always)]
    pub fn unpack(&self, layout: &weft_layout, data: &[u8], ending: Ending) -> Result<usize> {
        #[cfg(target_arch = "x86_64")]
        if let Some(used) = layout.1.as_ref().and_then(|kernel| kernel.unpack(data, self)) {
            return Ok(used);
        }
        let (layout, mut store) = (&layout.0, self.change()?);
        if store.holds(data) {
            store.refill_from_itself(layout, data, ending)
        } else {
            store.refill(layout, data, ending)
        }
    }

    /// The body of an export that fills `out`, which is left empty unless `fill` succeeds.
    ///
    /// # Safety
    /// The header's rules for handles.
    #[inline(always)]
    pub unsafe fn filling<T>(out: *mut Self, fill: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        // SAFETY: the caller's contract.
        let out = unsafe { borrow(out) }?;
        fill(out).inspect_err(|_| out.clear())
    }

    /// The array of values, for a kernel that fills it with numbers alone.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(super) fn array(&self) -> Option<std::cell::RefMut<'_, Vec<weft_value>>> {
        self.0
            .try_borrow_mut()
            .ok()
            .map(|store| std::cell::RefMut::map(store, |store| &mut store.values))
    }

    pub fn clear(&self) {
        if let Ok(mut store) = self.0.try_borrow_mut() {
            store.values.clear();
        }
    }
}

impl Store {
    #[inline(always)]
    fn holds(&self, data: &[u8]) -> bool {
        let among = |values: &[weft_value]| {
            overlaps(data, &(values.as_ptr().cast()..values.as_ptr_range().end.cast()))
        };
        among(&self.values)
            || (!self.items.is_empty() && among(&self.items))
            || (!self.bytes.is_empty() && overlaps(data, &self.bytes.as_ptr_range()))
    }

    #[cold]
    fn refill_from_itself(
        &mut self,
        layout: &Layout,
        data: &[u8],
        ending: Ending,
    ) -> Result<usize> {
        let _holds_the_data = std::mem::take(self);
        self.refill(layout, data, ending)
    }

    #[inline(always)]
    fn refill(&mut self, layout: &Layout, data: &[u8], ending: Ending) -> Result<usize> {
        self.values.clear();
        self.items.clear();
        self.bytes.clear();
        let used = layout.unpack(data, ending, self).inspect_err(|_| self.values.clear())?;
        if self.unlinked {
            self.link();
        }
        Ok(used)
    }

    /// Points each slice and list at its storage.
    fn link(&mut self) {
        let (mut items, mut bytes) = (&self.items[..], &self.bytes[..]);
        for value in &mut self.values {
            match value.kind {
                // SAFETY: the kind names the member, which was written whole.
                WEFT_TEXT | WEFT_BYTES => unsafe {
                    value.data.s.ptr = bytes.as_ptr().cast();
                    bytes = &bytes[value.data.s.len + 1..];
                },
                // SAFETY: as above.
                WEFT_LIST => unsafe {
                    value.data.list.items = start_of(items);
                    items = &items[value.data.list.len..];
                },
                _ => {}
            }
        }
        self.unlinked = false;
    }

    fn push_unlinked(&mut self, kind: u32, data: weft_value_data) -> Result<()> {
        self.values.try_reserve(1)?;
        self.values.push(weft_value { kind, data });
        self.unlinked = true;
        Ok(())
    }
}

impl Collector for Store {
    const VALUE_SIZE: usize = size_of::<weft_value>();

    #[inline(always)]
    fn numbers(
        &mut self,
        as_list: bool,
        numbers: impl ExactSizeIterator<Item = (Kind, u64)>,
    ) -> Result<()> {
        let len = numbers.len();
        let target = if as_list { &mut self.items } else { &mut self.values };
        if target.capacity() - target.len() < len {
            target.try_reserve(len)?;
        }
        target.extend(numbers.map(|(kind, bits)| weft_value::number(kind as u32, bits)));
        if as_list {
            self.push_unlinked(
                WEFT_LIST,
                weft_value_data { list: weft_list { items: ptr::null(), len } },
            )
        } else {
            Ok(())
        }
    }

    #[inline]
    fn slice(&mut self, kind: Kind, write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        let start = self.bytes.len();
        write(&mut self.bytes)?;
        let len = self.bytes.len() - start;
        self.bytes.put(&[0])?;
        self.push_unlinked(kind as u32, weft_value_data { s: weft_slice { ptr: ptr::null(), len } })
    }
}

/// A pointer to `values` that does not dangle when there are none.
fn start_of(values: &[weft_value]) -> *const weft_value {
    values.first().unwrap_or(&weft_value::NIL)
}

/// Makes an empty store for the calls that unpack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_values_new(out: *mut *mut weft_values) -> weft_status {
    // SAFETY: the header's rules for out-parameters.
    unsafe { create(out, || Ok(weft_values(RefCell::default()))) }
}

/// Frees the values, and the text, bytes and lists in them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_values_free(values: *mut weft_values) {
    // SAFETY: the header's rules for handles.
    unsafe { release(values) }
}

/// Returns the array of values, never NULL. A NUL follows each slice in it, so text can be used
/// as a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_values_data(values: *const weft_values) -> *const weft_value {
    // SAFETY: the header's rules for handles.
    start_of(unsafe { contents(values) })
}

/// Returns the number of values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_values_len(values: *const weft_values) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { contents(values) }.len()
}

/// It cannot panic, so its callers, which follow every unpack, skip the guard.
///
/// # Safety
/// `values` is NULL, or alive and unchanged for `'a`.
#[inline(always)]
unsafe fn contents<'a>(values: *const weft_values) -> &'a [weft_value] {
    // SAFETY: the caller's contract.
    let store = unsafe { values.as_ref().and_then(|values| values.0.try_borrow_unguarded().ok()) };
    store.map_or(&[], |store| &store.values)
}

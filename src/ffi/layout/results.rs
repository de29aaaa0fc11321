//! `weft_values`: the reusable store that unpacking fills.

use crate::error::Result;
use crate::ffi::args::overlaps;
use crate::ffi::guard::or_default;
use crate::ffi::handle::{Changeable, borrow, create, handle, release};
use crate::ffi::status::weft_status;
use crate::ffi::values::{WEFT_LIST, weft_list, weft_slice, weft_value, weft_value_data};
use crate::layout::{Ending, Layout};
use crate::memory::holds;
use crate::sink::Sink;
use crate::value::{Cell, Collector, Kind};
use std::cell::RefCell;

/// Unpacked values. They own their bytes, and hold until the next call that fills them. Reusing
/// one makes unpacking free of allocation.
pub struct weft_values(RefCell<Store>);
handle!(weft_values, "values", Store);

#[derive(Default)]
pub struct Store {
    /// The first `len` are the values. It never shrinks, so the others need no writing to be used.
    values: Vec<weft_value>,
    len: usize,
    /// The lists' items.
    items: Vec<weft_value>,
    /// The slices' bytes, each followed by a NUL.
    bytes: Vec<u8>,
    /// Whether `items` or `bytes` has grown, and so perhaps moved, since a value was pointed at it.
    has_grown: bool,
}
holds!(Store: values, items, bytes);

impl weft_values {
    /// Replaces the values with those in `data`, or with none, and returns where the cursor ended.
    #[inline(always)]
    pub fn unpack(&self, layout: &Layout, data: &[u8], ending: Ending) -> Result<usize> {
        let mut store = self.change()?;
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

    pub fn clear(&self) {
        if let Ok(mut store) = self.0.try_borrow_mut() {
            store.len = 0;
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
        (self.len, self.has_grown) = (0, false);
        self.items.clear();
        self.bytes.clear();
        let used = layout.unpack(data, ending, self).inspect_err(|_| self.len = 0)?;
        if self.has_grown { self.refill_in_place(layout, data, ending) } else { Ok(used) }
    }

    /// Now that there is room for all, nothing moves.
    #[cold]
    fn refill_in_place(&mut self, layout: &Layout, data: &[u8], ending: Ending) -> Result<usize> {
        self.refill(layout, data, ending)
    }

    /// Grows to hold `len` values, and gives those and `spare` more.
    #[inline(always)]
    fn room(&mut self, len: usize, spare: usize) -> Result<&mut [weft_value]> {
        #[cold]
        fn grow(values: &mut Vec<weft_value>, len: usize) -> Result<()> {
            values.try_reserve(len - values.len())?;
            values.resize(len, weft_value::NIL);
            Ok(())
        }
        if self.values.len() < len + spare {
            grow(&mut self.values, len + spare)?;
        }
        self.len = self.len.max(len);
        Ok(&mut self.values)
    }
}

impl Collector for Store {
    const VALUE_SIZE: usize = size_of::<weft_value>();

    #[inline(always)]
    fn numbers(
        &mut self,
        index: usize,
        as_list: bool,
        kind: Kind,
        numbers: impl ExactSizeIterator<Item = u64>,
    ) -> Result<()> {
        let (len, start) = (numbers.len(), self.items.len());
        if !as_list {
            for (value, bits) in
                self.room(index + len, 0)?[index..index + len].iter_mut().zip(numbers)
            {
                (value.kind, value.data.u) = (kind as u32, bits);
            }
            return Ok(());
        }
        if self.items.capacity() - start < len {
            self.items.try_reserve(len)?;
            self.has_grown |= start > 0;
        }
        self.items.extend(numbers.map(|bits| weft_value::number(kind as u32, bits)));
        let list = weft_list { items: start_of(&self.items[start..]), len };
        self.room(index + 1, 0)?[index] =
            weft_value { kind: WEFT_LIST, data: weft_value_data { list } };
        Ok(())
    }

    #[inline(always)]
    fn slice(
        &mut self,
        index: usize,
        kind: Kind,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let (start, capacity) = (self.bytes.len(), self.bytes.capacity());
        write(&mut self.bytes)?;
        let len = self.bytes.len() - start;
        self.bytes.put(&[0])?;
        if self.bytes.capacity() != capacity {
            self.has_grown |= start > 0;
        }
        let s = weft_slice { ptr: self.bytes.as_ptr().wrapping_add(start).cast(), len };
        self.room(index + 1, 0)?[index] =
            weft_value { kind: kind as u32, data: weft_value_data { s } };
        Ok(())
    }

    #[inline(always)]
    fn cells(&mut self, len: usize, spare: usize) -> Option<&mut [Cell]> {
        if cfg!(not(all(target_pointer_width = "64", target_endian = "little"))) {
            return None;
        }
        let values = self.room(len, spare).ok()?;
        // SAFETY: here a value is three aligned words, and its callers write only initialised ones.
        Some(unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len()) })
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

/// # Safety
/// `values` is NULL, or alive and unchanged for `'a`.
#[inline(always)]
unsafe fn contents<'a>(values: *const weft_values) -> &'a [weft_value] {
    // SAFETY: the caller's contract.
    or_default(|| unsafe {
        let store = borrow(values)?.0.try_borrow_unguarded().ok();
        Ok(store.and_then(|store| store.values.get(..store.len)).unwrap_or_default())
    })
}

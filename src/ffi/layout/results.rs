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
use crate::value::{Argument, Cell, Collector, Kind};
use std::cell::RefCell;

/// Unpacked values. They own their bytes, and hold until the next call that fills them. Reusing
/// one makes unpacking free of allocation.
pub struct weft_values(RefCell<Store>);
handle!(weft_values, "values", Store);

#[derive(Default)]
pub struct Store {
    /// The first `len` are the values. It never shrinks, so the others need no writing to be used.
    /// Short lists and slices may lie among those.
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
        if !among(data, &store.values)
            && let Some(cells) = as_cells(&mut store.values)
            && let Some(plan) = layout.unpack_in_place::<Store>(data, cells)
        {
            store.len = plan.values_end;
            return Ok(plan.len);
        }
        store.replace(layout, data, ending)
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

#[inline(always)]
fn among(data: &[u8], values: &[weft_value]) -> bool {
    overlaps(data, &(values.as_ptr().cast()..values.as_ptr_range().end.cast()))
}

#[inline(always)]
fn as_cells(values: &mut [weft_value]) -> Option<&mut [Cell]> {
    // SAFETY: there a value is three aligned words, and only initialised ones are written to a cell.
    weft_value::IS_CELL.then(|| unsafe {
        std::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len())
    })
}

impl Store {
    #[inline(never)]
    fn replace(&mut self, layout: &Layout, data: &[u8], ending: Ending) -> Result<usize> {
        if among(data, &self.values)
            || (!self.items.is_empty() && among(data, &self.items))
            || (!self.bytes.is_empty() && overlaps(data, &self.bytes.as_ptr_range()))
        {
            let _holds_the_data = std::mem::take(self);
            return self.refill_again(layout, data, ending);
        }
        self.refill(layout, data, ending)
    }

    #[inline(always)]
    fn refill(&mut self, layout: &Layout, data: &[u8], ending: Ending) -> Result<usize> {
        (self.len, self.has_grown) = (0, false);
        self.items.clear();
        self.bytes.clear();
        let used = layout.unpack(data, ending, self).inspect_err(|_| self.len = 0)?;
        // Now that there is room for all, nothing will move.
        if self.has_grown { self.refill_again(layout, data, ending) } else { Ok(used) }
    }

    #[cold]
    fn refill_again(&mut self, layout: &Layout, data: &[u8], ending: Ending) -> Result<usize> {
        self.refill(layout, data, ending)
    }

    /// Grows to hold `len` values, and gives at least `total`.
    #[inline(always)]
    fn room(&mut self, len: usize, total: usize) -> Result<&mut [weft_value]> {
        #[cold]
        fn grow(values: &mut Vec<weft_value>, len: usize) -> Result<()> {
            values.try_reserve(len - values.len())?;
            values.resize(len, weft_value::NIL);
            Ok(())
        }
        if self.values.len() < total {
            grow(&mut self.values, total)?;
        }
        self.len = self.len.max(len);
        Ok(&mut self.values)
    }
}

impl Collector for Store {
    const VALUE_SIZE: usize = size_of::<weft_value>();

    const LIST_KIND: u32 = WEFT_LIST;

    #[inline(always)]
    fn reserve(&mut self, len: usize) -> Result<()> {
        Ok(self.values.try_reserve(len.saturating_sub(self.values.len()))?)
    }

    #[inline(always)]
    fn list(&mut self, index: usize, len: usize) -> Result<()> {
        let start = self.items.len();
        if self.items.capacity() - start < len {
            self.items.try_reserve(len)?;
            self.has_grown |= start > 0;
        }
        let items = if len > 0 { self.items.as_ptr().wrapping_add(start) } else { start_of(&[]) };
        self.room(index + 1, index + 1)?[index] = weft_value {
            kind: WEFT_LIST,
            data: weft_value_data { list: weft_list { items, len } },
        };
        Ok(())
    }

    #[inline(always)]
    fn numbers(
        &mut self,
        index: Option<usize>,
        kind: Kind,
        numbers: impl ExactSizeIterator<Item = u64>,
    ) -> Result<()> {
        let Some(index) = index else {
            self.items.extend(numbers.map(|bits| weft_value::number(kind as u32, bits)));
            return Ok(());
        };
        let end = index + numbers.len();
        for (value, bits) in self.room(end, end)?[index..end].iter_mut().zip(numbers) {
            (value.kind, value.data.u) = (kind as u32, bits);
        }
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
        self.room(index + 1, index + 1)?[index] =
            weft_value { kind: kind as u32, data: weft_value_data { s } };
        Ok(())
    }

    #[inline(always)]
    fn cells(&mut self, len: usize, total: usize) -> Option<&mut [Cell]> {
        as_cells(&mut [])?;
        as_cells(self.room(len, total).ok()?)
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

//! A slice that is set once, with no lock for `fork` to strand and no allocation of its own.

use std::marker::PhantomData;
use std::ptr;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};

pub struct OnceSlice<T> {
    start: AtomicPtr<T>,
    /// Set before `start`, and never changed.
    len: AtomicUsize,
    owned: PhantomData<Box<[T]>>,
}

impl<T: Send + Sync> OnceSlice<T> {
    #[inline]
    pub const fn new() -> Self {
        Self {
            start: AtomicPtr::new(ptr::null_mut()),
            len: AtomicUsize::new(0),
            owned: PhantomData,
        }
    }

    #[inline]
    pub fn get(&self) -> Option<&[T]> {
        let start = self.start.load(Ordering::Acquire);
        // SAFETY: `start` is NULL or a box of `len` items, which lives as long as `self`.
        unsafe { ptr::slice_from_raw_parts(start, self.len.load(Ordering::Relaxed)).as_ref() }
    }

    /// Keeps `items`, unless another thread was first. All that offer should offer as many.
    pub fn offer(&self, items: Box<[T]>) {
        let agreed =
            self.len.compare_exchange(0, items.len(), Ordering::Relaxed, Ordering::Relaxed);
        if items.is_empty() || agreed.is_err_and(|len| len != items.len()) {
            return;
        }
        let (items, none) = (Box::into_raw(items), ptr::null_mut());
        if self
            .start
            .compare_exchange(none, items.cast(), Ordering::AcqRel, Ordering::Acquire)
            .is_err()
        {
            // SAFETY: it has just come from a box, and nothing else has it.
            drop(unsafe { Box::from_raw(items) });
        }
    }
}

impl<T> Drop for OnceSlice<T> {
    #[inline]
    fn drop(&mut self) {
        let items = ptr::slice_from_raw_parts_mut(*self.start.get_mut(), *self.len.get_mut());
        if !items.is_null() {
            // SAFETY: `offer` took this from a box.
            drop(unsafe { Box::from_raw(items) });
        }
    }
}

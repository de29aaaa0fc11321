//! How every handle is owned: one block with an atomic count, freed when the last count drops.
//!
//! A handle that changes keeps its state in a `RefCell`, so re-entry is an error, not a hazard.

use super::args::{null, required};
use super::guard::{guard, or_default};
use super::status::weft_status;
use crate::error::{Error, Result, error};
use std::alloc::{Layout, alloc};
use std::cell::{self, RefCell, RefMut};
use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicUsize, Ordering};

pub trait Handle: Sized {
    /// What a message calls it.
    const NAME: &str;

    /// # Safety
    /// The last count on `block` has been dropped.
    unsafe fn destroy(block: *mut Counted<Self>) {
        // SAFETY: `Shared::new` boxed the block.
        drop(unsafe { Box::from_raw(block) });
    }
}

/// The value is first, so a pointer to the block is the handle that C holds.
#[repr(C)]
pub struct Counted<T> {
    value: T,
    count: AtomicUsize,
}

impl<T> Counted<T> {
    pub fn new(value: T) -> Self {
        Self { value, count: AtomicUsize::new(1) }
    }
}

/// One count on a handle. Unlike `Arc`, it is allocated fallibly.
pub struct Shared<T: Handle>(NonNull<Counted<T>>);

impl<T: Handle> Shared<T> {
    #[inline(always)]
    pub fn new(value: T) -> Result<Self> {
        try_box(Counted::new(value)).map(|block| Self(NonNull::from(Box::leak(block))))
    }

    /// # Safety
    /// The caller gives up one count on `block`, which `T::destroy` can free.
    pub unsafe fn from_block(block: NonNull<Counted<T>>) -> Self {
        Self(block)
    }

    pub fn as_ptr(&self) -> *mut T {
        self.0.as_ptr().cast()
    }

    fn count(&self) -> &AtomicUsize {
        // SAFETY: this count keeps the block alive.
        unsafe { &self.0.as_ref().count }
    }
}

impl<T: Handle> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: this count keeps the block alive.
        unsafe { &self.0.as_ref().value }
    }
}

impl<T: Handle> Clone for Shared<T> {
    fn clone(&self) -> Self {
        self.count().fetch_add(1, Ordering::Relaxed);
        Self(self.0)
    }
}

impl<T: Handle> Drop for Shared<T> {
    fn drop(&mut self) {
        // Acquiring here, not in a fence, is what the thread sanitizer can follow.
        // The holder of the only count has no rival, and spares itself the locked instruction.
        let count = self.count();
        if count.load(Ordering::Acquire) == 1 || count.fetch_sub(1, Ordering::AcqRel) == 1 {
            // SAFETY: that was the last count.
            unsafe { T::destroy(self.0.as_ptr()) }
        }
    }
}

/// `Box::new`, with an error in place of an abort.
#[inline(always)]
pub fn try_box<T>(value: T) -> Result<Box<T>> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty, and is the one that `Box` frees with.
    unsafe {
        let block = alloc(Layout::new::<T>()).cast::<T>();
        if block.is_null() {
            return Err(error!(Memory, "out of memory"));
        }
        block.write(value);
        Ok(Box::from_raw(block))
    }
}

/// The body of an export that makes a handle from a value.
///
/// # Safety
/// `out` is NULL or writable.
#[inline]
pub unsafe fn create<T: Handle>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe { create_shared(out, || Shared::new(make()?)) }
}

/// The body of an export that hands out a count on a handle.
///
/// # Safety
/// `out` is NULL or writable.
#[inline]
pub unsafe fn create_shared<T: Handle>(
    out: *mut *mut T,
    make: impl FnOnce() -> Result<Shared<T>>,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let mut out = unsafe { required(out, "out", ptr::null_mut()) }?;
        let handle = std::mem::ManuallyDrop::new(make()?);
        out.set(handle.as_ptr());
        Ok(())
    })
}

/// # Safety
/// `handle` is NULL or alive for `'a`.
#[inline]
pub unsafe fn borrow<'a, T: Handle>(handle: *const T) -> Result<&'a T> {
    // SAFETY: the caller's contract.
    unsafe { handle.as_ref() }.ok_or_else(|| null(T::NAME))
}

/// Takes a count on `handle`: to store it, or because a callback might free it meanwhile.
///
/// # Safety
/// `handle` is NULL or a live handle.
pub unsafe fn retain<T: Handle>(handle: *const T) -> Result<Shared<T>> {
    let block = NonNull::new(handle.cast_mut()).ok_or_else(|| null(T::NAME))?;
    Ok(Shared::clone(&std::mem::ManuallyDrop::new(Shared(block.cast()))))
}

/// The body of a `_free`.
///
/// # Safety
/// `handle` is NULL, or the caller gives up one count on it.
pub unsafe fn release<T: Handle>(handle: *mut T) {
    or_default(|| {
        drop(NonNull::new(handle).map(|block| Shared::<T>(block.cast())));
        Ok(())
    });
}

/// A handle whose state changes.
pub trait Changeable: Handle {
    type State;

    fn state(&self) -> &RefCell<Self::State>;

    #[inline]
    fn read(&self) -> Result<cell::Ref<'_, Self::State>> {
        self.state().try_borrow().map_err(|_| busy(Self::NAME))
    }

    #[inline]
    fn change(&self) -> Result<RefMut<'_, Self::State>> {
        self.state().try_borrow_mut().map_err(|_| busy(Self::NAME))
    }

    /// As `read`, without marking the handle as in use.
    ///
    /// # Safety
    /// Nothing changes the handle while the result lives: so no callback runs.
    #[inline(always)]
    unsafe fn glance(&self) -> Result<&Self::State> {
        // SAFETY: the caller's contract.
        unsafe { self.state().try_borrow_unguarded() }.map_err(|_| busy(Self::NAME))
    }
}

#[cold]
fn busy(name: &str) -> Error {
    error!(Busy, "the {name} is in use by the call that made this callback")
}

/// Declares how a handle is owned: `handle!(weft_regex, "regex")`, with its state's type after
/// the name if it is a `struct(RefCell<State>)`.
macro_rules! handle {
    ($handle:ty, $name:literal $(, $state:ty)?) => {
        impl $crate::ffi::handle::Handle for $handle {
            const NAME: &str = $name;
        }
        $(impl $crate::ffi::handle::Changeable for $handle {
            type State = $state;

            #[inline]
            fn state(&self) -> &std::cell::RefCell<$state> {
                &self.0
            }
        })?
    };
}
pub(super) use handle;

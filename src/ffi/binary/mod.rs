//! Binaries and pointers: bytes that grow at the end and are trimmed from the start, and places in
//! them. Positions and counts are in bytes.
//!
//! An object in a binary takes no bytes, and ends the data for every call that does not say
//! otherwise: "abc", an object and "def" have the length 3. A change to a frozen or constant binary
//! is WEFT_ERR_FROZEN. Using a pointer whose place was trimmed is WEFT_ERR_RANGE, and using one
//! with another binary is WEFT_ERR_ARGUMENT.

mod buffer;

mod access;

mod inspect;

mod copies;

mod iterators;

pub(super) mod pointer;

mod read;

mod packing;

mod object;

mod landmarks;

use super::args::overlaps;
use super::handle::{Changeable, Counted, Handle, create, retain};
use super::status::weft_status;
use crate::binary::Binary;
use crate::error::Result;
use crate::sink::{self, Sink};
use object::Object;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ops::Range;

/// A buffer of bytes, with marks and objects among them.
pub struct weft_binary {
    state: RefCell<Binary<Object>>,
    is_running_destructors: Cell<bool>,
}

impl Handle for weft_binary {
    const NAME: &str = "binary";

    /// A destructor may use the handle that is being freed, so that stays whole, and busy.
    unsafe fn destroy(block: *mut Counted<Self>) {
        // SAFETY: `Shared::new` boxed the block, and nothing else has a count on it.
        unsafe {
            if (*block.cast::<Self>()).state.get_mut().has_objects() {
                // Never dropped, so that no count that a destructor takes is the last.
                let handle = ManuallyDrop::new(retain(block.cast::<Self>()));
                if let Ok(Ok(mut binary)) = handle.as_deref().map(Self::change) {
                    binary.drop_objects();
                }
            }
            drop(Box::from_raw(block));
        }
    }
}

impl Changeable for weft_binary {
    type State = Binary<Object>;

    #[inline]
    fn state(&self) -> &RefCell<Binary<Object>> {
        &self.state
    }
}

impl weft_binary {
    #[inline]
    pub fn new(binary: Binary<Object>) -> Self {
        Self { state: RefCell::new(binary), is_running_destructors: Cell::new(false) }
    }

    /// Appends all that `write` appends, or nothing. `reads_from` says whether `write` reads from
    /// the given memory: if so it runs first, as growing may move what it reads.
    #[inline]
    pub fn append_with(
        &self,
        reads_from: impl FnOnce(&Range<*const u8>) -> bool,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let mut binary = self.change()?;
        if reads_from(&binary.memory()) {
            binary.append_by_copy(write)
        } else {
            binary.append_with(write)
        }
    }

    #[inline]
    pub fn append(&self, bytes: &[u8]) -> Result<()> {
        self.append_with(|storage| overlaps(bytes, storage), |storage| storage.put(bytes))
    }

    /// Drops the objects that are trimmed, while the binary is free for their destructors to use.
    /// The caller holds a count on the handle, which a destructor may free.
    #[inline(never)]
    fn drop_trimmed_objects(&self) -> Result<()> {
        // A destructor's own trim leaves its objects to this loop, so the stack does not grow.
        if self.is_running_destructors.replace(true) {
            return Ok(());
        }
        let take = || self.change().map(|mut binary| binary.take_trimmed_object()).transpose();
        let result = std::iter::from_fn(take).try_for_each(|object| object.map(drop));
        self.is_running_destructors.set(false);
        result
    }
}

/// The body of an export that makes a binary of what `write` appends.
///
/// # Safety
/// `out` is NULL or writable.
#[inline(always)]
pub unsafe fn create_binary(
    out: *mut *mut weft_binary,
    write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe { create(out, || Ok(weft_binary::new(Binary::new(sink::collect(write)?)))) }
}

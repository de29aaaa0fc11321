//! Binaries. Positions and counts are in bytes.

use super::args::overlaps;
use super::guard::{guard, or_default};
use super::handle::{Changeable, borrow, create, handle, release};
use super::status::weft_status;
use super::values::weft_slice;
use crate::binary::Binary;
use crate::error::Result;
use crate::sink::{self, Sink};
use std::cell::RefCell;
use std::ops::Range;

/// A growing buffer of bytes.
pub struct weft_binary(RefCell<Binary>);
handle!(weft_binary, "binary", Binary);

impl weft_binary {
    pub fn new(binary: Binary) -> Self {
        Self(RefCell::new(binary))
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
        if reads_from(&binary.view().as_ptr_range()) {
            let bytes = sink::collect(write)?;
            binary.append_with(|storage| storage.put(&bytes))
        } else {
            binary.append_with(write)
        }
    }

    #[inline]
    pub fn append(&self, bytes: &[u8]) -> Result<()> {
        self.append_with(|storage| overlaps(bytes, storage), |storage| storage.put(bytes))
    }
}

/// The body of an export that makes a binary of what `write` appends.
///
/// # Safety
/// `out` is NULL or writable.
pub unsafe fn create_binary(
    out: *mut *mut weft_binary,
    write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe { create(out, || Ok(weft_binary::new(Binary::new(sink::collect(write)?)))) }
}

/// Makes a binary from a copy of `contents`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_new(
    contents: weft_slice,
    out: *mut *mut weft_binary,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { create_binary(out, |bytes| bytes.put(contents.bytes("contents")?)) }
}

/// Frees a binary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_free(binary: *mut weft_binary) {
    // SAFETY: the header's rules for handles.
    unsafe { release(binary) }
}

/// Returns the bytes, which hold until the binary next changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_view(binary: *const weft_binary) -> weft_slice {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(binary) }?.read()?.view().into()))
}

/// Returns the number of bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_len(binary: *const weft_binary) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { weft_binary_view(binary) }.len
}

/// Appends a copy of `bytes`, in amortised O(1) a byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_append(
    binary: *mut weft_binary,
    bytes: weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    guard(|| unsafe { borrow(binary)?.append(bytes.bytes("bytes")?) })
}

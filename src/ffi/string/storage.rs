//! A string's one allocation: the handle, then the text, then a NUL.

use crate::error::Result;
use crate::ffi::handle::{Counted, Handle, Shared, create_shared};
use crate::ffi::status::weft_status;
use crate::sink::Sink;
use crate::string::{Positions, Text};
use crate::utf8;
use std::alloc::{Layout, realloc};
use std::ptr::NonNull;
use std::slice;

/// Immutable UTF-8 text, which may hold NULs and ends in one more. Threads may share it.
pub struct weft_string {
    // The allocation that this handle itself lies in.
    block: Vec<u8>,
    positions: Positions,
}

/// The room before the text: the handle, wherever alignment puts it.
const PREFIX: usize = size_of::<Counted<weft_string>>() + align_of::<Counted<weft_string>>();

impl Handle for weft_string {
    const NAME: &str = "string";

    unsafe fn destroy(block: *mut Counted<Self>) {
        // SAFETY: nothing else uses the handle. Moving it out first lets it free where it lay.
        drop(unsafe { block.read() });
    }
}

impl weft_string {
    /// Makes a string of what `write` appends, which must be UTF-8. If that is no more than
    /// `expected_len` bytes, this allocates once.
    pub fn build(
        expected_len: usize,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<Shared<Self>> {
        let mut block = Vec::new();
        block.make_room(expected_len.saturating_add(PREFIX))?;
        block.put(&[0; PREFIX])?;
        write(&mut block)?;
        let positions = Positions::new(utf8::validate_and_count(&block[PREFIX..])?);
        block.put(&[0])?;
        if block.capacity() - block.len() > block.len() / 4 + 128 {
            shrink(&mut block);
        }
        let start = block.as_mut_ptr();
        // SAFETY: PREFIX has room for an aligned handle, and moving `block` leaves its bytes be.
        unsafe {
            let handle =
                start.add(start.align_offset(align_of::<Counted<Self>>())).cast::<Counted<Self>>();
            handle.write(Counted::new(Self { block, positions }));
            Ok(Shared::from_block(NonNull::new_unchecked(handle)))
        }
    }

    pub fn copy_of(text: &[u8]) -> Result<Shared<Self>> {
        Self::build(text.len(), |out| out.put(text))
    }

    /// The text. A NUL follows it.
    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: `build` validated these bytes, and nothing changes them.
        unsafe {
            str::from_utf8_unchecked(slice::from_raw_parts(
                self.block.as_ptr().add(PREFIX),
                self.block.len() - PREFIX - 1,
            ))
        }
    }

    #[inline]
    pub fn text(&self) -> Text<'_> {
        Text::new(self.as_str(), &self.positions)
    }
}

/// `shrink_to_fit`, but without memory the large block stays, where that would abort.
fn shrink(block: &mut Vec<u8>) {
    let len = block.len();
    // SAFETY: this is the layout that the vector allocated, and PREFIX keeps `len` above 0. Once the
    // bytes have moved, the old vector is overwritten without being dropped.
    unsafe {
        let layout = Layout::from_size_align_unchecked(block.capacity(), 1);
        let start = realloc(block.as_mut_ptr(), layout, len);
        if !start.is_null() {
            std::ptr::write(block, Vec::from_raw_parts(start, len, len));
        }
    }
}

/// The body of an export that makes a string: see [`weft_string::build`].
///
/// # Safety
/// `out` is NULL or writable.
pub unsafe fn create_string(
    out: *mut *mut weft_string,
    expected_len: usize,
    write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
) -> weft_status {
    // SAFETY: the caller's contract.
    unsafe { create_shared(out, || weft_string::build(expected_len, write)) }
}

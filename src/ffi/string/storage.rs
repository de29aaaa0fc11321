//! A string's one allocation: the handle, then the text, then a NUL.

use crate::error::{Result, error};
use crate::ffi::handle::{Counted, Handle, Shared, create_shared};
use crate::ffi::status::weft_status;
use crate::memory::Holds;
use crate::poll::STRIDE;
use crate::sink::{self, Sink};
use crate::string::{Positions, Text};
use crate::{unicode, utf8};
use std::alloc::{Layout, alloc, dealloc, realloc};
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};
use std::slice;

/// Immutable UTF-8 text, which may hold NULs and ends in one more. Threads may share it.
pub struct weft_string {
    len: usize,
    /// The size of the block if a vector allocated it, or 0 if it has the layout of `exact`.
    vector_capacity: usize,
    positions: Positions,
}

impl Holds for weft_string {
    fn held_bytes(&self) -> usize {
        self.vector_capacity.saturating_sub(PREFIX).max(self.len + 1) + self.positions.held_bytes()
    }
}

/// The room before the text.
const PREFIX: usize = size_of::<Counted<weft_string>>();

/// The layout of a block that just holds `len` bytes of text.
#[inline]
fn exact(len: usize) -> Option<Layout> {
    Layout::from_size_align(len.checked_add(PREFIX + 1)?, align_of::<Counted<weft_string>>()).ok()
}

impl Handle for weft_string {
    const NAME: &str = "string";

    #[inline]
    unsafe fn destroy(block: *mut Counted<Self>) {
        // SAFETY: nothing else uses the block, and the handle records how it was allocated.
        unsafe {
            let layout = match &*block.cast::<Self>() {
                Self { vector_capacity: 0, len, .. } => exact(*len).unwrap_unchecked(),
                string => Layout::from_size_align_unchecked(string.vector_capacity, 1),
            };
            block.drop_in_place();
            dealloc(block.cast(), layout);
        }
    }
}

impl weft_string {
    /// Makes a string of what `write` appends, and fails if that is not UTF-8. If it is no more than
    /// `expected_len` bytes, this allocates once.
    #[inline]
    pub fn build(
        expected_len: usize,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<Shared<Self>> {
        // SAFETY: the text is validated.
        unsafe { Self::build_counted(expected_len, write, utf8::validate_and_count) }
    }

    /// As [`Self::build`], with the caller's own way to `count` what was written.
    ///
    /// # Safety
    /// If `write` and `count` succeed, the text is UTF-8 of that many characters.
    #[inline]
    pub unsafe fn build_counted(
        expected_len: usize,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
        count: impl FnOnce(&[u8]) -> Result<usize>,
    ) -> Result<Shared<Self>> {
        let block = written(expected_len, write)?;
        let char_count = count(&block[PREFIX..])?;
        // SAFETY: the caller's contract.
        unsafe { Self::adopt(block, char_count) }
    }

    /// As [`Self::build`], without validating.
    ///
    /// # Safety
    /// If `write` succeeds, it has appended UTF-8.
    #[inline]
    pub unsafe fn build_utf8(
        expected_len: usize,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<Shared<Self>> {
        // SAFETY: the caller's contract.
        unsafe { Self::build_counted(expected_len, write, |text| Ok(utf8::count(text))) }
    }

    /// As [`Self::build`], without validating or counting.
    ///
    /// # Safety
    /// If `write` succeeds, it has appended ASCII.
    #[inline]
    pub unsafe fn build_ascii(
        expected_len: usize,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<Shared<Self>> {
        // SAFETY: the caller's contract.
        unsafe { Self::build_counted(expected_len, write, |text| Ok(text.len())) }
    }

    /// Makes a string of a copy of `text`, and fails if that is not UTF-8.
    #[inline]
    pub fn copy_of(text: &[u8]) -> Result<Shared<Self>> {
        if text.len() > STRIDE {
            return Self::copy_of_long(text);
        }
        // SAFETY: the text is validated.
        unsafe { Self::copy_counted(text, utf8::validate_and_count(text)?) }
    }

    /// The host can stop this.
    #[inline(never)]
    fn copy_of_long(text: &[u8]) -> Result<Shared<Self>> {
        let char_count = unicode::count_polling(text)?;
        // SAFETY: the text has been validated.
        unsafe {
            Self::build_counted(text.len(), |out| sink::put_polling(out, text), |_| Ok(char_count))
        }
    }

    /// # Safety
    /// `text` is UTF-8, of `char_count` characters.
    #[inline]
    pub unsafe fn copy_counted(text: &[u8], char_count: usize) -> Result<Shared<Self>> {
        let len = text.len();
        // SAFETY: the layout is not empty, and has room for the handle, the text and a NUL.
        unsafe {
            let start = exact(len).map_or(ptr::null_mut(), |layout| alloc(layout));
            if start.is_null() {
                return Err(error!(Memory, "out of memory for {len} bytes"));
            }
            sink::copy(slice::from_raw_parts_mut(start.add(PREFIX), len), text);
            start.add(PREFIX + len).write(0);
            Ok(Self { len, vector_capacity: 0, positions: Positions::new(char_count) }.lay(start))
        }
    }

    /// # Safety
    /// After `PREFIX` bytes `block` holds UTF-8, of `char_count` characters.
    #[inline]
    unsafe fn adopt(mut block: Vec<u8>, char_count: usize) -> Result<Shared<Self>> {
        let len = block.len() - PREFIX;
        block.put(&[0])?;
        if block.capacity() - block.len() > block.len() / 4 + 128 {
            shrink(&mut block);
        }
        // SAFETY: the caller's contract. The handle takes over the vector's memory.
        unsafe {
            // `malloc` always aligns a block, but a Rust host's own allocator need not.
            if !block.as_ptr().cast::<Counted<Self>>().is_aligned() {
                return Self::copy_counted(&block[PREFIX..][..len], char_count);
            }
            let mut block = ManuallyDrop::new(block);
            let positions = Positions::new(char_count);
            Ok(Self { len, vector_capacity: block.capacity(), positions }.lay(block.as_mut_ptr()))
        }
    }

    /// # Safety
    /// `start` is the aligned block that this describes, with its text and NUL in place.
    #[inline]
    unsafe fn lay(self, start: *mut u8) -> Shared<Self> {
        // `as_str` reaches the text from a reference to the handle alone.
        start.expose_provenance();
        // SAFETY: the caller's contract.
        unsafe {
            let handle = NonNull::new_unchecked(start.cast::<Counted<Self>>());
            handle.write(Counted::new(self));
            Shared::from_block(handle)
        }
    }

    /// The text. A NUL follows it.
    #[inline]
    pub fn as_str(&self) -> &str {
        let start = ptr::with_exposed_provenance(ptr::from_ref(self).addr() + PREFIX);
        // SAFETY: a handle lies only at the start of its block, whose text is UTF-8 and never changes.
        unsafe { str::from_utf8_unchecked(slice::from_raw_parts(start, self.len)) }
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.as_str().as_bytes()
    }

    #[inline]
    pub fn text(&self) -> Text<'_> {
        Text::new(self.as_str(), &self.positions)
    }
}

/// Room for a handle, then what `write` appends.
#[inline(always)]
fn written(expected_len: usize, write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<Vec<u8>> {
    let capacity = expected_len.saturating_add(PREFIX + 1);
    // SAFETY: the layout is not empty, and is a vector's. `try_reserve` costs more than `malloc`.
    let mut block = unsafe {
        let start = Layout::array::<u8>(capacity).map_or(ptr::null_mut(), |layout| alloc(layout));
        if start.is_null() {
            return Err(error!(Memory, "out of memory for {expected_len} bytes"));
        }
        start.write_bytes(0, PREFIX);
        Vec::from_raw_parts(start, PREFIX, capacity)
    };
    write(&mut block)?;
    Ok(block)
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

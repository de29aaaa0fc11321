//! A binary byte by byte, and piece by piece.

use super::weft_binary;
use crate::binary::{self, Position};
use crate::error::Result;
use crate::ffi::args::required;
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, Shared, borrow, create, retain};
use crate::ffi::iter::{Item, Items, weft_iter};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::sink::{self, Sink};
use std::ptr;

/// The bytes that can be read at `position`, beyond the borrow of the binary's state.
///
/// # Safety
/// The binary does not change while the result is in use.
unsafe fn readable(binary: &weft_binary, position: Position) -> Result<&[u8]> {
    // SAFETY: the caller's contract.
    Ok(unsafe { &*ptr::from_ref(binary.read()?.readable(position)?.bytes) })
}

struct Bytes {
    binary: Shared<weft_binary>,
    position: Position,
}

impl Items for Bytes {
    fn next(&mut self) -> Result<Option<Item<'_>>> {
        // SAFETY: the item goes straight to C, where it holds until the binary next changes.
        let byte = unsafe { readable(&self.binary, self.position) }?.get(..1);
        Ok(byte.map(|byte| {
            self.position = self.position.after(1);
            Item::Code(byte[0].into(), byte)
        }))
    }
}

struct Pieces {
    binary: Shared<weft_binary>,
    /// `None` after the last piece.
    position: Option<Position>,
    separator: Vec<u8>,
}

impl Items for Pieces {
    fn held_bytes(&self) -> usize {
        self.separator.capacity()
    }

    fn next(&mut self) -> Result<Option<Item<'_>>> {
        let Some(position) = self.position else { return Ok(None) };
        // SAFETY: the item goes straight to C, where it holds until the binary next changes.
        let bytes = unsafe { readable(&self.binary, position) }?;
        let (piece, rest) = binary::take_piece(bytes, &self.separator).unzip();
        self.position = rest.flatten().map(|rest| position.after(bytes.len() - rest.len()));
        Ok(piece.map(Item::Bytes))
    }
}

/// Iterates over the bytes: slices of one byte, which hold until the binary next changes, or
/// WEFT_UINT values. Like a pointer, the iterator sees later appends, even after WEFT_NONE, and
/// gives WEFT_ERR_RANGE if its place is trimmed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_each(
    binary: *const weft_binary,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create(out, || {
            let binary = retain(binary)?;
            let position = binary.read()?.start();
            weft_iter::new(Bytes { binary, position })
        })
    }
}

/// Iterates over the pieces between occurrences of `separator`, which it copies. Empty pieces are
/// kept, and a binary without the separator is its own only piece. An empty separator splits at
/// runs of ASCII white space, and ignores those at the ends. A piece holds until the binary next
/// changes. WEFT_ERR_RANGE if the iterator's place is trimmed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_split(
    binary: *const weft_binary,
    separator: weft_slice,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create(out, || {
            let binary = retain(binary)?;
            let position = Some(binary.read()?.start());
            let separator = sink::collect(|copy| copy.put(separator.bytes("separator")?))?;
            weft_iter::new(Pieces { binary, position, separator })
        })
    }
}

/// Gives weft_binary_split's first piece as `head`, and all that follows its separator as `tail`,
/// which is empty if there is none. Both hold until the binary next changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_split_once(
    binary: *const weft_binary,
    separator: weft_slice,
    head: *mut weft_slice,
    tail: *mut weft_slice,
) -> weft_status {
    guard(|| {
        let empty = weft_slice::default();
        // SAFETY: the header's rules for out-parameters.
        let (head, tail) =
            unsafe { (required(head, "head", empty), required(tail, "tail", empty)) };
        let (mut head, mut tail) = (head?, tail?);
        // SAFETY: the header's rules for handles and slices.
        let (binary, separator) =
            unsafe { (borrow(binary)?.read()?, separator.bytes("separator")?) };
        let (before, after) = binary::split_once(binary.view(), separator);
        head.set(before.into());
        tail.set(after.into());
        Ok(())
    })
}

//! Iteration: over characters, lines, pieces, bytes and matches.

use super::args::required;
use super::guard::guard;
use super::handle::{Changeable, Shared, borrow, handle, release, try_box};
use super::status::weft_status;
use super::string::weft_string;
use super::values::{WEFT_BYTES, WEFT_TEXT, WEFT_UINT, weft_slice, weft_value};
use crate::error::{Error, Result};
use crate::memory::Holds;
use crate::string::pieces::Pieces;
use std::any::Any;
use std::cell::RefCell;

/// A position in a sequence of slices. It allocates nothing per item.
pub struct weft_iter(RefCell<Source>);
handle!(weft_iter, "iterator", Source);

/// The number that stands for a piece, where pieces are given as numbers.
pub type Code = fn(&[u8]) -> u64;

/// A string's pieces cost so little that a box and a dynamic call would double it.
pub enum Source {
    String { string: Shared<weft_string>, pieces: Pieces, code: Option<Code> },
    Other(Box<dyn Items>),
}

impl Holds for Source {
    fn held_bytes(&self) -> usize {
        match self {
            Self::String { pieces, .. } => pieces.held_bytes(),
            Self::Other(items) => size_of_val(&**items) + Items::held_bytes(&**items),
        }
    }
}

impl Source {
    pub fn downcast<T: Items>(&mut self) -> Option<&mut T> {
        let Self::Other(items) = self else { return None };
        (&mut **items as &mut dyn Any).downcast_mut()
    }
}

pub enum Item<'a> {
    Text(&'a [u8]),
    Bytes(&'a [u8]),
    /// A number, and the bytes that it stands for.
    Code(u64, &'a [u8]),
}

pub trait Items: Any {
    /// What it holds beyond its own size.
    fn held_bytes(&self) -> usize {
        0
    }

    fn next(&mut self) -> Result<Option<Item<'_>>>;
}

impl weft_iter {
    pub fn new(items: impl Items) -> Result<Self> {
        Ok(Self(RefCell::new(Source::Other(try_box(items)?))))
    }

    #[inline(always)]
    pub fn over_string(string: Shared<weft_string>, pieces: Pieces, code: Option<Code>) -> Self {
        Self(RefCell::new(Source::String { string, pieces, code }))
    }
}

/// # Safety
/// The header's rules for handles and out-parameters.
#[inline(always)]
unsafe fn next<T>(
    iter: *mut weft_iter,
    item: *mut T,
    empty: T,
    convert: impl Fn(Item) -> T,
) -> weft_status {
    guard(
        #[inline(always)]
        || {
            // SAFETY: the caller's contract.
            let (mut item, iter) = unsafe { (required(item, "item", empty)?, borrow(iter)?) };
            match &mut *iter.change()? {
                Source::String { string, pieces, code } => {
                    let piece = pieces.next(string.as_bytes())?;
                    item.set(match code {
                        Some(code) => convert(Item::Code(code(piece), piece)),
                        None => convert(Item::Text(piece)),
                    });
                }
                Source::Other(items) => item.set(convert(items.next()?.ok_or(Error::NONE)?)),
            }
            Ok(())
        },
    )
}

/// Gives the next item, or WEFT_NONE after the last. The function that made the iterator says how
/// long its items live.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_iter_next(
    iter: *mut weft_iter,
    item: *mut weft_slice,
) -> weft_status {
    let convert =
        |(Item::Text(bytes) | Item::Bytes(bytes) | Item::Code(_, bytes)): Item| bytes.into();
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { next(iter, item, weft_slice::default(), convert) }
}

/// As weft_iter_next, with the item as a value: WEFT_TEXT, WEFT_BYTES, or WEFT_UINT from an
/// iterator over codes or single bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_iter_next_value(
    iter: *mut weft_iter,
    item: *mut weft_value,
) -> weft_status {
    let convert = |item: Item| match item {
        Item::Text(text) => weft_value::slice(WEFT_TEXT, text),
        Item::Bytes(bytes) => weft_value::slice(WEFT_BYTES, bytes),
        Item::Code(code, _) => weft_value::number(WEFT_UINT, code),
    };
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { next(iter, item, weft_value::NIL, convert) }
}

/// Frees an iterator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_iter_free(iter: *mut weft_iter) {
    // SAFETY: the header's rules for handles.
    unsafe { release(iter) }
}

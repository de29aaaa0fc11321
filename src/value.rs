//! The values that formats and layouts take and give.

use crate::error::{Error, Result, error};
use std::mem::MaybeUninit;

/// One argument, read where the caller keeps it. `Text` is not yet known to be UTF-8.
pub enum Value<'a, A> {
    Nil,
    Int(i64),
    Uint(u64),
    Float(f64),
    Text(&'a [u8]),
    Bytes(&'a [u8]),
    List(&'a [A]),
}

/// A caller's own form of a value. Engines read it in place, so a call converts no array.
pub trait Argument: Sized {
    /// Whether it is laid out as a [`Cell`].
    const IS_CELL: bool;

    fn value(&self) -> Result<Value<'_, Self>>;

    // A hot loop knows which kind it hopes for, and these ask for that alone.

    /// The value, if it is an integer that fits `i64`.
    fn small_integer(&self) -> Option<i64>;

    fn float(&self) -> Option<f64>;

    /// Its kind's number, and 64 bits that mean something if it is a number.
    fn raw(&self) -> (u32, u64);

    /// The 64 bits of a number of this [`Kind`].
    #[inline(always)]
    fn bits_if(&self, kind: u32) -> Option<u64> {
        let (own, bits) = self.raw();
        (own == kind).then_some(bits)
    }

    fn text(&self) -> Option<&[u8]>;
}

impl<'a, A> Value<'a, A> {
    /// The bytes, if this is text or bytes.
    #[inline]
    pub fn slice(&self) -> Option<&'a [u8]> {
        match *self {
            Self::Text(bytes) | Self::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The error for this value standing where `wanted` should.
    #[cold]
    pub fn mismatch(self, wanted: &str) -> Error {
        error!(Type, "expected {wanted} but got {}", self.kind())
    }

    /// The kind of value, as a message names it.
    fn kind(&self) -> &'static str {
        match self {
            Self::Nil => "nil",
            Self::Int(_) | Self::Uint(_) => "an integer",
            Self::Float(_) => "a float",
            Self::Text(_) => "text",
            Self::Bytes(_) => "bytes",
            Self::List(_) => "a list",
        }
    }
}

/// The kinds of value that unpacking gives, numbered as callers see them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Kind {
    Int = 1,
    Uint = 2,
    Float = 3,
    Text = 4,
    Bytes = 5,
}

/// How a caller on a 64-bit, little-endian machine lays out a value: its kind, and then the bits of a
/// number, or else a pointer and a length.
pub type Cell = [MaybeUninit<u64>; 3];

/// A caller's own store of results. Each is put at its `index`, and the store grows to hold it.
pub trait Collector {
    /// The memory that one value takes in it.
    const VALUE_SIZE: usize;

    /// What a list has in place of a [`Kind`].
    const LIST_KIND: u32;

    /// Reserves the memory for `len` values.
    fn reserve(&mut self, len: usize) -> Result<()>;

    /// Puts a list, whose items are the next `len` numbers that come with no index.
    fn list(&mut self, index: usize, len: usize) -> Result<()>;

    /// Puts numbers of one kind, each as its 64 bits: a value each, or items of the last list.
    fn numbers(
        &mut self,
        index: Option<usize>,
        kind: Kind,
        numbers: impl ExactSizeIterator<Item = u64>,
    ) -> Result<()>;

    /// Puts text or bytes: what `write` appends.
    fn slice(
        &mut self,
        index: usize,
        kind: Kind,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()>;

    /// Grows to `len` values, and gives at least `total` cells, which start with theirs. The others
    /// may hold anything. `None` if that fails, or if values are not laid out so.
    fn cells(&mut self, len: usize, total: usize) -> Option<&mut [Cell]>;
}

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
    fn value(&self) -> Result<Value<'_, Self>>;

    // A hot loop knows which kind it hopes for, and these ask for that alone.

    /// The value, if it is an integer that fits `i64`.
    fn small_integer(&self) -> Option<i64>;

    fn float(&self) -> Option<f64>;

    /// The 64 bits of a number whose [`Kind`] is `first`, or one of the `more` that follow it.
    fn bits_if(&self, first: u32, more: u32) -> Option<u64>;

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

/// How a caller on a 64-bit, little-endian machine lays out a value: its kind, the bits of a number,
/// and a word that numbers do not use.
pub type Cell = [MaybeUninit<u64>; 3];

/// A caller's own store of results. Each is put at its `index`, and the store grows to hold it.
pub trait Collector {
    /// The memory that one value takes in it.
    const VALUE_SIZE: usize;

    /// Puts numbers of one kind, each as its 64 bits: as one list, or as a value each.
    fn numbers(
        &mut self,
        index: usize,
        as_list: bool,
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

    /// Grows to `len` values, and gives all their cells and `spare` more. `None` if that fails, or
    /// if values are not laid out so.
    fn cells(&mut self, len: usize, spare: usize) -> Option<&mut [Cell]>;
}

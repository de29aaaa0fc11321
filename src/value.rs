//! The values that formats and layouts take.

use crate::error::{Error, Result, error};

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
}

impl<A> Value<'_, A> {
    /// The error for this value standing where `wanted` should.
    #[cold]
    pub fn mismatch(self, wanted: &str) -> Error {
        error!(Type, "expected {wanted} but got {}", self.kind())
    }

    /// The kind of value, as a message names it.
    pub fn kind(&self) -> &'static str {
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

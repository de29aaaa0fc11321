//! How a pattern is refused.

use crate::error::{Error, error};
use std::fmt::Display;

#[cold]
pub fn malformed(at: usize, cause: impl Display) -> Error {
    error!(Syntax at at, "pattern at offset {at}: {cause}")
}

#[cold]
pub fn unsupported(at: usize, construct: impl Display) -> Error {
    malformed(at, format_args!("{construct} is not supported"))
}

/// `refuse!(offset, "…")` returns a syntax error.
macro_rules! refuse {
    ($at:expr, $($message:tt)+) => {
        return Err($crate::regex::syntax::fault::malformed($at, format_args!($($message)+)))
    };
}
pub(super) use refuse;

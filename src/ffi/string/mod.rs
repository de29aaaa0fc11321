//! Strings. Positions and counts are in characters, and a negative index counts from the end.
//! A call that only selects part of a string gives a slice of it, which lives as long as the string
//! and need not end in a NUL. A call that changes text makes a new string. A slice passed as text
//! must be UTF-8, or the call gives WEFT_ERR_ENCODING.

mod arguments;
mod storage;

mod basic;

mod select;

mod search;

mod iterate;

mod transform;

pub use arguments::*;
pub(super) use search::match_affix;
pub use storage::{create_string, weft_string};

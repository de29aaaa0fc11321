//! The fast paths of layouts and records. Each gives up on whatever is unusual or wrong, and the
//! plain path then gives the result or the message.

pub mod arrays;
pub mod lists;
pub mod message;
pub mod packer;
mod rule;
mod run;
mod shuffle;
mod text;
mod triples;
pub mod unpacker;

/// Tells the compiler to lay out the code that calls it away from the usual path.
#[cold]
#[inline]
fn cold_path() {}

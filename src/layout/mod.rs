//! Packing and unpacking. Each dialect parses to one list of fields, which one packer and one
//! unpacker run.

mod arguments;
mod compiled;
mod count;
mod decode;
mod digits;
mod fast;
mod field;
mod moves;
mod number;
mod pace;
mod pack;
mod place;
mod record;
mod strings;
mod structs;
mod syntax;
mod terminator;
mod unpack;
mod varint;
mod walk;

pub use compiled::Layout;
pub use field::Dialect;
pub use place::Member;
pub use record::Record;
pub use walk::{Ending, Wait};

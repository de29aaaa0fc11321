//! Reading and writing over any source and destination of bytes.

mod input;
mod line_index;
mod lines;
mod name;
mod newlines;
mod reader;
pub mod seek;
#[cfg(target_arch = "x86_64")]
mod utf8_avx512;
mod writer;

pub use input::{Source, Want};
pub use lines::LineOptions;
pub use name::Name;
pub use reader::Reader;
pub use writer::{Destination, Writer};

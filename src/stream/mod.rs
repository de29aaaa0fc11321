//! Reading and writing over any source and destination of bytes.

mod fast;
mod input;
mod lines;
mod name;
mod reader;
pub mod seek;
mod writer;

pub use fast::Clean;
pub use input::{Source, Want};
pub use lines::LineOptions;
pub use name::Name;
pub use reader::Reader;
pub use writer::{Destination, Writer};

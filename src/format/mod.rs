//! The printf formatter: one pass over the format, in either of two dialects.
//!
//! `typed` takes weft's values, and `c` takes C's variadic arguments. Both hand what they take to the
//! same writers of numbers and text.

mod c;
mod engine;
mod exact;
mod fast;
mod float;
mod integer;
mod join;
mod long_double;
mod output;
mod spec;
mod text;
mod typed;
mod variadic;

pub use c::write_variadic;
pub use join::{join, joined_len};
pub use long_double::LongDouble;
pub use typed::{write, write_into};
pub use variadic::Variadic;

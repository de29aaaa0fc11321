//! Reading numbers from text, in no locale.

mod digits;
mod float;
mod integer;
mod powers;

pub use float::float;
pub use integer::{Integer, integer};

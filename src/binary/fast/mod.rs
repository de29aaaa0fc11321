//! The vector search for a needle's two ends.

mod pair;

pub use pair::find_ends;

//! The fast paths of layouts and records.

pub mod flat;
pub mod shuffle;

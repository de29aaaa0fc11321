//! From a tree to a program.

mod compiler;
mod enclosures;
mod nodes;
mod pattern;
mod repeats;

pub use pattern::compile;

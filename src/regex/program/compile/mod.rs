//! From a tree to a program.

mod compiler;
mod enclosures;
mod nodes;
mod pattern;
mod repeats;
mod words;

pub use pattern::compile;

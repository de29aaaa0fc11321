//! The automaton: a table over characters, whose states are built as a search first meets them.
//!
//! It runs the backtracker's program, and keeps its paths in the backtracker's order. It finds
//! where a match ends, and usually where it starts. It takes atomic groups for plain ones and
//! look-arounds for true, and then only tells where a match is worth trying.

mod alphabet;
mod paths;
mod scan;
mod states;

pub use scan::{Automaton, Finding};

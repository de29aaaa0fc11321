//! UTF-8 that is whole and valid, and so needs no decoder.

mod clean;
mod line_index;
mod newlines;
mod scanner;
#[cfg(test)]
mod tests;

pub use clean::{Clean, character_len};
pub use line_index::LineIndex;

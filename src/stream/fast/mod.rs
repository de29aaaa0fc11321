//! Lines of UTF-8, found and validated in one pass.

mod line_index;
mod newlines;
#[cfg(target_arch = "x86_64")]
mod utf8_avx512;

pub use line_index::LineIndex;

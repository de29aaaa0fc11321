//! The formatter's kernels. A field is a few bytes, so they work in ordinary 64-bit words, the same
//! on every processor.

mod decimal;
mod digits;
mod powers;
mod text;

pub use decimal::{fixed, significant};
pub use digits::{
    decimal, decimal_len, eight_digits, eight_in_radix, store_last, without_last_zeros,
};
pub use powers::POWERS_OF_TEN;
pub use text::{LONG_LITERAL, copy_literal, is_ascii};

/// The bytes that a kernel may overwrite, however few it keeps.
pub const ROOM: usize = 32;
pub type Room = [u8; ROOM];

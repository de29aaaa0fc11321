//! Base64, in either alphabet.

mod decode;
mod encode;

pub use super::digits::{Alphabet, STANDARD, URL};
pub use decode::decode;
pub use encode::{Encoder, SLACK};

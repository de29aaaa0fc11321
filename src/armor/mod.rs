//! Bytes as printable text: hex, base64 and uuencode, wrapped and checked as Tcl 8.6 does it.

pub mod base64;
mod digits;
mod fast;
pub mod hex;
mod reading;
pub mod uu;

pub use reading::Checks;

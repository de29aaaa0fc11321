//! Text and bytes for C: strings, codecs, printf, regular expressions, pack and unpack, buffers
//! and streams.
//!
//! The interface is the C one, and `include/weft.h` is its reference. The crate has no public Rust
//! items: a Rust program that links C code using weft needs only `use weft as _;`.

// A module imports only from the groups above its own.
mod simd;

mod error;

mod os;

mod float;
mod limits;
mod memory;
mod order;
mod poll;
mod sink;
mod utf8;
mod value;

mod number;
mod unicode;

mod armor;
mod codec;
mod format;
mod regex;

mod layout;

mod binary;
mod string;

mod stream;

mod ffi;

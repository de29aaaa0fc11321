//! The C interface. An export converts its arguments, calls the core and returns.
//!
//! Every export has one safety contract: the rules at the top of `weft.h`.

#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

mod args;
mod buffer;
mod guard;
mod handle;
mod hook;
mod libc;
#[cfg(test)]
mod tests;
mod unzeroed;

// Each `pub mod` is a section of the header, in this order, under the module's own description.
pub mod status;

pub mod limits;

pub mod poll;

pub mod values;

pub mod iter;

pub mod string;

pub mod slice;

pub mod number;

pub mod codec;

pub mod iconv;

pub mod format;

pub mod regex;

pub mod layout;

pub mod binary;

pub mod armor;

pub mod stream;

pub mod memory;

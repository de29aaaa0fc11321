//! Each dialect's parser.

pub mod gura;
pub mod tcl;

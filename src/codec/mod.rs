//! Conversion between UTF-8 and other encodings.
//!
//! Each family of codecs converts one character at a time, and that defines it. Fast paths take
//! the runs that they are sure of, and leave every other character to that plain path.

mod catalog;
mod charts;
mod cjk;
mod converter;
mod decode;
mod encode;
mod fast;
mod field;
pub mod iconv;
mod id;
mod iso2022jp;
mod labels;
mod page;
mod plain;
mod progress;
mod short;
mod sniff;
mod step;
#[cfg(test)]
mod tests;
mod transcode;
mod transliterate;
mod unicode;
mod utf7;

pub use converter::{Converter, Fault, Feeding, Mender};
pub use decode::Decoder;
pub use encode::Encoder;
pub use id::Codec;
pub use progress::Policy;
pub use short::{SHORT_LEN, write_short};
pub use transcode::Transcoder;

//! Conversion between UTF-8 and other encodings.
//!
//! Each family of codecs converts one character at a time, and that defines it. Fast paths take
//! the runs that they are sure of, and leave every other character to that plain path.

mod converter;
mod decode;
mod encode;
mod fast;
mod field;
mod iso2022jp;
mod labels;
mod legacy;
mod sniff;
mod unicode;

pub use converter::Converter;
pub use decode::Decoder;
pub use encode::Encoder;

use crate::order::Order;
use legacy::Legacy;

/// An encoding, by its place in the table of labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codec(u8);

#[derive(Clone, Copy)]
enum Family {
    Utf8,
    Utf16(Order),
    Utf32(Order),
    Iso2022Jp,
    Legacy(Legacy),
}

impl Codec {
    /// The bytes in a code unit. A NUL, CR or LF is one unit, and never part of another character.
    #[inline]
    pub fn unit_len(self) -> usize {
        match self.family() {
            Family::Utf16(_) => 2,
            Family::Utf32(_) => 4,
            _ => 1,
        }
    }

    /// Whether `unit`, a whole code unit, is the control character `control`.
    #[inline]
    pub fn unit_is(self, unit: &[u8], control: u8) -> bool {
        match self.family() {
            Family::Utf16(order) | Family::Utf32(order) => {
                unicode::read_unit(unit, order) == u32::from(control)
            }
            _ => unit == [control],
        }
    }

    /// Whether a line ends with `unit`. Under `utf-16` with no BOM an LF of the wrong order does
    /// too, so that it is reported at once, and not when the input ends.
    #[inline]
    pub fn unit_ends_line(self, unit: &[u8]) -> bool {
        self.unit_is(unit, b'\n') || self == Self::UTF16 && unit == unicode::SWAPPED_LF
    }
}

/// The few bytes that stand for one character.
#[derive(Clone, Copy, Default)]
struct Sequence {
    bytes: [u8; 8],
    len: usize,
}

impl Sequence {
    fn of(bytes: &[u8]) -> Self {
        Self::default().and(bytes)
    }

    fn utf8(character: char) -> Self {
        let mut bytes = [0; 8];
        let len = character.encode_utf8(&mut bytes).len();
        Self { bytes, len }
    }

    fn and(mut self, bytes: &[u8]) -> Self {
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
        self
    }

    fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

/// What some encoded bytes start with.
enum Step {
    /// This many bytes stand for this UTF-8, which is empty for an escape sequence.
    Text(usize, Sequence),
    /// This many bytes stand for nothing.
    Bad(usize),
    /// All of them are only the start of a character.
    Partial,
}

impl Step {
    fn character(len: usize, character: Option<char>) -> Self {
        character.map_or(Self::Bad(len), |character| Self::Text(len, Sequence::utf8(character)))
    }
}

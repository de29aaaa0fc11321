//! A codec, and what others need to know of its code units.

use super::catalog::{CATALOG, CODEC_COUNT, Family};
use super::unicode;
use std::ffi::CStr;

/// An encoding, by its place in the catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codec(u8);

/// The catalog without its labels, which are needed only while compiling.
static CODECS: [(&CStr, Family); CODEC_COUNT] = {
    let (mut codecs, mut index) = ([(c"", Family::Utf8); CODEC_COUNT], 0);
    while index < CODEC_COUNT {
        let (name, family, _) = CATALOG[index];
        (codecs[index], index) = ((name, family), index + 1);
    }
    codecs
};

const EBCDIC_LF: u8 = 0x25;

impl Codec {
    pub const UTF8: Self = Self(0);
    pub(super) const UTF16: Self = Self(1);
    pub(super) const UTF16LE: Self = Self(2);
    pub(super) const UTF16BE: Self = Self(3);
    pub(super) const UTF32: Self = Self(4);
    pub(super) const UTF32LE: Self = Self(5);
    pub(super) const UTF32BE: Self = Self(6);
    pub(super) const UTF8_SIG: Self = Self(48);

    pub const fn at(index: usize) -> Option<Self> {
        if index < CODEC_COUNT { Some(Self(index as u8)) } else { None }
    }

    #[inline]
    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }

    pub fn c_name(self) -> &'static CStr {
        CODECS[self.index()].0
    }

    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    #[inline]
    pub(super) fn family(self) -> &'static Family {
        &CODECS[self.index()].1
    }

    /// Whether a text starts with a BOM when it is encoded.
    #[inline]
    pub fn writes_bom(self) -> bool {
        matches!(self, Self::UTF16 | Self::UTF32 | Self::UTF8_SIG)
    }

    /// Whether every character that it decodes has one byte.
    #[inline]
    pub(super) fn is_single_byte(self) -> bool {
        matches!(self.family(), Family::Latin1 | Family::Page(_))
    }

    /// The bytes in a code unit. A NUL, CR or LF is one unit, and never part of another character.
    #[inline]
    pub fn unit_len(self) -> usize {
        match self.family() {
            Family::Utf16(_) => 2,
            Family::Utf32(_) => 4,
            _ => 1,
        }
    }

    /// The byte that an LF's unit has: ASCII's, except in EBCDIC.
    #[inline]
    pub fn line_feed(self) -> u8 {
        match self.family() {
            Family::Page(page) if page.is_ebcdic() => EBCDIC_LF,
            _ => b'\n',
        }
    }

    /// Whether `unit`, a whole code unit, is `control`: a NUL, CR or LF.
    #[inline]
    pub fn unit_is(self, unit: &[u8], control: u8) -> bool {
        match *self.family() {
            Family::Utf16(order) | Family::Utf32(order) => {
                unicode::read_unit(unit, order) == u32::from(control)
            }
            _ if control == b'\n' => unit == [self.line_feed()],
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

//! From UTF-8 to a codec.

use super::iso2022jp::Shift;
use super::{Codec, Decoder, Family, Sequence, fast, unicode};
use crate::error::{Error, Quoted, Result, error};
use crate::sink::Sink;

/// Copy it to be able to go back.
#[derive(Clone, Copy)]
pub struct Encoder {
    codec: Codec,
    owes_bom: bool,
    replaces: bool,
    shift: Shift,
}

impl Encoder {
    /// With no codec: UTF-8.
    pub fn new(codec: Option<Codec>, replaces: bool) -> Self {
        let (codec, owes_bom) = match codec.unwrap_or(Codec::UTF8) {
            Codec::UTF16 => (Codec::UTF16LE, true),
            Codec::UTF32 => (Codec::UTF32LE, true),
            codec => (codec, false),
        };
        Self { codec, owes_bom, replaces, shift: Shift::default() }
    }

    /// An encoder that adds to a text whose first bytes are `head`: in the byte order that a
    /// decoder would find there, and with no second BOM.
    pub fn continuing(codec: Option<Codec>, replaces: bool, head: &[u8]) -> Self {
        if head.is_empty() || !codec.is_some_and(Codec::lacks_order) {
            return Self::new(codec, replaces);
        }
        let mut decoder = Decoder::new(codec, false);
        decoder.take_bom(head, true);
        Self { replaces, ..Self::bare(decoder.codec()) }
    }

    /// A strict encoder that writes no BOM, and so is big-endian unless the codec says otherwise.
    pub(super) fn bare(codec: Codec) -> Self {
        Self { codec, owes_bom: false, replaces: false, shift: Shift::default() }
    }

    #[inline]
    pub fn codec(&self) -> Codec {
        self.codec
    }

    /// Whether `finish` has anything to write.
    #[inline]
    pub fn is_shifted(&self) -> bool {
        self.shift != Shift::Ascii
    }

    /// Encodes a whole text.
    pub fn encode_all(mut self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        out.make_room(text.len())?;
        self.encode(text, out)?;
        self.finish(out)
    }

    /// Encodes a part of a text.
    pub fn encode(&mut self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        match self.encode_mappable(text, out)? {
            Some((offset, character)) => Err(self.refuse(character, offset)),
            None => Ok(()),
        }
    }

    /// Returns to the initial state, as the end of a text must.
    pub fn finish(&mut self, out: &mut impl Sink) -> Result<()> {
        out.put(self.ending().as_bytes())
    }

    /// Encodes up to the first character that the codec lacks, and returns that with its offset.
    pub(super) fn encode_mappable(
        &mut self,
        text: &str,
        out: &mut Vec<u8>,
    ) -> Result<Option<(usize, char)>> {
        if self.owes_bom && !text.is_empty() {
            out.put(self.step('\u{feff}').unwrap_or_default().as_bytes())?;
            self.owes_bom = false;
        }
        let mut read = 0;
        loop {
            read += fast::encode(self.codec, &mut self.shift, &text[read..], out)?;
            let Some(character) = text[read..].chars().next() else { return Ok(None) };
            match self.step(character).or_else(|| self.step(self.replaces.then_some('?')?)) {
                Some(sequence) => out.put(sequence.as_bytes())?,
                None => return Ok(Some((read, character))),
            }
            read += character.len_utf8();
        }
    }

    pub(super) fn ending(&mut self) -> Sequence {
        self.shift.enter(Shift::Ascii)
    }

    /// One character, by the plain path.
    pub(super) fn step(&mut self, character: char) -> Option<Sequence> {
        match self.codec.family() {
            Family::Utf8 => Some(Sequence::utf8(character)),
            Family::Utf16(order) => Some(unicode::encode_utf16(character, order)),
            Family::Utf32(order) => Some(unicode::encode_utf32(character, order)),
            Family::Iso2022Jp => self.shift.encode(character),
            Family::Legacy(legacy) => legacy.encode(character),
        }
    }

    #[cold]
    pub(super) fn refuse(&self, character: char, offset: usize) -> Error {
        error!(
            Encoding at offset,
            "{} cannot encode {} (U+{:04X}) at offset {offset}",
            self.codec.name(),
            Quoted(Sequence::utf8(character).as_bytes()),
            u32::from(character)
        )
    }
}

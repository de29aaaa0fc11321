//! From a codec to UTF-8.

use super::iso2022jp::Shift;
use super::sniff::{self, Finding, Sought};
use super::{Codec, Family, Sequence, Step, fast, unicode};
use crate::error::{Error, Result, error};
use crate::simd::Cpu;
use crate::sink::Sink;
use std::fmt;

/// Takes whole characters only and holds no bytes back, so its caller always knows which byte is
/// next. Copy it to be able to go back.
#[derive(Clone, Copy)]
pub struct Decoder {
    codec: Codec,
    sought: Sought,
    /// Whether the codec, or its byte order, is only a default.
    is_assumed: bool,
    replaces: bool,
    shift: Shift,
}

/// How far a decoder got.
#[derive(Clone, Copy)]
pub struct Decoded {
    pub read: usize,
    /// If it stopped at bytes that do not decode, how many they are. Otherwise 0.
    pub bad_len: usize,
}

impl Decoder {
    /// With no codec: UTF-8, unless the first bytes say otherwise.
    pub fn new(codec: Option<Codec>, replaces: bool) -> Self {
        let sought = match codec {
            None => Sought::AnyCodec,
            Some(codec) if codec.lacks_order() => Sought::BomOfEitherOrder,
            Some(_) => Sought::Nothing,
        };
        let (is_assumed, codec) = (sought != Sought::Nothing, codec.unwrap_or(Codec::UTF8));
        Self { codec, sought, is_assumed, replaces, shift: Shift::default() }
    }

    /// Also drops a BOM that agrees with the codec named, as suits a file.
    pub fn dropping_own_bom(self) -> Self {
        let sought = if self.sought == Sought::Nothing { Sought::OwnBom } else { self.sought };
        Self { sought, ..self }
    }

    /// Takes a BOM for a character like any other, and the byte order for certain.
    pub(super) fn ignoring_bom(self) -> Self {
        Self { sought: Sought::Nothing, is_assumed: false, ..self }
    }

    /// The codec in use, which is settled once `take_bom` has given a length.
    #[inline]
    pub fn codec(&self) -> Codec {
        self.codec
    }

    #[inline]
    pub fn is_settled_on_utf8(&self) -> bool {
        self.codec == Codec::UTF8 && self.sought == Sought::Nothing
    }

    /// Settles the codec by the start of the text, and returns the length of a BOM there. `None` if
    /// it takes more input to tell. After that it returns 0.
    #[inline]
    pub fn take_bom(&mut self, input: &[u8], is_last: bool) -> Option<usize> {
        if self.sought == Sought::Nothing { Some(0) } else { self.sniff(input, is_last) }
    }

    fn sniff(&mut self, input: &[u8], is_last: bool) -> Option<usize> {
        match self.sought.find(self.codec, input, is_last) {
            Finding::Codec(codec, len) => {
                (self.codec, self.sought, self.is_assumed) = (codec, Sought::Nothing, false);
                return Some(len);
            }
            Finding::Undecided => return None,
            // Text may yet be appended to an empty source, and start with a BOM.
            Finding::Nothing if input.is_empty() => {}
            Finding::Nothing => self.sought = Sought::Nothing,
        }
        Some(0)
    }

    /// When `take_bom` cannot tell from `first` alone: whether that is the same character whatever
    /// follows. If so the caller must consume it as UTF-8, and call `take_bom` on what comes next.
    pub fn take_first(&mut self, first: u8) -> bool {
        let is_certain = self.sought == Sought::AnyCodec && sniff::is_plain(first);
        if is_certain {
            self.sought = Sought::Utf16After(first);
        }
        is_certain
    }

    fn doubts_order(&self) -> bool {
        self.is_assumed && self.codec == Codec::UTF16
    }

    /// A generous guess at the length of `input` as UTF-8, from its start. A long result that has
    /// to grow and then shrink takes longer to allocate than to decode.
    pub fn expected_len(mut self, input: &[u8]) -> Result<usize> {
        const SAMPLE_LEN: usize = 1 << 10;
        if input.len() < SAMPLE_LEN * 32 {
            return Ok(input.len());
        }
        let mut text = Vec::new();
        self.decode(&input[..SAMPLE_LEN], false, &mut text)?;
        if self.codec == Codec::UTF8 {
            return Ok(input.len());
        }
        Ok((input.len() / SAMPLE_LEN).saturating_mul(text.len() + text.len() / 8))
    }

    /// Decodes a whole text.
    pub fn decode_all(mut self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let decoded = self.decode(input, true, out)?;
        self.check(decoded, input, 0).map(drop)
    }

    /// Decodes up to the first bad bytes. Unless `is_last`, a partial last character is left unread.
    pub fn decode(&mut self, input: &[u8], is_last: bool, out: &mut Vec<u8>) -> Result<Decoded> {
        let Some(mut read) = self.take_bom(input, is_last) else {
            let read = usize::from(matches!(*input, [first] if self.take_first(first)));
            return out.put(&input[..read]).map(|()| Decoded { read, bad_len: 0 });
        };
        let mut sure = if self.doubts_order() { 0 } else { input.len() };
        loop {
            if sure <= read {
                let units = input[read..].as_chunks().0.iter();
                sure = read + 2 * units.take_while(|&&unit| unit != unicode::SWAPPED_LF).count();
            }
            let run = &input[read..sure];
            read += fast::decode(Cpu::best(), self.codec, &mut self.shift, run, out)?;
            if read == input.len() {
                return Ok(Decoded { read, bad_len: 0 });
            }
            let next = self.decode_one(&input[read..], is_last, out)?;
            read += next.read;
            if next.read == 0 {
                return Ok(Decoded { read, ..next });
            }
        }
    }

    /// Decodes one character or escape sequence, by the plain path. It reads nothing if the input
    /// is empty, partial or bad.
    pub fn decode_one(
        &mut self,
        input: &[u8],
        is_last: bool,
        out: &mut Vec<u8>,
    ) -> Result<Decoded> {
        let (read, text) = match self.step(input) {
            Step::Text(len, text) => (len, text),
            Step::Partial if !is_last || input.is_empty() => (0, Sequence::default()),
            Step::Partial if self.replaces => (input.len(), Sequence::utf8('\u{fffd}')),
            Step::Bad(len) if self.replaces => (len, Sequence::utf8('\u{fffd}')),
            Step::Partial => return Ok(Decoded { read: 0, bad_len: input.len() }),
            Step::Bad(bad_len) => return Ok(Decoded { read: 0, bad_len }),
        };
        out.put(text.as_bytes())?;
        Ok(Decoded { read, bad_len: 0 })
    }

    /// Follows the escape sequences in `input`, which is being thrown away. Returns the length of
    /// one that its end cuts.
    pub fn pass_over(&mut self, input: &[u8]) -> usize {
        if !matches!(self.codec.family(), Family::Iso2022Jp) {
            return 0;
        }
        memchr::memchr_iter(0x1b, input)
            .find(|&at| matches!(self.shift.decode(&input[at..]), Step::Partial))
            .map_or(0, |at| input.len() - at)
    }

    /// The number of bytes read, or the error for the bad ones. `input` starts at offset `base`.
    #[inline]
    pub fn check(&self, decoded: Decoded, input: &[u8], base: usize) -> Result<usize> {
        if decoded.bad_len == 0 {
            return Ok(decoded.read);
        }
        let bad = &input[decoded.read..][..decoded.bad_len];
        Err(self.refuse(
            bad,
            decoded.read + bad.len() == input.len(),
            base.wrapping_add(decoded.read),
        ))
    }

    #[cold]
    fn refuse(mut self, bad: &[u8], is_at_end: bool, offset: usize) -> Error {
        let is_cut = is_at_end && matches!(self.step(bad), Step::Partial);
        let fault = if is_cut { "incomplete" } else { "invalid" };
        let name = if self.codec == Codec::UTF8 { "UTF-8" } else { self.codec.name() };
        let hint = match self.codec {
            _ if !self.is_assumed => "",
            Codec::UTF16 => "; it has no BOM: if it is little-endian, name utf-16le",
            Codec::UTF32 => "; it has no BOM: if it is little-endian, name utf-32le",
            _ => "; if the text is not UTF-8, name its codec",
        };
        error!(Encoding at offset, "{fault} {name} at offset {offset}: {}{hint}", Hex(bad))
    }

    fn step(&mut self, input: &[u8]) -> Step {
        match self.codec.family() {
            _ if input.is_empty() => Step::Partial,
            _ if self.doubts_order() && input.starts_with(&unicode::SWAPPED_LF) => Step::Bad(2),
            Family::Utf8 => unicode::decode_utf8(input),
            Family::Utf16(order) => unicode::decode_utf16(input, order),
            Family::Utf32(order) => unicode::decode_utf32(input, order),
            Family::Iso2022Jp => self.shift.decode(input),
            Family::Legacy(legacy) => legacy.decode(input),
        }
    }
}

struct Hex<'a>(&'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if self.0.len() == 1 { "byte" } else { "bytes" })?;
        self.0.iter().try_for_each(|byte| write!(out, " 0x{byte:02x}"))
    }
}

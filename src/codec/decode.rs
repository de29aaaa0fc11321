//! From a codec to UTF-8.

use super::catalog::Family;
use super::fast;
use super::id::Codec;
use super::plain::State;
use super::progress::{Policy, Progress, Stop, drive};
use super::sniff::{self, Finding, Sought};
use super::step::{Sequence, Step};
use super::unicode::SWAPPED_LF;
use crate::error::{Error, Result, error};
use crate::simd::Cpu;
use crate::sink::{Bounded, Sink};
use std::fmt;

/// Takes whole characters only and holds no bytes back, so its caller always knows which byte is
/// next. Copy it to be able to go back.
#[derive(Clone, Copy)]
pub struct Decoder {
    codec: Codec,
    sought: Sought,
    /// Whether the codec, or its byte order, is only a default.
    is_assumed: bool,
    pub(super) policy: Policy,
    state: State,
}

/// How far a decoder got.
#[derive(Clone, Copy)]
pub struct Decoded {
    pub read: usize,
    /// If it stopped at bytes that do not decode, how many they are. Otherwise 0.
    pub bad_len: usize,
    is_cut: bool,
}

impl Decoded {
    pub(super) fn new(input: &[u8], read: usize, stop: Stop) -> Self {
        let bad_len = match stop {
            Stop::Bad(len) => len.into(),
            Stop::Cut => input.len() - read,
            _ => 0,
        };
        Self { read, bad_len, is_cut: stop == Stop::Cut }
    }
}

impl Decoder {
    /// With no codec: UTF-8, unless the first bytes say otherwise.
    #[inline]
    pub fn new(codec: Option<Codec>, policy: Policy) -> Self {
        let (codec, sought, is_assumed) = match codec {
            None => (Codec::UTF8, Sought::AnyCodec, true),
            Some(Codec::UTF8_SIG) => (Codec::UTF8, Sought::OwnBom, false),
            Some(codec @ (Codec::UTF16 | Codec::UTF32)) => (codec, Sought::BomOfEitherOrder, true),
            Some(codec) => (codec, Sought::Nothing, false),
        };
        Self { codec, sought, is_assumed, policy, state: State::default() }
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

    /// Takes `utf-16` and `utf-32` with no BOM to be in this machine's order.
    pub(super) fn in_native_order(self) -> Self {
        let codec = match self.codec {
            Codec::UTF16 if cfg!(target_endian = "little") => Codec::UTF16LE,
            Codec::UTF32 if cfg!(target_endian = "little") => Codec::UTF32LE,
            codec => codec,
        };
        Self { codec, is_assumed: false, ..self }
    }

    /// The codec in use, which is settled once `take_bom` has given a length.
    #[inline]
    pub fn codec(&self) -> Codec {
        self.codec
    }

    /// Whether valid UTF-8 passes as it is from here on.
    #[inline]
    pub fn is_settled_on_utf8(&self) -> bool {
        self.codec == Codec::UTF8 && self.sought == Sought::Nothing
    }

    /// Whether what comes next decodes as a text of its own would, with no BOM.
    #[inline]
    pub(super) fn is_at_rest(&self) -> bool {
        self.sought == Sought::Nothing && self.state == State::default()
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

    #[inline]
    fn doubts_order(&self) -> bool {
        self.is_assumed && self.codec == Codec::UTF16
    }

    /// A generous guess at the length of `input` as UTF-8, from its start. A long result that has
    /// to grow and then shrink takes longer to allocate than to decode.
    pub fn expected_len(mut self, input: &[u8]) -> Result<usize> {
        const SAMPLE_LEN: usize = 1 << 10;
        self.take_bom(input, true);
        if self.codec == Codec::UTF8 {
            return Ok(input.len());
        } else if input.len() < SAMPLE_LEN * 32 {
            return Ok(input.len() / self.codec.unit_len() * 3);
        }
        let mut text = Bounded::new(&mut []);
        self.decode(&input[..SAMPLE_LEN], false, &mut text)?;
        Ok((input.len() / SAMPLE_LEN).saturating_mul(text.needed() + text.needed() / 8))
    }

    /// Decodes a whole text.
    #[inline]
    pub fn decode_all(mut self, input: &[u8], out: &mut impl Sink) -> Result<()> {
        let decoded = self.decode(input, true, out)?;
        self.check(decoded, input, 0).map(drop)
    }

    /// Decodes up to the first bad bytes. Unless `is_last`, a partial last character is left unread.
    #[inline]
    pub fn decode(&mut self, input: &[u8], is_last: bool, out: &mut impl Sink) -> Result<Decoded> {
        let (read, stop) =
            drive(input, out, |part, is_all, room| self.run(part, is_last && is_all, room))?;
        Ok(Decoded::new(input, read, stop))
    }

    /// As `decode`, for as many characters as `room` has room for.
    #[inline]
    pub(super) fn run(&mut self, input: &[u8], is_last: bool, room: &mut [u8]) -> Progress {
        let (mut read, mut written) = (0, 0);
        if self.sought == Sought::Nothing && !self.doubts_order() {
            (read, written) = fast::decode(Cpu::best(), self.codec, &mut self.state, input, room);
            if read == input.len() {
                return Progress { read, written, stop: Stop::Done };
            }
        }
        self.run_on(input, is_last, room, read, written)
    }

    #[inline(never)]
    fn run_on(
        &mut self,
        input: &[u8],
        is_last: bool,
        room: &mut [u8],
        mut read: usize,
        mut written: usize,
    ) -> Progress {
        match (self.take_bom(input, is_last), input, &mut *room) {
            (Some(len), ..) => read += len,
            (None, &[first], [place, ..]) if self.take_first(first) => {
                *place = first;
                return Progress { read: 1, written: 1, stop: Stop::Done };
            }
            (None, ..) => return Progress { read, written, stop: Stop::Done },
        }
        let stop = loop {
            let (mut after, rest) = (*self, &input[read..]);
            let (len, text) = match after.step(rest, is_last) {
                Ok(step) => step,
                Err(stop) => break stop,
            };
            if !text.put_in(&mut room[written..]) {
                break Stop::Full;
            }
            *self = after;
            (read, written) = (read + len, written + text.len);
            if text.as_bytes() != "\u{fffd}".as_bytes() {
                fast::learn_decoding(self.codec, self.state, &rest[..len], text);
            }
            let sure =
                if self.doubts_order() { before_swapped_lf(&rest[len..]) } else { &rest[len..] };
            let run =
                fast::decode(Cpu::best(), self.codec, &mut self.state, sure, &mut room[written..]);
            (read, written) = (read + run.0, written + run.1);
        };
        Progress { read, written, stop }
    }

    /// Decodes one character or escape sequence, by the plain path. It reads nothing if the input
    /// is empty, partial or bad, but is ready for what follows the bad bytes.
    pub fn decode_one(
        &mut self,
        input: &[u8],
        is_last: bool,
        out: &mut impl Sink,
    ) -> Result<Decoded> {
        match self.step(input, is_last) {
            Ok((len, text)) => {
                out.put(text.as_bytes()).map(|()| Decoded::new(input, len, Stop::Done))
            }
            Err(stop) => Ok(Decoded::new(input, 0, stop)),
        }
    }

    /// The length of the next character or escape sequence, and its text. Afterwards the decoder
    /// is past those, or past the bad bytes.
    pub(super) fn step(
        &mut self,
        input: &[u8],
        is_last: bool,
    ) -> std::result::Result<(usize, Sequence), Stop> {
        let mut state = self.state;
        let step = match self.doubts_order() && input.starts_with(&SWAPPED_LF) {
            true => Step::Bad(2),
            false => state.decode(self.codec, input),
        };
        let (len, stop) = match step {
            Step::Partial if !is_last || input.is_empty() => return Err(Stop::Done),
            Step::Partial => (input.len(), Stop::Cut),
            Step::Bad(len) => (len, Stop::Bad(len as u8)),
            Step::Text(len, text) => {
                self.state = state;
                return Ok((len, text));
            }
        };
        self.state = state;
        match self.policy {
            Policy::Refuse => Err(stop),
            Policy::Replace => Ok((len, Sequence::utf8(char::REPLACEMENT_CHARACTER))),
            Policy::Skip => Ok((len, Sequence::default())),
        }
    }

    /// Follows the shifts in `input`, which is being thrown away. Returns the length of a sequence
    /// that its end cuts.
    pub fn pass_over(&mut self, mut input: &[u8]) -> usize {
        if !matches!(self.codec.family(), Family::Iso2022Jp | Family::Utf7) {
            return 0;
        }
        loop {
            match self.step(input, false) {
                Ok((len, _)) => input = &input[len..],
                Err(Stop::Bad(len)) => input = &input[len.into()..],
                Err(_) => return input.len(),
            }
        }
    }

    /// The number of bytes read, or the error for the bad ones. `input` starts at offset `base`.
    #[inline]
    pub fn check(&self, decoded: Decoded, input: &[u8], base: usize) -> Result<usize> {
        if decoded.bad_len == 0 {
            return Ok(decoded.read);
        }
        let bad = &input[decoded.read..][..decoded.bad_len];
        Err(self.refuse(bad, decoded.is_cut, base.wrapping_add(decoded.read)))
    }

    #[cold]
    fn refuse(&self, bad: &[u8], is_cut: bool, offset: usize) -> Error {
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
}

/// A start of `input` with no little-endian LF. It is short, as the run may stop early in it.
fn before_swapped_lf(input: &[u8]) -> &[u8] {
    let (units, _) = input[..input.len().min(1024)].as_chunks();
    let has_any = units.iter().fold(false, |found, &unit| found | (unit == SWAPPED_LF));
    let len = if has_any {
        units.iter().take_while(|&&it| it != SWAPPED_LF).count()
    } else {
        units.len()
    };
    &input[..2 * len]
}

struct Hex<'a>(&'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(bytes) = self;
        out.write_str(if bytes.len() == 1 { "byte" } else { "bytes" })?;
        bytes.iter().try_for_each(|byte| write!(out, " 0x{byte:02x}"))
    }
}

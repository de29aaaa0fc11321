//! From UTF-8 to a codec.

use super::decode::Decoder;
use super::fast;
use super::id::Codec;
use super::plain::State;
use super::progress::{Policy, Progress, SLACK, Stop, drive};
use super::step::Sequence;
use super::unicode::first_character;
use crate::error::{Error, Quoted, Result, error};
use crate::simd::Cpu;
use crate::sink::Sink;

/// Copy it to be able to go back.
#[derive(Clone, Copy)]
pub struct Encoder {
    codec: Codec,
    owes_bom: bool,
    pub(super) policy: Policy,
    state: State,
}

impl Encoder {
    /// With no codec: UTF-8.
    #[inline]
    pub fn new(codec: Option<Codec>, policy: Policy) -> Self {
        let named = codec.unwrap_or(Codec::UTF8);
        let codec = match named {
            Codec::UTF16 => Codec::UTF16LE,
            Codec::UTF32 => Codec::UTF32LE,
            codec => codec,
        };
        Self { owes_bom: named.writes_bom(), policy, ..Self::bare(codec) }
    }

    /// An encoder that adds to a text whose first bytes are `head`: in the byte order that a
    /// decoder would find there, and with no second BOM.
    pub fn continuing(codec: Option<Codec>, policy: Policy, head: &[u8]) -> Self {
        if head.is_empty() || !codec.is_some_and(Codec::writes_bom) {
            return Self::new(codec, policy);
        }
        let mut decoder = Decoder::new(codec, Policy::Refuse);
        decoder.take_bom(head, true);
        Self { policy, ..Self::bare(decoder.codec()) }
    }

    /// A strict encoder that writes no BOM, and so is big-endian unless the codec says otherwise.
    #[inline]
    pub(super) fn bare(codec: Codec) -> Self {
        Self { codec, owes_bom: false, policy: Policy::Refuse, state: State::default() }
    }

    #[inline]
    pub fn codec(&self) -> Codec {
        self.codec
    }

    /// Whether `finish` has anything to write.
    #[inline]
    pub fn is_shifted(&self) -> bool {
        self.state != State::default()
    }

    /// Whether what comes next is encoded as a text of its own would be, with no BOM.
    #[inline]
    pub(super) fn is_at_rest(&self) -> bool {
        !self.owes_bom && !self.is_shifted()
    }

    /// Room for a text of `len` bytes and `char_count` characters, once encoded, and for a kernel's last block.
    #[inline]
    pub fn expected_len(&self, len: usize, char_count: usize) -> usize {
        let expected = match self.codec.unit_len() {
            1 if self.codec.is_single_byte() => char_count,
            1 => len,
            // A character of two units has four bytes in UTF-8, three more than ASCII.
            unit_len => (char_count + 1 + (len - char_count) / 24).saturating_mul(unit_len),
        };
        expected.saturating_add(SLACK.min(32 * self.codec.unit_len()))
    }

    /// Encodes a whole text.
    #[inline]
    pub fn encode_all(mut self, text: &str, out: &mut impl Sink) -> Result<()> {
        self.encode(text, out)?;
        self.finish(out)
    }

    /// Encodes a part of a text.
    #[inline]
    pub fn encode(&mut self, text: &str, out: &mut impl Sink) -> Result<()> {
        match drive(text.as_bytes(), out, |part, _, room| self.run(part, room))? {
            (offset, Stop::Lacks(character)) => Err(self.refuse(character, offset)),
            _ => Ok(()),
        }
    }

    /// Returns to the initial state, as the end of a text must.
    #[inline]
    pub fn finish(&mut self, out: &mut impl Sink) -> Result<()> {
        if self.is_shifted() { out.put(self.ending().as_bytes()) } else { Ok(()) }
    }

    /// Encodes as many characters as `room` has room for. Whatever the policy, it stops with
    /// `Bad(0)` where `text` is not UTF-8: what those bytes are is for a decoder to say.
    #[inline]
    pub(super) fn run(&mut self, text: &[u8], room: &mut [u8]) -> Progress {
        let (mut read, mut written) = (0, 0);
        if !self.owes_bom {
            (read, written) = fast::encode(Cpu::best(), self.codec, &mut self.state, text, room);
            if read == text.len() {
                return Progress { read, written, stop: Stop::Done };
            }
        }
        self.run_on(text, room, read, written)
    }

    #[inline(never)]
    fn run_on(
        &mut self,
        text: &[u8],
        room: &mut [u8],
        mut read: usize,
        mut written: usize,
    ) -> Progress {
        let stop = loop {
            let (character, len) = match first_character(&text[read..]) {
                None if read == text.len() => break Stop::Done,
                None => break Stop::Bad(0),
                Some(_) if self.owes_bom => ('\u{feff}', 0),
                Some(first) => first,
            };
            let mut state = self.state;
            let sequence = match (state.encode(self.codec, character), self.policy) {
                (Some(sequence), _) => {
                    fast::learn_encoding(self.codec, [self.state, state], character, sequence);
                    sequence
                }
                (None, Policy::Refuse) => break Stop::Lacks(character),
                (None, Policy::Replace) => state.encode(self.codec, '?').unwrap_or_default(),
                (None, Policy::Skip) => Sequence::default(),
            };
            if !sequence.put_in(&mut room[written..]) {
                break Stop::Full;
            }
            (self.state, self.owes_bom) = (state, false);
            (read, written) = (read + len, written + sequence.len);
            let (rest, room) = (&text[read..], &mut room[written..]);
            let run = fast::encode(Cpu::best(), self.codec, &mut self.state, rest, room);
            (read, written) = (read + run.0, written + run.1);
        };
        Progress { read, written, stop }
    }

    pub(super) fn ending(&mut self) -> Sequence {
        self.state.end()
    }

    /// One character, by the plain path.
    pub(super) fn step(&mut self, character: char) -> Option<Sequence> {
        self.state.encode(self.codec, character)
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

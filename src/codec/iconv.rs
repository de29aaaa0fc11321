//! Conversion by POSIX's protocol, with glibc's `//IGNORE` and `//TRANSLIT`.

use super::decode::Decoder;
use super::encode::Encoder;
use super::id::Codec;
use super::progress::{Policy, Stop};
use super::transcode::Transcoder;
use super::transliterate::plainer;
use crate::error::Result;

const STAGE_LEN: usize = 2048;
/// No spelling of one code's characters is longer, in any codec.
const LONGEST_SPELLING: usize = 128;

pub struct Iconv {
    initial: Transcoder,
    current: Transcoder,
    ignores: bool,
    transliterates: bool,
    /// Kernels write past their result, and callers count on a zeroed buffer to end their string.
    stage: [u8; STAGE_LEN],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    NoRoom,
    Invalid,
    Incomplete,
}

pub struct Outcome {
    pub read: usize,
    pub written: usize,
    /// How many characters were transliterated.
    pub result: std::result::Result<usize, Failure>,
}

/// The codec before any `//`, and the words after it. No name means the locale's codec.
fn parse(name: &[u8]) -> Result<(Codec, impl Iterator<Item = &[u8]> + Clone)> {
    let (label, suffix) = name.split_at(memchr::memmem::find(name, b"//").unwrap_or(name.len()));
    let codec = if label.is_empty() { Codec::UTF8 } else { Codec::from_label(label)? };
    Ok((codec, suffix.split(|byte| matches!(byte, b'/' | b','))))
}

impl Iconv {
    pub fn open(to: &[u8], from: &[u8]) -> Result<Self> {
        let ((to, words), (from, _)) = (parse(to)?, parse(from)?);
        let has = |word: &[u8]| words.clone().any(|it| it.eq_ignore_ascii_case(word));
        let initial = Transcoder {
            decoder: Decoder::new(Some(from), Policy::Refuse).in_native_order(),
            encoder: Encoder::new(Some(to), Policy::Refuse),
        };
        let (ignores, transliterates) = (has(b"IGNORE"), has(b"TRANSLIT"));
        Ok(Self { initial, current: initial, ignores, transliterates, stage: [0; STAGE_LEN] })
    }

    /// Returns to the initial state, and writes what says so if there is `room`.
    pub fn reset(&mut self, room: Option<&mut [u8]>) -> Outcome {
        let ending = { self.current.encoder }.ending();
        let written = match room.map(|room| ending.put_in(room)) {
            Some(false) => return Outcome { read: 0, written: 0, result: Err(Failure::NoRoom) },
            Some(true) => ending.len,
            None => 0,
        };
        self.current = self.initial;
        Outcome { read: 0, written, result: Ok(0) }
    }

    /// Changes nothing in `room` past what it says it wrote.
    pub fn convert(&mut self, input: &[u8], room: &mut [u8]) -> Outcome {
        let (mut read, mut written, mut respelled, mut has_ignored) = (0, 0, 0, false);
        let mut has_lacked = false;
        let result = loop {
            let free = room.len() - written;
            let run =
                self.current.run(&input[read..], false, &mut self.stage[..free.min(STAGE_LEN)]);
            crate::sink::copy(&mut room[written..], &self.stage[..run.written]);
            (read, written) = (read + run.read, written + run.written);
            let (rest, room, mut after) = (&input[read..], &mut room[written..], self.current);
            match run.stop {
                Stop::Done | Stop::Cut if !rest.is_empty() && !has_lacked => {
                    break Err(Failure::Incomplete);
                }
                Stop::Done | Stop::Cut if has_ignored && respelled == 0 => {
                    break Err(Failure::Invalid);
                }
                Stop::Done | Stop::Cut => break Ok(respelled),
                Stop::Full if free > STAGE_LEN => {}
                Stop::Full => break Err(Failure::NoRoom),
                Stop::Lacks(_) if room.is_empty() => break Err(Failure::NoRoom),
                Stop::Lacks(_) if self.transliterates => {
                    let Some((len, spelled_len)) = self.respell(rest, room) else {
                        break Err(Failure::NoRoom);
                    };
                    (read, written, respelled) = (read + len, written + spelled_len, respelled + 1);
                }
                Stop::Lacks(_) | Stop::Bad(_) if self.ignores => {
                    after.decoder.policy = Policy::Skip;
                    read += after.decoder.step(rest, true).map_or(rest.len(), |(len, _)| len);
                    after.decoder.policy = Policy::Refuse;
                    (self.current, has_ignored) = (after, true);
                    has_lacked |= matches!(run.stop, Stop::Lacks(_));
                }
                Stop::Lacks(_) | Stop::Bad(_) => break Err(Failure::Invalid),
            }
        };
        Outcome { read, written, result }
    }

    /// Writes the first code of `input` in characters that the codec has, whole or not at all.
    /// Returns the lengths read and written.
    fn respell(&mut self, input: &[u8], room: &mut [u8]) -> Option<(usize, usize)> {
        let (mut after, mut written) = (self.current, 0);
        let (len, text) = after.decoder.step(input, true).ok()?;
        let stage = &mut self.stage[..LONGEST_SPELLING];
        for character in text.characters() {
            written += spell(&mut after.encoder, character, &mut stage[written..]);
        }
        room.get_mut(..written)?.copy_from_slice(&stage[..written]);
        self.current = after;
        Some((len, written))
    }
}

/// Writes `character`, or its nearest spelling, or `?`. Returns the length.
fn spell(encoder: &mut Encoder, character: char, room: &mut [u8]) -> usize {
    fn attempt(encoder: &mut Encoder, character: char, room: &mut [u8]) -> Option<usize> {
        match encoder.step(character) {
            Some(code) => code.put_in(room).then_some(code.len),
            None => plainer(character)?.characters().try_fold(0, |written, character| {
                Some(written + attempt(encoder, character, &mut room[written..])?)
            }),
        }
    }
    let before = *encoder;
    attempt(encoder, character, room).unwrap_or_else(|| {
        *encoder = before;
        attempt(encoder, '?', room).unwrap_or(0)
    })
}

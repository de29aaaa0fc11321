//! From any codec to any other.

use super::decode::{Decoded, Decoder};
use super::encode::Encoder;
use super::id::Codec;
use super::progress::{Policy, Progress, Stop, drive};
use super::short::write_short;
use crate::error::Result;
use crate::sink::Sink;

/// Between two other codecs, text passes as UTF-8 in pieces of this length. The first is short, as
/// what follows a character that the encoder lacks is decoded in vain.
const PIECE_LEN: usize = 1024;
const FIRST_PIECE_LEN: usize = 32;

/// Copy it to be able to go back.
#[derive(Clone, Copy)]
pub struct Transcoder {
    pub(super) decoder: Decoder,
    pub(super) encoder: Encoder,
}

impl Transcoder {
    #[inline]
    pub fn new(from: Option<Codec>, to: Option<Codec>, policy: Policy) -> Self {
        Self { decoder: Decoder::new(from, policy), encoder: Encoder::new(to, policy) }
    }

    /// Converts a whole text. Even after an error, what `out` has ends in the initial state.
    #[inline]
    pub fn convert_all(mut self, input: &[u8], out: &mut impl Sink) -> Result<()> {
        let (read, stop) = self.convert(input, true, out)?;
        self.encoder.finish(out)?;
        if stop == Stop::Done { Ok(()) } else { self.check(stop, &input[read..], read) }
    }

    /// Converts all of a short `input` that changes no state, and says whether it did.
    #[inline(always)]
    pub(super) fn convert_short(&self, input: &[u8], out: &mut impl Sink) -> bool {
        write_short(
            out,
            #[inline(always)]
            |room| match (self.decoder.codec(), self.encoder.codec()) {
                (from, Codec::UTF8) if self.decoder.is_at_rest() => from.decode_short(input, room),
                (Codec::UTF8, to)
                    if self.decoder.is_settled_on_utf8() && self.encoder.is_at_rest() =>
                {
                    to.encode_short(input, room)
                }
                _ => None,
            },
        )
    }

    /// Converts up to the first fault, and returns the length before it.
    #[inline]
    pub(super) fn convert(
        &mut self,
        input: &[u8],
        is_last: bool,
        out: &mut impl Sink,
    ) -> Result<(usize, Stop)> {
        drive(input, out, |part, is_all, room| self.run(part, is_last && is_all, room))
    }

    /// The error, if any, for stopping before `rest`, which starts at `offset`.
    pub(super) fn check(&self, stop: Stop, rest: &[u8], offset: usize) -> Result<()> {
        match stop {
            Stop::Lacks(character) => Err(self.encoder.refuse(character, offset)),
            _ => self.decoder.check(Decoded::new(rest, 0, stop), rest, offset).map(drop),
        }
    }

    #[inline]
    pub(super) fn run(&mut self, input: &[u8], is_last: bool, room: &mut [u8]) -> Progress {
        if self.encoder.codec() == Codec::UTF8 {
            return self.decoder.run(input, is_last, room);
        }
        let mut done = Progress { read: 0, written: 0, stop: Stop::Bad(0) };
        if self.decoder.is_settled_on_utf8() {
            done = self.encoder.run(input, room);
        }
        if done.stop == Stop::Bad(0) {
            self.run_in_pieces(input, is_last, room, done)
        } else {
            done
        }
    }

    #[inline(never)]
    fn run_in_pieces(
        &mut self,
        input: &[u8],
        is_last: bool,
        room: &mut [u8],
        done: Progress,
    ) -> Progress {
        let Progress { mut read, mut written, .. } = done;
        let (mut piece, mut piece_len) = ([0; PIECE_LEN], FIRST_PIECE_LEN);
        loop {
            let (before, rest, free) = (*self, &input[read..], &mut room[written..]);
            let mut decoded = self.decoder.run(rest, is_last, &mut piece[..piece_len]);
            let mut encoded = self.encoder.run(&piece[..decoded.written], free);
            let stop = match (encoded.stop, decoded.stop) {
                (Stop::Done, Stop::Full) => None,
                (Stop::Done, stop) => Some(stop),
                (stop, _) => {
                    // Decoding only what the encoder took finds its place in the input.
                    *self = before;
                    decoded = self.decoder.run(rest, is_last, &mut piece[..encoded.read]);
                    encoded = self.encoder.run(&piece[..decoded.written], free);
                    Some(stop)
                }
            };
            (read, written) = (read + decoded.read, written + encoded.written);
            if let Some(stop) = stop {
                return Progress { read, written, stop };
            }
            piece_len = PIECE_LEN;
            if self.decoder.is_settled_on_utf8() {
                let direct = self.encoder.run(&input[read..], &mut room[written..]);
                (read, written) = (read + direct.read, written + direct.written);
                if direct.stop != Stop::Bad(0) {
                    return Progress { read, written, stop: direct.stop };
                }
            }
        }
    }
}

//! From any codec to any other, for input that arrives in chunks.

use super::decode::Decoded;
use super::id::Codec;
use super::progress::{Policy, Stop};
use super::sniff::LONGEST_LOOK;
use super::transcode::Transcoder;
use crate::error::{Error, Result, Status};
use crate::poll::Meter;
use crate::sink::Sink;
use crate::utf8;

pub struct Converter {
    initial: Place,
    place: Place,
}

#[derive(Clone, Copy)]
struct Place {
    transcoder: Transcoder,
    /// The start of a character, or of a text whose codec is in doubt, that the last chunk cut.
    held: [u8; LONGEST_LOOK],
    held_len: usize,
    /// Where `held` starts in the whole input.
    offset: usize,
}

/// Bytes that do not decode, or that stand for a `character` which the other codec lacks.
pub struct Fault<'a> {
    pub bytes: &'a [u8],
    pub character: Option<char>,
    pub offset: usize,
}

/// Appends UTF-8 to stand in for a fault, or gives `Error::NONE` to refuse it.
pub type Mender<'a> = dyn FnMut(Fault, &mut Vec<u8>) -> Result<()> + 'a;

pub struct Feeding<'a, 'b> {
    pub is_last: bool,
    /// At a fault that is refused, take the input before it.
    pub keeps_good: bool,
    /// Takes the place of the policy.
    pub mender: Option<&'a mut Mender<'b>>,
}

impl Converter {
    pub fn new(from: Option<Codec>, to: Option<Codec>, policy: Policy) -> Self {
        let transcoder = Transcoder::new(from, to, policy);
        let place = Place { transcoder, held: [0; LONGEST_LOOK], held_len: 0, offset: 0 };
        Self { initial: place, place }
    }

    /// Appends the conversion of `chunk`. After the last chunk the converter is as if new. After an
    /// error it is as it was, unless the error is `Encoding` and it `keeps_good`.
    #[inline(always)]
    pub fn convert(&mut self, chunk: &[u8], how: Feeding, out: &mut impl Sink) -> Result<()> {
        if self.place.held_len > 0 || !self.place.transcoder.convert_short(chunk, out) {
            return self.convert_fully(chunk, how, out);
        }
        if how.is_last {
            self.place = self.initial;
        } else {
            self.place.offset = self.place.offset.wrapping_add(chunk.len());
        }
        Ok(())
    }

    #[inline(never)]
    fn convert_fully(&mut self, chunk: &[u8], mut how: Feeding, out: &mut impl Sink) -> Result<()> {
        let mut place = self.place;
        let policy = if how.mender.is_some() {
            Policy::Refuse
        } else {
            self.initial.transcoder.decoder.policy
        };
        (place.transcoder.decoder.policy, place.transcoder.encoder.policy) = (policy, policy);
        match place.feed(chunk, &mut how, out)? {
            Some(refusal) => {
                if how.keeps_good {
                    self.place = Place { held_len: 0, ..place };
                }
                return Err(refusal);
            }
            None if how.is_last => {
                place.transcoder.encoder.finish(out)?;
                self.place = self.initial;
            }
            None => self.place = place,
        }
        Ok(())
    }
}

impl Place {
    /// Returns the error for a fault that is refused, and is then at that fault.
    #[inline(always)]
    fn feed(
        &mut self,
        mut chunk: &[u8],
        how: &mut Feeding,
        out: &mut impl Sink,
    ) -> Result<Option<Error>> {
        if self.held_len > 0 {
            // What is held is joined with enough to finish it, and the chunk goes on from there.
            let (mut joined, added) = ([0; 2 * LONGEST_LOOK], chunk.len().min(LONGEST_LOOK));
            joined[..LONGEST_LOOK].copy_from_slice(&self.held);
            joined[self.held_len..][..added].copy_from_slice(&chunk[..added]);
            let (joined, is_all) = (&joined[..self.held_len + added], added == chunk.len());
            let refusal = self.take_joined(joined, how.is_last && is_all, how, out)?;
            if is_all || refusal.is_some() {
                return Ok(refusal);
            }
            chunk = &chunk[added - self.held_len..];
        }
        self.take(chunk, how.is_last, how, out)
    }

    #[inline(never)]
    fn take_joined(
        &mut self,
        input: &[u8],
        is_last: bool,
        how: &mut Feeding,
        out: &mut impl Sink,
    ) -> Result<Option<Error>> {
        self.take(input, is_last, how, out)
    }

    /// Converts `input`, and holds what its end cuts.
    #[inline(always)]
    fn take(
        &mut self,
        mut input: &[u8],
        is_last: bool,
        how: &mut Feeding,
        out: &mut impl Sink,
    ) -> Result<Option<Error>> {
        /// About what a fault costs, in the meter's units.
        const MENDING: usize = 200;
        let mut meter = Meter::default();
        loop {
            let (len, stop) = self.transcoder.convert(input, is_last, out)?;
            (input, self.offset) = (&input[len..], self.offset.wrapping_add(len));
            if stop == Stop::Done {
                self.held_len = input.len();
                crate::sink::copy(&mut self.held, input);
                return Ok(None);
            }
            meter.spend(len + MENDING)?;
            match self.mend(stop, input, is_last, how, out)? {
                Ok(len) => (input, self.offset) = (&input[len..], self.offset.wrapping_add(len)),
                Err(refusal) => return Ok(Some(refusal)),
            }
        }
    }

    /// Passes the fault that `rest` starts with, and returns its length. The inner error refuses it.
    #[cold]
    fn mend(
        &mut self,
        stop: Stop,
        rest: &[u8],
        is_last: bool,
        how: &mut Feeding,
        out: &mut impl Sink,
    ) -> Result<Result<usize>> {
        let (offset, mut after) = (self.offset, self.transcoder);
        let refusal = || self.transcoder.check(stop, rest, offset).map(|()| 0);
        let Some(mender) = &mut how.mender else { return Ok(refusal()) };
        let (len, characters) = match after.decoder.step(rest, is_last) {
            Ok((len, text)) => (len, Some(text)),
            Err(stop) => (Decoded::new(rest, 0, stop).bad_len, None),
        };
        let mut text = Vec::new();
        let mut ask = |character, text: &mut _| {
            mender(Fault { bytes: &rest[..len], character, offset }, text)
        };
        let asked = match characters {
            None => ask(None, &mut text),
            // One code may stand for a letter and a mark, of which only one is lacking.
            Some(characters) => characters.characters().try_for_each(|character| {
                match { after.encoder }.step(character) {
                    Some(_) => text.put(character.encode_utf8(&mut [0; 4]).as_bytes()),
                    None => ask(Some(character), &mut text),
                }
            }),
        };
        match asked {
            Err(Error::NONE) => return Ok(refusal()),
            asked => asked?,
        }
        let mut encoded = Vec::new();
        match utf8::validate(&text).and_then(|text| after.encoder.encode(text, &mut encoded)) {
            Ok(()) => out.put(&encoded)?,
            Err(error) if error.status() != Status::Encoding => return Err(error),
            Err(error) => {
                return Ok(Err(
                    error.within(Some(offset), format_args!("the replacement for offset {offset}"))
                ));
            }
        }
        self.transcoder = after;
        Ok(Ok(len))
    }
}

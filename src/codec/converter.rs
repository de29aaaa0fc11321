//! From any codec to any other, for input that arrives in chunks.

use super::sniff::LONGEST_LOOK;
use super::{Codec, Decoder, Encoder};
use crate::error::Result;
use crate::sink::Sink;
use crate::utf8;

pub struct Converter {
    initial: State,
    state: State,
    // Kept between calls only for their memory.
    joined: Vec<u8>,
    text: Vec<u8>,
}

#[derive(Clone, Copy)]
struct State {
    decoder: Decoder,
    encoder: Encoder,
    /// The start of a character or BOM that the last chunk cut.
    held: [u8; LONGEST_LOOK],
    held_len: usize,
    /// Where `held` starts in the whole input.
    offset: usize,
}

impl Converter {
    pub fn new(from: Option<Codec>, to: Option<Codec>, replaces: bool) -> Self {
        let state = State {
            decoder: Decoder::new(from, replaces),
            encoder: Encoder::new(to, replaces),
            held: [0; LONGEST_LOOK],
            held_len: 0,
            offset: 0,
        };
        Self { initial: state, state, joined: Vec::new(), text: Vec::new() }
    }

    /// Appends the conversion of `chunk`. After an error the converter is as it was, and after the
    /// last chunk as if new.
    pub fn convert(&mut self, chunk: &[u8], is_last: bool, out: &mut Vec<u8>) -> Result<()> {
        let State { mut decoder, mut encoder, mut held, held_len, offset } = self.state;
        let mut input = chunk;
        if held_len > 0 {
            self.joined.clear();
            self.joined.put(&held[..held_len])?;
            self.joined.put(chunk)?;
            input = &self.joined;
        }
        let decoded = if encoder.codec() == Codec::UTF8 {
            decoder.decode(input, is_last, out)?
        } else {
            self.text.clear();
            let decoded = decoder.decode(input, is_last, &mut self.text)?;
            if let Some((at, lacking)) =
                encoder.encode_mappable(utf8::validate(&self.text)?, out)?
            {
                let at = source_offset(self.state.decoder, input, at, &mut self.text)?;
                return Err(encoder.refuse(lacking, offset.wrapping_add(at)));
            }
            decoded
        };
        let read = decoder.check(decoded, input, offset)?;
        self.state = if is_last {
            encoder.finish(out)?;
            self.initial
        } else {
            let held_len = input.len() - read;
            held[..held_len].copy_from_slice(&input[read..]);
            State { decoder, encoder, held, held_len, offset: offset.wrapping_add(read) }
        };
        Ok(())
    }
}

/// Where in `input` the character starts that is decoded to `text_offset`.
#[cold]
fn source_offset(
    mut decoder: Decoder,
    input: &[u8],
    text_offset: usize,
    scratch: &mut Vec<u8>,
) -> Result<usize> {
    let mut read = decoder.take_bom(input, true).unwrap_or(0);
    scratch.clear();
    loop {
        let len = decoder.decode_one(&input[read..], true, scratch)?.read;
        if len == 0 || scratch.len() > text_offset {
            return Ok(read);
        }
        read += len;
    }
}

//! One character in a code page: any codec without state in which ASCII stands for itself.

use super::{Sequence, Step};
use encoding_rs::{DecoderResult, EUC_JP, EncoderResult, Encoding, SHIFT_JIS};

#[derive(Clone, Copy)]
pub(super) enum Legacy {
    Ascii,
    /// The characters of the bytes from 0x80.
    Dos(&'static [char; 128]),
    /// An ISO 8859 part that browsers take for this Windows page. It has the C1 controls instead.
    Iso(&'static Encoding),
    SingleByte(&'static Encoding),
    MultiByte(&'static Encoding),
}

impl Legacy {
    pub fn decode(self, input: &[u8]) -> Step {
        let first = input[0];
        match self {
            _ if first.is_ascii() => Step::character(1, Some(first.into())),
            Self::Ascii => Step::Bad(1),
            Self::Dos(upper) => Step::character(1, Some(upper[usize::from(first - 0x80)])),
            Self::Iso(_) if first < 0xa0 => Step::character(1, Some(first.into())),
            Self::Iso(encoding) | Self::SingleByte(encoding) | Self::MultiByte(encoding) => {
                decode_with(encoding, input)
            }
        }
    }

    pub fn encode(self, character: char) -> Option<Sequence> {
        match self {
            _ if character.is_ascii() => Some(Sequence::of(&[character as u8])),
            Self::Ascii => None,
            Self::Dos(upper) => {
                let index = upper.iter().position(|&known| known == character)?;
                Some(Sequence::of(&[0x80 + index as u8]))
            }
            Self::Iso(_) if character < '\u{a0}' => Some(Sequence::of(&[character as u8])),
            Self::Iso(windows) => encode_with(windows, character).filter(|it| it.bytes[0] >= 0xa0),
            Self::MultiByte(encoding) if encoding == SHIFT_JIS || encoding == EUC_JP => {
                encode_with(encoding, windows_form(character))
            }
            Self::SingleByte(encoding) | Self::MultiByte(encoding) => {
                encode_with(encoding, character)
            }
        }
    }
}

/// JIS and Windows give different code points to a few Japanese signs. Text may hold either.
fn windows_form(character: char) -> char {
    match character {
        '\u{301c}' => '\u{ff5e}',
        '\u{2016}' => '\u{2225}',
        '\u{2014}' => '\u{2015}',
        '\u{a2}' => '\u{ffe0}',
        '\u{a3}' => '\u{ffe1}',
        '\u{ac}' => '\u{ffe2}',
        other => other,
    }
}

/// Feeds the decoder byte by byte, so that it stops after one character.
fn decode_with(encoding: &'static Encoding, input: &[u8]) -> Step {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = Sequence::default();
    for (index, byte) in input.chunks(1).enumerate() {
        match decoder.decode_to_utf8_without_replacement(byte, &mut text.bytes, false) {
            (DecoderResult::Malformed(len, _), ..) => return Step::Bad(len.into()),
            (.., 0) => {}
            (.., len) => return Step::Text(index + 1, Sequence { len, ..text }),
        }
    }
    Step::Partial
}

fn encode_with(encoding: &'static Encoding, character: char) -> Option<Sequence> {
    let mut bytes = [0; 8];
    let (result, _, len) = encoding.new_encoder().encode_from_utf8_without_replacement(
        character.encode_utf8(&mut [0; 4]),
        &mut bytes,
        true,
    );
    (result == EncoderResult::InputEmpty).then_some(Sequence { bytes, len })
}

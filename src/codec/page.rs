//! One character in a code page of single bytes.

use super::charts::{Chart, UNASSIGNED};
use super::cjk::{decode_with, encode_with};
use super::step::{Sequence, Step};
use encoding_rs::{Encoding, WINDOWS_1255, WINDOWS_1258};
use icu_normalizer::properties::{CanonicalComposition, CanonicalDecomposition, Decomposed};

#[derive(Clone, Copy)]
pub(super) enum Page {
    Ascii,
    Web(&'static Encoding),
    /// An ISO 8859 part that browsers take for this Windows page. It has the C1 controls instead.
    Iso(&'static Encoding),
    /// windows-1255 and windows-1258, which spell most marked letters in two bytes or three.
    Hebrew,
    Vietnamese,
    /// The characters of the bytes from 0x80.
    Dos(&'static [char; 128]),
    DosWithGaps(&'static [Option<char>; 128]),
    Charted(&'static Chart),
}

impl Page {
    #[inline]
    pub fn is_ebcdic(self) -> bool {
        matches!(self, Self::Charted(chart) if chart[0x40] == 0x20)
    }

    /// Whether ASCII stands for itself. A chart that differs does so at one of these bytes.
    #[inline]
    pub fn keeps_ascii(self) -> bool {
        !matches!(self, Self::Charted(chart) if chart[0x1a] != 0x1a || chart[0x25] != 0x25)
    }

    pub fn decode(self, byte: u8) -> Step {
        let upper = usize::from(byte & 0x7f);
        let character = match self {
            Self::Charted(chart) => match chart[usize::from(byte)] {
                UNASSIGNED => None,
                code => char::from_u32(code.into()),
            },
            _ if byte.is_ascii() => Some(byte.into()),
            Self::Ascii => None,
            Self::Dos(characters) => Some(characters[upper]),
            Self::DosWithGaps(characters) => characters[upper],
            Self::Iso(_) if byte < 0xa0 => Some(byte.into()),
            Self::Iso(encoding) | Self::Web(encoding) => return decode_with(encoding, &[byte]),
            Self::Hebrew => return decode_with(WINDOWS_1255, &[byte]),
            Self::Vietnamese => return decode_with(WINDOWS_1258, &[byte]),
        };
        Step::character(1, character)
    }

    pub fn encode(self, character: char) -> Option<Sequence> {
        let byte = match self {
            Self::Charted(chart) => {
                let code = u16::try_from(character).ok().filter(|&code| code != UNASSIGNED)?;
                chart.iter().position(|&known| known == code)?
            }
            _ if character.is_ascii() => character as usize,
            Self::Ascii => return None,
            Self::Dos(upper) => 0x80 + upper.iter().position(|&known| known == character)?,
            Self::DosWithGaps(upper) => {
                0x80 + upper.iter().position(|&it| it == Some(character))?
            }
            Self::Iso(_) if character < '\u{a0}' => character as usize,
            Self::Iso(windows) => {
                return encode_with(windows, character).filter(|it| it.bytes[0] >= 0xa0);
            }
            Self::Web(encoding) => return encode_with(encoding, character),
            Self::Hebrew => return encode_hebrew(character),
            Self::Vietnamese => return encode_vietnamese(character),
        };
        Some(Sequence::of(&[byte as u8]))
    }
}

/// A character as another and a combining mark.
pub(super) fn split_mark(character: char) -> Option<(char, char)> {
    match CanonicalDecomposition::new().decompose(character) {
        Decomposed::Expansion(base, mark) => Some((base, mark)),
        Decomposed::Singleton(_) | Decomposed::Default => None,
    }
}

fn encode_hebrew(character: char) -> Option<Sequence> {
    encode_with(WINDOWS_1255, character).or_else(|| {
        let (base, point) = split_mark(character)?;
        Some(encode_hebrew(base)?.and(encode_with(WINDOWS_1255, point)?.as_bytes()))
    })
}

fn encode_vietnamese(character: char) -> Option<Sequence> {
    const DOT_BELOW: char = '\u{323}';
    let encode = |character| encode_with(WINDOWS_1258, character);
    encode(character).or_else(|| {
        let (mut base, mut tone) = split_mark(character)?;
        // Unicode puts the dot before a circumflex or breve, which the page has only on letters.
        if let Some((letter, DOT_BELOW)) = split_mark(base) {
            (base, tone) = (CanonicalComposition::new().compose(letter, tone)?, DOT_BELOW);
        }
        Some(encode(base)?.and(encode(tone)?.as_bytes()))
    })
}

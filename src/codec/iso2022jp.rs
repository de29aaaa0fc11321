//! One character in ISO-2022-JP. The state is kept here, where it can be copied, and the
//! characters are EUC-JP's without their top bits.

use super::cjk::{Cjk, encode_windows_euc_jp};
use super::step::{Sequence, Step};

pub(super) const ESCAPE: u8 = 0x1b;
pub(super) const SHIFT_OUT: u8 = 0x0e;
pub(super) const SHIFT_IN: u8 = 0x0f;

/// The character set that the last escape sequence chose.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Shift {
    #[default]
    Ascii,
    Roman,
    Katakana,
    Kanji,
}

impl Shift {
    pub fn decode(&mut self, input: &[u8]) -> Step {
        let text = |character: char| Step::character(1, Some(character));
        match (*self, input) {
            (_, [ESCAPE] | [ESCAPE, b'(' | b'$']) => Step::Partial,
            (_, [ESCAPE, rest @ ..]) => {
                *self = match rest {
                    [b'(', b'B', ..] => Self::Ascii,
                    [b'(', b'J', ..] => Self::Roman,
                    [b'(', b'I', ..] => Self::Katakana,
                    [b'$', b'@' | b'B', ..] => Self::Kanji,
                    _ => return Step::Bad(1),
                };
                Step::Text(3, Sequence::default())
            }
            (_, [] | [SHIFT_OUT | SHIFT_IN | 0x80.., ..]) => Step::Bad(1),
            (Self::Roman, [b'\\', ..]) => text('\u{a5}'),
            (Self::Roman, [b'~', ..]) => text('\u{203e}'),
            (Self::Ascii | Self::Roman, &[byte, ..]) | (_, &[byte @ (..=b' ' | 0x7f), ..]) => {
                text(byte.into())
            }
            (Self::Katakana, &[byte @ ..=0x5f, ..]) => {
                Step::character(1, char::from_u32(0xff61 + u32::from(byte - 0x21)))
            }
            (Self::Kanji, [_]) => Step::Partial,
            (Self::Kanji, &[row, cell @ 0x21..=0x7e, ..]) => {
                Cjk::EucJp.decode(&[row | 0x80, cell | 0x80])
            }
            _ => Step::Bad(1),
        }
    }

    /// Half-width katakana are not in the standard, so they are read but never written.
    pub fn encode(&mut self, character: char) -> Option<Sequence> {
        match (character, encode_windows_euc_jp(character)?.as_bytes()) {
            (_, [ESCAPE | SHIFT_OUT | SHIFT_IN]) => None,
            ('\u{a5}' | '\u{203e}', byte) => Some(self.enter(Self::Roman).and(byte)),
            (_, &[byte]) => Some(self.enter(Self::Ascii).and(&[byte])),
            (_, &[row @ 0xa1..=0xfe, cell]) => {
                Some(self.enter(Self::Kanji).and(&[row & 0x7f, cell & 0x7f]))
            }
            _ => None,
        }
    }

    /// Changes to `wanted`, and returns the escape sequence that says so, if one is needed.
    pub fn enter(&mut self, wanted: Self) -> Sequence {
        Sequence::of(match wanted {
            _ if std::mem::replace(self, wanted) == wanted => b"",
            Self::Ascii => b"\x1b(B",
            Self::Roman => b"\x1b(J",
            Self::Katakana => b"\x1b(I",
            Self::Kanji => b"\x1b$B",
        })
    }
}

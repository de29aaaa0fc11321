//! The plain path: one character in any codec.

use super::catalog::Family;
use super::cjk::{Cjk, hkscs_pair};
use super::id::Codec;
use super::iso2022jp::Shift;
use super::step::{Sequence, Step};
use super::unicode;
use super::utf7::Base64Run;

/// What the text so far has left open. Each codec uses one field at most.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct State {
    pub shift: Shift,
    run: Base64Run,
    /// A letter that Big5-HKSCS has not written yet, as a mark may join it.
    pub held: Option<char>,
}

impl State {
    /// The state is as after the bytes of the step, even bad ones; after `Partial` it is not to be kept.
    pub fn decode(&mut self, codec: Codec, input: &[u8]) -> Step {
        let Some(&first) = input.first() else { return Step::Partial };
        match *codec.family() {
            Family::Utf8 => unicode::decode_utf8(input),
            Family::Utf16(order) => unicode::decode_utf16(input, order),
            Family::Utf32(order) => unicode::decode_utf32(input, order),
            Family::Utf7 => self.run.decode(input),
            Family::Latin1 => Step::character(1, Some(first.into())),
            Family::Page(page) => page.decode(first),
            Family::Cjk(cjk) => cjk.decode(input),
            Family::Iso2022Jp => self.shift.decode(input),
        }
    }

    /// A character that the codec lacks changes nothing.
    pub fn encode(&mut self, codec: Codec, character: char) -> Option<Sequence> {
        match *codec.family() {
            Family::Utf8 => Some(Sequence::utf8(character)),
            Family::Utf16(order) => Some(unicode::encode_utf16(character, order)),
            Family::Utf32(order) => Some(unicode::encode_utf32(character, order)),
            Family::Utf7 => Some(self.run.encode(character)),
            Family::Latin1 => Some(Sequence::of(&[u8::try_from(character).ok()?])),
            Family::Page(page) => page.encode(character),
            Family::Cjk(Cjk::Big5Hkscs) => self.encode_hkscs(character),
            Family::Cjk(cjk) => cjk.encode(character),
            Family::Iso2022Jp => self.shift.encode(character),
        }
    }

    fn encode_hkscs(&mut self, character: char) -> Option<Sequence> {
        if let Some(pair) = self.held.and_then(|letter| hkscs_pair(letter, character)) {
            self.held = None;
            return Some(Sequence::of(&pair));
        }
        let (code, before) = (Cjk::Big5Hkscs.encode(character)?, self.end());
        self.held = matches!(character, 'Ê' | 'ê').then_some(character);
        Some(if self.held.is_some() { before } else { before.and(code.as_bytes()) })
    }

    /// What an encoder writes to return to the initial state.
    pub fn end(&mut self) -> Sequence {
        match self.held.take().and_then(|letter| Cjk::Big5Hkscs.encode(letter)) {
            Some(letter) => letter,
            None => self.shift.enter(Shift::Ascii).and(self.run.close(true).as_bytes()),
        }
    }
}

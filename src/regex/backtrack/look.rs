//! What the subject says at a position: assertions, and back-references.

use super::program::Program;
use super::set::Lead;
use crate::regex::tree::Look;
use crate::regex::unit;

impl Program {
    #[inline(always)]
    pub(super) fn holds(&self, look: Look, subject: &[u8], at: usize) -> bool {
        let (before, after) = subject.split_at(at);
        let splits_crlf = || before.last() == Some(&b'\r') && after.first() == Some(&b'\n');
        let is_edge =
            |byte: Option<&u8>| matches!(byte, None | Some(b'\n' | b'\r')) && !splits_crlf();
        match look {
            Look::Start => before.is_empty(),
            Look::End => after.is_empty(),
            Look::LastLineEnd => after.is_empty() || after == b"\n",
            Look::LineStart => before.is_empty() || !after.is_empty() && is_edge(before.last()),
            Look::AfterLineEnd => is_edge(before.last()),
            Look::LineEnd => is_edge(after.first()),
            Look::Boundary | Look::NoBoundary => {
                let left = self.is_word_before(before);
                let right = self.is_word(after.first(), || unit::decode(after));
                if look == Look::Boundary {
                    (left == Some(true)) != (right == Some(true))
                } else {
                    left.is_some() && left == right
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_word_before(&self, before: &[u8]) -> Option<bool> {
        self.is_word(before.last(), || unit::decode_last(before))
    }

    /// Whether the character that `byte` is part of is a word character. `None` for a bad byte.
    #[inline(always)]
    fn is_word(
        &self,
        byte: Option<&u8>,
        decode: impl FnOnce() -> Option<(char, usize)>,
    ) -> Option<bool> {
        let (Some(word), Some(&byte)) = (&self.word, byte) else { return Some(false) };
        if byte.is_ascii() || self.bytes {
            return Some(word.leads[usize::from(byte)] == Lead::Member);
        }
        decode().map(|(character, _)| word.holds(character))
    }

    /// How much of `rest` repeats `text`, and whether that is all of `text`.
    pub(super) fn repeats(&self, text: &[u8], rest: &[u8], ignore_case: bool) -> (usize, bool) {
        if !ignore_case || self.bytes {
            let same = |(a, b): &(&u8, &u8)| a == b || ignore_case && a.eq_ignore_ascii_case(b);
            let len = text.iter().zip(rest).take_while(same).count();
            return (len, len == text.len());
        }
        let (mut text, mut len) = (text, 0);
        while let Some((wanted, wanted_len)) = unit::decode(text) {
            match unit::decode(&rest[len..]) {
                Some((found, found_len))
                    if found == wanted
                        || crate::unicode::fold(found) == crate::unicode::fold(wanted) =>
                {
                    len += found_len
                }
                _ => return (len, false),
            }
            text = &text[wanted_len..];
        }
        (len, true)
    }
}

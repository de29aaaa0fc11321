//! What the subject says at a position.

use super::set::Set;
use super::steps::Program;
use crate::regex::class::Case;
use crate::regex::query::Query;
use crate::regex::tree::{Edge, Look, Newline};
use crate::regex::unit;
use crate::unicode::fold;

impl Look {
    #[inline]
    pub fn holds(self, query: &Query, at: usize) -> bool {
        let (before, after) = query.subject.split_at(at);
        let is_edge = |byte: Option<&u8>, newline, is_no_line_end: bool| match (byte, newline) {
            (None, _) => !is_no_line_end,
            (Some(&byte), Newline::Lf) => byte == b'\n',
            (Some(&byte), Newline::Any) => {
                matches!(byte, b'\n' | b'\r')
                    && !(before.last() == Some(&b'\r') && after.first() == Some(&b'\n'))
            }
        };
        let (not_bol, not_eol) = (query.flags.not_bol, query.flags.not_eol);
        match self {
            Self::Start => before.is_empty(),
            Self::End => after.is_empty(),
            Self::LastLineEnd => matches!(after, [] | [b'\n']),
            Self::LastWholeLineEnd => matches!(after, [] | [b'\n']) && !not_eol,
            Self::SearchStart => at == query.from,
            Self::FirstLineStart => before.is_empty() && !not_bol,
            Self::FinalLineEnd => after.is_empty() && !not_eol,
            Self::LineStart(newline) => {
                is_edge(before.last(), newline, not_bol) && (before.is_empty() || !after.is_empty())
            }
            Self::AfterLineEnd(newline) => is_edge(before.last(), newline, not_bol),
            Self::LineEnd(newline) => is_edge(after.first(), newline, not_eol),
        }
    }

    /// Whether bytes that came after `subject` could change the answer.
    pub fn awaits_more(self, subject: &[u8], at: usize) -> bool {
        let (last, after) = (subject.last(), &subject[at..]);
        match self {
            Self::Start | Self::SearchStart | Self::FirstLineStart => false,
            Self::End | Self::FinalLineEnd | Self::LineEnd(_) => after.is_empty(),
            Self::LastLineEnd | Self::LastWholeLineEnd => matches!(after, [] | [b'\n']),
            Self::LineStart(_) => after.is_empty() && matches!(last, Some(b'\n' | b'\r')),
            Self::AfterLineEnd(newline) => {
                after.is_empty() && newline == Newline::Any && last == Some(&b'\r')
            }
        }
    }
}

impl Program {
    #[inline(always)]
    pub fn is_at_edge(&self, edge: Edge, word: &Set, subject: &[u8], at: usize) -> bool {
        let left = word.before(&self.classes, subject, at).is_some();
        let right = word.after(&self.classes, subject, at).is_some();
        match edge {
            Edge::Either => left != right,
            Edge::Start => !left && right,
            Edge::End => left && !right,
            Edge::Neither => left == right && (left || !self.is_beside_bad_byte(subject, at)),
        }
    }

    #[inline(never)]
    fn is_beside_bad_byte(&self, subject: &[u8], at: usize) -> bool {
        let (before, after) = subject.split_at(at);
        !self.bytes
            && (!before.is_empty() && unit::decode_last(before).is_none()
                || !after.is_empty() && unit::decode(after).is_none())
    }

    #[inline(always)]
    pub fn is_beside(&self, set: &Set, behind: bool, subject: &[u8], at: usize) -> bool {
        if behind {
            set.before(&self.classes, subject, at).is_some()
        } else {
            set.after(&self.classes, subject, at).is_some()
        }
    }

    /// How many bytes of `rest` repeat `text`: `Ok` if that is all of `text`.
    #[inline(always)]
    pub fn repeats(&self, text: &[u8], rest: &[u8], case: Case) -> Result<usize, usize> {
        let pairs = text.iter().zip(rest);
        let len = if case == Case::Exact {
            pairs.take_while(|(a, b)| a == b).count()
        } else {
            pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
        };
        if len == text.len() {
            Ok(len)
        } else if case != Case::Unicode
            || rest.get(len).is_none_or(|byte| (byte | text[len]) < 0x80)
        {
            Err(len)
        } else {
            repeats_folded(text, rest)
        }
    }
}

#[inline(never)]
fn repeats_folded(mut text: &[u8], rest: &[u8]) -> Result<usize, usize> {
    let mut len = 0;
    while let Some((wanted, wanted_len)) = unit::decode(text) {
        match unit::decode(&rest[len..]) {
            Some((found, found_len)) if found == wanted || fold(found) == fold(wanted) => {
                len += found_len
            }
            _ => return Err(len),
        }
        text = &text[wanted_len..];
    }
    Ok(len)
}

//! Finding and comparing text, exactly or whatever its case. All of it takes linear time.

use crate::error::Result;
use crate::unicode::fold;
use memchr::memmem;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Case {
    Exact,
    /// By simple case folding, which maps each character to one character.
    Ignore,
}

/// Text to look for, left to right.
pub enum Needle<'a> {
    Exact(Cow<'a, str>),
    Folded(Folded),
}

impl<'a> Needle<'a> {
    #[inline]
    pub fn new(needle: &'a str, case: Case) -> Result<Self> {
        Ok(match case {
            Case::Ignore if !needle.is_empty() => Self::Folded(Folded::new(needle.chars())?),
            _ => Self::Exact(needle.into()),
        })
    }

    pub fn into_owned(self) -> Result<Needle<'static>> {
        Ok(match self {
            Self::Exact(needle) => {
                let mut copy = String::new();
                copy.try_reserve_exact(needle.len())?;
                Needle::Exact((copy + &needle).into())
            }
            Self::Folded(folded) => Needle::Folded(folded),
        })
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Exact(needle) if needle.is_empty())
    }

    /// The bytes of the first match.
    #[inline]
    pub fn find(&self, text: &str) -> Option<Range<usize>> {
        match self {
            Self::Exact(needle) => {
                let start = crate::utf8::find(text, needle)?;
                Some(start..start + needle.len())
            }
            Self::Folded(folded) => {
                let last = folded.completion(text.char_indices())?;
                let end = last + text[last..].chars().next()?.len_utf8();
                Some(text[..end].char_indices().nth_back(folded.0.len() - 1)?.0..end)
            }
        }
    }

    /// The matches that do not overlap. An empty needle matches at each character and at the end.
    pub fn find_all(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let mut from = 0;
        std::iter::from_fn(move || {
            let rest = text.get(from..)?;
            let found = self.find(rest)?;
            let found = from + found.start..from + found.end;
            let step = || rest.chars().next().map_or(1, char::len_utf8);
            from = found.end + if found.is_empty() { step() } else { 0 };
            Some(found)
        })
    }
}

/// The offset of the last match.
pub fn find_last(text: &str, needle: &str, case: Case) -> Result<Option<usize>> {
    Ok(match case {
        Case::Ignore if !needle.is_empty() => {
            Folded::new(needle.chars().rev())?.completion(text.char_indices().rev())
        }
        _ => memmem::rfind(text.as_bytes(), needle.as_bytes()),
    })
}

/// A Knuth-Morris-Pratt table: each folded character, and how much of the needle still matches if
/// the character after it does not. It is never empty.
pub struct Folded(Vec<(char, usize)>);

impl Folded {
    fn new(needle: impl Iterator<Item = char> + Clone) -> Result<Self> {
        let mut table = Self(Vec::new());
        table.0.try_reserve_exact(needle.clone().count())?;
        let mut matched = 0;
        for character in needle.map(fold) {
            if !table.0.is_empty() {
                matched = table.step(matched, character);
            }
            table.0.push((character, matched));
        }
        Ok(table)
    }

    #[inline]
    fn step(&self, mut matched: usize, character: char) -> usize {
        while self.0[matched].0 != character {
            if matched == 0 {
                return 0;
            }
            matched = self.0[matched - 1].1;
        }
        matched + 1
    }

    /// The offset of the character that completes the first match.
    fn completion(&self, mut text: impl Iterator<Item = (usize, char)>) -> Option<usize> {
        let mut matched = 0;
        text.find_map(|(offset, character)| {
            matched = self.step(matched, fold(character));
            (matched == self.0.len()).then_some(offset)
        })
    }
}

/// What follows `prefix`, if `text` starts with it.
pub fn after_prefix<'a>(text: &'a str, prefix: &str, case: Case) -> Option<&'a str> {
    let Case::Ignore = case else { return text.strip_prefix(prefix) };
    let mut rest = text.chars();
    prefix
        .chars()
        .all(|wanted| rest.next().map(fold) == Some(fold(wanted)))
        .then_some(rest.as_str())
}

/// What precedes `suffix`, if `text` ends with it.
pub fn before_suffix<'a>(text: &'a str, suffix: &str, case: Case) -> Option<&'a str> {
    let Case::Ignore = case else { return text.strip_suffix(suffix) };
    let mut rest = text.chars();
    let matches = |wanted| rest.next_back().map(fold) == Some(fold(wanted));
    suffix.chars().rev().all(matches).then_some(rest.as_str())
}

/// Orders by code point.
pub fn compare(left: &str, right: &str, case: Case) -> Ordering {
    match case {
        Case::Exact => left.cmp(right),
        Case::Ignore => left.chars().map(fold).cmp(right.chars().map(fold)),
    }
}

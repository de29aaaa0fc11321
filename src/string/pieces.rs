//! Cutting text into pieces, one at a time.

use super::compare::Case;
use super::fast::Candidates;
use super::find::{self, Direction, Finder};
use crate::error::{Result, error};
use crate::memory::Holds;
use crate::sink::{self, Sink};
use crate::unicode;
use crate::utf8::{self, Unit};
use std::ops::Range;

/// What is before and after the nearest separator. An empty one is found between characters.
#[inline(always)]
pub fn split_once<'a>(
    text: &'a [u8],
    separator: &[u8],
    case: Case,
    direction: Direction,
) -> Option<(&'a [u8], &'a [u8])> {
    let between = |at: usize| (at > 0 && at < text.len()).then_some(at..at);
    let found = match (separator, direction) {
        ([], Direction::Forward) => between(Unit::first(text)?.len),
        ([], Direction::Backward) => between(text.len() - Unit::last(text)?.len),
        (_, Direction::Forward) => find::first(text, separator, case),
        (_, Direction::Backward) => find::last(text, separator, case),
    }?;
    Some((&text[..found.start], &text[found.end..]))
}

/// The length of the first line, with its end.
#[inline(always)]
pub fn line_len(text: &[u8]) -> usize {
    find::first_byte(text, b'\n').map_or(text.len(), |at| at + 1)
}

/// As much of `text` as fits in `limit` columns, but always the first cluster that takes any.
fn fitting_len(text: &[u8], limit: usize) -> usize {
    let (len, columns) = unicode::fitting(text, limit);
    if columns > 0 {
        return len;
    }
    let len = len + unicode::cluster_len(&text[len..]);
    len + unicode::fitting(&text[len..], 0).0
}

/// A place in some UTF-8, and the rule that cuts it. Each call is given that same text.
pub struct Pieces {
    rest: Range<usize>,
    rule: Rule,
}

impl Holds for Pieces {
    fn held_bytes(&self) -> usize {
        match &self.rule {
            Rule::Split { separator: Separator::Long(bytes), .. } => bytes.held_bytes(),
            _ => 0,
        }
    }
}

pub enum Rule {
    /// At each of one byte. `is_done` once the last piece has been given.
    Byte {
        byte: u8,
        kind: ByteKind,
        places: Candidates,
        is_done: bool,
    },
    /// After `cuts_left` single characters, the rest is one piece.
    Characters {
        cuts_left: usize,
    },
    /// `cuts_left` is `None` once the last piece, which may be empty, has been given.
    Split {
        finder: Finder,
        separator: Separator,
        cuts_left: Option<usize>,
    },
    Fold {
        size: usize,
        by_width: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum ByteKind {
    Separator,
    KeptLineEnd,
    ChoppedLineEnd,
}

impl Rule {
    pub const CHARACTERS: Self = Self::Characters { cuts_left: usize::MAX };

    #[inline(always)]
    fn byte(byte: u8, kind: ByteKind) -> Self {
        Self::Byte { byte, kind, places: Candidates::default(), is_done: false }
    }

    #[inline(always)]
    pub fn lines(chop: bool) -> Self {
        Self::byte(b'\n', if chop { ByteKind::ChoppedLineEnd } else { ByteKind::KeptLineEnd })
    }

    #[inline(always)]
    pub fn split(separator: &[u8], case: Case, most_cuts: usize) -> Result<Self> {
        Ok(match (separator, case, most_cuts) {
            ([], ..) => Self::Characters { cuts_left: most_cuts },
            (&[byte], Case::Exact, usize::MAX) => Self::byte(byte, ByteKind::Separator),
            _ => Self::Split {
                finder: Finder::new(separator, case),
                separator: Separator::copy_of(separator)?,
                cuts_left: Some(most_cuts),
            },
        })
    }

    pub fn fold(size: usize, by_width: bool) -> Result<Self> {
        if size == 0 {
            return Err(error!(Value, "cannot fold into pieces of size 0"));
        }
        Ok(Self::Fold { size, by_width })
    }
}

impl Pieces {
    /// Only characters may be cut from a `span` that is not the whole text.
    #[inline]
    pub fn new(span: Range<usize>, rule: Rule) -> Self {
        Self { rest: span, rule }
    }

    #[inline(always)]
    pub fn next<'a>(&mut self, text: &'a [u8]) -> Option<&'a [u8]> {
        let Rule::Byte { byte, kind, places, is_done } = &mut self.rule else {
            return self.next_by_other_rule(text);
        };
        let start = self.rest.start;
        let Some(at) = places.take_byte(text, *byte) else {
            let is_piece = !*is_done && (start < text.len() || *kind == ByteKind::Separator);
            *is_done = true;
            return text.get(start..).filter(|_| is_piece);
        };
        self.rest.start = at + 1;
        let piece = text.get(start..at)?;
        match kind {
            ByteKind::Separator => Some(piece),
            ByteKind::KeptLineEnd => text.get(start..at + 1),
            ByteKind::ChoppedLineEnd => piece.strip_suffix(b"\r").or(Some(piece)),
        }
    }

    #[inline(never)]
    fn next_by_other_rule<'a>(&mut self, text: &'a [u8]) -> Option<&'a [u8]> {
        let start = self.rest.start;
        let rest = &text[self.rest.clone()];
        let len = match &mut self.rule {
            Rule::Split { finder, separator, cuts_left } => {
                *cuts_left = (*cuts_left)?.checked_sub(1);
                if cuts_left.is_some()
                    && let Some(found) = finder.next(text, separator.bytes(), start)
                {
                    self.rest.start = found.end;
                    return Some(&text[start..found.start]);
                }
                *cuts_left = None;
                return Some(rest);
            }
            Rule::Byte { .. } => return None,
            _ if rest.is_empty() => return None,
            Rule::Characters { cuts_left: 0 } => rest.len(),
            Rule::Characters { cuts_left } => {
                *cuts_left -= 1;
                (rest[0].leading_ones() as usize).max(1)
            }
            &mut Rule::Fold { size, by_width } => fold_len(rest, size, by_width),
        };
        self.rest.start += len;
        Some(&rest[..len])
    }
}

#[inline(never)]
fn fold_len(text: &[u8], size: usize, by_width: bool) -> usize {
    if by_width { fitting_len(text, size) } else { utf8::skip(text, size) }
}

/// A copy of a separator, which needs no memory of its own if it is short.
pub enum Separator {
    Short { room: [u8; 15], len: u8 },
    Long(Vec<u8>),
}

impl Separator {
    #[inline(always)]
    fn copy_of(bytes: &[u8]) -> Result<Self> {
        let mut room = [0; 15];
        if bytes.len() > room.len() {
            return sink::collect(|out| out.put(bytes)).map(Self::Long);
        }
        sink::copy(&mut room, bytes);
        Ok(Self::Short { room, len: bytes.len() as u8 })
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Short { room, len } => &room[..usize::from(*len)],
            Self::Long(bytes) => bytes,
        }
    }
}

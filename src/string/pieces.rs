//! Cutting text into pieces, one at a time.

use super::compare::Case;
use super::find::{self, BytePlaces, Direction};
use crate::error::{Error, Result, error};
use crate::memory::Holds;
use crate::simd::padded_word;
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
) -> Result<(&'a [u8], &'a [u8])> {
    let inner = |unit: Option<Unit>| unit.filter(|it| it.len < text.len()).ok_or(Error::NONE);
    let start = match (separator, direction) {
        ([], Direction::Forward) => inner(Unit::first(text))?.len,
        ([], Direction::Backward) => text.len() - inner(Unit::last(text))?.len,
        (_, Direction::Forward) => find::first(text, separator, case)?,
        (_, Direction::Backward) => find::last(text, separator, case)?,
    };
    Ok((&text[..start], &text[find::match_end(text, start, separator, case)..]))
}

/// The first line, with its end unless that is chopped, and its length with it.
#[inline(always)]
pub fn first_line(text: &[u8], is_chopped: bool) -> Result<(&[u8], usize)> {
    match find::first(text, b"\n", Case::Exact) {
        Ok(at) if is_chopped => Ok((without_return(&text[..at]), at + 1)),
        Ok(at) => Ok((&text[..at + 1], at + 1)),
        Err(Error::NONE) => Ok((text, text.len())),
        Err(stop) => Err(stop),
    }
}

#[inline(always)]
fn without_return(line: &[u8]) -> &[u8] {
    &line[..line.len() - usize::from(line.last() == Some(&b'\r'))]
}

/// As much of `text` as fits in `limit` columns, but always the first cluster that takes any.
fn fitting_len(text: &[u8], limit: usize) -> Result<usize> {
    let (len, columns) = unicode::fitting(text, limit)?;
    if columns > 0 {
        return Ok(len);
    }
    let len = len + unicode::cluster_len(&text[len..]);
    Ok(len + unicode::fitting(&text[len..], 0)?.0)
}

/// A place in some UTF-8, and the rule that cuts it. Each call is given that same text.
pub struct Pieces {
    rest: Range<usize>,
    rule: Rule,
    /// The cuts that may still be made, or the size of a fold.
    count: usize,
    separator: Separator,
    /// Those of a separator of one byte.
    places: BytePlaces,
}

impl Holds for Pieces {
    fn held_bytes(&self) -> usize {
        self.separator.long.held_bytes()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Byte,
    KeptLineEnd,
    ChoppedLineEnd,
    Separator,
    CaselessSeparator,
    Characters,
    FoldByCharacters,
    FoldByWidth,
    /// The last piece, which may be empty, has been given.
    Done,
}

impl Pieces {
    #[inline(always)]
    fn new(rest: Range<usize>, rule: Rule, count: usize, separator: &[u8]) -> Result<Self> {
        let separator = Separator::copy_of(separator)?;
        Ok(Self { rest, rule, count, separator, places: BytePlaces::default() })
    }

    #[inline(always)]
    pub fn characters(span: Range<usize>) -> Result<Self> {
        Self::new(span, Rule::Characters, usize::MAX, b"")
    }

    #[inline(always)]
    pub fn lines(text: &[u8], chop: bool) -> Result<Self> {
        let rule = if chop { Rule::ChoppedLineEnd } else { Rule::KeptLineEnd };
        Self::new(0..text.len(), rule, usize::MAX, b"\n")
    }

    #[inline(always)]
    pub fn split(text: &[u8], separator: &[u8], case: Case, most_cuts: usize) -> Result<Self> {
        let rule = match (separator, case, most_cuts) {
            ([], ..) => Rule::Characters,
            ([_], Case::Exact, usize::MAX) => Rule::Byte,
            (_, Case::Exact, _) => Rule::Separator,
            (_, Case::Ignore, _) => Rule::CaselessSeparator,
        };
        Self::new(0..text.len(), rule, most_cuts, separator)
    }

    pub fn fold(text: &[u8], size: usize, by_width: bool) -> Result<Self> {
        if size == 0 {
            return Err(error!(Value, "cannot fold into pieces of size 0"));
        }
        let rule = if by_width { Rule::FoldByWidth } else { Rule::FoldByCharacters };
        Self::new(0..text.len(), rule, size, b"")
    }

    /// After the last piece it gives [`Error::NONE`].
    #[inline(always)]
    pub fn next<'a>(&mut self, text: &'a [u8]) -> Result<&'a [u8]> {
        let (start, rule) = (self.rest.start, self.rule);
        let cause = match rule {
            Rule::Byte | Rule::KeptLineEnd | Rule::ChoppedLineEnd => {
                match self.places.next(text, self.separator.short[0]) {
                    Ok(at) => {
                        self.rest.start = at + 1;
                        let piece = &text[start..at + usize::from(rule == Rule::KeptLineEnd)];
                        return Ok(if rule == Rule::ChoppedLineEnd {
                            without_return(piece)
                        } else {
                            piece
                        });
                    }
                    Err(Error::NONE) if start == text.len() && rule != Rule::Byte => {
                        return Err(Error::NONE);
                    }
                    Err(cause) => cause,
                }
            }
            Rule::Separator | Rule::CaselessSeparator if self.count == 0 => Error::NONE,
            Rule::Separator | Rule::CaselessSeparator => {
                let (rest, separator) = (&text[start..], self.separator.bytes());
                let case = if rule == Rule::Separator { Case::Exact } else { Case::Ignore };
                match find::first(rest, separator, case) {
                    Ok(at) => {
                        self.rest.start += find::match_end(rest, at, separator, case);
                        self.count -= 1;
                        return Ok(&rest[..at]);
                    }
                    Err(cause) => cause,
                }
            }
            Rule::Done => return Err(Error::NONE),
            _ => return self.next_by_length(text),
        };
        if cause != Error::NONE {
            return Err(cause);
        }
        self.rule = Rule::Done;
        Ok(&text[start..])
    }

    #[inline(never)]
    fn next_by_length<'a>(&mut self, text: &'a [u8]) -> Result<&'a [u8]> {
        let rest = &text[self.rest.clone()];
        let len = match self.rule {
            _ if rest.is_empty() => return Err(Error::NONE),
            Rule::Characters if self.count > 0 => {
                self.count -= 1;
                (rest[0].leading_ones() as usize).max(1)
            }
            Rule::Characters => rest.len(),
            rule => fold_len(rest, self.count, rule == Rule::FoldByWidth)?,
        };
        self.rest.start += len;
        Ok(&rest[..len])
    }
}

#[inline(never)]
fn fold_len(text: &[u8], size: usize, by_width: bool) -> Result<usize> {
    if by_width { fitting_len(text, size) } else { Ok(utf8::skip(text, size)) }
}

/// A copy of a separator, which needs no memory of its own if it is short.
struct Separator {
    len: usize,
    short: [u8; 8],
    long: Vec<u8>,
}

impl Separator {
    #[inline(always)]
    fn copy_of(bytes: &[u8]) -> Result<Self> {
        let long = if bytes.len() > 8 { sink::collect(|out| out.put(bytes))? } else { Vec::new() };
        Ok(Self { len: bytes.len(), short: padded_word(bytes).to_le_bytes(), long })
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.short.get(..self.len).unwrap_or(&self.long)
    }
}

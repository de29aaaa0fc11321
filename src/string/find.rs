//! Finding text, exactly or whatever its case, in linear time and no memory.
//!
//! A sieve picks out the places where a match may start, and each is compared. Where that wastes
//! more than it saves, or there are no vectors, a two-way search takes over. Long text is searched a
//! stretch at a time, with a poll between them. No match is [`Error::NONE`].

use super::compare::{Case, folded};
use super::fast::{self, Candidates, Outcome};
use super::two_way;
use crate::error::{Error, Result};
use crate::poll::{self, STRIDE};
use crate::simd::places_of_byte;
use crate::utf8::{self, Unit, Units, units};
use memchr::memmem;

/// Where a find looks, from its starting position.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

/// The offset of the nearest match that starts at `from`, or beyond it in `direction`.
#[inline(always)]
pub fn nearest(
    text: &[u8],
    needle: &[u8],
    from: usize,
    case: Case,
    direction: Direction,
) -> Result<usize> {
    if direction == Direction::Forward {
        return Ok(from + first(text.get(from..).ok_or(Error::NONE)?, needle, case)?);
    }
    let end = match case {
        _ if from >= text.len() => text.len(),
        Case::Exact => text.len().min(from + needle.len()),
        Case::Ignore => match_end(text, utf8::unit_start(text, from), needle, case),
    };
    last(&text[..end], needle, case)
}

/// Where the match at `start` ends.
#[inline(always)]
pub fn match_end(text: &[u8], start: usize, needle: &[u8], case: Case) -> usize {
    /// It has as many characters as the needle.
    #[inline(never)]
    fn caseless_len(text: &[u8], needle: &[u8]) -> usize {
        units(text).zip(units(needle)).map(|(unit, _)| unit.len).sum()
    }
    start + if case == Case::Exact { needle.len() } else { caseless_len(&text[start..], needle) }
}

#[inline(always)]
pub fn first(text: &[u8], needle: &[u8], case: Case) -> Result<usize> {
    let mut searched = 0;
    if case == Case::Exact && !needle.is_empty() {
        searched = match fast::try_first(&text[..text.len().min(STRIDE)], needle) {
            Outcome::Found(start) => return Ok(start),
            Outcome::Missing if text.len() <= STRIDE => return Err(Error::NONE),
            Outcome::Missing => STRIDE.saturating_sub(needle.len()),
            Outcome::Undecided(start) => start,
        };
    }
    first_in_stretches(text, needle, case, searched)
}

#[inline(always)]
pub fn last(text: &[u8], needle: &[u8], case: Case) -> Result<usize> {
    let mut end = text.len();
    if case == Case::Exact && !needle.is_empty() {
        let skipped = text.len().saturating_sub(STRIDE);
        end = match fast::try_last(&text[skipped..], needle) {
            Outcome::Found(start) => return Ok(skipped + start),
            Outcome::Missing if skipped == 0 => return Err(Error::NONE),
            Outcome::Missing => text.len().min(skipped + needle.len()),
            Outcome::Undecided(end) => skipped + end,
        };
    }
    last_in_stretches(&text[..end], needle, case)
}

/// [`first`] for one byte that is likely to be near, where a call would cost more than the search.
#[inline(always)]
pub fn near_byte(text: &[u8], byte: u8) -> Result<usize> {
    #[inline(never)]
    fn far(text: &[u8], byte: u8) -> Result<usize> {
        first(text, &[byte], Case::Exact)
    }
    match places_of_byte(text, byte) {
        0 if text.len() <= 64 => Err(Error::NONE),
        0 => Ok(64 + far(&text[64..], byte)?),
        places => Ok(places.trailing_zeros() as usize),
    }
}

/// The length of a stretch, and how much of it the next one shares: more than any match has.
#[inline(always)]
fn stretch_for(needle: &[u8]) -> (usize, usize) {
    let shared = needle.len().saturating_mul(4);
    (shared.saturating_mul(4).saturating_add(STRIDE), shared)
}

/// The nearest place up to `offset` that cuts no character.
#[inline(always)]
fn boundary(text: &[u8], offset: usize) -> usize {
    if (1..text.len()).contains(&offset) {
        utf8::unit_start(text, offset)
    } else {
        offset.min(text.len())
    }
}

#[inline(never)]
fn first_in_stretches(text: &[u8], needle: &[u8], case: Case, mut start: usize) -> Result<usize> {
    if needle.is_empty() {
        return Ok(0);
    }
    let (len, shared) = stretch_for(needle);
    loop {
        let end = boundary(text, start.saturating_add(len));
        let stretch = &text[start..end];
        let outcome = match case {
            Case::Exact => fast::first_exact(stretch, needle),
            Case::Ignore => fast::first_caseless(stretch, needle),
        };
        let found = match outcome {
            Outcome::Found(at) => Some(at),
            Outcome::Missing => None,
            Outcome::Undecided(from) => {
                plain_first(&stretch[from..], needle, case).map(|at| from + at)
            }
        };
        if found.is_some() || end == text.len() {
            return found.map(|at| start + at).ok_or(Error::NONE);
        }
        poll::ask()?;
        start = boundary(text, end - shared);
    }
}

#[inline(never)]
fn last_in_stretches(text: &[u8], needle: &[u8], case: Case) -> Result<usize> {
    let (mut end, (len, shared)) = (text.len(), stretch_for(needle));
    if needle.is_empty() {
        return Ok(end);
    }
    loop {
        let start = boundary(text, end.saturating_sub(len));
        let stretch = &text[start..end];
        let outcome = match case {
            Case::Exact => fast::last_exact(stretch, needle),
            Case::Ignore => fast::last_caseless(stretch, needle),
        };
        let found = match outcome {
            Outcome::Found(at) => Some(at),
            Outcome::Missing => None,
            Outcome::Undecided(end) => plain_last(&stretch[..end], needle, case),
        };
        if found.is_some() || start == 0 {
            return found.map(|at| start + at).ok_or(Error::NONE);
        }
        poll::ask()?;
        end = boundary(text, start + shared);
    }
}

/// Gives each place of one byte in one text, and remembers those that a vector has already shown.
#[derive(Default)]
pub struct BytePlaces(Candidates);

impl BytePlaces {
    #[inline(always)]
    pub fn next(&mut self, text: &[u8], byte: u8) -> Result<usize> {
        let Self(candidates) = self;
        loop {
            if let Some(at) = candidates.take_first() {
                return Ok(at);
            }
            let from = candidates.end;
            if from >= text.len() {
                return Err(Error::NONE);
            }
            if fast::advance(candidates, &text[..text.len().min(from + STRIDE)], byte).is_none() {
                let at = from + first_in_stretches(&text[from..], &[byte], Case::Exact, 0)?;
                *candidates = Candidates { base: at, end: at + 1, places: 1 };
            } else if candidates.base - from > STRIDE / 2 {
                poll::ask()?;
            }
        }
    }
}

#[inline(never)]
fn plain_first(text: &[u8], needle: &[u8], case: Case) -> Option<usize> {
    match (case, needle) {
        (Case::Exact, &[byte]) => memchr::memchr(byte, text),
        (Case::Exact, _) => memmem::find(text, needle),
        _ => Some(text.len() - two_way::find(units(text), units(needle), folded)?.rest.len()),
    }
}

#[inline(never)]
fn plain_last(text: &[u8], needle: &[u8], case: Case) -> Option<usize> {
    if case == Case::Exact {
        return memmem::rfind(text, needle);
    }
    let mut before = two_way::find(Backward(units(text)), Backward(units(needle)), folded)?;
    before.nth(units(needle).count() - 1);
    Some(before.0.rest.len())
}

/// `Rev`, with what is left of the bytes in view.
#[derive(Clone)]
struct Backward<'a>(Units<'a>);

impl Iterator for Backward<'_> {
    type Item = Unit;

    #[inline]
    fn next(&mut self) -> Option<Unit> {
        self.0.next_back()
    }
}

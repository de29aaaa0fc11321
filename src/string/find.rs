//! Finding text, exactly or whatever its case, in linear time and no memory.
//!
//! A sieve picks out the places where a match may start, and each is compared. Where that wastes
//! more than it saves, or there are no vectors, a two-way search takes over.

use super::compare::{Case, before_suffix, folded, prefix_len};
use super::fast::{self, Candidates, Caseless, Sieve, ThreeBytes};
use super::two_way;
use crate::utf8::{self, Unit, Units, units};
use memchr::memmem;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

/// Where a find looks, from its starting position.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

type Match = Option<Range<usize>>;

/// The offset of the nearest match that starts at `from`, or beyond it in `direction`.
#[inline(always)]
pub fn nearest(
    text: &[u8],
    needle: &[u8],
    from: usize,
    case: Case,
    direction: Direction,
) -> Option<usize> {
    if direction == Direction::Forward {
        return Some(from + first(text.get(from..)?, needle, case)?.start);
    }
    let end = match case {
        _ if from >= text.len() => text.len(),
        Case::Exact => text.len().min(from + needle.len()),
        // A match has as many characters as the needle.
        Case::Ignore => {
            let start = utf8::unit_start(text, from);
            start + units(&text[start..]).zip(units(needle)).map(|(it, _)| it.len).sum::<usize>()
        }
    };
    Some(last(&text[..end], needle, case)?.start)
}

#[inline(always)]
pub fn first(text: &[u8], needle: &[u8], case: Case) -> Match {
    match (needle, case) {
        ([], _) => Some(0..0),
        (&[byte], Case::Exact) => first_byte(text, byte).map(|at| at..at + 1),
        (_, Case::Exact) => first_by(ThreeBytes::of(needle), text, needle),
        (_, Case::Ignore) => first_caseless(text, needle),
    }
}

#[inline(always)]
pub fn first_byte(text: &[u8], byte: u8) -> Option<usize> {
    Candidates::default().take_byte(text, byte)
}

#[inline(never)]
fn first_caseless(text: &[u8], needle: &[u8]) -> Match {
    match Caseless::of(needle) {
        Some(sieve) => first_by(sieve, text, needle),
        None => plain_first(text, needle, 0, Case::Ignore),
    }
}

#[inline(always)]
fn first_by<S: Sieve>(sieve: S, text: &[u8], needle: &[u8]) -> Match {
    next_by(sieve, &mut Candidates::default(), text, needle, 0)
}

#[inline(always)]
pub fn last(text: &[u8], needle: &[u8], case: Case) -> Match {
    match (needle, case) {
        ([], _) => Some(text.len()..text.len()),
        (&[byte], Case::Exact) => memchr::memrchr(byte, text).map(|at| at..at + 1),
        (_, Case::Exact) => last_by(ThreeBytes::of(needle), text, needle),
        (_, Case::Ignore) => last_caseless(text, needle),
    }
}

#[inline(never)]
fn last_caseless(text: &[u8], needle: &[u8]) -> Match {
    match Caseless::of(needle) {
        Some(sieve) => last_by(sieve, text, needle),
        None => plain_last(text, needle, Case::Ignore),
    }
}

/// Finds one needle again and again in one text, and remembers what the sieve has already shown.
pub struct Finder {
    method: Method,
    candidates: Candidates,
}

#[derive(Clone, Copy)]
enum Method {
    Exact(ThreeBytes),
    Caseless(Caseless),
    Plain,
}

impl Finder {
    /// `needle` is not empty.
    #[inline(always)]
    pub fn new(needle: &[u8], case: Case) -> Self {
        let method = match case {
            Case::Exact => Method::Exact(ThreeBytes::of(needle)),
            Case::Ignore => Caseless::of(needle).map_or(Method::Plain, Method::Caseless),
        };
        Self { method, candidates: Candidates::default() }
    }

    /// The first match from `from`, which is where the one before it ended.
    #[inline(always)]
    pub fn next(&mut self, text: &[u8], needle: &[u8], from: usize) -> Match {
        match self.method {
            Method::Exact(sieve) => next_by(sieve, &mut self.candidates, text, needle, from),
            _ => self.next_caseless(text, needle, from),
        }
    }

    #[inline(never)]
    fn next_caseless(&mut self, text: &[u8], needle: &[u8], from: usize) -> Match {
        match self.method {
            Method::Caseless(sieve) => next_by(sieve, &mut self.candidates, text, needle, from),
            _ => plain_first(text, needle, from, Case::Ignore),
        }
    }
}

/// Compares a candidate that is `passed` bytes into the search. `Break(None)` gives the sieve up:
/// comparing may cost little more than scanning, or the search would not be linear.
#[inline(always)]
fn try_at<S: Sieve>(
    text: &[u8],
    needle: &[u8],
    start: usize,
    passed: usize,
    wasted: &mut usize,
) -> ControlFlow<Match> {
    // The sieve has compared all of a needle this short.
    if S::CASE == Case::Exact && needle.len() <= 3 {
        return Break(Some(start..start + needle.len()));
    }
    match prefix_len(&text[start..], needle, S::CASE) {
        Ok(len) => return Break(Some(start..start + len)),
        Err(compared) => *wasted += compared + 4,
    }
    if *wasted / 4 > passed + 64 { Break(None) } else { Continue(()) }
}

#[inline(always)]
fn next_by<S: Sieve>(
    sieve: S,
    candidates: &mut Candidates,
    text: &[u8],
    needle: &[u8],
    from: usize,
) -> Match {
    let mut wasted = 0;
    loop {
        while let Some(start) = candidates.take_first() {
            let Some(passed) = start.checked_sub(from) else { continue };
            if let Break(found) = try_at::<S>(text, needle, start, passed, &mut wasted) {
                return found.or_else(|| plain_first(text, needle, start, S::CASE));
            }
        }
        let next = candidates.end.max(from);
        if next + sieve.reach() >= text.len() {
            return None;
        }
        match fast::first_candidates(sieve, text, next) {
            Some(more) => *candidates = more,
            None => return plain_first(text, needle, next, S::CASE),
        }
    }
}

#[inline(always)]
fn last_by<S: Sieve>(sieve: S, text: &[u8], needle: &[u8]) -> Match {
    let (mut starts, mut wasted) = (text.len().saturating_sub(sieve.reach()), 0);
    while starts > 0 {
        let Some(mut candidates) = fast::last_candidates(sieve, &text[..starts + sieve.reach()])
        else {
            return plain_last(text, needle, S::CASE);
        };
        while let Some(start) = candidates.take_last() {
            if let Break(found) = try_at::<S>(text, needle, start, text.len() - start, &mut wasted)
            {
                return found.or_else(|| plain_last(text, needle, S::CASE));
            }
        }
        starts = candidates.base;
    }
    None
}

#[inline(never)]
fn plain_first(text: &[u8], needle: &[u8], from: usize, case: Case) -> Match {
    let rest = &text[from..];
    let start = match case {
        Case::Exact => from + memmem::find(rest, needle)?,
        Case::Ignore => text.len() - two_way::find(units(rest), units(needle), folded)?.rest.len(),
    };
    Some(start..start + prefix_len(&text[start..], needle, case).ok()?)
}

#[inline(never)]
fn plain_last(text: &[u8], needle: &[u8], case: Case) -> Match {
    if case == Case::Exact {
        return memmem::rfind(text, needle).map(|start| start..start + needle.len());
    }
    let before = two_way::find(Backward(units(text)), Backward(units(needle)), folded)?.0.rest;
    Some(before_suffix(before, needle, case)?.len()..before.len())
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

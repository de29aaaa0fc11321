//! The vector forms of this module's scans.
//!
//! Each gives `None` where the processor does not suit it, and the caller then takes the plain way.

mod case;
mod html;
mod places;
mod replace;
mod search;
mod sieve;
mod uri;

pub use places::Candidates;
pub use search::Outcome;

use super::notation::UriStyle;
use crate::error::Result;
use crate::poll::{Meter, STRIDE};
use crate::simd::{Cpu, vectorize};
use crate::sink::Sink;
use crate::unicode::Mapping;
use sieve::{Caseless, OneByte, ThreeBytes};

/// A quick try for the first match. Here and below, the needle is not empty.
#[inline(always)]
pub fn try_first(text: &[u8], needle: &[u8]) -> Outcome {
    match *needle {
        [byte] => {
            vectorize!(Cpu::best(), simd(text, byte) => search::try_first(simd, OneByte(byte), text, &[byte]))
        }
        _ => {
            vectorize!(Cpu::best(), simd(text, needle) => search::try_first(simd, ThreeBytes::of(needle), text, needle))
        }
    }
    .unwrap_or(Outcome::Undecided(0))
}

#[inline(always)]
pub fn try_last(text: &[u8], needle: &[u8]) -> Outcome {
    vectorize!(Cpu::best(), simd(text, needle) => search::try_last(simd, ThreeBytes::of(needle), text, needle))
        .unwrap_or(Outcome::Undecided(text.len()))
}

#[inline(always)]
pub fn first_exact(text: &[u8], needle: &[u8]) -> Outcome {
    if needle.len() == 1 {
        return try_first(text, needle);
    }
    vectorize!(Cpu::best(), simd(text, needle) => search::first(simd, ThreeBytes::of(needle), text, needle))
        .unwrap_or(Outcome::Undecided(0))
}

#[inline(always)]
pub fn last_exact(text: &[u8], needle: &[u8]) -> Outcome {
    vectorize!(Cpu::best(), simd(text, needle) => search::last(simd, ThreeBytes::of(needle), text, needle))
        .unwrap_or(Outcome::Undecided(text.len()))
}

#[inline(always)]
pub fn first_caseless(text: &[u8], needle: &[u8]) -> Outcome {
    vectorize!(Cpu::best(), simd(text, needle) => match Caseless::of(needle) {
        Some(sieve) => search::first(simd, sieve, text, needle),
        None => Outcome::Undecided(0),
    })
    .unwrap_or(Outcome::Undecided(0))
}

#[inline(always)]
pub fn last_caseless(text: &[u8], needle: &[u8]) -> Outcome {
    vectorize!(Cpu::best(), simd(text, needle) => match Caseless::of(needle) {
        Some(sieve) => search::last(simd, sieve, text, needle),
        None => Outcome::Undecided(text.len()),
    })
    .unwrap_or(Outcome::Undecided(text.len()))
}

/// Moves `candidates`, which end before `text` does, on to later places of `byte`. They may be none.
#[inline(always)]
pub fn advance(candidates: &mut Candidates, text: &[u8], byte: u8) -> Option<()> {
    vectorize!(Cpu::best(), simd(candidates, text, byte) => {
        *candidates = places::first(simd, OneByte(byte), text, candidates.end);
    })
}

/// The most room that a kernel needs to get on.
const SLACK: usize = 56;

/// A kernel that rewrites text from an offset into some room, and gives the offset that it reached
/// and the bytes that it wrote.
trait Kernel: Fn(&[u8], usize, &mut [u8]) -> Option<(usize, usize)> {}
impl<K: Fn(&[u8], usize, &mut [u8]) -> Option<(usize, usize)>> Kernel for K {}

/// Runs `kernel` over all of `text`. The result is expected to be up to `growth` times as long.
#[inline(always)]
fn rewrite(
    text: &[u8],
    growth: usize,
    out: &mut impl Sink,
    kernel: impl Kernel,
) -> Option<Result<()>> {
    let wanted = move |done: usize| (text.len() - done).min(STRIDE) * growth + SLACK;
    let mut done = 0;
    if let Some(room) = out.spare(SLACK, wanted(0)) {
        let (lent, progress) = (room.len(), kernel(text, 0, room));
        out.keep(lent, progress.map_or(0, |(_, written)| written));
        (done, _) = progress?;
    }
    if done == text.len() { Some(Ok(())) } else { finish(text, done, &wanted, out, &kernel) }
}

#[inline(never)]
fn finish(
    text: &[u8],
    mut done: usize,
    wanted: &dyn Fn(usize) -> usize,
    out: &mut impl Sink,
    kernel: &dyn Kernel,
) -> Option<Result<()>> {
    let (mut meter, mut counted) = (Meter::default(), 0);
    while done < text.len() {
        let mut progress = None;
        let outcome = meter.spend(done - counted).and_then(|()| {
            out.lend(wanted(done), |room| {
                progress = kernel(text, done, room);
                progress.map_or(0, |(_, written)| written)
            })
        });
        if outcome.is_err() {
            return Some(outcome);
        }
        (counted, done) = (done, progress?.0);
    }
    Some(Ok(()))
}

#[inline(always)]
pub fn map_case(mapping: Mapping, text: &[u8], out: &mut impl Sink) -> Option<Result<()>> {
    // Apart from the sink, so that it is compiled once.
    #[inline(always)]
    fn kernel(mapping: Mapping, text: &[u8], at: usize, room: &mut [u8]) -> Option<(usize, usize)> {
        vectorize!(Cpu::best(), [avx2, sse4], simd(mapping, text, at, room) => case::map(simd, mapping, text, at, room))
    }
    rewrite(text, 1, out, move |text, at, room| kernel(mapping, text, at, room))
}

#[inline(always)]
pub fn escape_html(text: &[u8], out: &mut impl Sink) -> Option<Result<()>> {
    #[inline(always)]
    fn kernel(text: &[u8], at: usize, room: &mut [u8]) -> Option<(usize, usize)> {
        vectorize!(Cpu::best(), [avx2, sse4], simd(text, at, room) => html::escape(simd, text, at, room))
    }
    rewrite(text, 6, out, kernel)
}

#[inline(always)]
pub fn encode_uri(style: UriStyle, text: &[u8], out: &mut impl Sink) -> Option<Result<()>> {
    #[inline(always)]
    fn kernel(style: UriStyle, text: &[u8], at: usize, room: &mut [u8]) -> Option<(usize, usize)> {
        vectorize!(Cpu::best(), [avx2, sse4], simd(style, text, at, room) => uri::encode(simd, style, text, at, room))
    }
    rewrite(text, 3, out, move |text, at, room| kernel(style, text, at, room))
}

#[inline(always)]
pub fn decode_uri(style: UriStyle, text: &[u8], out: &mut impl Sink) -> Option<Result<()>> {
    #[inline(always)]
    fn kernel(style: UriStyle, text: &[u8], at: usize, room: &mut [u8]) -> Option<(usize, usize)> {
        vectorize!(Cpu::best(), [avx2, sse4], simd(style, text, at, room) => uri::decode(simd, style, text, at, room))
    }
    rewrite(text, 1, out, move |text, at, room| kernel(style, text, at, room))
}

/// Replaces every exact match.
#[inline(always)]
pub fn replace_all(
    needle: &[u8],
    replacement: &[u8],
    text: &[u8],
    out: &mut impl Sink,
) -> Option<Result<()>> {
    #[inline(always)]
    fn kernel(
        pair: &(&[u8], &[u8]),
        text: &[u8],
        at: usize,
        room: &mut [u8],
    ) -> Option<(usize, usize)> {
        // The widest vectors need more room than is promised.
        if room.len() < 128 {
            return vectorize!(Cpu::best(), [avx2], simd(pair, text, at, room) => replace::all(simd, pair, text, at, room));
        }
        vectorize!(Cpu::best(), simd(pair, text, at, room) => replace::all(simd, pair, text, at, room))
    }
    if !(1..=replace::LONGEST_NEEDLE).contains(&needle.len())
        || replacement.len() > replace::LONGEST_REPLACEMENT
    {
        return None;
    }
    let pair = &(needle, replacement);
    rewrite(
        text,
        replace::LONGEST_REPLACEMENT,
        out,
        #[inline(always)]
        move |text, at, room| kernel(pair, text, at, room),
    )
}

/// No fewer than the exact matches, and for most text no more.
pub fn most_matches(text: &[u8], needle: &[u8]) -> Option<usize> {
    vectorize!(Cpu::best(), simd(text, needle) => replace::candidate_count(simd, text, needle))
}

pub fn added_by_html(text: &[u8]) -> Option<usize> {
    vectorize!(Cpu::best(), [avx2], simd => html::added_len(simd, text))
}

pub fn escaped_in_uri(style: UriStyle, text: &[u8]) -> Option<usize> {
    vectorize!(Cpu::best(), [avx2], simd => uri::escaped_count(simd, style, text))
}

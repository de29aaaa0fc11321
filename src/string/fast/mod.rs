//! The vector forms of this module's scans.
//!
//! Each gives `None` where the processor does not suit it, and the caller then takes the plain way.

mod candidates;
mod case;
mod html;
mod sieve;
mod uri;

pub use candidates::Candidates;
pub use sieve::{Caseless, Sieve, ThreeBytes};

use super::notation::UriStyle;
use crate::error::Result;
use crate::simd::{Cpu, vectorize};
use crate::sink::Sink;
use crate::unicode::Mapping;
use candidates::SHORT;

/// The next places from `from` that pass `sieve`, or none and how far it looked.
#[inline(always)]
pub fn first_candidates(sieve: impl Sieve, text: &[u8], from: usize) -> Option<Candidates> {
    if text.len() < SHORT + sieve.reach() {
        return vectorize!(Cpu::best(), [avx2], simd(sieve, text, from) => candidates::in_short(simd, sieve, text, from));
    }
    vectorize!(Cpu::best(), simd(sieve, text, from) => candidates::first(simd, sieve, text, from))
}

/// The last places that pass `sieve`, or none and how far back it looked.
#[inline(always)]
pub fn last_candidates(sieve: impl Sieve, text: &[u8]) -> Option<Candidates> {
    if text.len() < SHORT + sieve.reach() {
        let base = text.len().saturating_sub(SHORT);
        return vectorize!(Cpu::best(), [avx2], simd(sieve, text, base) => candidates::in_short(simd, sieve, text, base));
    }
    vectorize!(Cpu::best(), simd(sieve, text) => candidates::last(simd, sieve, text))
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
    let wanted = move |done: usize| (text.len() - done).min(1 << 20) * growth + SLACK;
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
    while done < text.len() {
        let mut progress = None;
        let outcome = out.lend(wanted(done), |room| {
            progress = kernel(text, done, room);
            progress.map_or(0, |(_, written)| written)
        });
        if outcome.is_err() {
            return Some(outcome);
        }
        (done, _) = progress?;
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

pub fn added_by_html(text: &[u8]) -> Option<usize> {
    vectorize!(Cpu::best(), [avx2], simd => html::added_len(simd, text))
}

pub fn escaped_in_uri(style: UriStyle, text: &[u8]) -> Option<usize> {
    vectorize!(Cpu::best(), [avx2], simd => uri::escaped_count(simd, style, text))
}

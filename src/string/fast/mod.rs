//! The vector forms of this module's scans.
//!
//! Each gives `None` where the processor does not suit it, and the caller then takes the plain way.

mod candidates;
mod case;
mod html;
mod sieve;
mod uri;

pub use candidates::Candidates;
pub use sieve::{Caseless, OneByte, Sieve, ThreeBytes};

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
        return vectorize!(Cpu::best(), [avx2], simd => candidates::in_short(simd, sieve, text, from));
    }
    vectorize!(Cpu::best(), simd => candidates::first(simd, sieve, text, from))
}

/// The last places that pass `sieve`, or none and how far back it looked.
#[inline(always)]
pub fn last_candidates(sieve: impl Sieve, text: &[u8]) -> Option<Candidates> {
    if text.len() < SHORT + sieve.reach() {
        let base = text.len().saturating_sub(SHORT);
        return vectorize!(Cpu::best(), [avx2], simd => candidates::in_short(simd, sieve, text, base));
    }
    vectorize!(Cpu::best(), simd => candidates::last(simd, sieve, text))
}

/// The most room that a kernel needs to get on.
const SLACK: usize = 56;

/// Runs a kernel that rewrites `text` from an offset into some room, and gives the offset that it
/// reached and the bytes that it wrote. The result is expected to be up to `growth` times as long.
#[inline(always)]
fn rewrite(
    text: &[u8],
    growth: usize,
    out: &mut impl Sink,
    kernel: impl Fn(Cpu, usize, &mut [u8]) -> Option<(usize, usize)>,
) -> Option<Result<()>> {
    let (cpu, mut done) = (Cpu::best(), 0);
    while done < text.len() {
        let (wanted, mut progress) = ((text.len() - done).min(1 << 20) * growth + SLACK, None);
        let outcome = out.lend(wanted, |room| {
            progress = kernel(cpu, done, room);
            progress.map_or(0, |(_, written)| written)
        });
        if outcome.is_err() {
            return Some(outcome);
        }
        (done, _) = progress?;
    }
    Some(Ok(()))
}

#[inline]
pub fn map_case(mapping: Mapping, text: &[u8], out: &mut impl Sink) -> Option<Result<()>> {
    fn kernel(
        cpu: Cpu,
        mapping: Mapping,
        text: &[u8],
        at: usize,
        room: &mut [u8],
    ) -> Option<(usize, usize)> {
        vectorize!(cpu, [avx2, sse4], simd => case::map(simd, mapping, text, at, room))
    }
    rewrite(text, 1, out, |cpu, at, room| kernel(cpu, mapping, text, at, room))
}

#[inline]
pub fn escape_html(text: &[u8], out: &mut impl Sink) -> Option<Result<()>> {
    fn kernel(cpu: Cpu, text: &[u8], at: usize, room: &mut [u8]) -> Option<(usize, usize)> {
        vectorize!(cpu, [avx2, sse4], simd => html::escape(simd, text, at, room))
    }
    rewrite(text, 2, out, |cpu, at, room| kernel(cpu, text, at, room))
}

#[inline]
pub fn encode_uri(style: UriStyle, text: &[u8], out: &mut impl Sink) -> Option<Result<()>> {
    fn kernel(
        cpu: Cpu,
        style: UriStyle,
        text: &[u8],
        at: usize,
        room: &mut [u8],
    ) -> Option<(usize, usize)> {
        vectorize!(cpu, [avx2, sse4], simd => uri::encode(simd, style, text, at, room))
    }
    rewrite(text, 3, out, |cpu, at, room| kernel(cpu, style, text, at, room))
}

#[inline]
pub fn decode_uri(style: UriStyle, text: &[u8], out: &mut impl Sink) -> Option<Result<()>> {
    fn kernel(
        cpu: Cpu,
        style: UriStyle,
        text: &[u8],
        at: usize,
        room: &mut [u8],
    ) -> Option<(usize, usize)> {
        vectorize!(cpu, [avx2, sse4], simd => uri::decode(simd, style, text, at, room))
    }
    rewrite(text, 1, out, |cpu, at, room| kernel(cpu, style, text, at, room))
}

pub fn added_by_html(text: &[u8]) -> Option<usize> {
    vectorize!(Cpu::best(), [avx2], simd => html::added_len(simd, text))
}

pub fn escaped_in_uri(style: UriStyle, text: &[u8]) -> Option<usize> {
    vectorize!(Cpu::best(), [avx2], simd => uri::escaped_count(simd, style, text))
}

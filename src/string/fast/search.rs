//! Compares the needle at each place that passes a sieve.

use super::places;
use super::sieve::Sieve;
use crate::simd::Simd;
use crate::string::compare::{Case, prefix_len};

pub enum Outcome {
    Found(usize),
    Missing,
    /// A more thorough search must go on from this offset.
    Undecided(usize),
}

/// `Err` has about the work that was wasted on a candidate.
#[inline(always)]
pub fn confirm<V: Sieve>(text: &[u8], needle: &[u8], start: usize) -> Result<(), usize> {
    // The sieve has compared all of a needle this short.
    if V::CASE == Case::Exact && needle.len() <= 3 {
        return Ok(());
    }
    match prefix_len(text.get(start..).unwrap_or_default(), needle, V::CASE) {
        Ok(_) => Ok(()),
        Err(compared) => Err(compared + 4),
    }
}

/// Tries only the first candidate, which mostly matches. Having no loop round it, it spares a short
/// search all that the compiler would prepare for one.
#[inline(always)]
pub fn try_first<S: Simd, V: Sieve>(simd: S, sieve: V, text: &[u8], needle: &[u8]) -> Outcome {
    if text.len() <= sieve.reach() {
        return Outcome::Missing;
    }
    match places::first(simd, sieve, text, 0).take_first() {
        Some(start) if confirm::<V>(text, needle, start).is_ok() => Outcome::Found(start),
        Some(start) => Outcome::Undecided(start),
        None => Outcome::Missing,
    }
}

/// As [`try_first`]. What is left undecided is the text before the offset.
#[inline(always)]
pub fn try_last<S: Simd, V: Sieve>(simd: S, sieve: V, text: &[u8], needle: &[u8]) -> Outcome {
    if text.len() <= sieve.reach() {
        return Outcome::Missing;
    }
    match places::last(simd, sieve, text, text.len() - sieve.reach()).take_last() {
        Some(start) if confirm::<V>(text, needle, start).is_ok() => Outcome::Found(start),
        Some(start) => Outcome::Undecided(text.len().min(start + needle.len())),
        None => Outcome::Missing,
    }
}

/// Comparing may cost little more than scanning, or the search would not be linear.
#[inline(always)]
fn is_too_much(wasted: usize, passed: usize) -> bool {
    wasted / 4 > passed + 64
}

#[inline(always)]
pub fn first<S: Simd, V: Sieve>(simd: S, sieve: V, text: &[u8], needle: &[u8]) -> Outcome {
    let (mut from, mut wasted) = (0, 0);
    while from + sieve.reach() < text.len() {
        let mut candidates = places::first(simd, sieve, text, from);
        while let Some(start) = candidates.take_first() {
            let Err(cost) = confirm::<V>(text, needle, start) else { return Outcome::Found(start) };
            wasted += cost;
            if is_too_much(wasted, start) {
                return Outcome::Undecided(start);
            }
        }
        from = candidates.end;
    }
    Outcome::Missing
}

#[inline(always)]
pub fn last<S: Simd, V: Sieve>(simd: S, sieve: V, text: &[u8], needle: &[u8]) -> Outcome {
    let (mut end, mut wasted) = (text.len().saturating_sub(sieve.reach()), 0);
    while end > 0 {
        let mut candidates = places::last(simd, sieve, text, end);
        while let Some(start) = candidates.take_last() {
            let Err(cost) = confirm::<V>(text, needle, start) else { return Outcome::Found(start) };
            wasted += cost;
            if is_too_much(wasted, text.len() - start) {
                return Outcome::Undecided(text.len());
            }
        }
        end = candidates.base;
    }
    Outcome::Missing
}

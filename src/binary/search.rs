//! Finding a needle, or the start of one that the end of the data has cut.

use super::fast::find_ends;
use crate::error::Result;
use crate::simd::Cpu;
use memchr::memmem;

/// A parser's next delimiter is usually nearer than `memmem` takes to set up, so this first tries
/// the places where the needle's two ends fit.
#[inline(always)]
pub fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    if needle.is_empty() {
        return Some(0);
    }
    let at = find_ends(Cpu::best(), haystack, needle)?;
    if needle.len() <= 2 { Some(at) } else { find_from_candidate(haystack, at, needle) }
}

/// Hands over to `memmem` once false candidates cost more than the bytes passed, to stay linear.
#[inline(never)]
fn find_from_candidate(haystack: &[u8], mut at: usize, needle: &[u8]) -> Option<usize> {
    const ALLOWANCE: usize = 256;
    const COST_OF_A_TRY: usize = 16;
    let mut wasted = 0;
    while !haystack[at..].starts_with(needle) {
        wasted += needle.len() + COST_OF_A_TRY;
        if wasted > at + ALLOWANCE {
            return memmem::find(&haystack[at..], needle).map(|offset| at + offset);
        }
        at += 1 + find_ends(Cpu::best(), &haystack[at + 1..], needle)?;
    }
    Some(at)
}

/// The length of the longest end of `haystack` that is a proper prefix of `needle`.
#[inline(always)]
pub fn partial_match_len(haystack: &[u8], needle: &[u8]) -> Result<usize> {
    match needle {
        [first, _] => Ok(usize::from(haystack.last() == Some(first))),
        _ => overlap(haystack, needle),
    }
}

fn overlap(haystack: &[u8], needle: &[u8]) -> Result<usize> {
    // Up to here, trying every start costs less than a table.
    const SHORT: usize = 96;
    let longest = haystack.len().min(needle.len().saturating_sub(1));
    let (tail, prefix) = (&haystack[haystack.len() - longest..], &needle[..longest]);
    if longest > SHORT {
        return overlap_by_table(tail, prefix);
    }
    let begins_needle = |&at: &usize| tail[at] == prefix[0] && prefix.starts_with(&tail[at..]);
    Ok((0..longest).find(begins_needle).map_or(0, |at| longest - at))
}

/// Knuth, Morris and Pratt's automaton for `prefix`, run over a `tail` of the same length.
fn overlap_by_table(tail: &[u8], prefix: &[u8]) -> Result<usize> {
    let step = |borders: &[usize], mut matched: usize, byte: u8| {
        while matched > 0 && prefix[matched] != byte {
            matched = borders[matched - 1];
        }
        matched + usize::from(prefix[matched] == byte)
    };
    let mut borders = Vec::new();
    borders.try_reserve_exact(prefix.len())?;
    borders.push(0);
    for (previous, &byte) in prefix[1..].iter().enumerate() {
        borders.push(step(&borders, borders[previous], byte));
    }
    Ok(tail.iter().fold(0, |matched, &byte| step(&borders, matched, byte)))
}

//! Comparing text, exactly or whatever its case.

use crate::simd::clamped;
use crate::unicode::fold_code;
use crate::utf8::{Unit, units};
use std::cmp::Ordering;

#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Exact,
    /// By simple case folding, which maps each character to one character.
    Ignore,
}

#[inline(always)]
pub fn folded(unit: Unit) -> u32 {
    fold_code(unit.code)
}

/// How far `text` agrees with `prefix`: `Ok` with the length of a match, or else `Err` with at
/// least the bytes that were compared.
#[inline(always)]
pub fn prefix_len(text: &[u8], prefix: &[u8], case: Case) -> Result<usize, usize> {
    if case == Case::Exact {
        let is_same = text.get(..prefix.len()).is_some_and(|start| same(start, prefix));
        return if is_same { Ok(prefix.len()) } else { Err(prefix.len()) };
    }
    let mut len = 0;
    for wanted in units(prefix) {
        match Unit::first(&text[len..]) {
            Some(unit) if folded(unit) == folded(wanted) => len += unit.len,
            _ => return Err(len),
        }
    }
    Ok(len)
}

/// `==` for slices of one length, without a call for those as short as most needles.
#[inline(always)]
fn same(left: &[u8], right: &[u8]) -> bool {
    let words_agree = |at| clamped::<4>(left, at).0 == clamped::<4>(right, at).0;
    match right.len() {
        0 => true,
        len @ 1..4 => [0, len / 2, len - 1].iter().all(|&at| left[at] == right[at]),
        4..=16 => words_agree(0) & words_agree(4) & words_agree(8) & words_agree(12),
        _ => left == right,
    }
}

/// What follows `prefix`, if `text` starts with it.
#[inline]
pub fn after_prefix<'a>(text: &'a [u8], prefix: &[u8], case: Case) -> Option<&'a [u8]> {
    prefix_len(text, prefix, case).ok().map(|len| &text[len..])
}

/// What precedes `suffix`, if `text` ends with it.
#[inline]
pub fn before_suffix<'a>(text: &'a [u8], suffix: &[u8], case: Case) -> Option<&'a [u8]> {
    if case == Case::Exact {
        return text.strip_suffix(suffix);
    }
    let mut before = units(text);
    let matches = |wanted| before.next_back().map(folded) == Some(folded(wanted));
    units(suffix).rev().all(matches).then_some(before.rest)
}

/// Orders by byte, which for UTF-8 is by code point.
#[inline]
pub fn compare(left: &[u8], right: &[u8], case: Case) -> Ordering {
    match case {
        Case::Exact => left.cmp(right),
        Case::Ignore => units(left).map(folded).cmp(units(right).map(folded)),
    }
}

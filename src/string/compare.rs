//! Comparing text, exactly or whatever its case.

use crate::error::{self, Error};
use crate::poll::Meter;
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
        let is_same = text.len() >= prefix.len() && same(&text[..prefix.len()], prefix);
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
    #[inline(always)]
    fn agree<const N: usize>(left: &[u8], right: &[u8], at: usize) -> bool {
        clamped::<N>(left, at).0 == clamped::<N>(right, at).0
    }
    match right.len() {
        0 => true,
        1..4 => {
            agree::<1>(left, right, 0) & agree::<1>(left, right, 1) & agree::<1>(left, right, 2)
        }
        4..=16 => {
            agree::<4>(left, right, 0)
                & agree::<4>(left, right, 4)
                & agree::<4>(left, right, 8)
                & agree::<4>(left, right, 12)
        }
        17..=32 => agree::<16>(left, right, 0) & agree::<16>(left, right, 16),
        _ => left == right,
    }
}

/// Moves both sides on while they fold alike. Gives the folded codes that then differ, the left
/// one `None` at its end. If `right` ends first, `left` stays just after what matched.
#[inline(always)]
fn first_difference(
    left: &mut impl Iterator<Item = Unit>,
    right: impl Iterator<Item = Unit>,
) -> error::Result<Option<(Option<u32>, u32)>> {
    let mut meter = Meter::default();
    for wanted in right.map(folded) {
        let seen = left.next().map(folded);
        if seen != Some(wanted) {
            return Ok(Some((seen, wanted)));
        }
        meter.spend(4)?;
    }
    Ok(None)
}

/// What follows `prefix`, or [`Error::NONE`] unless `text` starts with it.
#[inline]
pub fn after_prefix<'a>(text: &'a [u8], prefix: &[u8], case: Case) -> error::Result<&'a [u8]> {
    if case == Case::Exact {
        return prefix_len(text, prefix, case).map(|len| &text[len..]).map_err(|_| Error::NONE);
    }
    let mut after = units(text);
    first_difference(&mut after, units(prefix))?.map_or(Ok(after.rest), |_| Err(Error::NONE))
}

/// What precedes `suffix`, or [`Error::NONE`] unless `text` ends with it.
#[inline]
pub fn before_suffix<'a>(text: &'a [u8], suffix: &[u8], case: Case) -> error::Result<&'a [u8]> {
    if case == Case::Exact {
        return text.strip_suffix(suffix).ok_or(Error::NONE);
    }
    let mut before = units(text);
    let difference = first_difference(&mut before.by_ref().rev(), units(suffix).rev())?;
    difference.map_or(Ok(before.rest), |_| Err(Error::NONE))
}

/// Orders by byte, which for UTF-8 is by code point.
#[inline]
pub fn compare(left: &[u8], right: &[u8], case: Case) -> error::Result<Ordering> {
    if case == Case::Exact {
        return Ok(left.cmp(right));
    }
    let mut left = units(left);
    Ok(match first_difference(&mut left, units(right))? {
        Some((seen, wanted)) => seen.cmp(&Some(wanted)),
        None => left.rest.len().cmp(&0),
    })
}

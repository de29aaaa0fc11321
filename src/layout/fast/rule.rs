//! Which arguments a number takes as they are.

use crate::float::{DOUBLE, SINGLE};
use crate::layout::number::{Fit, Number};
use crate::value::{Argument, Kind};

#[derive(Clone, Copy)]
pub struct Rule {
    first_kind: u32,
    more_kinds: u32,
    /// The bits that need no closer look are `least..=least + span`, which may wrap.
    least: u64,
    span: u64,
}

impl Rule {
    /// Kinds and bits are checked apart, so the range must be right for every kind allowed.
    pub fn new(number: Number) -> Self {
        let (kind, more_kinds, (least, greatest)) = match (number.kind, number.fit, number.range())
        {
            (Kind::Float, ..) => (Kind::Float, 0, (0, u64::MAX.into())),
            (_, Fit::Wrap, _) => (Kind::Int, 1, (0, u64::MAX.into())),
            (_, Fit::Truth, _) => (Kind::Int, 1, (0, 1)),
            (Kind::Int, _, range) => (Kind::Int, 0, range),
            (_, Fit::Cast, _) if number.width == 64 => (Kind::Int, 1, (0, u64::MAX.into())),
            (_, _, (_, greatest)) if number.width == 64 => (Kind::Uint, 0, (0, greatest)),
            (_, _, (_, greatest)) => (Kind::Int, 1, (0, greatest)),
        };
        Self {
            first_kind: kind as u32,
            more_kinds,
            least: least as u64,
            span: (greatest - least) as u64,
        }
    }

    /// The bits to store, for an integer or a double.
    #[inline(always)]
    pub fn bits<A: Argument>(&self, arg: &A, number: &Number) -> Option<u64> {
        match arg.bits_if(self.first_kind, self.more_kinds) {
            Some(bits) if bits.wrapping_sub(self.least) <= self.span => Some(bits),
            _ => encode(arg, number),
        }
    }
}

/// The bits to store, for a float of fewer than 64.
#[inline(always)]
pub fn narrow_bits<A: Argument>(arg: &A, number: &Number, is_single: bool) -> Option<u64> {
    match arg
        .bits_if(Kind::Float as u32, 0)
        .filter(|_| is_single)
        .map(|bits| DOUBLE.convert(bits, SINGLE))
    {
        Some(single) if SINGLE.magnitude(single) != SINGLE.infinity() => Some(single),
        _ => encode(arg, number),
    }
}

#[cold]
#[inline(never)]
fn encode<A: Argument>(arg: &A, number: &Number) -> Option<u64> {
    number.encode(arg.value().ok()?).ok()
}

//! Which arguments a number takes as they are.

use super::cold_path;
use crate::float::SINGLE;
use crate::layout::number::{Fit, Number};
use crate::value::{Argument, Kind};

#[derive(Clone, Copy)]
pub struct Rule {
    first_kind: u32,
    more_kinds: u32,
    /// The bits that fit are `least..=least + span`, which may wrap.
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

    /// For the bits and the kind: what to take away, and the bits that the rest must not have.
    pub fn as_masks(&self) -> ([u64; 2], [u64; 2]) {
        ([self.least, self.first_kind.into()], [!self.span, !u64::from(self.more_kinds)])
    }

    /// This also knows that the two kinds of integer agree on what is not negative.
    #[inline(always)]
    pub fn allows<A: Argument>(&self, arg: &A) -> bool {
        let (kind, bits) = arg.raw();
        let is_shared = kind.wrapping_sub(Kind::Int as u32) <= 1 && bits >> 63 == 0;
        (kind.wrapping_sub(self.first_kind) <= self.more_kinds
            || (is_shared && self.first_kind != Kind::Float as u32))
            && bits.wrapping_sub(self.least) <= self.span
    }
}

/// The bits to store for a single-precision float that is normal or zero.
#[inline(always)]
pub fn single_bits<A: Argument>(arg: &A) -> Option<u64> {
    const LEAST: u64 = (1023 - 126) << 53;
    let bits = arg.bits_if(Kind::Float as u32)?;
    // Without its sign. The greatest exponent is left out, as rounding may overflow there.
    let (above_least, sign) = ((bits << 1).wrapping_sub(LEAST), bits >> 32 & SINGLE.sign());
    if above_least < 253 << 53 {
        return Some((above_least + (1 << 53) + (1 << 29) - 1 + (bits >> 29 & 1)) >> 30 | sign);
    }
    cold_path();
    (bits << 1 == 0).then_some(sign)
}

/// The bits to store for any argument.
#[inline(never)]
pub fn encode<A: Argument>(arg: &A, number: &Number) -> Option<u64> {
    number.encode(arg.value().ok()?).ok()
}

//! A float's decimal digits by long arithmetic: any number of them, rounded exactly, ties to even.

use super::fast;

const GROUP: u64 = 1_000_000_000;
const GROUP_LEN: usize = 9;

/// Where to round.
#[derive(Clone, Copy)]
pub enum Cut {
    Places(usize),
    Significant(usize),
}

impl Cut {
    /// How many digits stay, of a number that has `point` before its decimal point.
    fn kept(self, point: isize) -> isize {
        match self {
            Self::Places(places) => point.saturating_add_unsigned(places),
            Self::Significant(count) => 0isize.saturating_add_unsigned(count),
        }
    }
}

/// The number `0.digits * 10^point`. The digits neither start nor end with 0, and zero is `0.0 * 10`.
pub struct Decimal<'a> {
    pub digits: &'a [u8],
    pub point: isize,
}

/// Working memory, of zeros, for all numbers of one format.
pub struct Scratch<'a> {
    pub limbs: &'a mut [u32],
    pub digits: &'a mut [u8],
}

/// Rounds `mantissa * 2^exponent`.
pub fn round(mantissa: u128, exponent: i32, cut: Cut, scratch: Scratch) -> Decimal {
    let Scratch { limbs, digits } = scratch;
    let fraction_len = exponent.min(0).unsigned_abs().div_ceil(32) as usize;
    let shift = (exponent + 32 * fraction_len as i32) as usize;
    let (lowest, highest) = (shift / 32, shift / 32 + 5);
    limbs[lowest] = (mantissa as u32) << (shift % 32);
    for (index, limb) in limbs[lowest + 1..highest].iter_mut().enumerate() {
        *limb = (mantissa >> (32 - shift % 32) >> (32 * index)) as u32;
    }
    let (fraction, whole) = limbs[..highest.max(fraction_len)].split_at_mut(fraction_len);
    let mut fraction = Fraction { low: 0, high: highest.min(fraction.len()), limbs: fraction };

    let mut len = whole_digits(whole, digits);
    let mut point = len as isize;
    while !fraction.is_zero() && len as isize <= cut.kept(point) {
        let group = fraction.next_group();
        let shown = if len > 0 { GROUP_LEN } else { significant_len(group) };
        point -= (GROUP_LEN - shown) as isize;
        fast::decimal(&mut digits[len..len + shown], group);
        len += shown;
    }

    let Ok(kept) = usize::try_from(cut.kept(point)) else {
        return Decimal { digits: &[], point: 1 };
    };
    let rounds_up = match digits[..len].split_at(kept.min(len)) {
        (before, [b'5', after @ ..]) => {
            let is_tie = fraction.is_zero() && after.iter().all(|&digit| digit == b'0');
            !is_tie || before.last().is_some_and(|digit| digit % 2 == 1)
        }
        (_, dropped) => dropped.first().is_some_and(|&digit| digit > b'5'),
    };
    let vanishing = if rounds_up { b'9' } else { b'0' };
    match digits[..kept.min(len)].iter().rposition(|&digit| digit != vanishing) {
        Some(last) => {
            digits[last] += u8::from(rounds_up);
            Decimal { digits: &digits[..=last], point }
        }
        None if rounds_up => Decimal { digits: b"1", point: point + 1 },
        None => Decimal { digits: &[], point: 1 },
    }
}

/// Writes an integer, whose lowest limb is first, at the start of `digits`. Returns its length.
fn whole_digits(mut limbs: &mut [u32], digits: &mut [u8]) -> usize {
    let mut start = digits.len();
    while let Some(top) = limbs.iter().rposition(|&limb| limb != 0) {
        limbs = &mut limbs[..=top];
        let is_last = top == 0 && u64::from(limbs[0]) < GROUP;
        let mut group = 0;
        for limb in limbs.iter_mut().rev() {
            let dividend = group << 32 | u64::from(*limb);
            (*limb, group) = ((dividend / GROUP) as u32, dividend % GROUP);
        }
        let shown = if is_last { significant_len(group) } else { GROUP_LEN };
        start -= shown;
        fast::decimal(&mut digits[start..start + shown], group);
    }
    digits.copy_within(start.., 0);
    digits.len() - start
}

/// The bits after the point. Only the limbs from `low` to `high` may be other than zero.
struct Fraction<'a> {
    limbs: &'a mut [u32],
    low: usize,
    high: usize,
}

impl Fraction<'_> {
    fn is_zero(&mut self) -> bool {
        while self.low < self.high && self.limbs[self.low] == 0 {
            self.low += 1;
        }
        self.low == self.high
    }

    fn next_group(&mut self) -> u64 {
        let mut carry = 0;
        for limb in &mut self.limbs[self.low..self.high] {
            let product = u64::from(*limb) * GROUP + carry;
            (*limb, carry) = (product as u32, product >> 32);
        }
        if self.high == self.limbs.len() || carry == 0 {
            return carry;
        }
        self.limbs[self.high] = carry as u32;
        self.high += 1;
        0
    }
}

fn significant_len(group: u64) -> usize {
    if group == 0 { 0 } else { fast::decimal_len(group) }
}

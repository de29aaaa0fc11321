//! How many a field has of what it counts.

use super::number::Number;
use crate::error::{Result, error};
use crate::memory::holds;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy)]
pub enum Count {
    Fixed(usize),
    /// Gura's and Tcl's `*`: as many as are there now.
    Star,
    /// The wire dialect's `*`: as many as will ever come.
    Rest,
    /// Up to the field's literal.
    Until,
    /// Worked out from a number that comes first.
    Prefix(Number, Formula),
    /// Worked out from an earlier field, which is kept in `slot` of the [`Counters`].
    Named {
        counter: Number,
        formula: Formula,
        slot: usize,
        is_first_use: bool,
    },
}

/// A count is a number times `factor`, over `divisor`, plus `addend`. One of the first two is 1.
#[derive(Clone, Copy)]
pub struct Formula {
    pub factor: u64,
    pub divisor: u64,
    pub addend: i64,
}

impl Formula {
    pub const SAME: Self = Self { factor: 1, divisor: 1, addend: 0 };

    /// The count that `number` stands for, which saturates.
    pub fn count(self, number: i128) -> Result<usize> {
        let Some(scaled) = scale(number, self.factor, self.divisor) else {
            return Err(error!(Value, "the count {number}/{} leaves a remainder", self.divisor));
        };
        match scaled.saturating_add(self.addend.into()) {
            count @ ..0 => Err(error!(Value, "{number} makes the count negative: {count}")),
            count => Ok(usize::try_from(count).unwrap_or(usize::MAX)),
        }
    }

    /// The bits that `counter` must have to stand for `count`.
    pub fn counter_bits(self, count: usize, counter: Number) -> Result<u64> {
        let number = scale(count as i128 - i128::from(self.addend), self.divisor, self.factor);
        let bits = number.filter(|&number| counter.holds(number)).map(|number| number as u64);
        bits.ok_or_else(|| error!(Value, "its count, in {counter}, cannot express {count}"))
    }
}

fn scale(number: i128, factor: u64, divisor: u64) -> Option<i128> {
    match (factor, i128::from(divisor)) {
        (1, 1) => Some(number),
        (_, 1) => Some(number.saturating_mul(factor.into())),
        (_, divisor) => Some(number / divisor).filter(|quotient| quotient * divisor == number),
    }
}

const FEW: usize = 16;

/// The bits of the fields that counts name. Only a layout with very many of those allocates.
pub struct Counters {
    few: [u64; FEW],
    more: Vec<u64>,
}
holds!(Counters: more);

impl Counters {
    #[inline]
    pub fn new(slots: usize) -> Result<Self> {
        let mut more = Vec::new();
        if slots > FEW {
            more.try_reserve_exact(slots - FEW)?;
            more.resize(slots - FEW, 0);
        }
        Ok(Self { few: [0; FEW], more })
    }
}

impl Index<usize> for Counters {
    type Output = u64;

    fn index(&self, slot: usize) -> &u64 {
        if slot < FEW { &self.few[slot] } else { &self.more[slot - FEW] }
    }
}

impl IndexMut<usize> for Counters {
    fn index_mut(&mut self, slot: usize) -> &mut u64 {
        if slot < FEW { &mut self.few[slot] } else { &mut self.more[slot - FEW] }
    }
}

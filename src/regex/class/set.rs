//! A set of characters: a bit for each of the first 256, and then stretches of code points, each
//! with the cells that it takes in. A written range takes all cells, and `\w` is one stretch.

use super::cells::{self, Cells};
use super::low::Low;
use crate::error::Result;
use crate::regex::store::push;
use std::borrow::Cow;
use std::ops::RangeInclusive;

const FIRST_HIGH: u32 = 0x100;
const END: u32 = 0x11_0000;

/// Where a stretch begins.
#[derive(Clone, Copy, PartialEq)]
pub struct Step {
    first: u32,
    cells: Cells,
}

#[derive(Default, PartialEq)]
pub struct Set {
    pub low: Low,
    /// The cells of the stretch that begins at U+0100.
    high: Cells,
    /// They ascend, and neighbours differ. A property's are borrowed from its shared table.
    steps: Cow<'static, [Step]>,
}

impl Set {
    pub const fn new(low: Low, high: Cells) -> Self {
        Self { low, high, steps: Cow::Borrowed(&[]) }
    }

    /// All that `cells` hold, and the ranges in `pairs`, as for [`Low::of`].
    pub const fn of(cells: Cells, pairs: &[u8]) -> Self {
        Self::new(cells::low(cells).or(Low::of(pairs)), cells)
    }

    /// `ranges` ascend by their starts, and may overlap.
    pub fn of_ranges(ranges: &mut dyn Iterator<Item = RangeInclusive<u32>>) -> Result<Self> {
        let (mut set, mut steps, mut covered) = (Self::default(), Vec::<Step>::new(), FIRST_HIGH);
        for (first, last) in ranges.map(RangeInclusive::into_inner) {
            if let Ok(first) = u8::try_from(first) {
                set.low.add(first, last.min(0xff) as u8);
            }
            if last < covered {
                continue;
            }
            if first > covered {
                push(&mut steps, Step { first, cells: cells::ALL })?;
            } else if steps.pop().is_none() {
                set.high = cells::ALL;
            }
            covered = last + 1;
            if covered < END {
                push(&mut steps, Step { first: covered, cells: 0 })?;
            }
        }
        set.steps = steps.into();
        Ok(set)
    }

    /// As [`Self::of_ranges`], in any order.
    pub fn of_unsorted(ranges: &mut [(u32, u32)]) -> Result<Self> {
        ranges.sort_unstable();
        Self::of_ranges(&mut ranges.iter().map(|&(first, last)| first..=last))
    }

    pub fn share(&'static self) -> Self {
        Self { low: self.low, high: self.high, steps: Cow::Borrowed(&self.steps) }
    }

    #[inline]
    pub fn contains(&self, character: char) -> bool {
        if let Ok(code) = u8::try_from(character) {
            return self.low.contains(code);
        }
        let passed = self.steps.partition_point(|step| step.first <= character.into());
        match passed.checked_sub(1).map_or(self.high, |index| self.steps[index].cells) {
            0 => false,
            cells::ALL => true,
            cells => cells::contain(cells, character),
        }
    }

    /// Its cells from U+0100 on, if they are the same throughout.
    #[inline]
    pub fn uniform_cells(&self) -> Option<Cells> {
        self.steps.is_empty().then_some(self.high)
    }

    /// The stretches from U+0100 on that may hold something.
    pub fn stretches(&self) -> impl Iterator<Item = RangeInclusive<u32>> {
        let starts = [Step { first: FIRST_HIGH, cells: self.high }].into_iter();
        let ends = self.steps.iter().map(|step| step.first).chain([END]);
        (starts.chain(self.steps.iter().copied()).zip(ends))
            .filter(|(step, _)| step.cells != 0)
            .map(|(step, end)| step.first..=end - 1)
    }

    /// What an operation on it costs.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// The heap bytes that are its own.
    pub fn memory(&self) -> usize {
        match &self.steps {
            Cow::Borrowed(_) => 0,
            Cow::Owned(steps) => steps.capacity() * size_of::<Step>(),
        }
    }

    #[inline]
    pub fn negated_if(self, negated: bool) -> Result<Self> {
        if !negated {
            return Ok(self);
        }
        let mut others = Self::new(self.low.others(), !self.high);
        if !self.steps.is_empty() {
            others.steps = merged(&self, &Self::default(), |cells, _| !cells)?.into();
        }
        Ok(others)
    }

    #[inline]
    pub fn or(self, other: Self) -> Result<Self> {
        let low = self.low.or(other.low);
        self.combined(other, low, 0, |a, b| a | b)
    }

    pub fn and(self, other: Self) -> Result<Self> {
        let low = self.low.and(other.low);
        self.combined(other, low, cells::ALL, |a, b| a & b)
    }

    pub fn without(self, other: Self) -> Result<Self> {
        self.and(other.negated_if(true)?)
    }

    /// `join` gives its other operand when one is `neutral`.
    #[inline]
    fn combined(self, other: Self, low: Low, neutral: Cells, join: Join) -> Result<Self> {
        let high = join(self.high, other.high);
        let steps = match (self.uniform_cells(), other.uniform_cells()) {
            (Some(_), Some(_)) => self.steps,
            (_, Some(cells)) if cells == neutral => self.steps,
            (Some(cells), _) if cells == neutral => other.steps,
            _ => merged(&self, &other, join)?.into(),
        };
        Ok(Self { low, high, steps })
    }
}

type Join = fn(Cells, Cells) -> Cells;

fn merged(left: &Set, right: &Set, join: Join) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    steps.try_reserve_exact(left.steps.len() + right.steps.len())?;
    let mut sides = [(left.high, &left.steps[..]), (right.high, &right.steps[..])];
    let mut before = join(left.high, right.high);
    while let Some(first) = sides.iter().filter_map(|(_, rest)| Some(rest.first()?.first)).min() {
        for side in &mut sides {
            if let (_, [step, rest @ ..]) = *side
                && step.first == first
            {
                *side = (step.cells, rest);
            }
        }
        let [(left, _), (right, _)] = sides;
        let cells = join(left, right);
        if cells != std::mem::replace(&mut before, cells) {
            steps.push(Step { first, cells });
        }
    }
    Ok(steps)
}

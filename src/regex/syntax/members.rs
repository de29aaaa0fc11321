//! Gathers what stands between brackets.

use super::budget::Budget;
use super::flags::Flags;
use crate::error::Result;
use crate::regex::class::{self, Case, Low, Set};
use crate::regex::store::push;

/// What may stand in a bracket as well as outside.
pub enum Member {
    Character(char),
    Class(Set),
}

#[derive(Default)]
pub struct Members {
    low: Low,
    /// The ranges that reach beyond `low`.
    high: Vec<(u32, u32)>,
    classes: Set,
}

impl Members {
    #[inline]
    pub fn add_range(&mut self, first: u32, last: u32) -> Result<()> {
        match u8::try_from(last) {
            Ok(last) => self.low.add(first as u8, last),
            Err(_) => drop(push(&mut self.high, (first, last))?),
        }
        Ok(())
    }

    pub fn add_class(&mut self, class: Set, budget: &mut Budget) -> Result<()> {
        budget.charge(self.classes.step_count() + class.step_count())?;
        self.classes = std::mem::take(&mut self.classes).or(class)?;
        Ok(())
    }

    /// Leaves out the small letters of ASCII that were written.
    pub fn drop_small_letters(&mut self) {
        self.low = self.low.and(const { Low::of(b"az").others() });
    }

    /// All the members. Case is ignored in the characters written out, and not in named classes.
    pub fn finish(mut self, flags: Flags, budget: &mut Budget) -> Result<Set> {
        let mut written = Set::new(self.low, 0);
        if !self.high.is_empty() {
            written = written.or(Set::of_unsorted(&mut self.high)?)?;
        }
        folded(written, flags, budget)?.or(self.classes)
    }
}

/// Adds the other cases of what `set` holds, if case is ignored.
#[inline]
pub fn folded(set: Set, flags: Flags, budget: &mut Budget) -> Result<Set> {
    if flags.case == Case::Exact {
        return Ok(set);
    }
    // Folding visits the cased characters, so a wide range counts for the time that it takes.
    if flags.case == Case::Unicode && class::folds_slowly(&set) {
        const MOST: usize = 16 << 10;
        let width: usize =
            set.stretches().map(|stretch| (stretch.end() - stretch.start()) as usize).sum();
        budget.charge((width / 8).min(MOST))?;
    }
    class::fold(set, flags.case, !flags.case_restricted)
}

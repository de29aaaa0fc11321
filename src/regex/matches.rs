//! One match after another.

use super::backtrack::Budget;
use super::{Query, Regex};
use crate::error::Result;

/// A place in the sequence of a subject's matches.
pub struct Matches {
    from: usize,
    left: usize,
    anchored: bool,
    /// One for all the searches, so that together they take linear time.
    budget: Option<Budget>,
}

impl Matches {
    /// At most `count` matches. If `anchored`, each starts where the one before it ended.
    pub fn new(count: usize, anchored: bool) -> Self {
        Self { from: 0, left: count, anchored, budget: None }
    }

    pub fn starting_at(self, from: usize) -> Self {
        Self { from, ..self }
    }

    /// As [`Regex::find`], for the next match. After an error, the place is as it was.
    #[inline]
    pub fn next(&mut self, regex: &Regex, subject: &[u8], slots: &mut [usize]) -> Result<bool> {
        let query = Query { subject, from: self.from, anchored: self.anchored };
        if self.left == 0
            || self.from > subject.len()
            || !regex.search(query, &mut self.budget, slots)?
        {
            self.left = 0;
            return Ok(false);
        }
        let is_empty = slots[0] == slots[1];
        // Moving on after an empty match would leave a gap.
        self.left = if is_empty && self.anchored { 0 } else { self.left - 1 };
        self.from = if is_empty { regex.boundary(subject, slots[1] + 1) } else { slots[1] };
        Ok(true)
    }
}

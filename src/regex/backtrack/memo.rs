//! Remembers where the backtracker has been, so that it does nothing twice and takes linear time.
//! That is sound only for a pattern with no back-reference, look-around or atomic group.

use super::program::{Program, Step};
use super::reserve;
use crate::error::Result;

#[derive(Default)]
pub struct Memo {
    /// For each step that makes a choice, its first column.
    columns: Vec<usize>,
    width: usize,
    /// A row of bits for each position from `base` on.
    bits: Vec<u64>,
    base: usize,
    furthest: usize,
}

impl Memo {
    pub fn begin(&mut self, program: &Program) -> Result<()> {
        self.bits.clear();
        if self.columns.is_empty() {
            let depths = 1 + program.slot_count - program.group_slots;
            self.columns.try_reserve_exact(program.steps.len())?;
            for step in &program.steps {
                self.columns.push(self.width);
                self.width +=
                    if matches!(step, Step::Fork { .. } | Step::Run(_)) { depths } else { 0 };
            }
        }
        Ok(())
    }

    /// Forgets everything if a try from `start` on can meet none of it.
    pub fn move_to(&mut self, start: usize) {
        if self.bits.is_empty() || start >= self.furthest {
            self.bits.clear();
            (self.base, self.furthest) = (start, start);
        }
    }

    /// Records a visit to `step` at `at`, and says whether it is the first. `passes` holds where
    /// the enclosing loops began theirs: what happens next depends on how many are still empty.
    #[inline]
    pub fn is_new(&mut self, step: usize, at: usize, passes: &[usize]) -> Result<bool> {
        let column = self.columns[step] + passes.iter().filter(|&&began| began == at).count();
        let bit = (at - self.base).saturating_mul(self.width).saturating_add(column);
        let (index, mask) = (bit / 64, 1 << (bit % 64));
        if index >= self.bits.len() {
            let missing = index + 1 - self.bits.len();
            reserve(&mut self.bits, missing)?;
            self.bits.resize(index + 1, 0);
        }
        self.furthest = self.furthest.max(at);
        let is_new = self.bits[index] & mask == 0;
        self.bits[index] |= mask;
        Ok(is_new)
    }

    pub fn release(&mut self) {
        super::release(&mut self.bits);
    }
}

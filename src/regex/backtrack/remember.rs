//! How the machine uses the memo, so that it does nothing twice and takes linear time.
//!
//! A state that comes again has failed before, and fails at once. Inside an enclosure that is not
//! all: the path may have left the enclosure from there, which dropped the other choices. So on
//! leaving, the states on the path are marked with how many enclosures they have led out of, and a
//! later visit leaves as many without reading anything. The idea is Fujinami and Hasuo's (2024).
//!
//! That sets no groups, so a try that matched is run again if they are wanted. A look-around that
//! always sets all of its groups is then read only where it was last entered.

use super::machine::{Job, Machine, Resume, Retry, reserve};
use crate::error::Result;
use crate::poll::Meter;
use crate::regex::fast::{Plain, RunKernels};
use crate::regex::memo::Column;
use crate::regex::program::{Enclosure, NO_INDEX, Program, Run, Step};
use crate::regex::query::Starts;
use crate::regex::store::{append, filled};
use crate::regex::tree::{Greed, UNBOUNDED};

/// What follows from arriving at a state.
pub enum Visit {
    New,
    Fails,
    /// It has led out of an atomic group, and then failed. The choices in between are gone.
    FailsOutside,
    /// It leads to this step, which leaves a look-around.
    Leaves(u32),
}

impl Visit {
    /// Where the machine goes on from a state at `at` that is not new.
    pub fn resume(self, at: usize) -> Resume {
        if let Self::Leaves(step) = self { Resume::Step { step, at } } else { Resume::Retry }
    }
}

/// How far a greedy run got.
pub enum Extent {
    To(usize),
    Known(Visit),
    Unfinished,
}

/// The `Enter` and `BeginPass` steps around a step, innermost first, up to the nearest look-around:
/// what lies outside that has no effect on it.
fn surrounding<'a>(
    program: &'a Program,
    parents: &'a [u32],
    mut step: u32,
) -> impl Iterator<Item = Step> {
    std::iter::from_fn(move || {
        step = *parents.get(step as usize)?;
        let parent = *program.code.steps.get(step as usize)?;
        if matches!(parent, Step::Enter { kind: Enclosure::Around { .. }, .. }) {
            step = NO_INDEX;
        }
        Some(parent)
    })
}

impl Machine {
    /// Starts the present try again, with an empty memo.
    pub(super) fn start_remembering(
        &mut self,
        program: &Program,
        needs_groups: bool,
    ) -> Result<()> {
        let remembered = &mut self.remembered;
        if remembered.parents.is_empty() {
            remembered.parents = filled(NO_INDEX, program.code.steps.len())?;
            let mut parent = NO_INDEX;
            for (index, step) in program.code.steps.iter().enumerate() {
                remembered.parents[index] = parent;
                parent = match step {
                    Step::Enter { .. } | Step::BeginPass(_) => index as u32,
                    Step::Leave { .. } | Step::EndPass { .. } => {
                        remembered.parents[parent as usize]
                    }
                    _ => parent,
                };
            }
        }
        remembered.memo.clear();
        (remembered.is_on, remembered.first_position) = (true, 0);
        remembered.has_skipped_groups = false;
        remembered.first_outcome.clear();
        if needs_groups {
            append(&mut remembered.first_outcome, &self.slots)?;
        }
        self.starts.first = self.first_open_start();
        self.move_to(self.starts);
        Ok(())
    }

    /// Begins a search that starts no earlier than the last one's match ended, and keeps the memo.
    pub fn go_on_remembering(&mut self, program: &Program, starts: Starts) -> Result<()> {
        let was_on = self.remembered.is_on;
        self.begin(program, starts)?;
        if !was_on {
            return self.start_remembering(program, false);
        }
        self.remembered.first_outcome.clear();
        // The states on that match's path have not failed.
        (self.remembered.is_on, self.remembered.first_position) = (true, starts.first + 1);
        Ok(())
    }

    /// Records an arrival at `step`. If `continues`, the run there has just taken a character.
    #[inline(never)]
    pub(super) fn visit(
        &mut self,
        program: &Program,
        step: u32,
        at: usize,
        continues: bool,
    ) -> Result<Visit> {
        let counts = self.slots[program.counts_slot()] as u32;
        let mut column = Column { step, counts, ..Column::default() };
        let (mut is_enclosed, mut is_looking) = (false, false);
        for parent in surrounding(program, &self.remembered.parents, step) {
            match parent {
                Step::BeginPass(slot) => {
                    column.empty_passes += u16::from(self.slots[slot as usize] == at)
                }
                Step::Enter { kind: Enclosure::Around { tries_starts: true, .. }, .. } => {
                    return Ok(Visit::New);
                }
                Step::Enter { kind, .. } => {
                    (is_enclosed, is_looking) = (true, kind != Enclosure::Atomic)
                }
                _ => {}
            }
        }
        if !is_looking && at < self.remembered.first_position {
            // Such states get a column of their own.
            column.empty_passes |= 1 << 15;
        }
        let is_new = self.remembered.memo.add(column, at)?;
        if !is_enclosed {
            return Ok(if is_new { Visit::New } else { Visit::Fails });
        }
        if !is_new {
            match self.revisit(program, column, at)? {
                Visit::New => {}
                known => return Ok(known),
            }
        }
        if continues && self.path_ends_at(step, at) {
            return Ok(Visit::New);
        }
        self.choose(Retry::Visit, step, at, at)?;
        let (columns, len) = (&mut self.remembered.columns, self.choices.len());
        reserve(columns, len.saturating_sub(columns.len()))?;
        columns.resize(columns.len().max(len), column);
        columns[len - 1] = column;
        Ok(Visit::New)
    }

    /// Moves the end of the path through the run at `step`, if that is on record.
    #[inline]
    pub(super) fn path_ends_at(&mut self, step: u32, at: usize) -> bool {
        let last = self.choices.last_mut();
        let visit = last.filter(|last| last.retry == Retry::Visit && last.step == step);
        visit.map(|visit| visit.extra = at).is_some()
    }

    fn revisit(&mut self, program: &Program, column: Column, at: usize) -> Result<Visit> {
        let enclosure = |this: &Self, level: u16| {
            let all = surrounding(program, &this.remembered.parents, column.step);
            all.filter(|step| matches!(step, Step::Enter { .. })).nth(level.into())
        };
        let mut levels = 0;
        while self.remembered.memo.has(Column { level: levels + 1, ..column }, at) {
            levels += 1;
        }
        if let Some(Step::Enter { kind, mark, .. }) =
            levels.checked_sub(1).and_then(|last| enclosure(self, last))
            && let Enclosure::Around { has_groups: true, sets_all_groups, .. } = kind
        {
            let (outcome, entry) = (&self.remembered.first_outcome, mark as usize + 3);
            if outcome.is_empty() {
                self.remembered.has_skipped_groups = true;
            } else if !sets_all_groups || outcome[entry] == self.slots[entry] {
                return Ok(Visit::New);
            }
        }
        for level in 0..levels {
            let Some(Step::Enter { kind, mark, leave, .. }) = enclosure(self, level) else { break };
            if kind != Enclosure::Atomic {
                self.set(program.counts_slot(), self.slots[mark as usize + 2])?;
                return Ok(Visit::Leaves(leave));
            }
            self.leave_remembering(program, kind, mark)?;
        }
        Ok(if levels == 0 { Visit::Fails } else { Visit::FailsOutside })
    }

    /// Drops the choices made in an enclosure, and marks the path that has led out of it.
    #[inline(never)]
    pub(super) fn leave_remembering(
        &mut self,
        program: &Program,
        kind: Enclosure,
        mark: u32,
    ) -> Result<()> {
        let first = self.slots[mark as usize];
        let mut kept = first;
        for index in first..self.choices.len() {
            let visit = self.choices[index];
            if visit.retry != Retry::Visit {
                continue;
            }
            let remembered = &mut self.remembered;
            let mut column = remembered.columns[index];
            column.level += 1;
            remembered.memo.add(column, visit.at)?;
            if visit.extra > visit.at {
                let later = Column { empty_passes: 0, ..column };
                remembered.memo.add_range(later, visit.at + 1, visit.extra)?;
            }
            let around = surrounding(program, &remembered.parents, column.step);
            let depth = around.filter(|step| matches!(step, Step::Enter { .. })).count();
            if kind == Enclosure::Atomic && depth > column.level.into() {
                (self.choices[kept], remembered.columns[kept]) = (visit, column);
                kept += 1;
            }
        }
        self.choices.truncate(kept);
        Ok(())
    }

    /// Takes all that the unbounded greedy `run` can from `at` on, up to a state that is known.
    /// It had taken its least at `floor`.
    #[inline(never)]
    pub(super) fn extend(
        &mut self,
        job: &Job,
        run: &Run,
        step: u32,
        floor: usize,
        mut at: usize,
    ) -> Result<Extent> {
        let (program, subject, set) = (job.program, job.query.subject, job.code.set(run.set));
        if !self.remembered.is_on {
            at = Plain.take(&program.classes, set, subject, at, UNBOUNDED)?.0;
        }
        let mut meter = Meter::default();
        while let Some(next) = set.after(&program.classes, subject, at) {
            meter.spend(16)?;
            match self.visit(program, step, next, true)? {
                Visit::New => at = next,
                Visit::Fails if run.greed == Greed::Greedy => return Ok(Extent::To(at)),
                known => return Ok(Extent::Known(known)),
            }
        }
        if job.is_partial && at == subject.len() {
            return self.choose(Retry::Extend, step, at, floor).map(|()| Extent::Unfinished);
        }
        Ok(Extent::To(at))
    }
}

//! Hands the machine its fuel, and decides what to do when a search takes more than its share.

use super::budget::Budget;
use super::machine::{Job, Machine, Stop};
use crate::error::Result;
use crate::poll::{self, STRIDE};
use crate::regex::program::Program;

/// The machine's work between two looks at it.
const FUEL: usize = 512;
/// A step that uses the memo takes about so many nanoseconds.
const SLOWEST_STEP: usize = 16;

/// Beyond so much work on `len` bytes, the memo pays.
#[inline(always)]
pub fn linear_share(program: &Program, len: usize) -> usize {
    (32 + program.code.steps.len() / 8).saturating_mul(len)
}

/// Watches one search.
#[derive(Clone, Copy)]
pub struct Supervisor {
    wants_groups: bool,
    from: usize,
    /// The work of the search, and of its latest try.
    pub work: usize,
    work_of_try: usize,
    start_of_try: usize,
    /// The nanoseconds that it may have taken when it last polled.
    polled_at: usize,
}

impl Supervisor {
    #[inline(always)]
    pub fn new(from: usize, wants_groups: bool) -> Self {
        Self { wants_groups, from, work: 0, work_of_try: 0, start_of_try: usize::MAX, polled_at: 0 }
    }

    /// Runs the machine for a while. After `Stop::OutOfFuel` it is ready to go on.
    #[inline(always)]
    pub fn run(&mut self, machine: &mut Machine, job: &Job, budget: &mut Budget) -> Result<Stop> {
        let fuel = FUEL.min(job.program.backtrack_limit) as isize + 1;
        (machine.fuel, machine.fuel_at_start) = (fuel, fuel);
        let stop = machine.run(job)?;
        let work = (fuel - machine.fuel) as usize;
        self.work = self.work.saturating_add(work);
        budget.spend(work);
        if stop == Stop::Found && !machine.remembered.is_on || stop == Stop::None {
            return Ok(stop);
        }
        self.review(machine, job, budget, stop)
    }

    /// Runs the machine until it has an answer, and says whether that is a match.
    #[inline]
    pub fn finish(
        &mut self,
        machine: &mut Machine,
        job: &Job,
        budget: &mut Budget,
    ) -> Result<bool> {
        loop {
            match self.run(machine, job, budget)? {
                Stop::OutOfFuel => {}
                stop => return Ok(stop == Stop::Found),
            }
        }
    }

    #[inline(never)]
    fn review(
        &mut self,
        machine: &mut Machine,
        job: &Job,
        budget: &Budget,
        stop: Stop,
    ) -> Result<Stop> {
        let (program, start) = (job.program, machine.start);
        if stop == Stop::Found {
            if !machine.remembered.has_skipped_groups || !self.wants_groups && !program.has_keep {
                return Ok(stop);
            }
            machine.starts.first = start;
            return machine.start_remembering(program, true).map(|()| Stop::OutOfFuel);
        }
        let passed = machine.furthest.saturating_sub(self.from);
        let time = self.work.wrapping_mul(SLOWEST_STEP).wrapping_add(passed);
        if time.wrapping_sub(self.polled_at) >= STRIDE {
            self.polled_at = time;
            poll::ask()?;
        }
        if !program.is_linear {
            let earlier = if self.start_of_try == start { self.work_of_try } else { 0 };
            (self.work_of_try, self.start_of_try) =
                (earlier.saturating_add(machine.work_of_try()), start);
            // If one try could spend all, a few bad bytes in a long subject would take minutes.
            Budget::check(program, self.work_of_try, machine.furthest - start, start)?;
            Budget::check(program, budget.spent, budget.len, start)?;
        }
        let read = machine.furthest.saturating_sub(self.from + machine.passed_over);
        let share = linear_share(program, read + 8);
        if program.allows_memo && !machine.remembered.is_on && self.work > share {
            machine.start_remembering(program, false)?;
            return Ok(Stop::OutOfFuel);
        }
        Ok(stop)
    }
}

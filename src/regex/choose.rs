//! Which engine answers a search.
//!
//! 1. The pattern's lengths and anchors rule out what starts they can.
//! 2. A new regex backtracks through its program as it was compiled, as most are used only once.
//!    It is tuned when that has cost as much as tuning will.
//! 3. Tuning gives it a prefilter, if every match needs bytes that are rare. A subject without them
//!    costs no more than that scan. If every match ends with the subject, it looks from there back.
//! 4. The direct path tries the starts that are left, for as long as they succeed or fail at once.
//! 5. The backtracker does the rest. It can run any program, and its memo keeps it linear.
//! 6. When the ledger shows that tries waste more than reading each byte once would cost, the
//!    automaton goes first, for as long as it proves cheaper and there is memory for it.
//! 7. An iteration that has read its subject many times over keeps one memo for all its searches.

use super::backtrack::{Budget, Job, Machine, Stop, Supervisor, linear_share};
use super::contest::{Scratch, Search};
use super::fast::{Direct, Verdict};
use super::ledger::COST_OF_A_SEARCH;
use super::pool::Pool;
use super::program::{Anchor, Program};
use super::query::{Query, Starts};
use super::store::{Boxed, boxed};
use super::tuning::Tuning;
use crate::error::{Result, Status};
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Engines {
    pub program: Program,
    pub tuning: Tuning,
    /// For each kind of ledger: one has lately seen so much waste that the direct path is no use.
    is_wasteful: [AtomicBool; 2],
    pool: Pool<Scratch>,
}

/// What the searches of one iteration share, so that together they take linear time.
#[derive(Default)]
pub struct Series {
    pub budget: Budget,
    machine: Option<Boxed<Machine>>,
}

impl Engines {
    pub fn new(program: Program) -> Self {
        let (tuning, is_wasteful, pool) = Default::default();
        Self { program, tuning, is_wasteful, pool }
    }

    pub fn memory(&self) -> usize {
        self.program.memory() + self.tuning.memory() + self.pool.memory(Scratch::memory)
    }

    /// Finds the first match from `query.from` on, which is a boundary, and fills `slots`. With no
    /// slots it only says whether there is one.
    #[inline(always)]
    pub fn search(&self, query: &Query, budget: &mut Budget, slots: &mut [usize]) -> Result<bool> {
        let Some(mut starts) = self.possible_starts(query) else { return Ok(false) };
        let Some(tuned) = self.tuning.tuned() else {
            return self.search_untuned(query, starts, budget, slots);
        };
        let (program, code, is_anchored) =
            (&self.program, &tuned.code, starts.first == starts.last);
        if let Some(reach) = &tuned.reach {
            starts.first = reach.first_start(query.subject, starts.first);
            if starts.first > starts.last {
                return Ok(false);
            }
        }
        let mut prefilter = tuned.prefilter().filter(|_| !query.flags.anchored);
        if let Some(some) = prefilter {
            match some.starts(query.subject, starts.first, false)? {
                Some(next) if next.first > starts.last => return Ok(false),
                Some(_) if is_anchored => prefilter = None,
                Some(next) => starts = next,
                None => return Ok(false),
            }
        }
        if let Some(plan) = &tuned.plan
            && !self.is_wasteful[usize::from(slots.len() > 2)].load(Ordering::Relaxed)
        {
            match (Direct { program, code, plan, prefilter, query }).search(starts, slots)? {
                Verdict::Found(read) => {
                    budget.spend((read - query.from) / 4);
                    return Ok(true);
                }
                Verdict::None => return Ok(false),
                Verdict::HandOver(first) => starts = Starts { first, last: starts.last.max(first) },
            }
        }
        let job = Job { code, prefilter, ..self.job(query, slots) };
        self.search_with_scratch(
            &mut Search { job, is_anchored, budget, slots },
            starts.first,
            starts.last,
        )
    }

    /// As `search`, where it starts no earlier than the last of `series` ended.
    #[inline(always)]
    pub fn search_in(
        &self,
        series: &mut Series,
        query: &Query,
        slots: &mut [usize],
    ) -> Result<bool> {
        const LEAST_LEN: usize = 4096;
        let (program, len) = (&self.program, query.subject.len());
        series.budget.len = len;
        let spent = series.budget.spent;
        let has_read_often = spent / 2 > linear_share(program, len + LEAST_LEN);
        if has_read_often && !program.is_linear {
            Budget::check(program, spent, len, query.from)?;
        }
        let found = if has_read_often && program.allows_memo && !program.has_search_start {
            self.search_remembering(series, query, slots)
        } else {
            self.search(query, &mut series.budget, slots)
        };
        if found.is_err_and(|cause| cause.status() == Status::Stopped) {
            series.budget.spent = spent;
        }
        found
    }

    #[inline(always)]
    fn possible_starts(&self, query: &Query) -> Option<Starts> {
        let (program, len) = (&self.program, query.subject.len());
        let (mut first, mut last) = (query.from, len.checked_sub(program.min_len)?);
        if program.ends_at_end {
            first = first.max(len.saturating_sub(program.max_len.saturating_add(1)));
        }
        if program.anchor == Anchor::SubjectStart {
            last = 0;
        } else if query.flags.anchored || program.anchor == Anchor::SearchStart {
            last = last.min(query.from);
        }
        (first <= last).then_some(Starts { first, last })
    }

    #[inline(always)]
    fn job<'a>(&'a self, query: &'a Query<'a>, slots: &[usize]) -> Job<'a> {
        let program = &self.program;
        let long_enough =
            if program.rules.longest && !slots.is_empty() { query.subject.len() } else { 0 };
        Job { program, code: &program.code, query, prefilter: None, long_enough, is_partial: false }
    }

    /// Runs the plain program until it is time to tune.
    #[inline(never)]
    fn search_untuned(
        &self,
        query: &Query,
        starts: Starts,
        budget: &mut Budget,
        slots: &mut [usize],
    ) -> Result<bool> {
        let (program, job) = (&self.program, self.job(query, slots));
        let Starts { mut first, last } = starts;
        let near = last.min(first + Tuning::cost(program));
        let found = self.pool.with(|Scratch { machine, .. }| {
            machine.begin(program, Starts { first, last: near })?;
            let mut supervisor = Supervisor::new(first, slots.len() > 2);
            let found = loop {
                let before = supervisor.work;
                let stop = supervisor.run(machine, &job, budget);
                let passed = if stop == Ok(Stop::None) { near - starts.first } else { 0 };
                let work = COST_OF_A_SEARCH + passed.max(supervisor.work - before);
                let is_time = match self.tuning.count(program, work, query.subject) {
                    Ok(is_time) => is_time,
                    Err(cause) => break Err(cause),
                };
                first = machine.first_open_start();
                match stop {
                    Ok(Stop::Found) => break Ok(Some(machine.copy_match(slots))),
                    Ok(_) if first > last => break Ok(Some(false)),
                    Ok(Stop::OutOfFuel) if !is_time => {}
                    _ => break stop.map(|_| None),
                }
            };
            machine.release();
            found
        })?;
        if let Some(found) = found {
            return Ok(found);
        }
        let ((code, prefilter), is_anchored) = (self.tuning.best(program), first == last);
        let job = Job { code, prefilter: prefilter.filter(|_| !is_anchored), ..job };
        let last = job.prefilter.map_or(last, |_| first);
        self.search_with_scratch(&mut Search { job, is_anchored, budget, slots }, first, last)
    }

    #[inline(never)]
    fn search_with_scratch(&self, search: &mut Search, first: usize, last: usize) -> Result<bool> {
        self.pool.with(|scratch| {
            let found = scratch.search(search, Starts { first, last });
            scratch.machine.release();
            let kind = usize::from(search.slots.len() > 2);
            let was_wasteful = self.is_wasteful[kind].load(Ordering::Relaxed);
            if scratch.ledgers[kind].shows_waste(was_wasteful) != was_wasteful {
                self.is_wasteful[kind].store(!was_wasteful, Ordering::Relaxed);
            }
            found
        })
    }

    #[cold]
    fn search_remembering(
        &self,
        series: &mut Series,
        query: &Query,
        slots: &mut [usize],
    ) -> Result<bool> {
        let Some(starts) = self.possible_starts(query) else { return Ok(false) };
        let job = Job { code: self.tuning.best(&self.program).0, ..self.job(query, slots) };
        let mut boxed = series.machine.take().map_or_else(|| boxed(Machine::default()), Ok)?;
        let [machine] = &mut *boxed;
        machine.go_on_remembering(&self.program, starts)?;
        let mut supervisor = Supervisor::new(starts.first, slots.len() > 2);
        let found =
            supervisor.finish(machine, &job, &mut series.budget)? && machine.copy_match(slots);
        series.machine = found.then_some(boxed);
        Ok(found)
    }
}

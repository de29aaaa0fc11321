//! Which engine answers a search.
//!
//! 1. The pattern's lengths and anchors rule out what starts they can.
//! 2. A new regex runs its program as it was compiled, as most are used only once.
//! 3. Once it has done enough work, it is tuned, and gets a prefilter if it has bytes that are rare
//!    and that every match needs. A subject without them costs no more than that scan.
//! 4. The direct path tries the starts that are left, for as long as they succeed or fail at once.
//! 5. The backtracker does the rest. It can run any program, and its memo keeps it linear.
//! 6. When the ledger shows that tries waste more than reading each byte once would cost, the
//!    automaton goes first, for as long as it proves cheaper and there is memory for it.

use super::backtrack::{Budget, Job, Machine, Stop, Supervisor, linear_share};
use super::dfa::{Automaton, Finding};
use super::fast::{Direct, Plan, Prefilter, Verdict, tune};
use super::ledger::Ledger;
use super::pool::Pool;
use super::program::{Anchor, Code, Program};
use super::query::{Query, Starts};
use super::store::{Boxed, boxed};
use crate::error::Result;
use crate::simd::Cpu;
use once_cell::race::OnceBox;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// Tuning costs about this much work, and a little for each step.
const WORTH_TUNING: usize = 3000;
/// What a search costs either engine before it reads anything.
const COST_OF_A_SEARCH: usize = 12;

pub struct Engines {
    pub program: Program,
    pub backtrack_limit: usize,
    /// The work done before tuning.
    heat: AtomicUsize,
    tuned: OnceBox<[Tuned; 1]>,
    /// For each kind of ledger: one has lately seen so much waste that the direct path is no use.
    is_wasteful: [AtomicBool; 2],
    pool: Pool<Scratch>,
}

struct Tuned {
    code: Code,
    prefilter: Option<Boxed<Prefilter>>,
    plan: Option<Plan>,
}

#[derive(Default)]
struct Scratch {
    machine: Machine,
    automaton: Option<Boxed<Automaton>>,
    /// For searches that want no groups, and for those that do.
    ledgers: [Ledger; 2],
}

/// What the searches of one iteration share, so that together they take linear time.
#[derive(Default)]
pub struct Series {
    budget: Budget,
    /// Once they have read the subject many times over: a machine whose memo outlasts each.
    machine: Option<Boxed<Machine>>,
}

/// A search on its way.
struct Search<'a> {
    job: Job<'a>,
    is_anchored: bool,
    budget: &'a mut Budget,
    slots: &'a mut [usize],
}

impl Engines {
    pub fn new(program: Program, backtrack_limit: usize) -> Self {
        let (heat, tuned, is_wasteful, pool) = Default::default();
        Self { program, backtrack_limit, heat, tuned, is_wasteful, pool }
    }

    pub fn memory(&self) -> usize {
        let tuned = self.tuned.get().map_or(0, |[Tuned { code, prefilter, plan }]| {
            size_of::<Tuned>()
                + code.memory()
                + plan.as_ref().map_or(0, Plan::memory)
                + prefilter.as_ref().map_or(0, |_| size_of::<Prefilter>())
        });
        let scratch = self.pool.memory(|Scratch { machine, automaton, .. }| {
            machine.memory() + automaton.as_ref().map_or(0, |automaton| automaton[0].memory())
        });
        self.program.memory() + tuned + scratch
    }

    /// Finds the first match from `query.from` on, which is a boundary, and fills `slots`. With no
    /// slots it only says whether there is one.
    #[inline(always)]
    pub fn search(&self, query: &Query, budget: &mut Budget, slots: &mut [usize]) -> Result<bool> {
        let Some(mut starts) = self.possible_starts(query) else { return Ok(false) };
        let Some([Tuned { code, prefilter, plan }]) = self.tuned.get() else {
            return self.search_untuned(query, starts, budget, slots);
        };
        let is_anchored = starts.first == starts.last;
        let mut prefilter =
            prefilter.as_ref().filter(|_| !query.flags.anchored).map(|boxed| &boxed[0]);
        if let Some(some) = prefilter {
            match some.starts(query.subject, starts.first, false) {
                Some(next) if next.first > starts.last => return Ok(false),
                Some(_) if is_anchored => prefilter = None,
                Some(next) => starts = next,
                None => return Ok(false),
            }
        }
        if let Some(plan) = plan
            && !self.is_wasteful[usize::from(slots.len() > 2)].load(Ordering::Relaxed)
        {
            match (Direct { program: &self.program, code, plan, prefilter, query })
                .search(starts, slots)
            {
                Verdict::Found(read) => {
                    budget.spent = budget.spent.saturating_add((read - query.from) / 4);
                    return Ok(true);
                }
                Verdict::None => return Ok(false),
                Verdict::HandOver(first) => starts = Starts { first, last: starts.last.max(first) },
            }
        }
        let job = Job { code, prefilter, ..self.job(query, slots) };
        self.search_with_scratch(&mut Search { job, is_anchored, budget, slots }, starts)
    }

    #[inline(never)]
    fn search_with_scratch(&self, search: &mut Search, starts: Starts) -> Result<bool> {
        self.pool.with(|scratch| {
            let found = self.search_tuned(search, starts, scratch);
            scratch.machine.release();
            let kind = usize::from(search.slots.len() > 2);
            let (flag, ledger) = (&self.is_wasteful[kind], &scratch.ledgers[kind]);
            let was_wasteful = flag.load(Ordering::Relaxed);
            if ledger.shows_waste(was_wasteful) != was_wasteful {
                flag.store(!was_wasteful, Ordering::Relaxed);
            }
            found
        })
    }

    /// As `search`, where it starts no earlier than the last of `series` ended.
    #[inline(always)]
    pub fn search_in(
        &self,
        series: &mut Series,
        query: &Query,
        slots: &mut [usize],
    ) -> Result<bool> {
        let program = &self.program;
        series.budget.len = query.subject.len();
        if series.budget.spent / 2 > linear_share(program, query.subject.len() + WORTH_TUNING)
            && program.allows_memo
            && !program.has_search_start
        {
            return self.search_remembering(series, query, slots);
        }
        self.search(query, &mut series.budget, slots)
    }

    #[cold]
    fn search_remembering(
        &self,
        series: &mut Series,
        query: &Query,
        slots: &mut [usize],
    ) -> Result<bool> {
        let Some(starts) = self.possible_starts(query) else { return Ok(false) };
        let mut boxed = series.machine.take().map_or_else(|| boxed(Machine::default()), Ok)?;
        let ([machine], job) = (&mut *boxed, Job { code: self.best().0, ..self.job(query, slots) });
        machine.go_on_remembering(&self.program, starts)?;
        let mut supervisor = Supervisor::new(self.backtrack_limit, starts.first, slots.len() > 2);
        let found = supervisor.finish(machine, &job, &mut series.budget)?;
        if found {
            machine.copy_match(slots);
            series.machine = Some(boxed);
        }
        Ok(found)
    }

    #[inline(always)]
    fn job<'a>(&'a self, query: &'a Query<'a>, slots: &[usize]) -> Job<'a> {
        let program = &self.program;
        let long_enough =
            if program.rules.longest && !slots.is_empty() { query.subject.len() } else { 0 };
        Job { program, code: &program.code, query, prefilter: None, long_enough, is_partial: false }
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

    /// The tuned code and its prefilter, if there are those.
    #[inline(always)]
    pub fn best(&self) -> (&Code, Option<&Prefilter>) {
        match self.tuned.get() {
            Some([Tuned { code, prefilter, .. }]) => {
                (code, prefilter.as_ref().map(|boxed| &boxed[0]))
            }
            None => (&self.program.code, None),
        }
    }

    /// Counts work done before tuning, and tunes when it is time. Says whether it was.
    pub fn warm(&self, work: usize, sample: &[u8]) -> bool {
        let program = &self.program;
        if self.tuned.get().is_some() {
            return true;
        }
        let heat = self.heat.load(Ordering::Relaxed).saturating_add(work);
        self.heat.store(heat, Ordering::Relaxed);
        let is_time = heat > WORTH_TUNING + 16 * program.code.steps.len();
        if is_time {
            // Without the memory for it, searches go on as they are.
            let _ = self.tuned.get_or_try_init(|| {
                program.classes.keep_answers()?;
                let prefilter =
                    Prefilter::new(program, sample, Cpu::best())?.map(boxed).transpose()?;
                let code = tune(program)?;
                boxed(Tuned { plan: Plan::new(program, &code)?, code, prefilter })
            });
        }
        is_time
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
        let (Starts { mut first, last }, job) = (starts, self.job(query, slots));
        let near = last.min(first + WORTH_TUNING);
        let found = self.pool.with(|Scratch { machine, .. }| {
            machine.begin(&self.program, Starts { first, last: near })?;
            let mut supervisor = Supervisor::new(self.backtrack_limit, first, slots.len() > 2);
            let found = loop {
                let before = supervisor.work;
                let stop = supervisor.run(machine, &job, budget);
                let work = match stop {
                    Ok(Stop::None) if near < last => usize::MAX,
                    Ok(Stop::None) => {
                        COST_OF_A_SEARCH + (supervisor.work - before).max(near - starts.first)
                    }
                    _ => COST_OF_A_SEARCH + supervisor.work - before,
                };
                let is_time = self.warm(work, query.subject);
                first = machine.first_open_start();
                match stop {
                    Ok(Stop::Found) => break Ok(Some(machine.copy_match(slots))),
                    Ok(_) if first > last => break Ok(Some(false)),
                    Ok(_) if !is_time => {}
                    _ => break stop.map(|_| None),
                }
            };
            machine.release();
            found
        })?;
        let (code, prefilter) = self.best();
        let (is_anchored, job) =
            (first == last, Job { code, prefilter: prefilter.filter(|_| first < last), ..job });
        let starts = Starts { first, last: if job.prefilter.is_some() { first } else { last } };
        found.map_or_else(
            || self.search_with_scratch(&mut Search { job, is_anchored, budget, slots }, starts),
            Ok,
        )
    }

    #[inline(always)]
    fn search_tuned(
        &self,
        search: &mut Search,
        starts: Starts,
        scratch: &mut Scratch,
    ) -> Result<bool> {
        let (program, first) = (&self.program, starts.first);
        let wants_groups = search.slots.len() > 2;
        let mut supervisor = Supervisor::new(self.backtrack_limit, first, wants_groups);
        let kind = usize::from(wants_groups);
        scratch.machine.begin(program, starts)?;
        let (mut may_switch, mut settled) = (Automaton::can_run(program), (0, first, 0));
        loop {
            if may_switch && scratch.ledgers[kind].prefers_automaton {
                if let Some(found) = self.search_with_automaton(search, scratch, &mut supervisor)? {
                    return Ok(found);
                }
                may_switch = false;
            }
            let machine = &mut scratch.machine;
            let stop = supervisor.run(machine, &search.job, search.budget)?;
            if may_switch {
                let end = if stop == Stop::None && !search.is_anchored {
                    search.job.query.subject.len()
                } else {
                    0
                };
                let reached = machine.furthest.max(end);
                let unread = if search.job.prefilter.is_some() {
                    machine.passed_over + (reached - machine.furthest)
                } else {
                    0
                };
                let (old_work, old_reached, old_unread) =
                    std::mem::replace(&mut settled, (supervisor.work, reached, unread));
                let bytes = reached - old_reached;
                let again =
                    if stop == Stop::Found && wants_groups { machine.work_of_try() } else { 0 };
                let estimate = COST_OF_A_SEARCH + bytes.saturating_sub(unread - old_unread) + again;
                let work = supervisor.work - old_work
                    + if search.job.prefilter.is_some() { 0 } else { bytes / 3 };
                scratch.ledgers[kind].backtracked(
                    work,
                    estimate,
                    bytes + COST_OF_A_SEARCH,
                    program.code.steps.len(),
                );
            }
            match stop {
                Stop::Found => return Ok(machine.copy_match(search.slots)),
                Stop::None => return Ok(false),
                Stop::OutOfFuel | Stop::NeedMore => {}
            }
        }
    }

    /// Goes on from the machine's first open start. Gives `None` if the machine is to do the rest.
    #[inline(never)]
    fn search_with_automaton(
        &self,
        search: &mut Search,
        scratch: &mut Scratch,
        supervisor: &mut Supervisor,
    ) -> Result<Option<bool>> {
        let Scratch { machine, automaton, ledgers } = scratch;
        let (program, ledger) = (&self.program, &mut ledgers[usize::from(search.slots.len() > 2)]);
        if automaton.is_none() {
            *automaton = Automaton::new(program).and_then(boxed).ok();
        }
        let Some([automaton]) = automaton.as_deref_mut() else {
            ledger.lose();
            return Ok(None);
        };
        let Job { code, query, prefilter, .. } = search.job;
        let last = if search.is_anchored { machine.starts.last } else { query.subject.len() };
        let mut starts = Starts { first: machine.first_open_start(), ..machine.starts };
        let mut job = Job { prefilter: None, ..search.job };
        // The memo must not hold the states of a try that was dropped.
        machine.forget();
        while ledger.prefers_automaton {
            let (from, work) = (starts.first, supervisor.work);
            let finding = automaton.find(
                (program, code),
                query,
                (starts, prefilter),
                search.is_anchored,
                search.slots.is_empty(),
            );
            let scanning = 2 * COST_OF_A_SEARCH + std::mem::take(&mut automaton.work);
            search.budget.spent = search
                .budget
                .spent
                .saturating_add(automaton.reached.saturating_sub(from).min(scanning));
            let (found, reached) = match finding {
                Finding::None => (Some(false), automaton.reached),
                Finding::Some => (Some(true), automaton.reached),
                Finding::Exact { start, end } if search.slots.len() <= 2 && !program.has_keep => {
                    search.slots.iter_mut().zip([start, end]).for_each(|(slot, at)| *slot = at);
                    (Some(true), end)
                }
                Finding::Exact { start, end } => {
                    job.long_enough = job.long_enough.min(end);
                    machine.move_to(Starts { first: start, last: start });
                    (
                        Some(
                            supervisor.finish(machine, &job, search.budget)?
                                && machine.copy_match(search.slots),
                        ),
                        end,
                    )
                }
                Finding::Try(some) => {
                    machine.move_to(some);
                    let found = supervisor.finish(machine, &job, search.budget)?
                        && machine.copy_match(search.slots);
                    starts.first = machine.starts.first;
                    (
                        (found || starts.first > last).then_some(found),
                        if found { machine.slots[1] } else { starts.first },
                    )
                }
                Finding::GaveUp(first) => {
                    ledger.lose();
                    starts.first = first;
                    break;
                }
            };
            ledger.scanned(
                scanning + (supervisor.work - work),
                COST_OF_A_SEARCH + reached.saturating_sub(from),
            );
            if found.is_some() {
                return Ok(found);
            }
        }
        machine.move_to(Starts {
            last: if prefilter.is_some() { starts.last } else { last },
            ..starts
        });
        Ok(None)
    }
}

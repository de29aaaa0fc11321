//! The backtracker and the automaton on one search, and which of them goes first.

use super::backtrack::{Budget, Job, Machine, Stop, Supervisor};
use super::dfa::{Automaton, Finding};
use super::ledger::{COST_OF_A_SEARCH, Ledger};
use super::query::Starts;
use super::store::{Boxed, boxed};
use crate::error::Result;
use crate::poll::Meter;

/// One thread's working memory for one regex.
#[derive(Default)]
pub struct Scratch {
    pub machine: Machine,
    automaton: Option<Boxed<Automaton>>,
    /// For searches that want no groups, and for those that do.
    pub ledgers: [Ledger; 2],
}

/// A search on its way.
pub struct Search<'a> {
    pub job: Job<'a>,
    /// It has only one start.
    pub is_anchored: bool,
    pub budget: &'a mut Budget,
    pub slots: &'a mut [usize],
}

/// How far the backtracker had come when the ledger was last told.
#[derive(Default)]
struct Reckoning {
    work: usize,
    reached: usize,
    /// The bytes that the prefilter would have spared the automaton too.
    spared: usize,
}

impl Search<'_> {
    #[inline(always)]
    fn wants_groups(&self) -> bool {
        self.slots.len() > 2
    }

    /// Tells `ledger` what the backtracker has done since `last`, and what the automaton might
    /// have taken for that.
    #[inline(always)]
    fn reckon(
        &self,
        ledger: &mut Ledger,
        machine: &Machine,
        (stop, work): (Stop, usize),
        last: &mut Reckoning,
    ) {
        let Job { program, query, prefilter, .. } = self.job;
        let has_reached_end = stop == Stop::None && !self.is_anchored;
        let reached = if has_reached_end { query.subject.len() } else { 0 }.max(machine.furthest);
        let spared = prefilter.map_or(0, |_| machine.passed_over + (reached - machine.furthest));
        let last = std::mem::replace(last, Reckoning { work, reached, spared });
        let bytes = reached - last.reached;
        let for_groups =
            if stop == Stop::Found && self.wants_groups() { machine.work_of_try() } else { 0 };
        let read = bytes.saturating_sub(spared - last.spared);
        let estimate = COST_OF_A_SEARCH + read * program.worth_of_a_byte().div_ceil(2) + for_groups;
        let passing = if prefilter.is_some() { 0 } else { bytes / 4 };
        let steps = program.code.steps.len();
        ledger.backtracked(work - last.work + passing, estimate, COST_OF_A_SEARCH + bytes, steps);
    }
}

impl Scratch {
    pub fn memory(&self) -> usize {
        self.machine.memory() + self.automaton.as_ref().map_or(0, |boxed| boxed[0].memory())
    }

    #[inline(always)]
    pub fn search(&mut self, search: &mut Search, starts: Starts) -> Result<bool> {
        let (program, kind) = (search.job.program, usize::from(search.wants_groups()));
        let mut supervisor = Supervisor::new(starts.first, search.wants_groups());
        let mut last = Reckoning { reached: starts.first, ..Reckoning::default() };
        let mut may_switch = Automaton::can_run(program);
        self.machine.begin(program, starts)?;
        loop {
            if may_switch && self.ledgers[kind].prefers_automaton {
                if let Some(found) = self.search_with_automaton(search, &mut supervisor)? {
                    return Ok(found);
                }
                may_switch = false;
            }
            let stop = supervisor.run(&mut self.machine, &search.job, search.budget)?;
            if may_switch {
                search.reckon(
                    &mut self.ledgers[kind],
                    &self.machine,
                    (stop, supervisor.work),
                    &mut last,
                );
            }
            match stop {
                Stop::Found => return Ok(self.machine.copy_match(search.slots)),
                Stop::None => return Ok(false),
                Stop::OutOfFuel | Stop::NeedMore => {}
            }
        }
    }

    /// Goes on from the machine's first open start. Gives `None` if the machine is to do the rest.
    #[inline(never)]
    fn search_with_automaton(
        &mut self,
        search: &mut Search,
        supervisor: &mut Supervisor,
    ) -> Result<Option<bool>> {
        let (Self { machine, automaton, ledgers }, wants_groups) = (self, search.wants_groups());
        let (Job { program, code, query, prefilter, long_enough, .. }, ledger) =
            (search.job, &mut ledgers[usize::from(wants_groups)]);
        if automaton.is_none() {
            *automaton = Automaton::new(program).and_then(boxed).ok();
        }
        let Some([automaton]) = automaton.as_deref_mut() else {
            ledger.lose();
            return Ok(None);
        };
        let last = if search.is_anchored { machine.starts.last } else { query.subject.len() };
        let mut starts = Starts { first: machine.first_open_start(), ..machine.starts };
        // The memo must not hold the states of a try that was dropped.
        machine.forget();
        let mut meter = Meter::default();
        while ledger.prefers_automaton {
            let (from, work) = (starts.first, supervisor.work);
            let finding = automaton.find(
                (program, code),
                query,
                (starts, prefilter),
                search.is_anchored,
                search.slots.is_empty(),
            )?;
            let (scanning, mut reached) = (automaton.work, automaton.reached);
            search.budget.spend(scanning.min(reached.saturating_sub(from)));
            let mut backtrack = |starts, long_enough| -> Result<bool> {
                let job = Job { prefilter: None, long_enough, ..search.job };
                machine.move_to(starts);
                Ok(supervisor.finish(machine, &job, search.budget)?
                    && machine.copy_match(search.slots))
            };
            let found = match finding {
                Finding::None => Some(false),
                Finding::Some => Some(true),
                Finding::Exact { start, end } if program.has_keep || wants_groups => {
                    Some(backtrack(Starts { first: start, last: start }, long_enough.min(end))?)
                }
                Finding::Exact { start, end } => {
                    search.slots.iter_mut().zip([start, end]).for_each(|(slot, at)| *slot = at);
                    Some(true)
                }
                Finding::Try(some) => {
                    let found = backtrack(some, long_enough)?;
                    starts.first = machine.starts.first;
                    reached = if found { machine.slots[1] } else { starts.first };
                    (found || starts.first > last).then_some(found)
                }
                Finding::GaveUp(first) => {
                    ledger.lose();
                    starts.first = first;
                    break;
                }
            };
            let work = 2 * COST_OF_A_SEARCH + scanning + (supervisor.work - work);
            ledger.scanned(work, COST_OF_A_SEARCH + reached.saturating_sub(from));
            if found.is_some() {
                return Ok(found);
            }
            meter.spend(4 * work + reached.saturating_sub(from) / 2)?;
        }
        machine.move_to(Starts { last: prefilter.map_or(last, |_| starts.last), ..starts });
        Ok(None)
    }
}

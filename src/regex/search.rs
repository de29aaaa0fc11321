//! Which engine answers a search.
//!
//! The automaton bounds the time. The backtracker is quicker to start, to resolve groups and to
//! test Unicode word boundaries, so it goes first where it may win, on a budget.

use super::automaton::{Automaton, Cache, Finding};
use super::backtrack::{Budget, Machine, Outcome};
use super::{Engine, Query, Regex, unit};
use crate::error::{Result, error};
use crate::limits::REGEX_BACKTRACK;

/// A subject this short costs the automaton more to start on than to read.
const SHORT_SUBJECT: usize = 256;
/// The backtracker's budget when the automaton could do its work: at first, for each byte, and at most.
const HEAD_START: isize = 128;
const STEPS_A_BYTE: isize = 16;
const LONGEST_TRY: usize = 1 << 16;

#[derive(Default)]
pub struct Scratch {
    machine: Machine,
    cache: Option<Box<Cache>>,
}

impl Regex {
    /// Finds the first match from `query.from` on, and fills `slots` with the start and end of
    /// each group. There are slots for at least one group, and at most all.
    #[inline]
    pub fn find(&self, query: Query, slots: &mut [usize]) -> Result<bool> {
        let Query { subject, from, .. } = query;
        if from > subject.len() {
            return Err(error!(
                Range,
                "offset {from} is past the subject's {} bytes",
                subject.len()
            ));
        }
        let from = self.boundary(subject, from);
        if query.anchored && from != query.from {
            return Ok(false);
        }
        self.search(Query { from, ..query }, &mut None, slots)
    }

    /// `at`, or the end of the character that it lies inside.
    #[inline]
    pub(super) fn boundary(&self, subject: &[u8], at: usize) -> usize {
        if self.is_bytes() { at } else { unit::ceil_boundary(subject, at) }
    }

    /// As `find`, from a boundary. A pattern that needs backtracking spends from `budget`, and
    /// sets it first if it is `None`.
    #[inline]
    pub(super) fn search(
        &self,
        query: Query,
        budget: &mut Option<Budget>,
        slots: &mut [usize],
    ) -> Result<bool> {
        match &self.engine {
            Engine::Literals(literals) => {
                Ok(literals.find(query).map(|span| slots.copy_from_slice(&span)).is_some())
            }
            Engine::Automaton(automaton) => {
                let Some(budget) = head_start(automaton, query, slots.len() > 2) else {
                    return self.search_automaton(automaton, query, slots);
                };
                match self.try_backtracker(query, budget, slots)? {
                    Outcome::Found => Ok(true),
                    Outcome::None => Ok(false),
                    Outcome::GaveUp(from) => {
                        self.search_automaton(automaton, Query { from, ..query }, slots)
                    }
                }
            }
            Engine::Backtracker => self.search_backtracker(query, budget, slots),
        }
    }

    #[inline(never)]
    fn search_backtracker(
        &self,
        query: Query,
        budget: &mut Option<Budget>,
        slots: &mut [usize],
    ) -> Result<bool> {
        let budget = budget.get_or_insert_with(|| {
            Budget::limited(self.backtrack_limit, &self.program, query.subject.len() - query.from)
        });
        match self
            .scratch
            .with(|scratch| scratch.machine.search(&self.program, query, budget, slots))?
        {
            Outcome::Found => Ok(true),
            Outcome::None => Ok(false),
            Outcome::GaveUp(at) => Err(REGEX_BACKTRACK
                .exceeded("backtracking", self.backtrack_limit)
                .within(Some(at), format_args!("subject at offset {at}"))),
        }
    }

    #[inline(always)]
    fn try_backtracker(
        &self,
        query: Query,
        budget: Budget,
        slots: &mut [usize],
    ) -> Result<Outcome> {
        match &self.flat {
            Some(flat) => Ok(flat.search(&self.program, query, budget, slots)),
            None => self.try_machine(query, budget, slots),
        }
    }

    #[inline(never)]
    fn try_machine(
        &self,
        query: Query,
        mut budget: Budget,
        slots: &mut [usize],
    ) -> Result<Outcome> {
        self.scratch
            .with(|scratch| scratch.machine.search(&self.program, query, &mut budget, slots))
    }

    #[inline(never)]
    fn search_automaton(
        &self,
        automaton: &Automaton,
        query: Query,
        slots: &mut [usize],
    ) -> Result<bool> {
        self.scratch.with(|Scratch { machine, cache }| {
            let cache = cache.get_or_insert_with(|| automaton.new_cache());
            let span = match automaton.find(cache, query) {
                Finding::None => return Ok(false),
                Finding::Exact(span) => span,
                Finding::NotBefore(from) => {
                    return machine.search_linear(&self.program, Query { from, ..query }, slots);
                }
            };
            (slots[0], slots[1]) = (span.start, span.end);
            if slots.len() == 2 {
                return Ok(true);
            }
            let query = Query { from: span.start, anchored: true, ..query };
            let left = HEAD_START + STEPS_A_BYTE * span.len().min(LONGEST_TRY) as isize;
            let mut budget = Budget::new(left, 0);
            let outcome = match &self.flat {
                Some(flat) => flat.search(&self.program, query, budget, slots),
                None => machine.search(&self.program, query, &mut budget, slots)?,
            };
            match outcome {
                Outcome::Found => {}
                _ if automaton.resolves_groups => {
                    automaton.resolve_groups(cache, query.subject, span, slots)
                }
                _ => return machine.search_linear(&self.program, query, slots),
            }
            Ok(true)
        })
    }
}

/// What the backtracker may spend before the automaton takes over, if it is worth trying.
#[inline(always)]
fn head_start(automaton: &Automaton, query: Query, wants_groups: bool) -> Option<Budget> {
    let len = query.subject.len() - query.from;
    (!automaton.is_accelerated || wants_groups && len <= SHORT_SUBJECT).then(|| {
        let steps = HEAD_START + if wants_groups { 4 * len.min(SHORT_SUBJECT) as isize } else { 0 };
        // Past ASCII, a Unicode boundary leaves the crate with only its slowest engines.
        Budget::new(steps, if automaton.has_unicode_boundary { STEPS_A_BYTE } else { 0 })
    })
}

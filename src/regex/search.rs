//! Which engine answers a search.
//!
//! The automaton bounds the time. The backtracker is quicker to start, to resolve groups and to
//! test Unicode word boundaries, so it goes first where it may win, on a budget.

use super::automaton::{Automaton, Cache, Finding};
use super::backtrack::{Budget, Machine, Outcome};
use super::{Engine, Query, Regex, unit};
use crate::error::{Result, error};
use crate::limits::REGEX_BACKTRACK;
use memchr::memmem::Finder;

/// The backtracking limit is granted again for every so many bytes of subject.
const BYTES_A_LIMIT: usize = 4096;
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
        let Some(len) = subject.len().checked_sub(from) else {
            return Err(error!(
                Range,
                "offset {from} is past the subject's {} bytes",
                subject.len()
            ));
        };
        let from = self.boundary(subject, from);
        if query.anchored && from != query.from {
            return Ok(false);
        }
        self.search(Query { from, ..query }, &mut self.budget(len), slots)
    }

    /// `at`, or the end of the character that it lies inside.
    #[inline]
    pub(super) fn boundary(&self, subject: &[u8], at: usize) -> usize {
        if self.is_bytes() { at } else { unit::ceil_boundary(subject, at) }
    }

    /// What a pattern that needs backtracking may spend on `len` bytes.
    #[inline]
    pub(super) fn budget(&self, len: usize) -> Budget {
        let steps = self.backtrack_limit.saturating_mul(1 + len / BYTES_A_LIMIT);
        Budget { left: steps.min(isize::MAX as usize) as isize, per_byte: 0 }
    }

    /// As `find`, from a boundary.
    pub(super) fn search(
        &self,
        query: Query,
        budget: &mut Budget,
        slots: &mut [usize],
    ) -> Result<bool> {
        match &self.engine {
            Engine::Literal(finder) => Ok(find_literal(finder, query, slots)),
            Engine::Automaton(automaton) => {
                self.scratch.with(|scratch| self.search_linear(automaton, scratch, query, slots))
            }
            Engine::Backtracker => match self
                .scratch
                .with(|scratch| scratch.machine.search(&self.program, query, budget, slots))?
            {
                Outcome::Found => Ok(true),
                Outcome::None => Ok(false),
                Outcome::GaveUp(at) => Err(REGEX_BACKTRACK
                    .exceeded("backtracking", self.backtrack_limit)
                    .within(Some(at), format_args!("subject at offset {at}"))),
            },
        }
    }

    #[inline(always)]
    fn search_linear(
        &self,
        automaton: &Automaton,
        scratch: &mut Scratch,
        mut query: Query,
        slots: &mut [usize],
    ) -> Result<bool> {
        let Scratch { machine, cache } = scratch;
        let (len, wants_groups) = (query.subject.len() - query.from, slots.len() > 2);
        if !automaton.is_accelerated || wants_groups && len <= SHORT_SUBJECT {
            // Past ASCII, a Unicode boundary leaves the crate with only its slowest engines.
            let per_byte = if automaton.has_unicode_boundary { STEPS_A_BYTE } else { 0 };
            let left =
                HEAD_START + if wants_groups { 4 * len.min(SHORT_SUBJECT) as isize } else { 0 };
            match machine.search(&self.program, query, &mut Budget { left, per_byte }, slots)? {
                Outcome::Found => return Ok(true),
                Outcome::None => return Ok(false),
                Outcome::GaveUp(from) => query.from = from,
            }
        }
        let cache = cache.get_or_insert_with(|| automaton.new_cache());
        let span = match automaton.find(cache, query) {
            Finding::None => return Ok(false),
            Finding::Exact(span) => span,
            Finding::NotBefore(from) => {
                return machine.search_linear(&self.program, Query { from, ..query }, slots);
            }
        };
        (slots[0], slots[1]) = (span.start, span.end);
        if !wants_groups {
            return Ok(true);
        }
        let query = Query { from: span.start, anchored: true, ..query };
        let mut budget = Budget {
            left: HEAD_START + STEPS_A_BYTE * span.len().min(LONGEST_TRY) as isize,
            per_byte: 0,
        };
        match machine.search(&self.program, query, &mut budget, slots)? {
            Outcome::Found => {}
            _ if automaton.resolves_groups => {
                automaton.resolve_groups(cache, query.subject, span, slots)
            }
            _ => return machine.search_linear(&self.program, query, slots),
        }
        Ok(true)
    }
}

#[inline]
fn find_literal(finder: &Finder, query: Query, slots: &mut [usize]) -> bool {
    let (text, rest) = (finder.needle(), &query.subject[query.from..]);
    let skipped =
        if query.anchored { rest.starts_with(text).then_some(0) } else { finder.find(rest) };
    let Some(skipped) = skipped else { return false };
    (slots[0], slots[1]) = (query.from + skipped, query.from + skipped + text.len());
    true
}

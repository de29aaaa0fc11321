//! Steps that name groups: calls, references and conditions.
//!
//! A call's frame lies in `Machine::frames`: a header, and then the caller's slots. It outlasts the
//! call while a choice could lead back inside.

use super::machine::{Job, Machine, Retry, reserve};
use crate::error::{Result, error};
use crate::regex::class::Case;
use crate::regex::program::Program;
use crate::regex::query::UNSET;
use crate::regex::store::Span;

const DEEPEST_CALL: usize = 100_000;

/// The words of a frame's header.
const GROUP: usize = 0;
const CALLER: usize = 1;
const POSITION: usize = 2;
const DEPTH: usize = 3;
const CHOICES: usize = 4;
const HEADER: usize = 5;

/// The slot that holds the innermost frame's offset.
fn frame_slot(program: &Program) -> usize {
    program.group_slots + 1
}

/// The slot that holds the offset for the next frame, or `UNSET` for 0.
fn top_slot(program: &Program) -> usize {
    program.group_slots + 2
}

impl Machine {
    fn frame(&self, program: &Program) -> Option<&[usize]> {
        self.frames.get(self.slots[frame_slot(program)]..)
    }

    #[inline(never)]
    pub(super) fn call(
        &mut self,
        program: &Program,
        group: u32,
        step: u32,
        at: usize,
    ) -> Result<()> {
        let depth = self.frame(program).map_or(1, |frame| frame[DEPTH] + 1);
        let mut outer = self.frame(program);
        while let Some(frame) = outer.filter(|frame| frame[POSITION] == at) {
            if frame[GROUP] == group as usize {
                let cause = "calls itself before it reads anything: endless left recursion";
                return Err(error!(Limit at at, "subject at offset {at}: group {group} {cause}"));
            }
            outer = self.frames.get(frame[HEADER + frame_slot(program)]..);
        }
        if depth > DEEPEST_CALL {
            let cause = "calls of groups are nested more than";
            return Err(error!(Limit at at, "subject at offset {at}: {cause} {DEEPEST_CALL} deep"));
        }
        let top = Some(self.slots[top_slot(program)]).filter(|&top| top != UNSET).unwrap_or(0);
        self.frames.truncate(top);
        reserve(&mut self.frames, HEADER + self.slots.len())?;
        self.frames.extend([group as usize, step as usize, at, depth, self.choices.len()]);
        self.frames.extend_from_slice(&self.slots);
        self.set(frame_slot(program), top)?;
        self.set(top_slot(program), self.frames.len())?;
        self.set(program.counts_slot(), 0)
    }

    /// Ends the innermost call if it was to `group`, and gives the step that made it.
    #[inline(never)]
    pub(super) fn return_from(&mut self, program: &Program, group: u32) -> Result<Option<u32>> {
        let Some(frame) = self.frame(program).filter(|frame| frame[GROUP] == group as usize) else {
            return Ok(None);
        };
        let (caller, left_choices) = (frame[CALLER] as u32, self.choices.len() > frame[CHOICES]);
        let saved = self.slots[frame_slot(program)] + HEADER;
        let first = if program.rules.calls_keep_groups { program.group_slots } else { 2 };
        for slot in first..self.slots.len() {
            let value = self.frames[saved + slot];
            if value != self.slots[slot] && !(left_choices && slot == top_slot(program)) {
                self.set(slot, value)?;
            }
        }
        Ok(Some(caller))
    }

    pub(super) fn is_called(&self, program: &Program, groups: Span) -> bool {
        let groups = program.list(groups);
        (self.frame(program))
            .is_some_and(|frame| groups.is_empty() || groups.contains(&(frame[GROUP] as u32)))
    }

    pub(super) fn has_captured(&self, program: &Program, groups: Span) -> bool {
        program.list(groups).iter().any(|&group| self.slots[2 * group as usize + 1] != UNSET)
    }

    /// As [`Program::repeats`] at `at`, for the text of one of `groups`.
    #[inline]
    pub(super) fn refer(
        &self,
        job: &Job,
        groups: Span,
        case: Case,
        at: usize,
    ) -> std::result::Result<usize, usize> {
        let (program, subject) = (job.program, job.query.subject);
        let mut tries = program.list(groups).iter().filter_map(|&group| {
            let slot = 2 * group as usize;
            let text = subject.get(self.slots[slot]..self.slots[slot + 1])?;
            Some(program.repeats(text, &subject[at..], case))
        });
        if !program.rules.last_name_wins {
            return tries.next().unwrap_or(Err(0));
        }
        let mut read = 0;
        for outcome in tries.rev() {
            match outcome {
                Err(len) if !job.is_partial || at + len < subject.len() => read = read.max(len),
                _ => return outcome,
            }
        }
        Err(read)
    }

    /// Backtracks past a `(*SKIP)` at `at`. That fails the negative look-around, condition or call
    /// that it lies in, or else the try.
    #[cold]
    pub(super) fn skip(&mut self, program: &Program, at: usize) {
        let call = self.frame(program).map(|frame| frame[CHOICES]);
        let enclosure = self.choices.iter().rposition(|choice| choice.retry == Retry::Otherwise);
        match call.max(enclosure.map(|index| index + 1)) {
            Some(len) => self.choices.truncate(len),
            None => {
                self.choices.clear();
                self.starts.first = self.starts.first.max(at);
                // The states on the path have not failed, and the next try may meet those at `at`.
                self.remembered.first_position = at + 1;
            }
        }
    }
}

//! The direct path's steps that need slots of their own: counts, enclosures, references and calls.

use super::trail::Trail;
use crate::regex::program::{Enclosure, NO_INDEX, Program, Step};
use crate::regex::query::UNSET;
use crate::regex::unit;

/// How many slots there are. Each open call has a frame: its own copy of those after the groups'.
pub const SLOTS: usize = 48;

pub enum Outcome {
    GoTo(u32),
    Fail,
    HandOver,
}

/// The slot that holds how far the innermost frame lies after the first.
#[inline(always)]
pub fn frame_slot(program: &Program) -> usize {
    program.counts_slot() + 1
}

/// Whether [`take`] can take `step`.
pub fn is_rare(program: &Program, step: Step) -> bool {
    match step {
        // A call leaves the groups alone, so nothing may read them or expect them to change.
        Step::Call { .. } | Step::Return(_) => {
            !program.rules.calls_keep_groups && !program.reads_groups
        }
        Step::Save(_) => program.has_calls,
        Step::Reference { groups, .. } => groups.len == 1,
        Step::Back { min, max } => min == max && max < 256,
        Step::Close { .. }
        | Step::Unset(_)
        | Step::Before(_)
        | Step::BeginPass(_)
        | Step::EndPass { .. }
        | Step::BeginCount(_)
        | Step::TestCount { .. }
        | Step::AddCount(_)
        | Step::EndCount(_)
        | Step::Enter { .. }
        | Step::Leave { .. } => true,
        _ => false,
    }
}

/// Takes the step at `index`, and leaves `at` where it has read to or goes on from.
#[inline(always)]
pub fn take(
    program: &Program,
    subject: &[u8],
    trail: &mut Trail,
    index: u32,
    at: &mut usize,
) -> Outcome {
    let frame = trail.slots[frame_slot(program)];
    let own = |slot: u32| frame + slot as usize;
    let counts_slot = frame + program.counts_slot();
    let (counts, caller_slot) = (trail.slots[counts_slot], counts_slot + 2);
    let frame_len = program.slot_count - program.group_slots;
    match program.code.steps[index as usize] {
        Step::Save(_) | Step::Close { .. } | Step::Unset(_) if frame > 0 => {}
        Step::Save(slot) | Step::BeginPass(slot) => trail.set(own(slot), *at, true),
        Step::Close { group, noted } => {
            trail.set(2 * group as usize, trail.slots[noted as usize], true);
            trail.set(2 * group as usize + 1, *at, true);
        }
        Step::Unset(group) => trail.set(2 * group as usize + 1, UNSET, true),
        Step::EndPass { slot, exit } if trail.slots[own(slot)] == *at => {
            return Outcome::GoTo(exit);
        }
        Step::EndPass { .. } => {}
        Step::BeginCount(count) => trail.set(counts_slot, counts * count.base() as usize, true),
        Step::TestCount { count, greedy, exit } => {
            let passes = counts as u32 % count.base();
            if passes == count.max {
                return Outcome::GoTo(exit);
            } else if passes >= count.min {
                let (first, second) = if greedy { (index + 1, exit) } else { (exit, index + 1) };
                trail.choose(index, second, *at);
                return Outcome::GoTo(first);
            }
        }
        Step::AddCount(test) => {
            trail.set(counts_slot, counts + 1, true);
            return Outcome::GoTo(test);
        }
        Step::EndCount(count) => {
            trail.set(counts_slot, (counts as u32 / count.base()) as usize, true)
        }
        Step::Enter { mark, otherwise, .. } => {
            trail.set(own(mark), trail.len(), false);
            trail.set(own(mark) + 1, *at, false);
            if otherwise != NO_INDEX {
                trail.choose(index, otherwise, *at);
            }
        }
        Step::Leave { kind, mark } => {
            if !trail.cut(trail.slots[own(mark)]) {
                return Outcome::HandOver;
            } else if let Enclosure::Around { negated, .. } = kind {
                *at = trail.slots[own(mark) + 1];
                if negated {
                    return Outcome::Fail;
                }
            }
        }
        Step::Before(set) => match program.code.set(set).before(&program.classes, subject, *at) {
            Some(earlier) => *at = earlier,
            None => return Outcome::Fail,
        },
        Step::Back { min, .. } => {
            match (0..min).try_fold(*at, |at, _| unit::step_back(subject, at, program.bytes)) {
                Some(earlier) => *at = earlier,
                None => return Outcome::Fail,
            }
        }
        Step::Reference { groups, case } => {
            let slot = 2 * program.lists[groups.start as usize] as usize;
            let Some(text) = subject.get(trail.slots[slot]..trail.slots[slot + 1]) else {
                return Outcome::Fail;
            };
            let outcome = program.repeats(text, &subject[*at..], case);
            let (Ok(len) | Err(len)) = outcome;
            *at += len;
            if outcome.is_err() {
                return Outcome::Fail;
            }
        }
        Step::Call { target, .. } if frame + frame_len + program.slot_count <= SLOTS => {
            trail.set(counts_slot + frame_len, 0, trail.slots[counts_slot + frame_len] != 0);
            trail.set(caller_slot + frame_len, index as usize, true);
            trail.set(frame_slot(program), frame + frame_len, true);
            return Outcome::GoTo(target);
        }
        Step::Return(_) if frame == 0 => {}
        Step::Return(returning) => {
            let caller = trail.slots[caller_slot];
            if matches!(program.code.steps[caller], Step::Call { group, .. } if group == returning)
            {
                trail.set(frame_slot(program), frame - frame_len, true);
                return Outcome::GoTo(caller as u32 + 1);
            }
        }
        _ => return Outcome::HandOver,
    }
    Outcome::GoTo(index + 1)
}

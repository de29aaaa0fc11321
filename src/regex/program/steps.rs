//! The instructions. A step goes on to the next unless it says otherwise, or fails.

use super::facts::Anchor;
use super::members::Members;
use super::set::Set;
use crate::regex::class::Case;
use crate::regex::store::{Span, memory};
use crate::regex::tree::{Edge, Greed, Look, Rules};
use crate::regex::unit;

/// In place of a step, set or guard.
pub const NO_INDEX: u32 = u32::MAX;

/// For each byte, a bit for each target of a fork that may succeed before it.
pub type Guard = [u8; 256];

/// From `min` to `max` members of a set.
#[derive(Clone, Copy)]
pub struct Run {
    pub set: u32,
    pub min: u32,
    pub max: u32,
    /// The members before which the next step must fail, if tuning has found them. If the run is
    /// possessive: those for which the next steps only lead back to it.
    pub filler: u32,
    /// The second byte that the next step needs, if tuning has found it.
    pub second: Option<u8>,
    pub greed: Greed,
    /// Every try starts with it, so after a failure no start inside it can do better.
    pub leads: bool,
}

/// The bounds of a loop. The counts of nested loops are the digits of one number, in which this
/// loop's has the base `max + 1`. So one word tells a pass from every other.
#[derive(Clone, Copy)]
pub struct Count {
    pub min: u32,
    pub max: u32,
}

impl Count {
    #[inline(always)]
    pub fn base(self) -> u32 {
        self.max + 1
    }
}

/// What lies between an `Enter` and its `Leave`. It is never backtracked into.
#[derive(Clone, Copy, PartialEq)]
pub enum Enclosure {
    /// An atomic group, or a condition.
    Atomic,
    Around {
        negated: bool,
        has_groups: bool,
        /// It lies in no other, sets all its groups each time, and has a fourth slot for where it
        /// was last entered.
        sets_all_groups: bool,
        /// A look-behind that is read forward from one start after another.
        tries_starts: bool,
    },
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Step {
    /// A character of one byte.
    Byte(u8),
    Text {
        text: Span,
        case: Case,
    },
    One(u32),
    Run(Run),
    /// Steps back over a member.
    Before(u32),
    Look(Look),
    Word {
        edge: Edge,
        set: u32,
    },
    /// Looks around at one character.
    Peek {
        set: u32,
        behind: bool,
        negated: bool,
    },
    /// Puts the position in a slot that every match fills once, so nothing need undo it.
    Put(u32),
    /// Puts the position in a slot.
    Save(u32),
    /// Ends a group that began at the slot `noted`. Until now, a reference saw its earlier text.
    Close {
        group: u32,
        noted: u32,
    },
    Unset(u32),
    /// Goes on at `first`, and if that fails at `second`.
    Fork {
        first: u32,
        second: u32,
        guard: u32,
        /// `second` leads straight to the match that wins, so no earlier choice is needed again.
        is_last_resort: bool,
    },
    /// A fork with up to eight targets.
    Switch {
        targets: Span,
        guard: u32,
    },
    Jump(u32),
    /// Begins a pass that may take nothing, and puts the position in a slot.
    BeginPass(u32),
    /// Leaves the loop if the pass took nothing.
    EndPass {
        slot: u32,
        exit: u32,
    },
    BeginCount(Count),
    /// Chooses between another pass and `exit`.
    TestCount {
        count: Count,
        greedy: bool,
        exit: u32,
    },
    /// Counts a pass, and goes back to the test.
    AddCount(u32),
    EndCount(Count),
    /// Notes the open choices, the position and the counts in three slots from `mark`. If the
    /// inside fails, it goes on at `otherwise`, if there is one.
    Enter {
        kind: Enclosure,
        mark: u32,
        leave: u32,
        otherwise: u32,
    },
    Leave {
        kind: Enclosure,
        mark: u32,
    },
    /// Steps back by `min` to `max` characters.
    Back {
        min: u32,
        max: u32,
    },
    /// Fails unless at the position in a slot.
    Arrive(u32),
    Reference {
        groups: Span,
        case: Case,
    },
    IfCaptured {
        groups: Span,
        otherwise: u32,
    },
    IfCalled {
        groups: Span,
        otherwise: u32,
    },
    Call {
        group: u32,
        target: u32,
    },
    /// Returns, if the innermost call was to this group.
    Return(u32),
    Skip,
    Fail,
    Match,
}

/// The part of a program that tuning rewrites. Steps keep their places.
#[derive(Default)]
pub struct Code {
    pub steps: Vec<Step>,
    pub sets: Vec<Set>,
    pub guards: Vec<Guard>,
    /// The bytes that no match starts with, if there are any.
    pub idle: Option<Set>,
}

impl Code {
    #[inline(always)]
    pub fn set(&self, index: u32) -> &Set {
        &self.sets[index as usize]
    }

    /// The targets of a fork that are worth trying before `byte`.
    #[inline(always)]
    pub fn viable(&self, guard: u32, byte: Option<&u8>) -> u8 {
        match (self.guards.get(guard as usize), byte) {
            (Some(guard), Some(&byte)) => guard[usize::from(byte)],
            _ => u8::MAX,
        }
    }

    pub fn memory(&self) -> usize {
        memory(&self.steps) + memory(&self.sets) + memory(&self.guards)
    }
}

#[derive(Default)]
pub struct Program {
    pub code: Code,
    pub classes: Members,
    /// Literals, and the groups' names.
    pub text: Vec<u8>,
    /// Lists of targets, and of groups.
    pub lists: Vec<u32>,
    pub bytes: bool,
    pub rules: Rules,
    /// The groups' slots. The next three are [`Self::counts_slot`] and those for calls.
    pub group_slots: usize,
    pub slot_count: usize,
    pub anchor: Anchor,
    /// Bounds on the bytes that a match takes.
    pub min_len: usize,
    pub max_len: usize,
    /// Every match ends at the subject's end, or one byte before it.
    pub ends_at_end: bool,
    /// How many bytes before a try's start it may read, or `usize::MAX`.
    pub reach_behind: usize,
    /// It has references or conditions on groups.
    pub reads_groups: bool,
    pub has_calls: bool,
    /// It has atomic groups or look-arounds, which the automaton can only guess at.
    pub has_enclosures: bool,
    pub has_skip: bool,
    pub has_keep: bool,
    pub has_search_start: bool,
    /// What happens from a step and a position on is always the same, and may be remembered.
    pub allows_memo: bool,
    /// The memo bounds the time, so no limit need.
    pub is_linear: bool,
    pub backtrack_limit: usize,
}

impl Program {
    #[inline(always)]
    pub fn counts_slot(&self) -> usize {
        self.group_slots
    }

    /// How many steps of backtracking a byte may take before another engine would do better.
    #[inline(always)]
    pub fn worth_of_a_byte(&self) -> usize {
        match (self.reads_groups || self.has_calls, self.has_enclosures) {
            (true, _) => 24,
            (false, true) => 6,
            (false, false) => 1,
        }
    }

    #[inline(always)]
    pub fn list(&self, list: Span) -> &[u32] {
        list.of(&self.lists)
    }

    /// The character that starts `text`, and its length.
    #[inline(always)]
    pub fn character(&self, text: &[u8]) -> Option<(char, usize)> {
        if self.bytes { text.first().map(|&byte| (byte.into(), 1)) } else { unit::decode(text) }
    }

    /// `at`, or the end of the character that it lies inside.
    #[inline(always)]
    pub fn boundary(&self, subject: &[u8], at: usize) -> usize {
        if self.bytes { at } else { unit::ceil_boundary(subject, at) }
    }

    /// Calls `visit` with each step that may come after the one at `index`, as if look-arounds and
    /// conditions could go either way, and calls came straight back.
    #[inline]
    pub fn for_each_next(&self, index: u32, mut visit: impl FnMut(u32)) {
        match self.code.steps[index as usize] {
            Step::Fork { first, second, .. } => [first, second].into_iter().for_each(visit),
            Step::Switch { targets, .. } => self.list(targets).iter().copied().for_each(visit),
            Step::Jump(target) | Step::AddCount(target) => visit(target),
            Step::Enter { kind: Enclosure::Around { .. }, leave, .. } => visit(leave + 1),
            Step::EndPass { exit: other, .. }
            | Step::TestCount { exit: other, .. }
            | Step::Enter { otherwise: other, .. }
            | Step::IfCaptured { otherwise: other, .. }
            | Step::IfCalled { otherwise: other, .. }
                if other != NO_INDEX =>
            {
                [index + 1, other].into_iter().for_each(visit)
            }
            Step::Fail | Step::Match => {}
            _ => visit(index + 1),
        }
    }

    pub fn memory(&self) -> usize {
        self.code.memory() + self.classes.memory() + memory(&self.text) + memory(&self.lists)
    }
}

//! The backtracker's state.

use crate::error::Result;
use crate::limits::RESULT_SIZE;
use crate::regex::fast::Prefilter;
use crate::regex::memo::{Column, Memo};
use crate::regex::program::{Code, Program};
use crate::regex::query::{Query, Starts, UNSET};
use crate::regex::store::{filled, memory};

/// What the machine is to do.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub program: &'a Program,
    pub code: &'a Code,
    pub query: &'a Query<'a>,
    /// Gives more starts when those at hand have failed.
    pub prefilter: Option<&'a Prefilter>,
    /// A match that ends here or later ends the search for a longer one.
    pub long_enough: usize,
    /// More of the subject may come.
    pub is_partial: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    /// The slots hold the match.
    Found,
    /// No start is left.
    None,
    OutOfFuel,
    /// What happens next depends on bytes that have not arrived.
    NeedMore,
}

/// Where the machine goes on.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Resume {
    #[default]
    NextStart,
    Step {
        step: u32,
        at: usize,
    },
    Retry,
}

/// What comes after a run or a retry.
pub enum Next {
    Step { step: u32, at: usize },
    Resume(Resume),
    NeedMore(Resume),
}

/// What to try when the present path fails.
#[derive(Clone, Copy, PartialEq)]
pub enum Retry {
    /// Go on at the step.
    Other,
    /// The same, as an enclosure has failed.
    Otherwise,
    /// Take the next of the switch's targets that have a bit in `extra`.
    NextTarget,
    /// Shorten the run, down to the offset `extra`.
    GiveBack,
    /// Lengthen the lazy run, by at most `extra` characters.
    TakeMore,
    /// Go on with the greedy run that had taken its least at `extra`, when the data ran out.
    Extend,
    /// Start the look-behind one character nearer to the offset `extra`.
    MoveStart,
    Skip,
    /// Nothing: it says that the path has been at the step, from `at` to `extra`.
    Visit,
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub retry: Retry,
    pub step: u32,
    pub at: usize,
    pub extra: usize,
    pub undo_len: usize,
}

#[derive(Default)]
pub struct Machine {
    pub slots: Vec<usize>,
    pub(super) choices: Vec<Choice>,
    /// Slots and their earlier values.
    pub(super) undo: Vec<(usize, usize)>,
    /// A try has changed slots that the next must find unset.
    pub(super) is_dirty: bool,
    pub(super) frames: Vec<usize>,
    /// The slots of the longest match so far at this start, if there is one.
    pub(super) longest: Vec<usize>,
    pub(super) remembered: Remembered,
    pub(super) resume: Resume,
    /// Where the present try began.
    pub start: usize,
    /// The starts after it.
    pub starts: Starts,
    /// Work is counted in steps, each about as long as the automaton takes over a byte.
    pub(super) fuel: isize,
    pub(super) fuel_at_start: isize,
    /// The end of what the tries are known to have read.
    pub furthest: usize,
    /// How many bytes before it no try has read.
    pub passed_over: usize,
}

/// What the machine keeps while it uses the memo.
#[derive(Default)]
pub struct Remembered {
    pub is_on: bool,
    pub memo: Memo,
    /// Outside look-arounds, what the memo held before this position no longer holds.
    pub first_position: usize,
    /// For each step, the `Enter` or `BeginPass` nearest around it.
    pub parents: Vec<u32>,
    /// The column of each `Retry::Visit` among the choices, at the same index.
    pub columns: Vec<Column>,
    /// The memo has stood in for a look-around that would have set groups.
    pub has_skipped_groups: bool,
    /// If the try is run again for those groups: the slots that it ended with.
    pub first_outcome: Vec<usize>,
}

impl Machine {
    /// Prepares a search.
    #[inline(always)]
    pub fn begin(&mut self, program: &Program, starts: Starts) -> Result<()> {
        if self.slots.is_empty() {
            (self.slots, self.is_dirty) = (filled(UNSET, program.slot_count)?, true);
        }
        self.remembered.is_on = false;
        (self.furthest, self.passed_over) = (starts.first, 0);
        self.move_to(starts);
        Ok(())
    }

    /// Drops the present try, and goes on with `starts`.
    #[inline(always)]
    pub fn move_to(&mut self, starts: Starts) {
        (self.starts, self.resume) = (starts, Resume::NextStart);
    }

    /// Stops using the memo.
    pub fn forget(&mut self) {
        if std::mem::take(&mut self.remembered.is_on) {
            self.remembered.memo.clear();
        }
    }

    /// The work of the present try, since the machine was last given fuel.
    #[inline(always)]
    pub fn work_of_try(&self) -> usize {
        (self.fuel_at_start - self.fuel) as usize
    }

    /// Fills `slots` from the match that was found, and says that there is one.
    #[inline(always)]
    pub fn copy_match(&self, slots: &mut [usize]) -> bool {
        if let ([start, end, groups @ ..], [found_start, found_end, found @ ..]) =
            (slots, &self.slots[..])
        {
            // A `\K` inside a look-ahead would start the match after its end.
            (*start, *end) = (*found_start.min(found_end), *found_end);
            for (slot, found) in groups.as_chunks_mut::<2>().0.iter_mut().zip(found.as_chunks().0) {
                *slot = *found;
            }
        }
        true
    }

    /// The first start that may yet match.
    pub fn first_open_start(&self) -> usize {
        if self.is_between_tries() { self.starts.first } else { self.start }
    }

    pub fn is_between_tries(&self) -> bool {
        self.resume == Resume::NextStart
    }

    /// Frees what one search made large, since the regex would hold it for its life.
    #[inline(always)]
    pub fn release(&mut self) {
        const KEPT_BYTES: usize = 4 << 20;
        let held = memory(&self.choices) + memory(&self.undo) + memory(&self.frames);
        if held > KEPT_BYTES || self.remembered.is_on {
            self.release_now(held > KEPT_BYTES);
        }
    }

    #[cold]
    fn release_now(&mut self, stacks_too: bool) {
        self.remembered.memo.clear();
        if stacks_too {
            (self.choices, self.undo, self.frames, self.remembered.columns) = Default::default();
        }
    }

    pub fn memory(&self) -> usize {
        let Remembered { memo, parents, columns, first_outcome, .. } = &self.remembered;
        let slots = memory(&self.slots) + memory(&self.longest) + memory(&self.frames);
        let stacks = memory(&self.choices) + memory(&self.undo);
        slots + stacks + memo.memory() + memory(parents) + memory(columns) + memory(first_outcome)
    }

    #[inline(always)]
    pub(super) fn choose(
        &mut self,
        retry: Retry,
        step: u32,
        at: usize,
        extra: usize,
    ) -> Result<()> {
        reserve(&mut self.choices, 1)?;
        self.choices.push(Choice { retry, step, at, extra, undo_len: self.undo.len() });
        Ok(())
    }

    /// Changes a slot until the path fails.
    #[inline(always)]
    pub(super) fn set(&mut self, slot: usize, value: usize) -> Result<()> {
        let old = std::mem::replace(&mut self.slots[slot], value);
        self.is_dirty = true;
        if !self.choices.is_empty() {
            reserve(&mut self.undo, 1)?;
            self.undo.push((slot, old));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn undo_to(&mut self, len: usize) {
        while self.undo.len() > len
            && let Some((slot, value)) = self.undo.pop()
        {
            self.slots[slot] = value;
        }
    }
}

#[inline(always)]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    #[cold]
    fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
        let size = items.len().saturating_add(more).saturating_mul(size_of::<T>());
        RESULT_SIZE.check("the search's working memory", size)?;
        Ok(items.try_reserve(more.max(8))?)
    }
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

//! Runs a program.

use super::budget::Budget;
use super::memo::Memo;
use super::program::{Greed, Program, Run, Step};
use super::{release, reserve};
use crate::error::Result;
use crate::regex::tree::UNBOUNDED;
use crate::regex::{Query, UNSET, unit};

pub enum Outcome {
    Found,
    None,
    /// The budget ran out. No match starts before this offset.
    GaveUp(usize),
}

/// What to try when the present path fails.
#[derive(Clone, Copy)]
enum Retry {
    /// Go on at the step.
    Other,
    /// Shorten the run at the step, down to this offset.
    GiveBack(usize),
    /// Lengthen the run at the step, by at most this many characters.
    TakeMore(usize),
    /// Lengthen the program's leading run, which rules out the starts that it passes.
    TakeMoreAtStart,
    /// Start the look-behind at the step later, up to this offset.
    StartLater(usize),
}

struct Choice {
    retry: Retry,
    step: usize,
    at: usize,
    undo_len: usize,
}

/// A search's working memory, for one program.
#[derive(Default)]
pub struct Machine {
    slots: Vec<usize>,
    choices: Vec<Choice>,
    /// Slots and their earlier values.
    undo: Vec<(usize, usize)>,
    memo: Memo,
}

impl Machine {
    /// Fills `slots` if it finds a match within `budget`.
    #[inline]
    pub fn search(
        &mut self,
        program: &Program,
        query: Query,
        budget: &mut Budget,
        slots: &mut [usize],
    ) -> Result<Outcome> {
        let outcome = self.scan::<false>(program, query, budget, slots);
        release(&mut self.choices);
        release(&mut self.undo);
        outcome
    }

    /// Searches to the end in linear time. The program must be one that an automaton could run.
    pub fn search_linear(
        &mut self,
        program: &Program,
        query: Query,
        slots: &mut [usize],
    ) -> Result<bool> {
        self.memo.begin(program)?;
        let outcome = self.scan::<true>(program, query, &mut Budget::new(isize::MAX, 0), slots);
        release(&mut self.choices);
        release(&mut self.undo);
        self.memo.release();
        Ok(matches!(outcome?, Outcome::Found))
    }

    fn scan<const MEMO: bool>(
        &mut self,
        program: &Program,
        query: Query,
        budget: &mut Budget,
        slots: &mut [usize],
    ) -> Result<Outcome> {
        let Query { subject, mut from, anchored } = query;
        if self.slots.is_empty() {
            self.slots.try_reserve_exact(program.slot_count)?;
            self.slots.resize(program.slot_count, UNSET);
        }
        while let Some(start) =
            if anchored { Some(from) } else { program.starts.next(subject, from) }
        {
            if MEMO {
                self.memo.move_to(start);
            }
            self.slots[2..].fill(UNSET);
            self.choices.clear();
            self.undo.clear();
            let share = budget.first_share();
            let left = share - 1 - self.slots.len() as isize / 16;
            let mut attempt = Attempt::<MEMO> {
                machine: self,
                program,
                subject,
                start,
                next_start: start + 1,
                furthest: start,
                budget,
                share,
                left,
            };
            let end = attempt.run()?;
            let Attempt { next_start, share, left, .. } = attempt;
            budget.left -= share - left;
            if let Some(end) = end {
                let (whole, groups) = slots.split_at_mut(2);
                whole.copy_from_slice(&[start, end]);
                groups.iter_mut().zip(&self.slots[2..]).for_each(|(slot, offset)| *slot = *offset);
                return Ok(Outcome::Found);
            } else if left < 0 || !budget.settle(0, next_start - from) {
                return Ok(Outcome::GaveUp(start));
            } else if anchored {
                break;
            }
            from = next_start;
        }
        Ok(Outcome::None)
    }
}

/// A try at one start.
struct Attempt<'a, const MEMO: bool> {
    machine: &'a mut Machine,
    program: &'a Program,
    subject: &'a [u8],
    start: usize,
    next_start: usize,
    /// How far it is known to have read.
    furthest: usize,
    budget: &'a Budget,
    /// What it has drawn from the budget, and how much of that is unspent.
    share: isize,
    left: isize,
}

impl<const MEMO: bool> Attempt<'_, MEMO> {
    /// The end of the match. `None` if there is none, or if `left` has stayed below zero.
    #[inline(always)]
    fn run(&mut self) -> Result<Option<usize>> {
        let (program, subject) = (self.program, self.subject);
        let (mut step, mut at) = (0, self.start);
        loop {
            self.left -= 1;
            let mut next = step + 1;
            let reached = match program.steps[step] {
                Step::Literal(ref text) => {
                    let len = text.iter().zip(&subject[at..]).take_while(|(a, b)| a == b).count();
                    self.left -= len as isize / 4;
                    (len == text.len()).then_some(at + len)
                }
                Step::Run(ref run) => self.take(run, step, at)?,
                Step::Look(look) => program.holds(look, subject, at).then_some(at),
                Step::Save(slot) | Step::Note(slot) => self.set(slot, at).map(|()| Some(at))?,
                Step::Fork { .. } if self.is_spent(at) => return Ok(None),
                Step::Fork { .. } if !self.is_new(step, at)? => None,
                Step::Fork { first, second } => {
                    next = first;
                    self.choose(Retry::Other, second, at).map(|()| Some(at))?
                }
                Step::Jump(target) => {
                    next = target;
                    Some(at)
                }
                Step::EndPass { noted, exit } => {
                    next = if self.machine.slots[noted] == at { exit } else { next };
                    self.set(noted, UNSET).map(|()| Some(at))?
                }
                Step::Close { group, noted } => {
                    self.set(2 * group, self.machine.slots[noted])?;
                    self.set(2 * group + 1, at).map(|()| Some(at))?
                }
                Step::Reference { group, ignore_case } => self.refer(group, ignore_case, at),
                Step::Mark(slot) => {
                    self.set(slot, self.machine.choices.len()).map(|()| Some(at))?
                }
                Step::Cut(_) if self.is_spent(at) => return Ok(None),
                Step::Cut(slot) => {
                    self.machine.choices.truncate(self.machine.slots[slot]);
                    Some(at)
                }
                Step::Rewind(noted) => Some(self.machine.slots[noted]),
                Step::Back { min, max } => self.go_back(min, max, step, at)?,
                Step::Arrive(noted) => (at == self.machine.slots[noted]).then_some(at),
                Step::Fail => None,
                Step::Match => return Ok(Some(at)),
            };
            (step, at) = match reached {
                Some(at) => (next, at),
                None if self.left >= 0 && self.machine.choices.is_empty() => return Ok(None),
                None if self.is_spent(at) => return Ok(None),
                None => match self.retry()? {
                    Some(place) => place,
                    None => return Ok(None),
                },
            };
        }
    }

    /// Whether nothing is left, even after drawing what reading up to `at` has earned.
    #[inline(always)]
    fn is_spent(&mut self, at: usize) -> bool {
        self.furthest = self.furthest.max(at);
        if self.left >= 0 {
            return false;
        }
        let share = self.budget.share(self.program, self.furthest - self.start);
        (self.left, self.share) = (self.left + (share - self.share), share);
        self.left < 0
    }

    /// The step and position of the next path to try.
    #[inline(always)]
    fn retry(&mut self) -> Result<Option<(usize, usize)>> {
        let (program, subject) = (self.program, self.subject);
        while let Some(Choice { retry, step, at, undo_len }) = self.machine.choices.pop() {
            let Machine { undo, slots, .. } = self.machine;
            while undo.len() > undo_len
                && let Some((slot, value)) = undo.pop()
            {
                slots[slot] = value;
            }
            let (at, again) = match retry {
                Retry::Other => return Ok(Some((step, at))),
                Retry::GiveBack(floor) => {
                    let at = self.give_back(step, floor, at);
                    (at, (at > floor).then_some(retry))
                }
                Retry::TakeMore(_) | Retry::TakeMoreAtStart => {
                    let Step::Run(run) = program.steps[step] else { continue };
                    let Some(at) = program.sets[run.set].step(subject, at) else { continue };
                    if run.more == UNBOUNDED && !self.is_new(step, at)? {
                        continue;
                    }
                    if let Retry::TakeMore(more) = retry {
                        (at, (more > 1).then_some(Retry::TakeMore(more - 1)))
                    } else {
                        self.next_start = self.next_start.max(at);
                        (at, Some(retry))
                    }
                }
                Retry::StartLater(last) => {
                    let at =
                        if program.bytes { at + 1 } else { unit::ceil_boundary(subject, at + 1) };
                    (at, (at < last).then_some(retry))
                }
            };
            if let Some(retry) = again {
                self.choose(retry, step, at)?;
            }
            return Ok(Some((step + 1, at)));
        }
        Ok(None)
    }

    #[inline(always)]
    fn take(&mut self, run: &Run, step: usize, from: usize) -> Result<Option<usize>> {
        let (set, subject) = (&self.program.sets[run.set], self.subject);
        if run.more != UNBOUNDED && !self.is_new(step, from)? {
            return Ok(None);
        }
        let (floor, count) = set.take(subject, from, run.min);
        self.left -= count as isize;
        if count < run.min || run.more == UNBOUNDED && !self.is_new(step, floor)? {
            return Ok(None);
        } else if run.more == 0 {
            return Ok(Some(floor));
        } else if run.greed == Greed::Lazy {
            let leads = from == self.start && Some(step) == self.program.leading_run;
            let retry = if leads { Retry::TakeMoreAtStart } else { Retry::TakeMore(run.more) };
            return self.choose(retry, step, floor).map(|()| Some(floor));
        }
        let mut end = floor;
        if run.more != UNBOUNDED {
            end = set.take(subject, floor, run.more).0;
        } else if !MEMO {
            end = set.take_all(subject, floor);
        } else {
            while let Some(next) = set.step(subject, end)
                && self.is_new(step, next)?
            {
                end = next;
            }
        }
        self.left -= (end - floor) as isize;
        if from == self.start && Some(step) == self.program.leading_run {
            self.next_start = self.next_start.max(end);
        }
        // The memo may have cut a possessive run short, and then what follows it fails at once.
        if run.greed == Greed::Greedy && end > floor {
            self.choose(Retry::GiveBack(floor), step, end)?;
        }
        Ok(Some(end))
    }

    /// The next shorter end for the run at `step`, skipping those that a literal after it rules out.
    #[inline(always)]
    fn give_back(&mut self, step: usize, floor: usize, end: usize) -> usize {
        let mut sequel = self.program.steps[step + 1..].iter().take(3);
        let taken = &self.subject[floor..end];
        let len = match sequel.find(|step| !matches!(step, Step::Save(_))) {
            Some(Step::Literal(text)) => taken.iter().rposition(|&byte| byte == text[0]),
            _ => unit::step_back(taken, taken.len(), self.program.bytes),
        };
        floor + len.unwrap_or(0)
    }

    fn go_back(
        &mut self,
        min: usize,
        max: usize,
        step: usize,
        from: usize,
    ) -> Result<Option<usize>> {
        let (mut at, mut count, mut last) = (from, 0, from);
        while count < max
            && let Some(earlier) = unit::step_back(self.subject, at, self.program.bytes)
        {
            (at, count) = (earlier, count + 1);
            last = if count == min { at } else { last };
        }
        self.left -= count as isize;
        if count > min {
            self.choose(Retry::StartLater(last), step, at)?;
        }
        Ok((count >= min).then_some(at))
    }

    fn refer(&mut self, group: usize, ignore_case: bool, at: usize) -> Option<usize> {
        let slots = &self.machine.slots;
        let text = self.subject.get(slots[2 * group]..slots[2 * group + 1])?;
        let (len, is_whole) = self.program.repeats(text, &self.subject[at..], ignore_case);
        self.left -= len as isize;
        is_whole.then_some(at + len)
    }

    #[inline(always)]
    fn is_new(&mut self, step: usize, at: usize) -> Result<bool> {
        let Machine { memo, slots, .. } = self.machine;
        if MEMO { memo.is_new(step, at, &slots[self.program.group_slots..]) } else { Ok(true) }
    }

    #[inline(always)]
    fn choose(&mut self, retry: Retry, step: usize, at: usize) -> Result<()> {
        let Machine { choices, undo, .. } = self.machine;
        reserve(choices, 1)?;
        choices.push(Choice { retry, step, at, undo_len: undo.len() });
        Ok(())
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, value: usize) -> Result<()> {
        let Machine { choices, undo, slots, .. } = self.machine;
        if !choices.is_empty() {
            reserve(undo, 1)?;
            undo.push((slot, slots[slot]));
        }
        slots[slot] = value;
        Ok(())
    }
}

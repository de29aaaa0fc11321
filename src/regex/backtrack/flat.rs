//! The fast path for a program that never makes a choice, such as `(\w+)=(\d+)`. It needs no
//! stacks, and so nothing from the pool.

use super::budget::Budget;
use super::machine::Outcome;
use super::program::{Greed, Program, Run, Step};
use crate::regex::Query;
use crate::regex::tree::{Look, UNBOUNDED};

const MOST_ITEMS: usize = 31;

enum Item {
    Byte(u8),
    Literal(Box<[u8]>),
    Exactly {
        set: usize,
        count: usize,
    },
    UpTo {
        set: usize,
        count: usize,
    },
    /// All the members that come, which must be `least` bytes or more.
    All {
        set: usize,
        least: usize,
    },
    Look(Look),
    /// A boundary, where a word character is about to be required.
    NoWordBefore,
}

pub struct Flat {
    items: Vec<Item>,
    /// For each slot after the whole match's, how many items come before its offset.
    places: Vec<usize>,
    /// The item that is the program's leading run.
    leading_run: Option<usize>,
}

impl Flat {
    /// `is_word` says whether a set is `\w`'s.
    pub fn new(program: &Program, is_word: impl Fn(usize) -> bool) -> Option<Self> {
        let mut flat = Self { items: Vec::new(), places: Vec::new(), leading_run: None };
        let mut places = vec![None; program.group_slots - 2];
        let steps = &program.steps;
        let is_word_run = |step: Option<&Step>, unbounded: bool| matches!(step, Some(Step::Run(run)) if is_word(run.set) && run.min > 0 && (!unbounded || run.more == UNBOUNDED));
        let is_test = |step: &&Step| !matches!(step, Step::Save(_));
        for (index, step) in steps.iter().enumerate() {
            match *step {
                Step::Save(slot) => places[slot - 2] = Some(flat.items.len()),
                Step::Literal(ref text) if text.len() == 1 => flat.items.push(Item::Byte(text[0])),
                Step::Literal(ref text) => flat.items.push(Item::Literal(text.clone())),
                Step::Run(run @ Run { greed: Greed::Possessive, .. }) => {
                    flat.push_run(run);
                    if program.leading_run == Some(index) {
                        flat.leading_run = Some(flat.items.len() - 1);
                    }
                }
                // A whole word ends at a boundary.
                Step::Look(Look::Boundary)
                    if is_word_run(steps[..index].iter().rfind(is_test), true) => {}
                Step::Look(Look::Boundary)
                    if is_word_run(steps[index + 1..].iter().find(is_test), false) =>
                {
                    flat.items.push(Item::NoWordBefore);
                }
                Step::Look(look) => flat.items.push(Item::Look(look)),
                Step::Match => {}
                _ => return None,
            }
            if flat.items.len() > MOST_ITEMS || index > 4 * MOST_ITEMS {
                return None;
            }
        }
        flat.places = places.into_iter().collect::<Option<_>>()?;
        Some(flat)
    }

    fn push_run(&mut self, Run { set, min, more, .. }: Run) {
        let least = usize::from(more == UNBOUNDED && min > 0);
        if min > least {
            self.items.push(Item::Exactly { set, count: min - least });
        }
        match more {
            0 => {}
            UNBOUNDED => self.items.push(Item::All { set, least }),
            count => self.items.push(Item::UpTo { set, count }),
        }
    }

    /// As [`super::Machine::search`].
    #[inline]
    pub fn search(
        &self,
        program: &Program,
        query: Query,
        budget: Budget,
        slots: &mut [usize],
    ) -> Outcome {
        if slots.len() == 2 {
            return self.scan(program, query, budget, slots, |_, _| {});
        }
        let mut offsets = [0; MOST_ITEMS + 1];
        let outcome = self.scan(program, query, budget, slots, |index, at| {
            offsets[(index + 1) % (MOST_ITEMS + 1)] = at
        });
        offsets[0] = slots[0];
        for (slot, place) in slots[2..].iter_mut().zip(&self.places) {
            *slot = offsets[place % offsets.len()];
        }
        outcome
    }

    #[inline(always)]
    fn scan(
        &self,
        program: &Program,
        query: Query,
        mut budget: Budget,
        slots: &mut [usize],
        mut record_end: impl FnMut(usize, usize),
    ) -> Outcome {
        let Query { subject, mut from, anchored } = query;
        'starts: while let Some(start) =
            if anchored { Some(from) } else { program.starts.next(subject, from) }
        {
            let (mut at, mut next_start) = (start, start + 1);
            for (index, item) in self.items.iter().enumerate() {
                let passed;
                (at, passed) = item.read(program, subject, at);
                if Some(index) == self.leading_run {
                    next_start = next_start.max(at);
                }
                if !passed {
                    if anchored {
                        break 'starts;
                    } else if !budget.settle(2 + index + at - start, next_start - from) {
                        return Outcome::GaveUp(start);
                    }
                    from = next_start;
                    continue 'starts;
                }
                record_end(index, at);
            }
            (slots[0], slots[1]) = (start, at);
            return Outcome::Found;
        }
        Outcome::None
    }
}

impl Item {
    /// How far it read from `at`, and whether it matched.
    #[inline(always)]
    fn read(&self, program: &Program, subject: &[u8], at: usize) -> (usize, bool) {
        match *self {
            Self::Byte(byte) => (at + 1, subject.get(at) == Some(&byte)),
            Self::Literal(ref text) => {
                let len = text.iter().zip(&subject[at..]).take_while(|(a, b)| a == b).count();
                (at + len, len == text.len())
            }
            Self::Exactly { set, count } => {
                let (end, taken) = program.sets[set].take(subject, at, count);
                (end, taken == count)
            }
            Self::UpTo { set, count } => (program.sets[set].take(subject, at, count).0, true),
            Self::All { set, least } => {
                let end = program.sets[set].take_all(subject, at);
                (end, end - at >= least)
            }
            Self::Look(look) => (at, program.holds(look, subject, at)),
            Self::NoWordBefore => (at, program.is_word_before(&subject[..at]) != Some(true)),
        }
    }
}

//! The direct path: backtracking for searches that hardly need it, which are most.
//!
//! It keeps only its latest choices, on the stack, and writes straight into the caller's slots, so
//! it needs no working memory. It hands over when it misses a choice, or starts to waste time.

use super::plan::{Move, Note, Plan};
use super::prefilter::Prefilter;
use super::runs::{Plain, RunKernels, Vectors};
use super::starts::next_start;
use crate::error::Result;
use crate::poll::{self, STRIDE};
use crate::regex::class::Case;
use crate::regex::program::{Code, Program};
use crate::regex::query::{Query, Starts, UNSET};
use crate::regex::tree::UNBOUNDED;
use crate::simd::{Cpu, vectorize};

const KEPT_CHOICES: usize = 16;
/// What failed paths may cost in steps, beyond the bytes that they have read for the first time.
const ALLOWANCE: isize = 48;
const MOST_FUEL: isize = 4096;
const COST_OF_A_FAILURE: isize = 3;
/// In place of a step: the choice only restores the slot `extra`.
const UNDO: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub enum Verdict {
    /// It read up to this offset.
    Found(usize),
    None,
    /// No match starts before this.
    HandOver(usize),
}

/// Another way on from `step`. For a run, `extra` is how far it may still shrink, or grow; for a
/// switch, it has a bit for each target that is left.
#[derive(Clone, Copy, Default)]
struct Choice {
    step: u32,
    extra: u32,
    at: usize,
}

pub struct Direct<'a> {
    pub program: &'a Program,
    pub code: &'a Code,
    pub plan: &'a Plan,
    pub prefilter: Option<&'a Prefilter>,
    pub query: &'a Query<'a>,
}

impl Direct<'_> {
    #[inline(always)]
    pub fn search(&self, starts: Starts, slots: &mut [usize]) -> Result<Verdict> {
        let (this, Starts { first, last }) = (self, starts);
        if let [Move::Text { text, case: Case::Exact, head, mask }, Move::Match] =
            self.plan.moves[..]
            && let Some(rest @ &[a, b, c, d, e, f, g, h, ..]) = self.query.subject.get(first..)
            && (u64::from_le_bytes([a, b, c, d, e, f, g, h]) ^ head) & mask == 0
            && (text.len <= 8 || rest.starts_with(text.of(&self.program.text)))
            && slots.len() <= 2
        {
            slots
                .iter_mut()
                .zip([first, first + text.len as usize])
                .for_each(|(slot, at)| *slot = at);
            return Ok(Verdict::Found(first));
        }
        let wanted = &mut *slots;
        vectorize!(Cpu::best(), [avx2], simd(this, first, last, wanted) => {
            this.search_with(Vectors(simd), Starts { first, last }, wanted)
        })
        .unwrap_or_else(|| self.search_plainly(starts, slots))
    }

    #[inline(never)]
    fn search_plainly(&self, starts: Starts, slots: &mut [usize]) -> Result<Verdict> {
        self.search_with(Plain, starts, slots)
    }

    #[inline(always)]
    fn search_with<K: RunKernels>(
        &self,
        kernels: K,
        mut starts: Starts,
        slots: &mut [usize],
    ) -> Result<Verdict> {
        let Self { program, code, plan, query, .. } = *self;
        let (subject, classes, moves) = (query.subject, &program.classes, &plan.moves[..]);
        if plan.has_optional_groups && slots.len() > 2 {
            slots.fill(UNSET);
        }
        let mut choices = [Choice::default(); KEPT_CHOICES];
        let (mut fuel, mut furthest) = (ALLOWANCE, starts.first);
        let mut next_poll = starts.first + STRIDE / 4;
        'starts: loop {
            let Some(start) =
                next_start(kernels, (program, code), self.prefilter, subject, &mut starts, false)?
            else {
                return Ok(Verdict::None);
            };
            furthest = furthest.max(start);
            // The choices from `bottom` to `top` are kept, each in the place that its number gives.
            let (mut bottom, mut top) = (0, 0);
            let (mut step, mut at) = (0, start);
            macro_rules! choose {
                ($step:expr, $extra:expr, $at:expr) => {{
                    choices[top % KEPT_CHOICES] = Choice { step: $step, extra: $extra, at: $at };
                    top += 1;
                    bottom += usize::from(top - bottom > KEPT_CHOICES);
                }};
            }
            macro_rules! poll_if_far {
                () => {
                    if at > next_poll {
                        poll::ask()?;
                        next_poll = at + STRIDE / 4;
                    }
                };
            }
            macro_rules! note {
                ($note:expr) => {
                    let Note { slot, needs_undo } = $note;
                    if let Some(place) = slots.get_mut(usize::from(slot)) {
                        if needs_undo {
                            choose!(UNDO, slot.into(), *place);
                        }
                        *place = at;
                    }
                };
            }
            // Goes on after the greedy run at `step` from the last place before `at` that may do.
            macro_rules! give_back {
                ($run:expr, $floor:expr) => {{
                    let floor: usize = $floor;
                    let end = kernels.give_back((program, code), $run, subject, floor, at);
                    if let Some(end) = end {
                        fuel -= (at - end) as isize / 16;
                        at = end;
                        if end > floor {
                            choose!(step, (end - floor) as u32, end);
                        }
                    }
                    end.is_some()
                }};
            }
            macro_rules! take_lazily {
                ($run:expr, $left:expr) => {{
                    let mut left: u32 = $left;
                    if let Some(filler) = code.sets.get($run.filler as usize) {
                        let (end, count) = kernels.take(classes, filler, subject, at, left)?;
                        at = end;
                        left -= if left == UNBOUNDED { 0 } else { count as u32 };
                    }
                    if left > 0 {
                        choose!(step, left, at);
                    }
                }};
            }
            loop {
                // Follows one path until it fails.
                loop {
                    match moves[step as usize] {
                        Move::Byte(byte) => {
                            if subject.get(at) != Some(&byte) {
                                break;
                            }
                            at += 1;
                        }
                        Move::Text { text, case, head, mask } => {
                            let rest = &subject[at..];
                            if let Some(word) =
                                rest.first_chunk().map(|bytes| u64::from_le_bytes(*bytes))
                            {
                                if (word ^ head) & mask != 0 {
                                    if case != Case::Unicode
                                        || (word | head) & 0x8080_8080_8080_8080 == 0
                                    {
                                        break;
                                    }
                                } else if text.len <= 8 {
                                    (step, at) = (step + 1, at + text.len as usize);
                                    continue;
                                }
                            }
                            let text = text.of(&program.text);
                            if case == Case::Exact && rest.starts_with(text) {
                                at += text.len();
                            } else {
                                let outcome = program.repeats(text, rest, case);
                                let (Ok(len) | Err(len)) = outcome;
                                at += len;
                                if outcome.is_err() {
                                    break;
                                }
                            }
                        }
                        Move::One(set) => {
                            let Some(next) = code.set(set).after(classes, subject, at) else {
                                break;
                            };
                            at = next;
                        }
                        Move::Field(ref field) => {
                            note!(field.open);
                            let (end, count) =
                                kernels.take(classes, code.set(field.set), subject, at, field.max)?;
                            if field.leads && at == start && count < field.max as usize {
                                starts.first = end + 1;
                            }
                            at = end;
                            if count < field.min as usize {
                                break;
                            }
                            note!(field.close);
                            if let Some(byte) = field.byte {
                                if subject.get(at) != Some(&byte) {
                                    break;
                                }
                                at += 1;
                            }
                            step = field.next;
                            continue;
                        }
                        Move::Greedy(ref run) => {
                            let (set, from) = (code.set(run.set), at);
                            let count;
                            (at, count) = kernels.take(classes, set, subject, from, run.max)?;
                            if run.leads && from == start && count < run.max as usize {
                                starts.first = at + 1;
                            }
                            if count < run.min as usize {
                                break;
                            } else if count > run.min as usize {
                                let floor = set.floor(classes, subject, from..at, count, run.min);
                                let Ok(spare) = u32::try_from(at - floor) else {
                                    return Ok(Verdict::HandOver(start));
                                };
                                choose!(step, spare, at);
                            }
                        }
                        Move::Lazy(ref run) => {
                            if run.min > 0 {
                                let count;
                                (at, count) =
                                    kernels.take(classes, code.set(run.set), subject, at, run.min)?;
                                if count < run.min as usize {
                                    break;
                                }
                            }
                            take_lazily!(
                                run,
                                if run.max == UNBOUNDED { UNBOUNDED } else { run.max - run.min }
                            );
                        }
                        Move::Look(look) if look.holds(query, at) => {}
                        Move::Word { edge, set }
                            if program.is_at_edge(edge, code.set(set), subject, at) => {}
                        Move::Peek { set, behind, negated }
                            if program.is_beside(code.set(set), behind, subject, at) != negated => {
                        }
                        Move::Look(_) | Move::Word { .. } | Move::Peek { .. } => break,
                        Move::Note(note) => {
                            note!(note);
                        }
                        Move::Fork { first, second, guard } => {
                            poll_if_far!();
                            step = match code.viable(guard, subject.get(at)) & 3 {
                                0 => break,
                                1 => first,
                                2 => second,
                                _ => {
                                    choose!(step, 0, at);
                                    first
                                }
                            };
                            fuel -= 1;
                            continue;
                        }
                        Move::Switch { targets, guard } => {
                            let viable = u32::from(code.viable(guard, subject.get(at)))
                                & ((1 << targets.len) - 1);
                            if viable == 0 {
                                break;
                            } else if viable & (viable - 1) != 0 {
                                choose!(step, viable & (viable - 1), at);
                            }
                            step =
                                program.lists[(targets.start + viable.trailing_zeros()) as usize];
                            fuel -= 1;
                            continue;
                        }
                        Move::Jump(target) => {
                            step = target;
                            continue;
                        }
                        Move::Match => {
                            if let [found_start, found_end, ..] = slots {
                                let is_choice = |choice: &Choice| choice.step != UNDO;
                                if program.rules.longest
                                    && at < subject.len()
                                    && (top > KEPT_CHOICES
                                        || bottom > 0
                                        || choices[..top].iter().any(is_choice))
                                {
                                    return Ok(Verdict::HandOver(start));
                                }
                                (*found_start, *found_end) = (start, at);
                            }
                            return Ok(Verdict::Found(furthest.max(at)));
                        }
                    }
                    step += 1;
                }
                // Reading new bytes earns what the automaton would have spent on them.
                fuel += at.saturating_sub(furthest) as isize
                    - (at - start).min(furthest - start) as isize / 16;
                (fuel, furthest) = (fuel.min(MOST_FUEL), furthest.max(at));
                poll_if_far!();
                loop {
                    fuel -= COST_OF_A_FAILURE;
                    if fuel < 0 || top == bottom && bottom > 0 {
                        return Ok(Verdict::HandOver(start));
                    } else if top == 0 {
                        continue 'starts;
                    }
                    top -= 1;
                    let extra;
                    Choice { step, extra, at } = choices[top % KEPT_CHOICES];
                    step = match moves.get(step as usize) {
                        Some(&Move::Fork { second, .. }) => second,
                        Some(&Move::Switch { targets, .. }) => {
                            if extra & (extra - 1) != 0 {
                                choose!(step, extra & (extra - 1), at);
                            }
                            program.lists[(targets.start + extra.trailing_zeros()) as usize]
                        }
                        Some(Move::Greedy(run)) if give_back!(run, at - extra as usize) => step + 1,
                        Some(Move::Lazy(run)) => {
                            let Some(next) = code.set(run.set).after(classes, subject, at) else {
                                if run.leads && run.max == UNBOUNDED && top == 0 {
                                    starts.first = starts.first.max(at);
                                }
                                continue;
                            };
                            at = next;
                            take_lazily!(run, extra - u32::from(extra != UNBOUNDED));
                            step + 1
                        }
                        Some(_) => continue,
                        None => {
                            slots[extra as usize] = at;
                            fuel += COST_OF_A_FAILURE;
                            continue;
                        }
                    };
                    break;
                }
            }
        }
    }
}

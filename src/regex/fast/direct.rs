//! The direct path: backtracking for searches that hardly need it, which are most.
//!
//! It keeps only its latest choices, on the stack, and writes straight into the caller's slots, so
//! it needs no working memory. It hands over when it misses a choice, or starts to waste time.

use super::plan::{Move, Note, Plan};
use super::prefilter::Prefilter;
use super::rare::{self, Outcome};
use super::runs::{Plain, RunKernels, Vectors};
use super::starts::next_start;
use super::trail::{Choice, EMPTY_ROOM, Trail};
use crate::error::Result;
use crate::poll::{self, STRIDE};
use crate::regex::class::Case;
use crate::regex::program::{Code, Program};
use crate::regex::query::{Query, Starts, UNSET};
use crate::regex::store::Span;
use crate::regex::tree::UNBOUNDED;
use crate::simd::{Cpu, vectorize};

/// What failed paths may cost in steps, beyond what reading bytes for the first time has earned.
const ALLOWANCE: isize = 48;
const MOST_FUEL: isize = 4096;
const COST_OF_A_FAILURE: isize = 3;

#[derive(Clone, Copy)]
pub enum Verdict {
    /// It read up to this offset.
    Found(usize),
    None,
    /// No match starts before this.
    HandOver(usize),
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
            && slots.len() <= 2
            && let Some(rest) = self.query.subject.get(first..)
            && rest
                .first_chunk()
                .is_some_and(|&bytes| (u64::from_le_bytes(bytes) ^ head) & mask == 0)
            && self.goes_on_alike(text, rest)
        {
            if let [start, end] = slots {
                (*start, *end) = (first, first + text.len as usize);
            }
            return Ok(Verdict::Found(first));
        } else if self.plan.has_rare_moves {
            return self.search_with_own_slots(starts, slots);
        }
        let (wants_end, wanted) = (!slots.is_empty(), &mut *slots);
        let verdict = vectorize!(Cpu::best(), [avx2], simd(this, first, last, wanted) => {
            let wants_end = !wanted.is_empty();
            this.search_with::<_, false>(Vectors(simd), Starts { first, last }, wanted, wants_end)
        });
        let Some(verdict) = verdict else { return self.search_plainly(starts, slots, wants_end) };
        verdict
    }

    #[inline(never)]
    fn search_with_own_slots(&self, starts: Starts, wanted: &mut [usize]) -> Result<Verdict> {
        let (this, wants_end, mut slots) = (self, !wanted.is_empty(), [UNSET; rare::SLOTS]);
        slots[self.program.counts_slot()] = 0;
        slots[rare::frame_slot(self.program)] = 0;
        let all = &mut slots;
        let verdict = vectorize!(Cpu::best(), [avx2], simd(this, starts, all, wants_end) => {
            this.search_with::<_, true>(Vectors(simd), starts, all, wants_end)
        })
        .unwrap_or_else(|| self.search_plainly(starts, &mut slots, wants_end))?;
        if let Verdict::Found(_) = verdict {
            match wanted {
                [] => {}
                [start, end] => (*start, *end) = (slots[0], slots[1]),
                _ => wanted.copy_from_slice(&slots[..wanted.len()]),
            }
        }
        Ok(verdict)
    }

    #[inline(never)]
    fn search_plainly(
        &self,
        starts: Starts,
        slots: &mut [usize],
        wants_end: bool,
    ) -> Result<Verdict> {
        self.search_with::<_, true>(Plain, starts, slots, wants_end)
    }

    /// Whether `rest` starts with `text`, as its first eight bytes do.
    #[inline(always)]
    fn goes_on_alike(&self, text: Span, rest: &[u8]) -> bool {
        text.len <= 8
            || rest.get(..text.len as usize).is_some_and(|found| {
                let text = text.of(&self.program.text);
                found.last_chunk::<8>() == text.last_chunk() && (text.len() <= 16 || found == text)
            })
    }

    /// As [`Program::repeats`], for a [`Move::Text`].
    #[inline(always)]
    fn take_text(
        &self,
        (text, case): (Span, Case),
        (head, mask): (u64, u64),
        rest: &[u8],
    ) -> std::result::Result<usize, usize> {
        if let Some(word) = rest.first_chunk().map(|bytes| u64::from_le_bytes(*bytes)) {
            if (word ^ head) & mask != 0 {
                if case != Case::Unicode || (word | head) & 0x8080_8080_8080_8080 == 0 {
                    return Err(0);
                }
            } else if self.goes_on_alike(text, rest) {
                return Ok(text.len as usize);
            }
        }
        self.program.repeats(text.of(&self.program.text), rest, case)
    }

    /// Only if `RARE` can it take the rare moves.
    #[inline(always)]
    fn search_with<K: RunKernels, const RARE: bool>(
        &self,
        kernels: K,
        mut starts: Starts,
        slots: &mut [usize],
        wants_end: bool,
    ) -> Result<Verdict> {
        let Self { program, code, plan, query, .. } = *self;
        let (subject, classes, moves) = (query.subject, &program.classes, &plan.moves[..]);
        if plan.has_optional_groups && slots.len() > 2 {
            slots.fill(UNSET);
        }
        let mut room = EMPTY_ROOM;
        let worth = if RARE { program.worth_of_a_byte() as isize } else { 1 };
        let (mut fuel, mut furthest) = (ALLOWANCE * worth, starts.first);
        let mut next_poll = starts.first + STRIDE / 4;
        'starts: loop {
            let Some(start) =
                next_start(kernels, (program, code), self.prefilter, subject, &mut starts, false)?
            else {
                return Ok(Verdict::None);
            };
            let mut trail = Trail::new(slots, &mut room);
            let (mut step, mut at) = (0, start);
            // The automaton would have had to read what only a prefilter can skip.
            if self.prefilter.is_some() {
                furthest = furthest.max(start);
            }
            macro_rules! poll_if_far {
                () => {
                    if at > next_poll {
                        poll::ask()?;
                        next_poll = at + STRIDE / 4;
                    }
                };
            }
            // New bytes earn what the automaton would have spent on them, and old ones cost.
            macro_rules! pay_for_reading {
                ($from:expr, $to:expr) => {
                    let again = furthest.min($to).saturating_sub($from);
                    fuel += worth * $to.saturating_sub(furthest).min(STRIDE) as isize;
                    (fuel, furthest) =
                        (fuel.min(MOST_FUEL) - again as isize / 16, furthest.max($to));
                };
            }
            macro_rules! note {
                ($note:expr) => {{
                    let Note { slot, needs_undo } = $note;
                    trail.set(slot.into(), at, needs_undo)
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
                        trail.choose(step, left, at);
                    }
                }};
            }
            loop {
                // Follows one path until it fails.
                loop {
                    match moves[step as usize] {
                        Move::Byte(byte) if subject.get(at) == Some(&byte) => at += 1,
                        Move::Text { text, case, head, mask } => {
                            let outcome =
                                self.take_text((text, case), (head, mask), &subject[at..]);
                            let (Ok(len) | Err(len)) = outcome;
                            at += len;
                            if outcome.is_err() {
                                break;
                            }
                        }
                        Move::One(set) => match code.set(set).after(classes, subject, at) {
                            Some(next) => at = next,
                            None => break,
                        },
                        Move::Maybe(set) => {
                            at = code.set(set).after(classes, subject, at).unwrap_or(at)
                        }
                        Move::Loop { set, filler } => {
                            let Some(next) = code.set(set).after(classes, subject, at) else {
                                break;
                            };
                            at = kernels
                                .take(classes, code.set(filler), subject, next, UNBOUNDED)?
                                .0;
                        }
                        Move::Field(ref field) => {
                            note!(field.open);
                            let (end, count) = kernels.take(
                                classes,
                                code.set(field.set),
                                subject,
                                at,
                                field.max,
                            )?;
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
                                trail.choose(step, spare, at);
                            }
                        }
                        Move::Lazy(ref run) => {
                            if run.min > 0 {
                                let count;
                                (at, count) = kernels.take(
                                    classes,
                                    code.set(run.set),
                                    subject,
                                    at,
                                    run.min,
                                )?;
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
                        // Every start in the rest of the word would fail here too.
                        Move::Peek { set, behind: true, negated: true }
                            if step == 0 && at == start =>
                        {
                            starts.first =
                                1 + kernels.skip(code.set(set), subject, at, at + STRIDE);
                            break;
                        }
                        Move::Byte(_) | Move::Look(_) | Move::Word { .. } | Move::Peek { .. } => {
                            break;
                        }
                        Move::Note(note) => note!(note),
                        Move::Fork { first, second, guard } => {
                            poll_if_far!();
                            step = match code.viable(guard, subject.get(at)) & 3 {
                                0 => break,
                                1 => first,
                                2 => second,
                                _ => {
                                    trail.choose(step, second, at);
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
                                trail.choose(step, viable & (viable - 1), at);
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
                        Move::Rare if RARE => {
                            poll_if_far!();
                            let reached = at;
                            let outcome = rare::take(program, subject, &mut trail, step, &mut at);
                            pay_for_reading!(at, reached);
                            fuel -= 1;
                            match outcome {
                                Outcome::GoTo(next) if fuel >= 0 => step = next,
                                Outcome::Fail => break,
                                _ => return Ok(Verdict::HandOver(start)),
                            }
                            continue;
                        }
                        Move::Rare => return Ok(Verdict::HandOver(start)),
                        Move::Match => {
                            if program.rules.longest
                                && wants_end
                                && at < subject.len()
                                && trail.has_other_ways()
                            {
                                return Ok(Verdict::HandOver(start));
                            } else if let [found_start, found_end, ..] = trail.slots {
                                (*found_start, *found_end) = (start, at);
                            }
                            return Ok(Verdict::Found(furthest.max(at)));
                        }
                    }
                    step += 1;
                }
                pay_for_reading!(start, at);
                poll_if_far!();
                // Takes up the latest choice that leads anywhere.
                loop {
                    fuel -= COST_OF_A_FAILURE;
                    if fuel >= 0 && trail.len() == 0 {
                        continue 'starts;
                    }
                    let Some(choice) = trail.pop().filter(|_| fuel >= 0) else {
                        return Ok(Verdict::HandOver(start));
                    };
                    let extra;
                    Choice { step, extra, at } = choice;
                    step = match moves.get(step as usize) {
                        Some(&Move::Switch { targets, .. }) => {
                            if extra & (extra - 1) != 0 {
                                trail.choose(step, extra & (extra - 1), at);
                            }
                            program.lists[(targets.start + extra.trailing_zeros()) as usize]
                        }
                        Some(Move::Greedy(run)) => {
                            let floor = at - extra as usize;
                            let end = kernels.give_back((program, code), run, subject, floor, at);
                            fuel -= (at - end.unwrap_or(floor)) as isize / 16;
                            let Some(end) = end else { continue };
                            if end > floor {
                                trail.choose(step, (end - floor) as u32, end);
                            }
                            at = end;
                            step + 1
                        }
                        Some(Move::Lazy(run)) => {
                            let Some(next) = code.set(run.set).after(classes, subject, at) else {
                                if run.leads && run.max == UNBOUNDED && trail.len() == 0 {
                                    starts.first = starts.first.max(at);
                                }
                                continue;
                            };
                            at = next;
                            take_lazily!(run, extra - u32::from(extra != UNBOUNDED));
                            step + 1
                        }
                        Some(_) => extra,
                        None => {
                            trail.slots[extra as usize] = at;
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

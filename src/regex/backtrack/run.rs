//! Runs a program.

use super::machine::{Job, Machine, Next, Resume, Retry, Stop, reserve};
use super::remember::Visit;
use crate::error::Result;
use crate::regex::fast::{KernelUser, Plain, RunKernels, next_start, with_vectors};
use crate::regex::program::{Enclosure, NO_INDEX, Step};
use crate::regex::query::UNSET;

/// What a try costs, and a choice that is taken up, on top of their steps.
const COST_OF_A_TRY: isize = 3;
const COST_OF_A_RETRY: isize = 3;

/// A run that needs no memo, on a subject that is all there.
struct QuickRun<'a> {
    machine: &'a mut Machine,
    job: &'a Job<'a>,
}

impl KernelUser for QuickRun<'_> {
    type Output = Result<Stop>;

    #[inline(always)]
    fn run(self, kernels: impl RunKernels) -> Result<Stop> {
        self.machine.run_with::<_, false>(kernels, self.job)
    }
}

impl Machine {
    /// Goes on until it has an answer, or has used up its fuel.
    #[inline]
    pub(super) fn run(&mut self, job: &Job) -> Result<Stop> {
        if self.remembered.is_on || job.is_partial {
            return self.run_carefully(job);
        }
        with_vectors(QuickRun { machine: self, job }).unwrap_or_else(|| self.run_carefully(job))
    }

    #[inline(never)]
    fn run_carefully(&mut self, job: &Job) -> Result<Stop> {
        self.run_with::<_, true>(Plain, job)
    }

    /// Finds the next start that is worth a try, and prepares the try.
    #[inline(always)]
    fn next_try<K: RunKernels, const CAREFUL: bool>(
        &mut self,
        kernels: K,
        job: &Job,
    ) -> Result<Option<usize>> {
        let (program, subject) = (job.program, job.query.subject);
        let start = next_start(
            kernels,
            (program, job.code),
            job.prefilter,
            subject,
            &mut self.starts,
            job.is_partial,
        )?;
        let Some(start) = start else { return Ok(None) };
        self.start = start;
        self.passed_over += start.saturating_sub(self.furthest);
        self.furthest = self.furthest.max(start);
        self.choices.clear();
        if self.is_dirty {
            self.slots.fill(UNSET);
            self.slots[program.counts_slot()] = 0;
            self.undo.clear();
            self.longest.clear();
            self.is_dirty = false;
        }
        self.slots[0] = start;
        if CAREFUL {
            self.remembered.memo.floor = start.saturating_sub(program.reach_behind);
            self.remembered.has_skipped_groups = false;
        }
        Ok(Some(start))
    }

    /// Only if `CAREFUL` does it use the memo, or expect more of the subject.
    #[inline(always)]
    fn run_with<K: RunKernels, const CAREFUL: bool>(
        &mut self,
        kernels: K,
        job: &Job,
    ) -> Result<Stop> {
        let (program, code, subject) = (job.program, job.code, job.query.subject);
        let (steps, classes) = (&code.steps[..], &program.classes);
        let is_partial = CAREFUL && job.is_partial;
        let remembers = CAREFUL && self.remembered.is_on;
        let mut fuel = self.fuel;
        let (mut step, mut at);
        let mut resume = self.resume;

        macro_rules! stop {
            ($stop:expr, $resume:expr) => {{
                (self.fuel, self.resume) = (fuel, $resume);
                return Ok($stop);
            }};
        }
        macro_rules! await_more_if {
            ($condition:expr) => {
                if is_partial && $condition {
                    stop!(Stop::NeedMore, Resume::Step { step, at });
                }
            };
        }
        macro_rules! check_fuel {
            () => {
                if fuel < 0 {
                    self.furthest = self.furthest.max(at);
                    stop!(Stop::OutOfFuel, Resume::Step { step, at });
                }
            };
        }
        macro_rules! follow {
            ($next:expr, $machine:lifetime) => {
                match $next {
                    Next::Step { step, at } => (step, at),
                    Next::Resume(place) => {
                        resume = place;
                        continue $machine;
                    }
                    Next::NeedMore(place) => stop!(Stop::NeedMore, place),
                }
            };
        }

        'machine: loop {
            (step, at) = match resume {
                Resume::Step { step, at } => (step, at),
                Resume::NextStart => {
                    let Some(start) = self.next_try::<K, CAREFUL>(kernels, job)? else {
                        stop!(Stop::None, Resume::NextStart);
                    };
                    self.fuel_at_start = fuel;
                    fuel -= COST_OF_A_TRY;
                    (0, start)
                }
                Resume::Retry => {
                    if fuel < 0 {
                        stop!(Stop::OutOfFuel, Resume::Retry);
                    }
                    let Some(choice) = self.choices.pop() else {
                        if program.rules.longest && !self.longest.is_empty() {
                            std::mem::swap(&mut self.slots, &mut self.longest);
                            stop!(Stop::Found, Resume::NextStart);
                        }
                        resume = Resume::NextStart;
                        continue;
                    };
                    fuel -= COST_OF_A_RETRY;
                    follow!(self.retry::<K, CAREFUL>(kernels, job, choice, &mut fuel)?, 'machine)
                }
            };

            // Follows one path until it fails.
            loop {
                macro_rules! visit {
                    ($at:expr) => {
                        if remembers {
                            match self.visit(program, step, $at, false)? {
                                Visit::New => {}
                                known => {
                                    resume = known.resume(at);
                                    continue 'machine;
                                }
                            }
                        }
                    };
                }
                macro_rules! go_to {
                    ($target:expr) => {{
                        step = $target;
                        continue;
                    }};
                }
                fuel -= 1;
                match steps[step as usize] {
                    Step::Byte(byte) => {
                        await_more_if!(at == subject.len());
                        if subject.get(at) != Some(&byte) {
                            break;
                        }
                        at += 1;
                    }
                    Step::Text { text, case } => {
                        match program.repeats(text.of(&program.text), &subject[at..], case) {
                            Ok(len) => at += len,
                            Err(len) => {
                                await_more_if!(at + len == subject.len());
                                fuel -= len as isize / 2;
                                break;
                            }
                        }
                    }
                    Step::One(set) => {
                        await_more_if!(at == subject.len());
                        let Some(next) = code.set(set).after(classes, subject, at) else { break };
                        at = next;
                    }
                    Step::Run(ref run) => {
                        let next =
                            self.begin_run::<K, CAREFUL>(kernels, job, run, (step, at), &mut fuel)?;
                        (step, at) = follow!(next, 'machine);
                        continue;
                    }
                    Step::Before(set) => {
                        let Some(next) = code.set(set).before(classes, subject, at) else { break };
                        at = next;
                    }
                    Step::Look(look) => {
                        await_more_if!(look.awaits_more(subject, at));
                        if !look.holds(job.query, at) {
                            break;
                        }
                    }
                    Step::Word { edge, set } => {
                        await_more_if!(at == subject.len());
                        if !program.is_at_edge(edge, code.set(set), subject, at) {
                            break;
                        }
                    }
                    Step::Peek { set, behind, negated } => {
                        await_more_if!(!behind && at == subject.len());
                        if program.is_beside(code.set(set), behind, subject, at) == negated {
                            break;
                        }
                    }
                    Step::Put(slot) => self.slots[slot as usize] = at,
                    Step::Save(slot) | Step::BeginPass(slot) => self.set(slot as usize, at)?,
                    Step::Close { group, noted } => {
                        self.set(2 * group as usize, self.slots[noted as usize])?;
                        self.set(2 * group as usize + 1, at)?;
                    }
                    Step::Unset(group) => self.set(2 * group as usize + 1, UNSET)?,
                    Step::Fork { first, second, guard, is_last_resort } => {
                        check_fuel!();
                        match code.viable(guard, subject.get(at)) & 3 {
                            0 => break,
                            1 if !remembers => go_to!(first),
                            2 if !remembers => go_to!(second),
                            _ => {}
                        }
                        visit!(at);
                        if is_last_resort {
                            self.choices.clear();
                            self.undo.clear();
                        }
                        self.choose(Retry::Other, second, at, 0)?;
                        go_to!(first);
                    }
                    Step::Switch { targets, guard } => {
                        let all = (1 << targets.len) - 1;
                        let viable = usize::from(code.viable(guard, subject.get(at))) & all;
                        if viable == 0 {
                            break;
                        }
                        visit!(at);
                        if viable & (viable - 1) != 0 {
                            self.choose(Retry::NextTarget, step, at, viable & (viable - 1))?;
                        }
                        go_to!(program.lists[(targets.start + viable.trailing_zeros()) as usize]);
                    }
                    Step::Jump(target) => go_to!(target),
                    Step::EndPass { slot, exit } => {
                        if self.slots[slot as usize] == at {
                            go_to!(exit);
                        }
                    }
                    Step::BeginCount(count) => {
                        let slot = program.counts_slot();
                        self.set(slot, self.slots[slot] * count.base() as usize)?;
                    }
                    Step::TestCount { count, greedy, exit } => {
                        check_fuel!();
                        let passes = self.slots[program.counts_slot()] as u32 % count.base();
                        if passes == count.max {
                            go_to!(exit);
                        } else if passes >= count.min {
                            visit!(at);
                            let (first, second) =
                                if greedy { (step + 1, exit) } else { (exit, step + 1) };
                            self.choose(Retry::Other, second, at, 0)?;
                            go_to!(first);
                        }
                    }
                    Step::AddCount(test) => {
                        let slot = program.counts_slot();
                        self.set(slot, self.slots[slot] + 1)?;
                        go_to!(test);
                    }
                    Step::EndCount(count) => {
                        let slot = program.counts_slot();
                        self.set(slot, (self.slots[slot] as u32 / count.base()) as usize)?;
                    }
                    Step::Enter { kind, mark, otherwise, .. } => {
                        check_fuel!();
                        if remembers
                            && matches!(kind, Enclosure::Around { sets_all_groups: true, .. })
                        {
                            self.set(mark as usize + 3, at)?;
                        }
                        let noted = [self.choices.len(), at, self.slots[program.counts_slot()]];
                        // Only a call can change these slots and then backtrack to their reader.
                        if program.has_calls {
                            self.set(mark as usize, noted[0])?;
                            self.set(mark as usize + 1, at)?;
                        } else {
                            self.slots[mark as usize..][..3].copy_from_slice(&noted);
                        }
                        if otherwise != NO_INDEX {
                            self.choose(Retry::Otherwise, otherwise, at, 0)?;
                        }
                    }
                    Step::Leave { kind, mark } => {
                        if remembers {
                            self.leave_remembering(program, kind, mark)?;
                        } else {
                            self.choices.truncate(self.slots[mark as usize]);
                        }
                        if let Enclosure::Around { negated, .. } = kind {
                            self.furthest = self.furthest.max(at);
                            at = self.slots[mark as usize + 1];
                            if negated {
                                break;
                            }
                        }
                    }
                    Step::Back { min, max } => {
                        let (reached, count) = self.step_back(job, step, at, min, max)?;
                        fuel -= count as isize;
                        let Some(reached) = reached else { break };
                        at = reached;
                    }
                    Step::Arrive(slot) => {
                        if at != self.slots[slot as usize] {
                            break;
                        }
                    }
                    Step::Reference { groups, case } => {
                        let outcome = self.refer(job, groups, case, at);
                        let (Ok(len) | Err(len)) = outcome;
                        await_more_if!(outcome.is_err() && at + len == subject.len());
                        (at, fuel) = (at + len, fuel - len as isize);
                        if outcome.is_err() {
                            break;
                        }
                    }
                    Step::IfCaptured { groups, otherwise } => {
                        if !self.has_captured(program, groups) {
                            go_to!(otherwise);
                        }
                    }
                    Step::IfCalled { groups, otherwise } => {
                        if !self.is_called(program, groups) {
                            go_to!(otherwise);
                        }
                    }
                    Step::Call { group, target } => {
                        check_fuel!();
                        fuel -= 2 + self.slots.len() as isize / 4;
                        self.call(program, group, step, at)?;
                        go_to!(target);
                    }
                    Step::Return(group) => step = self.return_from(program, group)?.unwrap_or(step),
                    Step::Skip => self.choose(Retry::Skip, step, at, 0)?,
                    Step::Fail => break,
                    Step::Match => {
                        self.slots[1] = at;
                        if at < job.long_enough
                            && !(self.choices.is_empty() && self.longest.is_empty())
                        {
                            self.keep_if_longest()?;
                            break;
                        }
                        self.furthest = self.furthest.max(at);
                        stop!(Stop::Found, Resume::NextStart);
                    }
                }
                step += 1;
            }
            self.furthest = self.furthest.max(at);
            resume = Resume::Retry;
        }
    }

    #[inline(never)]
    fn keep_if_longest(&mut self) -> Result<()> {
        if self.longest.get(1).is_none_or(|&end| end < self.slots[1]) {
            self.longest.clear();
            reserve(&mut self.longest, self.slots.len())?;
            self.longest.extend_from_slice(&self.slots);
            self.is_dirty = true;
        }
        Ok(())
    }
}

//! Runs of a set, and the other choices: how each is made, and taken up again.

use super::machine::{Choice, Job, Machine, Next, Resume, Retry};
use super::remember::{Extent, Visit};
use crate::error::Result;
use crate::poll::Meter;
use crate::regex::fast::RunKernels;
use crate::regex::program::{Run, Set, Step};
use crate::regex::tree::{Greed, UNBOUNDED};
use crate::regex::unit;

const FAIL: Next = Next::Resume(Resume::Retry);

/// The end of up to `max` members from `from` on, and their count.
#[inline(always)]
fn take<K: RunKernels>(
    kernels: K,
    job: &Job,
    set: &Set,
    (from, max): (usize, u32),
    fuel: &mut isize,
) -> Result<(usize, usize)> {
    let (end, count) = kernels.take(&job.program.classes, set, job.query.subject, from, max)?;
    // Wide characters are mostly taken one by one.
    *fuel -= 1 + (count / 16 + (end - from - count) / 2) as isize;
    Ok((end, count))
}

impl Machine {
    #[inline(always)]
    pub(super) fn begin_run<K: RunKernels, const CAREFUL: bool>(
        &mut self,
        kernels: K,
        job: &Job,
        run: &Run,
        (step, at): (u32, usize),
        fuel: &mut isize,
    ) -> Result<Next> {
        let (program, subject, set) = (job.program, job.query.subject, job.code.set(run.set));
        let (is_open, leads) = (run.max == UNBOUNDED, run.leads && at == self.start);
        let takes_least_first = run.greed == Greed::Lazy || CAREFUL && is_open;
        let max = if takes_least_first { run.min } else { run.max };
        let (end, count) =
            if max == 0 { (at, 0) } else { take(kernels, job, set, (at, max), fuel)? };
        let has_stopped = count < max as usize;
        if CAREFUL && job.is_partial && has_stopped && end == subject.len() {
            return Ok(Next::NeedMore(Resume::Step { step, at }));
        } else if leads && has_stopped {
            self.starts.first = end + 1;
        }
        if count < run.min as usize {
            self.furthest = self.furthest.max(end);
            return Ok(FAIL);
        } else if CAREFUL && self.remembered.is_on {
            match self.visit(program, step, if is_open { end } else { at }, false)? {
                Visit::New => {}
                known => return Ok(Next::Resume(known.resume(at))),
            }
        }
        if run.greed == Greed::Lazy {
            let left = if is_open { UNBOUNDED } else { run.max - run.min };
            return self.take_lazily::<K, CAREFUL>(kernels, job, run, (step, end), left, fuel);
        } else if takes_least_first {
            let next = self.finish_run(job, run, (step, end), end)?;
            if let Next::Step { at: last, .. } = next {
                *fuel -= (last - end) as isize;
                self.starts.first = if leads { last + 1 } else { self.starts.first };
            }
            return Ok(next);
        } else if run.greed == Greed::Greedy && count > run.min as usize {
            let floor = set.floor(&program.classes, subject, at..end, count, run.min);
            self.choose(Retry::GiveBack, step, end, floor)?;
        }
        Ok(Next::Step { step: step + 1, at: end })
    }

    /// Goes on with an unbounded greedy run that had taken its least at `floor`.
    fn finish_run(
        &mut self,
        job: &Job,
        run: &Run,
        (step, at): (u32, usize),
        floor: usize,
    ) -> Result<Next> {
        Ok(match self.extend(job, run, step, floor, at)? {
            Extent::To(end) => {
                if run.greed == Greed::Greedy && end > floor {
                    self.choose(Retry::GiveBack, step, end, floor)?;
                }
                Next::Step { step: step + 1, at: end }
            }
            Extent::Known(known) => Next::Resume(known.resume(at)),
            Extent::Unfinished => Next::NeedMore(Resume::Retry),
        })
    }

    /// Lets a lazy run take what it must, if it may take `left` more.
    #[inline(always)]
    fn take_lazily<K: RunKernels, const CAREFUL: bool>(
        &mut self,
        kernels: K,
        job: &Job,
        run: &Run,
        (step, mut at): (u32, usize),
        mut left: u32,
        fuel: &mut isize,
    ) -> Result<Next> {
        if let Some(filler) = job.code.sets.get(run.filler as usize)
            && !(CAREFUL && self.remembered.is_on)
        {
            let count;
            (at, count) = take(kernels, job, filler, (at, left), fuel)?;
            left -= if left == UNBOUNDED { 0 } else { count as u32 };
        }
        if left > 0 {
            self.choose(Retry::TakeMore, step, at, left as usize)?;
        }
        Ok(Next::Step { step: step + 1, at })
    }

    /// Goes to a look-behind's first start, if it has one. Also gives how many characters it passed.
    #[inline]
    pub(super) fn step_back(
        &mut self,
        job: &Job,
        step: u32,
        from: usize,
        min: u32,
        max: u32,
    ) -> Result<(Option<usize>, u32)> {
        let (mut at, mut count, mut nearest, mut meter) = (from, 0, from, Meter::default());
        while count < max
            && let Some(earlier) = unit::step_back(job.query.subject, at, job.program.bytes)
        {
            meter.spend(2)?;
            (at, count) = (earlier, count + 1);
            nearest = if count == min { at } else { nearest };
        }
        if count > min {
            let (first, last) =
                if job.program.rules.shortest_behind_first { (nearest, at) } else { (at, nearest) };
            self.choose(Retry::MoveStart, step, first, last)?;
            at = first;
        }
        Ok(((count >= min).then_some(at), count))
    }

    #[inline(always)]
    pub(super) fn retry<K: RunKernels, const CAREFUL: bool>(
        &mut self,
        kernels: K,
        job: &Job,
        choice: Choice,
        fuel: &mut isize,
    ) -> Result<Next> {
        let (program, code, subject) = (job.program, job.code, job.query.subject);
        let Choice { retry, step, at, extra, undo_len } = choice;
        let remembers = CAREFUL && self.remembered.is_on;
        self.undo_to(undo_len);
        Ok(match (retry, &code.steps[step as usize]) {
            (Retry::Other | Retry::Otherwise, _) => Next::Step { step, at },
            (Retry::NextTarget, &Step::Switch { targets, .. }) => {
                if extra & (extra - 1) != 0 {
                    self.choose(retry, step, at, extra & (extra - 1))?;
                }
                Next::Step { step: program.list(targets)[extra.trailing_zeros() as usize], at }
            }
            (Retry::GiveBack, Step::Run(run)) => {
                let end = kernels.give_back((program, code), run, subject, extra, at);
                *fuel -= (at - end.unwrap_or(extra)) as isize / 16;
                let Some(end) = end else { return Ok(FAIL) };
                if remembers && run.max == UNBOUNDED {
                    self.path_ends_at(step, end);
                }
                if end > extra {
                    self.choose(retry, step, end, extra)?;
                }
                Next::Step { step: step + 1, at: end }
            }
            (Retry::TakeMore, Step::Run(run)) => {
                let is_open = run.max == UNBOUNDED;
                let Some(at) = code.set(run.set).after(&program.classes, subject, at) else {
                    if CAREFUL && job.is_partial && at == subject.len() {
                        self.choose(retry, step, at, extra)?;
                        return Ok(Next::NeedMore(Resume::Retry));
                    } else if run.leads && is_open && self.choices.is_empty() {
                        self.starts.first = self.starts.first.max(at);
                    }
                    return Ok(FAIL);
                };
                if remembers && is_open {
                    match self.visit(program, step, at, true)? {
                        Visit::New => {}
                        known => return Ok(Next::Resume(known.resume(at))),
                    }
                }
                let left = extra as u32 - u32::from(!is_open);
                self.take_lazily::<K, CAREFUL>(kernels, job, run, (step, at), left, fuel)?
            }
            (Retry::Extend, Step::Run(run)) => self.finish_run(job, run, (step, at), extra)?,
            (Retry::MoveStart, _) => {
                let at = match at < extra {
                    true => program.boundary(subject, at + 1),
                    false => unit::step_back(subject, at, program.bytes).unwrap_or(extra),
                };
                if at != extra {
                    self.choose(retry, step, at, extra)?;
                }
                Next::Step { step: step + 1, at }
            }
            (Retry::Skip, _) => {
                self.skip(program, at);
                FAIL
            }
            _ => FAIL,
        })
    }
}

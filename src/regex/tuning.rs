//! When a regex is tuned, and what it gains.

use super::fast::{Plan, Prefilter, Reach, tune};
use super::program::{Code, Program};
use super::store::{Boxed, boxed};
use crate::error::{Result, Status};
use crate::simd::Cpu;
use once_cell::race::OnceBox;
use std::sync::atomic::{AtomicUsize, Ordering};

pub struct Tuned {
    pub code: Code,
    prefilter: Option<Boxed<Prefilter>>,
    pub plan: Option<Plan>,
    /// If every match ends with the subject.
    pub reach: Option<Reach>,
}

impl Tuned {
    /// `sample` is like the subjects to come.
    fn new(program: &Program, sample: &[u8]) -> Result<Self> {
        program.classes.keep_answers()?;
        let prefilter = Prefilter::new(program, sample, Cpu::best())?.map(boxed).transpose()?;
        let code = tune(program)?;
        let reach = Reach::from_the_end(program, Cpu::best());
        Ok(Self { plan: Plan::new(program, &code)?, code, prefilter, reach })
    }

    #[inline(always)]
    pub fn prefilter(&self) -> Option<&Prefilter> {
        self.prefilter.as_ref().map(|boxed| &boxed[0])
    }
}

#[derive(Default)]
pub struct Tuning {
    /// The work done without it. Threads may lose each other's counts, which only delays it.
    work: AtomicUsize,
    tuned: OnceBox<[Tuned; 1]>,
}

impl Tuning {
    /// About what tuning takes, in the backtracker's steps.
    pub fn cost(program: &Program) -> usize {
        3000 + 300 * program.code.steps.len().min(200)
    }

    #[inline(always)]
    pub fn tuned(&self) -> Option<&Tuned> {
        self.tuned.get().map(|[tuned]| tuned)
    }

    /// The best code that there is, and its prefilter.
    pub fn best<'a>(&'a self, program: &'a Program) -> (&'a Code, Option<&'a Prefilter>) {
        self.tuned().map_or((&program.code, None), |tuned| (&tuned.code, tuned.prefilter()))
    }

    /// Counts work done without tuning, and tunes once that has cost as much. Says whether it has.
    pub fn count(&self, program: &Program, work: usize, sample: &[u8]) -> Result<bool> {
        if self.tuned().is_some() {
            return Ok(true);
        }
        let work = self.work.load(Ordering::Relaxed).saturating_add(work);
        let is_time = work > Self::cost(program);
        self.work.store(if is_time { 0 } else { work }, Ordering::Relaxed);
        if is_time { self.tune(program, sample).map(|()| true) } else { Ok(false) }
    }

    /// Without the memory for it, searches go on as they are.
    #[cold]
    fn tune(&self, program: &Program, sample: &[u8]) -> Result<()> {
        // Not a `Result`: the compiler would test its error before its tag, which alarms valgrind.
        let mut failure = None;
        _ = self.tuned.get_or_try_init(|| {
            Tuned::new(program, sample).and_then(boxed).map_err(|cause| failure = Some(cause))
        });
        failure.filter(|cause| cause.status() == Status::Stopped).map_or(Ok(()), Err)
    }

    pub fn memory(&self) -> usize {
        self.tuned().map_or(0, |tuned| {
            let prefilter = tuned.prefilter().map_or(0, size_of_val);
            size_of::<Tuned>()
                + tuned.code.memory()
                + prefilter
                + tuned.plan.as_ref().map_or(0, Plan::memory)
        })
    }
}

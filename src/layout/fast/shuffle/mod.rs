//! Rearranges the bytes of each item of an array, in the same way.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod kernel;
mod plan;

use crate::error::Result;
use crate::layout::moves::Move;
use crate::memory::holds;
use crate::simd::{Cpu, vectorize, x86_only};
use plan::Plan;

/// What becomes of the target bytes that no move fills.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gaps {
    Keep,
    Zero,
}

pub struct Shuffle {
    moves: Vec<Move>,
    source_size: usize,
    target_size: usize,
    /// `None` if the moves fill the target.
    gaps: Option<Gaps>,
    plan: Option<Plan>,
}
holds!(Shuffle: moves, plan);

impl Shuffle {
    /// The sizes are not 0, and the moves lie within them and do not overlap.
    pub fn new(
        moves: Vec<Move>,
        source_size: usize,
        target_size: usize,
        gaps: Gaps,
        cpu: Cpu,
    ) -> Result<Self> {
        let filled: usize = moves.iter().map(|step| step.count * step.to.size).sum();
        let gaps = (filled < target_size).then_some(gaps);
        let plan = Plan::new(&moves, source_size, target_size, gaps == Some(Gaps::Keep), cpu)?;
        Ok(Self { moves, source_size, target_size, gaps, plan })
    }

    /// `source` and `target` hold the same number of items.
    pub fn run(&self, source: &[u8], target: &mut [u8]) {
        let Some(plan) = self.plan.as_ref().filter(|plan| source.len() >= plan.source_len) else {
            return self.run_plainly(source, target);
        };
        whole_groups(plan, source, target);
        if !source.len().is_multiple_of(plan.source_len) {
            // Converting some items twice is quicker than converting the rest one by one.
            let last = target.len() - plan.target_len;
            whole_groups(plan, &source[source.len() - plan.source_len..], &mut target[last..]);
        }
    }

    fn run_plainly(&self, source: &[u8], target: &mut [u8]) {
        if self.gaps == Some(Gaps::Zero) {
            target.fill(0);
        }
        for (source, target) in
            source.chunks_exact(self.source_size).zip(target.chunks_exact_mut(self.target_size))
        {
            self.moves.iter().for_each(|step| step.run(source, target));
        }
    }
}

#[inline(never)]
fn whole_groups(plan: &Plan, source: &[u8], target: &mut [u8]) {
    x86_only! {
        if let Some(token) = plan.cpu.avx512().filter(|_| !plan.widens) {
            return avx512::run(token, plan, source, target);
        }
    }
    vectorize!(plan.cpu, [avx2, sse4], simd => kernel::run(simd, plan, source, target));
}

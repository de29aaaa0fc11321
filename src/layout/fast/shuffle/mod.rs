//! Rearranges the bytes of each item of an array, in the same way.

#[cfg(target_arch = "x86_64")]
mod kernels;
#[cfg(target_arch = "x86_64")]
mod plan;

use crate::error::Result;
use crate::simd::Cpu;
use crate::sink;

/// Copies `len` bytes within an item, reversing each run of `swap`: 1, 2, 4 or 8.
#[derive(Clone, Copy)]
pub struct Move {
    pub from: usize,
    pub to: usize,
    pub len: usize,
    pub swap: usize,
}

/// What becomes of the target bytes that no move fills.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gaps {
    Keep,
    Zero,
}

pub struct Shuffle {
    moves: Vec<Move>,
    pub source_size: usize,
    pub target_size: usize,
    /// `None` if the moves fill the target.
    gaps: Option<Gaps>,
    #[cfg(target_arch = "x86_64")]
    plan: Option<plan::Plan>,
}

impl Shuffle {
    /// The sizes are not 0, and the moves lie within them and do not overlap.
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_mut, unused_variables))]
    pub fn new(
        moves: Vec<Move>,
        source_size: usize,
        target_size: usize,
        gaps: Gaps,
        cpu: Cpu,
    ) -> Result<Self> {
        let gaps = (moves.iter().map(|step| step.len).sum::<usize>() < target_size).then_some(gaps);
        let mut shuffle = Self {
            moves,
            source_size,
            target_size,
            gaps,
            #[cfg(target_arch = "x86_64")]
            plan: None,
        };
        #[cfg(target_arch = "x86_64")]
        {
            shuffle.plan = plan::Plan::new(&shuffle, cpu)?;
        }
        Ok(shuffle)
    }

    /// `source` and `target` hold the same number of items.
    pub fn run(&self, source: &[u8], target: &mut [u8]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(plan) = self.plan.as_ref().filter(|plan| source.len() >= plan.source_len) {
            return kernels::run(plan, source, target);
        }
        if self.gaps == Some(Gaps::Zero) {
            target.fill(0);
        }
        for (source, target) in
            source.chunks_exact(self.source_size).zip(target.chunks_exact_mut(self.target_size))
        {
            for step in &self.moves {
                let (source, target) =
                    (&source[step.from..][..step.len], &mut target[step.to..][..step.len]);
                match step.swap {
                    1 => sink::copy(target, source),
                    2 => swap(source, target, |bytes| u16::from_le_bytes(bytes).to_be_bytes()),
                    4 => swap(source, target, |bytes| u32::from_le_bytes(bytes).to_be_bytes()),
                    _ => swap(source, target, |bytes| u64::from_le_bytes(bytes).to_be_bytes()),
                }
            }
        }
    }
}

#[inline(always)]
fn swap<const N: usize>(source: &[u8], target: &mut [u8], reverse: impl Fn([u8; N]) -> [u8; N]) {
    for (target, &source) in target.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0) {
        *target = reverse(source);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// Each is (log2 of the swap, runs, gap in the source, gap in the target, rank in the target).
    fn shapes() -> impl Strategy<Value = Vec<(u32, usize, usize, usize, u8)>> {
        let gap = || prop_oneof![4 => Just(0usize), 1 => 0..9usize];
        let rank = prop_oneof![4 => Just(128u8), 1 => any::<u8>()];
        prop::collection::vec((0..4u32, 1..3usize, gap(), gap(), rank), 1..12)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 100, ..ProptestConfig::default() })]

        #[test]
        fn every_kernel_equals_a_byte_by_byte_copy(shapes in shapes(), keep: bool) {
            let (mut moves, mut source_size, mut target_size) = (Vec::new(), 0, 0);
            for &(swap, runs, gap, ..) in &shapes {
                moves.push(Move { from: source_size + gap, to: 0, len: runs << swap, swap: 1 << swap });
                source_size += gap + (runs << swap);
            }
            let mut ranked: Vec<_> = moves.iter_mut().zip(&shapes).collect();
            ranked.sort_by_key(|(_, shape)| shape.4);
            for (step, shape) in ranked {
                step.to = target_size;
                target_size += step.len + shape.3;
            }
            let noise = |len: usize| (0..len).map(|at| (at.wrapping_mul(0x9e37_79b9) >> 13) as u8).collect::<Vec<_>>();
            let (source, before) = (noise(64 + 140 * source_size), noise(64 + 140 * target_size));
            for cpu in Cpu::all() {
                let gaps = if keep { Gaps::Keep } else { Gaps::Zero };
                let shuffle = Shuffle::new(moves.clone(), source_size, target_size, gaps, cpu).unwrap();
                for count in 0..140 {
                    let (source, start) = (&source[count * 7 % 64..][..count * source_size], count % 64);
                    let (mut actual, mut expected) = (before.clone(), before.clone());
                    shuffle.run(source, &mut actual[start..][..count * target_size]);
                    if !keep {
                        expected[start..][..count * target_size].fill(0);
                    }
                    for (item, step) in (0..count).flat_map(|item| moves.iter().map(move |step| (item, step))) {
                        for byte in 0..step.len {
                            expected[start + item * target_size + step.to + byte] = source[item * source_size + step.from + (byte ^ (step.swap - 1))];
                        }
                    }
                    prop_assert!(actual == expected, "{cpu:?}, {count} items");
                }
            }
        }
    }
}

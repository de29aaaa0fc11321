//! Runs a plan with byte shuffles.

use super::plan::{BLOCK, Masks, Plan, Tap};
use crate::simd::*;

/// The target bytes that are written in one go: few enough to stay in the nearest cache.
const STRETCH: usize = 4096;

/// Converts whole groups.
#[inline(always)]
pub fn run<S: Simd>(simd: S, plan: &Plan, source: &[u8], target: &mut [u8]) {
    // Constants, so that the loop over the taps unrolls and holds them in registers.
    macro_rules! with_taps {
        ($($taps:literal)+) => {
            match (plan.taps_per_vector, plan.keeps || plan.widens) {
                $(($taps, false) => stretches::<S, $taps, false>(simd, plan, source, target),
                  ($taps, true) => stretches::<S, $taps, true>(simd, plan, source, target),)+
                _ => unreachable!("a plan has a power of two of taps"),
            }
        };
    }
    with_taps!(1 2 4 8)
}

#[inline(always)]
fn stretches<S: Simd, const TAPS: usize, const IS_MASKED: bool>(
    simd: S,
    plan: &Plan,
    source: &[u8],
    target: &mut [u8],
) {
    let groups = STRETCH.div_ceil(plan.target_len);
    for (source, target) in
        source.chunks(groups * plan.source_len).zip(target.chunks_mut(groups * plan.target_len))
    {
        let groups = target.len() / plan.target_len;
        for (vector, (taps, masks)) in
            plan.taps.as_chunks::<TAPS>().0.iter().zip(&plan.masks).enumerate()
        {
            let place = vector * width::<S>();
            column::<S, TAPS, IS_MASKED>(simd, plan, taps, masks, place, groups, source, target);
        }
    }
}

/// Writes the vector at `place` in each group. Its tables and its bounds are the same for all.
#[inline(always)]
#[expect(clippy::too_many_arguments)]
fn column<S: Simd, const TAPS: usize, const IS_MASKED: bool>(
    simd: S,
    plan: &Plan,
    taps: &[Tap; TAPS],
    masks: &Masks,
    place: usize,
    groups: usize,
    mut source: &[u8],
    mut target: &mut [u8],
) {
    let (source_len, target_len) = (plan.source_len, plan.target_len);
    assert!(source_len >= BLOCK && place <= target_len && target_len - place >= width::<S>());
    let mut indexes = [simd.splat(0); TAPS];
    let mut windows = [[0; 2]; TAPS];
    for (at, tap) in taps.iter().enumerate() {
        indexes[at] = simd.load(&tap.indexes);
        windows[at] = tap.windows;
        assert!(windows[at][0] <= source_len - BLOCK && windows[at][1] <= source_len - BLOCK);
    }
    let (kept, signs) = (simd.load(&masks.kept), simd.load(&masks.signs));
    for _ in 0..groups {
        let (Some((group, later)), Some((out, rest))) =
            (source.split_at_checked(source_len), target.split_at_mut_checked(target_len))
        else {
            return;
        };
        (source, target) = (later, rest);
        let mut bytes = simd.splat(0);
        for at in 0..TAPS {
            let mut blocks = [0; 2 * BLOCK];
            blocks[..BLOCK].copy_from_slice(&group[windows[at][0]..][..BLOCK]);
            blocks[BLOCK..].copy_from_slice(&group[windows[at][1]..][..BLOCK]);
            // An index with its top bit set gives zero, on x86 and on ARM.
            bytes |= simd.load(&blocks).swizzle_dyn_within_blocks(indexes[at]);
        }
        let out = &mut out[place..][..width::<S>()];
        if IS_MASKED {
            let smeared = (bytes.bitcast::<S::i8s>() >> 7).bitcast::<S::u8s>();
            bytes = (bytes ^ (bytes ^ smeared) & signs) | simd.load(out) & kept;
        }
        bytes.store_slice(out);
    }
}

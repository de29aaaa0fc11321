//! Runs a plan with x86 byte shuffles.

#![allow(unsafe_code)]

use super::plan::{Plan, Tap};
use std::arch::x86_64::*;

/// Converts arrays of at least one group.
pub fn run(plan: &Plan, source: &[u8], target: &mut [u8]) {
    whole_groups(plan, source, target);
    if !source.len().is_multiple_of(plan.source_len) {
        // Converting some items twice is quicker than converting the rest one by one.
        let last = target.len() - plan.target_len;
        whole_groups(plan, &source[source.len() - plan.source_len..], &mut target[last..]);
    }
}

fn whole_groups(plan: &Plan, source: &[u8], target: &mut [u8]) {
    // SAFETY: a `Cpu` vouches for its instructions, and the plan was made for that `Cpu`'s kernel.
    unsafe {
        match plan.cpu {
            cpu if cpu.has_avx512() => avx512(plan, source, target),
            cpu if cpu.has_avx2() => avx2(plan, source, target),
            _ => ssse3(plan, source, target),
        }
    }
}

/// Calls `vector` with a group's source, the taps, the bytes to keep, and the vector to write.
#[inline(always)]
fn each_vector<const WIDTH: usize>(
    plan: &Plan,
    source: &[u8],
    target: &mut [u8],
    vector: impl Fn(&[u8], &[Tap], Option<&[u8; 64]>, &mut [u8; WIDTH]),
) {
    // A macro, so that the usual numbers of taps are constants and their loops unroll.
    macro_rules! with_taps {
        ($taps:expr) => {
            for (source, target) in
                source.chunks_exact(plan.source_len).zip(target.chunks_exact_mut(plan.target_len))
            {
                let vectors =
                    target.as_chunks_mut().0.iter_mut().zip(plan.taps.chunks_exact($taps));
                if plan.kept.is_empty() {
                    vectors.for_each(|(target, taps)| vector(source, taps, None, target));
                } else {
                    vectors.zip(&plan.kept).for_each(|((target, taps), kept)| {
                        vector(source, taps, Some(kept), target)
                    });
                }
            }
        };
    }
    match plan.taps_per_vector {
        1 => with_taps!(1),
        2 => with_taps!(2),
        taps => with_taps!(taps),
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
unsafe fn avx512(plan: &Plan, source: &[u8], target: &mut [u8]) {
    // SAFETY: a plan's windows lie within a group's source; every other access is to a whole array.
    each_vector::<64>(plan, source, target, |source, taps, kept, target| unsafe {
        let mut bytes = _mm512_setzero_si512();
        for tap in taps {
            let window = _mm512_loadu_si512(source.as_ptr().add(tap.windows[0]).cast());
            bytes = _mm512_mask_permutexvar_epi8(
                bytes,
                tap.used,
                _mm512_loadu_si512(tap.indexes.as_ptr().cast()),
                window,
            );
        }
        match kept {
            Some(_) => _mm512_mask_storeu_epi8(
                target.as_mut_ptr().cast(),
                taps.iter().fold(0, |used, tap| used | tap.used),
                bytes,
            ),
            None => _mm512_storeu_si512(target.as_mut_ptr().cast(), bytes),
        }
    });
}

#[target_feature(enable = "avx2")]
unsafe fn avx2(plan: &Plan, source: &[u8], target: &mut [u8]) {
    // SAFETY: a plan's windows lie within a group's source; every other access is within an array.
    each_vector::<32>(plan, source, target, |source, taps, kept, target| unsafe {
        let load = |bytes: &[u8]| _mm256_loadu_si256(bytes.as_ptr().cast());
        let mut bytes =
            kept.map_or(_mm256_setzero_si256(), |kept| _mm256_and_si256(load(kept), load(target)));
        for tap in taps {
            let [low, high] = tap.windows.map(|window| source.as_ptr().add(window).cast());
            bytes = _mm256_or_si256(
                bytes,
                _mm256_shuffle_epi8(_mm256_loadu2_m128i(high, low), load(&tap.indexes)),
            );
        }
        _mm256_storeu_si256(target.as_mut_ptr().cast(), bytes);
    });
}

#[target_feature(enable = "ssse3")]
unsafe fn ssse3(plan: &Plan, source: &[u8], target: &mut [u8]) {
    // SAFETY: a plan's windows lie within a group's source; every other access is within an array.
    each_vector::<16>(plan, source, target, |source, taps, kept, target| unsafe {
        let load = |bytes: &[u8]| _mm_loadu_si128(bytes.as_ptr().cast());
        let mut bytes =
            kept.map_or(_mm_setzero_si128(), |kept| _mm_and_si128(load(kept), load(target)));
        for tap in taps {
            let window = _mm_loadu_si128(source.as_ptr().add(tap.windows[0]).cast());
            bytes = _mm_or_si128(bytes, _mm_shuffle_epi8(window, load(&tap.indexes)));
        }
        _mm_storeu_si128(target.as_mut_ptr().cast(), bytes);
    });
}

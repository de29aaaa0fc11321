//! Runs a plan that widens nothing with AVX-512's byte permutation and masked stores.

#![allow(unsafe_code)]

use super::plan::{Plan, Tap};
use fearless_simd::x86::Avx512;
use std::arch::x86_64::*;

/// Converts whole groups.
pub fn run(_: Avx512, plan: &Plan, source: &[u8], target: &mut [u8]) {
    // SAFETY: the token vouches for the instructions.
    unsafe { avx512(plan, source, target) }
}

/// Calls `vector` with a group's source, the taps, whether to keep bytes, and the vector to write.
#[inline(always)]
fn each_vector(
    plan: &Plan,
    source: &[u8],
    target: &mut [u8],
    vector: impl Fn(&[u8], &[Tap], bool, &mut [u8; 64]),
) {
    // A macro, so that the usual numbers of taps are constants and their loops unroll.
    macro_rules! with_taps {
        ($taps:expr) => {
            for (source, target) in
                source.chunks_exact(plan.source_len).zip(target.chunks_exact_mut(plan.target_len))
            {
                let vectors =
                    target.as_chunks_mut().0.iter_mut().zip(plan.taps.chunks_exact($taps));
                if plan.keeps {
                    vectors.for_each(|(target, taps)| vector(source, taps, true, target));
                } else {
                    vectors.for_each(|(target, taps)| vector(source, taps, false, target));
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
    each_vector(plan, source, target, |source, taps, keeps, target| unsafe {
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
        if keeps {
            let used = taps.iter().fold(0, |used, tap| used | tap.used);
            _mm512_mask_storeu_epi8(target.as_mut_ptr().cast(), used, bytes);
        } else {
            _mm512_storeu_si512(target.as_mut_ptr().cast(), bytes);
        }
    });
}

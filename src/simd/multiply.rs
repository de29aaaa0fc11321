//! Two multiplications that AVX2 does in one instruction, and that move bit fields about.

use fearless_simd::prelude::*;
use fearless_simd::{u8x32, u16x16};

/// The high half of each product.
#[inline(always)]
pub fn multiply_high<S: Simd>(simd: S, lanes: u16x16<S>, factors: u16x16<S>) -> u16x16<S> {
    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx2().is_some() {
        use std::arch::x86_64::__m256i;
        // The compiler takes this instruction's intrinsic apart, and makes seven of it.
        #[inline]
        #[target_feature(enable = "avx2")]
        fn multiply(mut lanes: __m256i, factors: __m256i) -> __m256i {
            // SAFETY: it changes only its result's register.
            unsafe {
                std::arch::asm!("vpmulhuw {0}, {0}, {1}", inout(ymm_reg) lanes, in(ymm_reg) factors, options(pure, nomem, nostack, preserves_flags));
            }
            lanes
        }
        // SAFETY: that level has AVX2.
        return unsafe { multiply(lanes.into(), factors.into()) }.simd_into(simd);
    }
    let (front, back) = simd.widening_mul_u16x16(lanes, factors);
    (front >> 16).relaxed_narrow(back >> 16)
}

/// Joins each two bytes of `BITS` bits, at most 6, into a number with the first as its high part.
#[inline(always)]
pub fn join_pairs<S: Simd, const BITS: u32>(simd: S, bytes: u8x32<S>) -> u16x16<S> {
    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx2().is_some() {
        let factors = u16x16::splat(simd, 0x100 | 1 << BITS);
        // SAFETY: that level has AVX2.
        return unsafe { std::arch::x86_64::_mm256_maddubs_epi16(bytes.into(), factors.into()) }
            .simd_into(simd);
    }
    let pairs: u16x16<S> = bytes.bitcast();
    ((pairs << BITS) | (pairs >> 8)) & u16x16::splat(simd, (1 << (2 * BITS)) - 1)
}

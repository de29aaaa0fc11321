//! `narrow` and `widen` on AVX-512, which closes the gaps in a vector with one instruction. They take
//! characters of every plane, and need no room to spare.

#![allow(unsafe_code)]

pub(super) mod narrow;
pub(super) mod widen;

use crate::simd::bytes_by;
use fearless_simd::x86::Avx512;
use std::arch::x86_64::*;

/// From little-endian units to those of the codec's order, or back.
#[inline(always)]
fn ordered<const UNIT: usize, const BIG: bool>(_: Avx512, units: __m512i) -> __m512i {
    // SAFETY: the token proves the instruction.
    if BIG { unsafe { _mm512_shuffle_epi8(units, bytes_by!(|at| at ^ (UNIT - 1))) } } else { units }
}

//! The fast path's moves with AVX-512, whose masks take any short length without a branch.
//! Lengths that vary from call to call otherwise cost more than the copying does.

#![allow(unsafe_code)]

use super::portable::Portable;
use super::powers::POWERS_OF_TEN;
use super::{Moves, Progress};
use crate::simd::Cpu;
use crate::value::Argument;
use std::arch::x86_64::*;

const WIDTH: usize = 32;

/// 2^52 over 10, 100 and so on, rounded down.
const RECIPROCALS: [i64; 8] = {
    let mut reciprocals = [0; 8];
    let mut lane = 0;
    while lane < reciprocals.len() {
        reciprocals[lane] = (1 << 52) / POWERS_OF_TEN[lane + 1] as i64;
        lane += 1;
    }
    reciprocals
};

/// Exists only on a processor with AVX-512, which every block below relies on.
#[derive(Clone, Copy)]
pub struct Masked(());

impl Masked {
    #[inline(always)]
    pub fn new(cpu: Cpu) -> Option<Self> {
        cpu.has_avx512().then_some(Self(()))
    }

    #[inline(always)]
    pub fn write<A: Argument>(self, progress: &mut Progress<A>, buffer: &mut [u8]) -> usize {
        // SAFETY: `self` vouches for the instructions.
        unsafe { write(self, progress, buffer) }
    }

    #[inline(always)]
    pub fn write_whole<A: Argument>(
        self,
        format: &[u8],
        args: &[A],
        buffer: &mut [u8],
    ) -> Option<usize> {
        // SAFETY: `self` vouches for the instructions.
        unsafe { write_whole(self, format, args, buffer) }
    }

    /// A digit in each lane, of a value below 10^8. A lane takes the fraction of `(value + 1) / 10^k`
    /// in 52 bits, too small by less than that 1, and ten times this has the digit as its whole part.
    #[inline(always)]
    fn eight_digits(self, value: u64) -> __m512i {
        let [a, b, c, d, e, f, g, h] = RECIPROCALS;
        // SAFETY: arithmetic alone.
        unsafe {
            let reciprocals = _mm512_set_epi64(a, b, c, d, e, f, g, h);
            let fractions =
                _mm512_madd52lo_epu64(reciprocals, _mm512_set1_epi64(value as i64), reciprocals);
            _mm512_madd52hi_epu64(_mm512_set1_epi64(b'0'.into()), fractions, _mm512_set1_epi64(10))
        }
    }

    /// The first bytes of `source`, and zeros if it is short.
    #[inline(always)]
    fn load(self, source: &[u8]) -> __m256i {
        // SAFETY: the mask covers no more than `source`.
        unsafe { _mm256_maskz_loadu_epi8(mask(source), source.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, target: &mut [u8], bytes: __m256i) {
        // SAFETY: the mask covers no more than `target`.
        unsafe { _mm256_mask_storeu_epi8(target.as_mut_ptr().cast(), mask(target), bytes) }
    }
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512ifma,bmi1,bmi2,lzcnt")]
unsafe fn write<A: Argument>(
    moves: Masked,
    progress: &mut Progress<A>,
    buffer: &mut [u8],
) -> usize {
    super::write_with(moves, progress, buffer)
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512ifma,bmi1,bmi2,lzcnt")]
unsafe fn write_whole<A: Argument>(
    moves: Masked,
    format: &[u8],
    args: &[A],
    buffer: &mut [u8],
) -> Option<usize> {
    super::write_whole_with(moves, format, args, buffer)
}

#[inline(always)]
fn mask(bytes: &[u8]) -> u32 {
    ((1u64 << bytes.len().min(WIDTH)) - 1) as u32
}

impl Moves for Masked {
    #[inline(always)]
    fn copy_literal(self, room: &mut [u8], source: &[u8]) -> Option<usize> {
        let bytes = self.load(source);
        // SAFETY: arithmetic alone.
        let stops =
            unsafe { _mm256_cmpeq_epi8_mask(bytes, _mm256_set1_epi8(b'%' as i8)) } | !mask(source);
        if stops == 0 {
            return Portable.copy_literal(room, source);
        }
        let len = stops.trailing_zeros() as usize;
        self.store(room.get_mut(..len)?, bytes);
        Some(len)
    }

    #[inline(always)]
    fn copy_text(self, target: &mut [u8], source: &[u8]) -> bool {
        if !(1..=WIDTH).contains(&source.len()) {
            return Portable.copy_text(target, source);
        }
        let bytes = self.load(source);
        self.store(target, bytes);
        // SAFETY: arithmetic alone.
        unsafe { _mm256_movemask_epi8(bytes) == 0 }
    }

    #[inline(always)]
    fn fill(self, target: &mut [u8], byte: u8) {
        if target.len() > WIDTH {
            return target.fill(byte);
        }
        // SAFETY: arithmetic alone.
        self.store(target, unsafe { _mm256_set1_epi8(byte as i8) });
    }

    #[inline(always)]
    fn decimal(self, target: &mut [u8], value: u64) {
        const EIGHT: u64 = POWERS_OF_TEN[8];
        let (high, low) = (self.eight_digits(value / EIGHT), self.eight_digits(value % EIGHT));
        let unused = 16usize.saturating_sub(target.len());
        // SAFETY: the store's mask drops the `unused` bytes that would lie before `target`.
        unsafe {
            let lanes =
                _mm_setr_epi8(0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120);
            let digits = _mm512_castsi512_si128(_mm512_permutex2var_epi8(
                high,
                _mm512_zextsi128_si512(lanes),
                low,
            ));
            _mm_mask_storeu_epi8(
                target.as_mut_ptr().wrapping_sub(unused).cast(),
                (u32::MAX << unused) as u16,
                digits,
            );
        }
    }
}

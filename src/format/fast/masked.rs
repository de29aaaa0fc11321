//! Moves with AVX-512, whose masks take any short length without a branch. Lengths that vary from
//! call to call otherwise cost more than the copying does.

#![allow(unsafe_code)]

use super::moves::{Moves, Plain};
use super::powers::POWERS_OF_TEN;
use fearless_simd::x86::Avx512;
use std::arch::x86_64::*;

const WIDTH: usize = 32;

/// 2^52 over 10, 100 and so on, rounded down.
const RECIPROCALS: [i64; 8] = {
    let (mut reciprocals, mut lane) = ([0; 8], 0);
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
    pub fn new(_: Avx512) -> Self {
        Self(())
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

    #[inline(always)]
    fn mask(self, bytes: &[u8]) -> u32 {
        // SAFETY: arithmetic alone.
        unsafe { _bzhi_u32(u32::MAX, bytes.len().min(WIDTH) as u32) }
    }

    /// The first bytes of `source`, and zeros if it is short.
    #[inline(always)]
    fn load(self, source: &[u8]) -> __m256i {
        // SAFETY: the mask covers no more than `source`.
        unsafe { _mm256_maskz_loadu_epi8(self.mask(source), source.as_ptr().cast()) }
    }

    #[inline(always)]
    fn put(self, target: &mut [u8], bytes: __m256i) {
        // SAFETY: the mask covers no more than `target`.
        unsafe { _mm256_mask_storeu_epi8(target.as_mut_ptr().cast(), self.mask(target), bytes) }
    }
}

impl Moves for Masked {
    #[inline(always)]
    fn literal(self, room: &mut [u8], source: &[u8]) -> usize {
        let bytes = self.load(source);
        // SAFETY: arithmetic alone.
        let signs = unsafe { _mm256_cmpeq_epi8_mask(bytes, _mm256_set1_epi8(b'%' as i8)) };
        let len = (signs | !self.mask(source)).trailing_zeros() as usize;
        let Some(target) = room.get_mut(..len) else { return 0 };
        self.put(target, bytes);
        len
    }

    #[inline(always)]
    fn copy(self, target: &mut [u8], source: &[u8]) {
        if source.len() <= WIDTH {
            self.put(target, self.load(source))
        } else {
            target.copy_from_slice(source)
        }
    }

    #[inline(always)]
    fn fill_short(self, target: &mut [u8], byte: u8) -> bool {
        // SAFETY: arithmetic alone.
        self.put(target, unsafe { _mm256_set1_epi8(byte as i8) });
        target.len() <= WIDTH
    }

    #[inline(always)]
    fn is_short_ascii(self, text: &[u8]) -> bool {
        // SAFETY: arithmetic alone.
        text.len() <= WIDTH && unsafe { _mm256_movemask_epi8(self.load(text)) == 0 }
    }

    #[inline(always)]
    fn store(self, target: &mut [u8], word: u64) {
        // SAFETY: arithmetic alone.
        self.put(target, unsafe { _mm256_set_epi64x(0, 0, 0, word as i64) });
    }

    #[inline(always)]
    fn decimal(self, target: &mut [u8], value: u64) {
        const EIGHT: u64 = POWERS_OF_TEN[8];
        let Some(unused) = 16usize.checked_sub(target.len()) else {
            return Plain.decimal(target, value);
        };
        let (high, low) = (self.eight_digits(value / EIGHT), self.eight_digits(value % EIGHT));
        // SAFETY: the store's mask drops the `unused` bytes that would lie before `target`.
        unsafe {
            let lanes =
                _mm_setr_epi8(0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120);
            let digits = _mm512_permutex2var_epi8(high, _mm512_zextsi128_si512(lanes), low);
            _mm_mask_storeu_epi8(
                target.as_mut_ptr().wrapping_sub(unused).cast(),
                (u32::MAX << unused) as u16,
                _mm512_castsi512_si128(digits),
            );
        }
    }
}

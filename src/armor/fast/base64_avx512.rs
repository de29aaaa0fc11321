//! Base64's blocks on AVX-512, which looks a byte up in a whole alphabet at once.

#![allow(unsafe_code)]

use super::base64::Blocks;
use crate::armor::digits::Alphabet;
use crate::simd::{bytes_by, load_masked, store_masked};
use fearless_simd::x86::Avx512;
use std::arch::x86_64::*;

/// An alphabet's tables, in vectors.
#[derive(Clone, Copy)]
pub struct Wide {
    simd: Avx512,
    digits: __m512i,
    values: [__m512i; 2],
}

impl Wide {
    #[inline(always)]
    pub fn new(simd: Avx512, alphabet: &Alphabet) -> Self {
        let values =
            [load_masked(simd, &alphabet.values, 0), load_masked(simd, &alphabet.values, 64)];
        Self { simd, digits: load_masked(simd, &alphabet.digits, 0), values }
    }
}

impl Blocks for Wide {
    const DIGITS: usize = 64;
    const LEAST_ROOM: usize = 0;

    #[inline(always)]
    fn spell(self, bytes: &[u8], room: &mut [u8]) {
        // SAFETY: the token proves the instructions.
        let digits = unsafe {
            let groups = _mm512_permutexvar_epi8(
                bytes_by!(|at| at / 4 * 3 + 2 - at % 4 % 3),
                load_masked(self.simd, bytes, 0),
            );
            let values = _mm512_multishift_epi64_epi8(
                bytes_by!(|at| at % 8 / 4 * 32 + 18 - at % 4 * 6),
                groups,
            );
            _mm512_permutexvar_epi8(values, self.digits)
        };
        store_masked(self.simd, room, 0, digits);
    }

    #[inline(always)]
    fn join(self, text: &[u8], room: &mut [u8]) -> u64 {
        let digits = load_masked(self.simd, text, 0);
        // SAFETY: the token proves the instructions.
        unsafe {
            let mut values = _mm512_permutex2var_epi8(self.values[0], digits, self.values[1]);
            let strays = _mm512_movepi8_mask(_mm512_or_si512(values, digits));
            if text.len() < Self::DIGITS {
                values = _mm512_and_si512(values, _mm512_set1_epi8(0x3f));
            }
            let pairs = _mm512_maddubs_epi16(values, _mm512_set1_epi16(0x0140));
            let groups = _mm512_madd_epi16(pairs, _mm512_set1_epi32(0x0001_1000));
            store_masked(
                self.simd,
                room,
                0,
                _mm512_permutexvar_epi8(bytes_by!(|at| at / 3 * 4 + 2 - at % 3), groups),
            );
            strays
        }
    }
}

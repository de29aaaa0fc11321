//! Runs the tables with byte permutations, and masked loads and stores.

#![allow(unsafe_code)]

use super::{Block, MOST_BLOCKS, WIDTH};
use crate::value::Cell;
use std::arch::x86_64::*;

/// One step in a double's exponent.
const EXPONENT_ONE: i64 = 1 << 52;
/// A double's exponent, less a single's.
const BIAS: i64 = (1023 - 127) * EXPONENT_ONE;

/// # Safety
/// The processor has AVX-512.
#[inline(always)]
unsafe fn vector<Word>(table: &[Word; 8]) -> __m512i {
    const { assert!(size_of::<Word>() == 8) };
    // SAFETY: the table has a vector's size.
    unsafe { _mm512_loadu_si512(table.as_ptr().cast()) }
}

/// Writes nothing, and gives false, unless every number is good as it is.
///
/// # Safety
/// The processor has AVX-512. `args` has the layout's values, and `out` its length. There is one block
/// if `IS_ONE`.
#[inline(always)]
pub unsafe fn pack<const IS_ONE: bool>(blocks: &[Block], args: *const Cell, out: *mut u8) -> bool {
    // SAFETY: the caller's contract.
    unsafe {
        let blocks = if IS_ONE { blocks.get_unchecked(..1) } else { blocks };
        let (mut kept, mut faults) =
            ([_mm512_setzero_si512(); MOST_BLOCKS], _mm512_setzero_si512());
        for (block, kept) in blocks.iter().zip(&mut kept) {
            let mut bytes = _mm512_setzero_si512();
            for write in &block.writes {
                let mut words =
                    _mm512_maskz_loadu_epi32(write.loaded, args.add(write.first_value).cast());
                let excess = _mm512_and_si512(
                    _mm512_sub_epi64(words, vector(&write.least)),
                    vector(&write.forbidden),
                );
                faults = _mm512_or_si512(faults, excess);
                if write.singles != 0 {
                    words = narrow(words, write.singles, &mut faults);
                }
                bytes = _mm512_mask_permutexvar_epi8(
                    bytes,
                    write.filled,
                    vector(&write.scatter),
                    words,
                );
            }
            *kept = bytes;
        }
        if _mm512_test_epi64_mask(faults, faults) != 0 {
            return false;
        }
        for (index, (block, bytes)) in blocks.iter().zip(kept).enumerate() {
            _mm512_mask_storeu_epi8(out.add(index * WIDTH).cast(), block.stored, bytes);
        }
    }
    true
}

/// As `rule::single_bits`, for the words in `singles`.
///
/// # Safety
/// The processor has AVX-512.
#[inline(always)]
unsafe fn narrow(words: __m512i, singles: u8, faults: &mut __m512i) -> __m512i {
    // SAFETY: the caller's contract.
    unsafe {
        let magnitudes = _mm512_and_si512(words, _mm512_set1_epi64(i64::MAX));
        let nonzero = _mm512_mask_test_epi64_mask(singles, magnitudes, magnitudes);
        let above_least = _mm512_sub_epi64(magnitudes, _mm512_set1_epi64(BIAS + EXPONENT_ONE));
        let abnormal = _mm512_mask_cmpge_epu64_mask(
            nonzero,
            above_least,
            _mm512_set1_epi64(253 * EXPONENT_ONE),
        );
        *faults = _mm512_mask_mov_epi64(*faults, abnormal, magnitudes);
        let tie_breakers = _mm512_and_si512(_mm512_srli_epi64(words, 29), _mm512_set1_epi64(1));
        let rounded = _mm512_add_epi64(
            _mm512_add_epi64(above_least, _mm512_set1_epi64(EXPONENT_ONE + (1 << 28) - 1)),
            tie_breakers,
        );
        let signs = _mm512_and_si512(_mm512_srli_epi64(words, 32), _mm512_set1_epi64(1 << 31));
        _mm512_mask_or_epi64(words, singles, _mm512_maskz_srli_epi64(nonzero, rounded, 29), signs)
    }
}

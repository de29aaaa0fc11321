//! Validates UTF-8 in a pass that has other uses for each block, by the method of Keiser and
//! Lemire: each half of a byte and the top half of the next select the faults that they allow, and
//! a fault that all three allow has happened.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

/// The top half of a byte, its low half, and the top half of the next, each as a set of sixteen.
type Pattern = [u16; 3];

const ANY: u16 = 0xffff;
const CONTINUATION: u16 = 0x0f00;

/// One to a bit.
const FAULTS: [Pattern; 8] = [
    [0xf000, ANY, !CONTINUATION],      // A lead byte that nothing continues.
    [0x00ff, ANY, CONTINUATION],       // A continuation after ASCII.
    [1 << 0xc, 0b11, CONTINUATION],    // Two bytes where one would do.
    [1 << 0xe, 1, 0x0300],             // Three where two would do.
    [1 << 0xe, 1 << 0xd, 0x0c00],      // A surrogate.
    [1 << 0xf, 0xffe1, 0x0100],        // Four where three would do, or past U+10FFFF.
    [1 << 0xf, 0xfff0, 0x0e00],        // The rest past U+10FFFF.
    [CONTINUATION, ANY, CONTINUATION], // Right exactly as a third or fourth byte.
];

/// Repeated four times, as a lookup ignores only the top two bits of its index.
const fn table(part: usize) -> __m512i {
    let mut table = [0u8; 64];
    let mut at = 0;
    while at < 64 * 8 {
        let (index, fault) = (at / 8, at % 8);
        table[index] |= ((FAULTS[fault][part] >> (index % 16) & 1) as u8) << fault;
        at += 1;
    }
    // SAFETY: any 64 bytes are a vector.
    unsafe { std::mem::transmute(table) }
}

pub(super) struct Validator {
    previous: __m512i,
    faults: __m512i,
}

impl Validator {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn new() -> Self {
        Self { previous: _mm512_setzero_si512(), faults: _mm512_setzero_si512() }
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub fn feed(&mut self, block: __m512i) {
        let earlier = _mm512_alignr_epi64::<6>(block, self.previous);
        let one_back = _mm512_alignr_epi8::<15>(block, earlier);
        let allowed = _mm512_and_si512(
            _mm512_and_si512(
                _mm512_permutexvar_epi8(_mm512_srli_epi16::<4>(one_back), const { table(0) }),
                _mm512_permutexvar_epi8(one_back, const { table(1) }),
            ),
            _mm512_permutexvar_epi8(_mm512_srli_epi16::<4>(block), const { table(2) }),
        );
        // The top bit is left where a lead from 0xe0 is two back, or one from 0xf0 three back.
        let third =
            _mm512_subs_epu8(_mm512_alignr_epi8::<14>(block, earlier), _mm512_set1_epi8(0x60));
        let fourth =
            _mm512_subs_epu8(_mm512_alignr_epi8::<13>(block, earlier), _mm512_set1_epi8(0x70));
        let must_continue =
            _mm512_and_si512(_mm512_or_si512(third, fourth), _mm512_set1_epi8(i8::MIN));
        self.faults = _mm512_or_si512(self.faults, _mm512_xor_si512(allowed, must_continue));
        self.previous = block;
    }

    /// A character that the last block cuts is no fault.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn is_valid(&self) -> bool {
        _mm512_test_epi64_mask(self.faults, self.faults) == 0
    }
}

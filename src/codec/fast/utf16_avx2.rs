//! The AVX2 kernel for UTF-16 to UTF-8: sixteen code units at a time, up to the first surrogate.

#![allow(unsafe_code)]

use super::{Run, STAGING_LEN, Staging};
use crate::order::Order;
use crate::simd::Cpu;
use std::arch::x86_64::*;

/// Gathers the UTF-8 of four characters that lie in a 32-bit lane each. The low half of the index
/// marks those of two bytes or more, and the high half those of three.
static GATHER: [[u8; 16]; 256] = {
    let mut table = [[0; 16]; 256];
    let mut index = 0;
    while index < 256 {
        let (mut from, mut to) = (0, 0);
        while from < 16 {
            let lane = index >> (from / 4);
            if from % 4 <= (lane & 1) + (lane >> 4 & 1) {
                table[index][to] = from as u8;
                to += 1;
            }
            from += 1;
        }
        index += 1;
    }
    table
};

/// Takes nothing without AVX2.
#[inline]
pub(super) fn decode(cpu: Cpu, order: Order, input: &[u8], out: &mut Staging) -> Run {
    // SAFETY: `cpu` proves that the processor has AVX2.
    if cpu.has_avx2() { unsafe { decode_blocks(order, input, out) } } else { (0, 0) }
}

#[target_feature(enable = "avx2,popcnt")]
fn decode_blocks(order: Order, input: &[u8], out: &mut Staging) -> Run {
    let (mut read, mut written) = (0, 0);
    for block in input.as_chunks::<32>().0 {
        if written > STAGING_LEN - 64 {
            break;
        }
        // SAFETY: a block is 32 readable bytes.
        let mut units = unsafe { _mm256_loadu_si256(block.as_ptr().cast()) };
        if order == Order::Big {
            units = _mm256_or_si256(_mm256_slli_epi16::<8>(units), _mm256_srli_epi16::<8>(units));
        }
        let (low, high) = (_mm256_castsi256_si128(units), _mm256_extracti128_si256::<1>(units));
        if _mm256_testz_si256(units, _mm256_set1_epi16(!0x7f)) != 0 {
            store(_mm_packus_epi16(low, high), out, written);
            written += 16;
        } else {
            let surrogates =
                _mm256_cmpeq_epi16(_mm256_srli_epi16::<11>(units), _mm256_set1_epi16(0b11011));
            if _mm256_movemask_epi8(surrogates) != 0 {
                break;
            }
            written = put_eight(low, out, written);
            written = put_eight(high, out, written);
        }
        read += 32;
    }
    (read, written)
}

/// Writes eight characters at `at`, and returns where they end.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn put_eight(units: __m128i, out: &mut Staging, at: usize) -> usize {
    let splat = _mm256_set1_epi32;
    let codes = _mm256_cvtepu16_epi32(units);
    let groups = _mm256_or_si256(
        _mm256_or_si256(
            _mm256_srli_epi32::<12>(codes),
            _mm256_and_si256(_mm256_slli_epi32::<2>(codes), splat(0x3f00)),
        ),
        _mm256_and_si256(_mm256_slli_epi32::<16>(codes), splat(0x3f_0000)),
    );
    let as_three = _mm256_or_si256(groups, splat(0x80_80e0));
    let as_two = _mm256_or_si256(_mm256_srli_epi32::<8>(groups), splat(0x80c0));
    let needs_two = _mm256_cmpgt_epi32(codes, splat(0x7f));
    let needs_three = _mm256_cmpgt_epi32(codes, splat(0x7ff));
    let lanes =
        _mm256_blendv_epi8(_mm256_blendv_epi8(codes, as_two, needs_two), as_three, needs_three);

    let marks = |mask| _mm256_movemask_ps(_mm256_castsi256_ps(mask)) as u8;
    let (twos, threes) = (marks(needs_two), marks(needs_three));
    let mut put_four = |lanes, index: u8, at| {
        // SAFETY: a row of the table is 16 readable bytes.
        let gather = unsafe { _mm_loadu_si128(GATHER[usize::from(index)].as_ptr().cast()) };
        store(_mm_shuffle_epi8(lanes, gather), out, at);
        at + 4 + index.count_ones() as usize
    };
    let at = put_four(_mm256_castsi256_si128(lanes), twos & 0x0f | threes << 4, at);
    put_four(_mm256_extracti128_si256::<1>(lanes), twos >> 4 | threes & 0xf0, at)
}

#[inline]
fn store(bytes: __m128i, out: &mut Staging, at: usize) {
    // SAFETY: the slice is 16 writable bytes.
    unsafe { _mm_storeu_si128(out[at..at + 16].as_mut_ptr().cast(), bytes) }
}

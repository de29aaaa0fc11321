//! To UTF-8, 32 units at a time.

use super::ordered;
use crate::simd::*;
use fearless_simd::x86::Avx512;
use std::arch::x86_64::*;

/// In units.
const BLOCK: usize = 32;
/// Two vectors.
const BLOCK_ROOM: usize = 128;

#[inline(always)]
pub fn blocks<const UNIT: usize, const BIG: bool>(
    simd: Avx512,
    input: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    let whole = &input[..input.len() / UNIT * UNIT];
    let (mut rest, mut written) = (whole, 0);
    // Among scattered accents a branch on ASCII would often be mispredicted, so it takes a streak of blocks.
    let needed_streak = if UNIT == 1 { 8 } else { 4 };
    let mut streak = needed_streak;
    while let Some(window) = rest.get(..(BLOCK + 1) * UNIT) {
        if streak >= needed_streak {
            while let (Some(pair), Some(place)) =
                (rest.get(..2 * BLOCK * UNIT), room.get_mut(written..written + 2 * BLOCK))
                && put_ascii::<UNIT, BIG>(simd, pair, place)
            {
                (rest, written) = (&rest[pair.len()..], written + 2 * BLOCK);
            }
            let count = rest.len() / UNIT;
            if (1..2 * BLOCK).contains(&count)
                && count <= room.len() - written
                && put_ascii::<UNIT, BIG>(simd, rest, &mut room[written..])
            {
                return (whole.len(), written + count);
            }
            streak = 0;
            continue;
        }
        let Some(place) = room.get_mut(written..written + BLOCK_ROOM) else { break };
        let Some((read, len)) = put_block::<UNIT, BIG>(simd, window, place) else { break };
        (rest, written) = (&rest[read..], written + len);
        streak = (streak + 1) * usize::from(len == BLOCK);
    }
    while !rest.is_empty()
        && let Some((read, len)) = put_block::<UNIT, BIG>(simd, rest, &mut room[written..])
    {
        (rest, written) = (&rest[read..], written + len);
    }
    (whole.len() - rest.len(), written)
}

/// Writes two blocks, or fewer units, if they are ASCII.
#[inline(always)]
fn put_ascii<const UNIT: usize, const BIG: bool>(
    simd: Avx512,
    pair: &[u8],
    room: &mut [u8],
) -> bool {
    let (a, b) = (load_masked(simd, pair, 0), load_masked(simd, pair, 64 * (1 % UNIT)));
    let (c, d) =
        (load_masked(simd, pair, 64 * (2 % UNIT)), load_masked(simd, pair, 64 * (3 % UNIT)));
    let beyond = bytes_by!(|at| if at % UNIT == BIG as usize * (UNIT - 1) { 0x80 } else { 0xff });
    let lows = bytes_by!(|at| at * UNIT + BIG as usize * (UNIT - 1));
    // SAFETY: the token proves the instructions.
    unsafe {
        if _mm512_test_epi8_mask(
            _mm512_or_si512(_mm512_or_si512(a, b), _mm512_or_si512(c, d)),
            beyond,
        ) != 0
        {
            return false;
        }
        let front = if UNIT == 1 { a } else { _mm512_permutex2var_epi8(a, lows, b) };
        let bytes = if UNIT == 4 {
            _mm512_mask_mov_epi32(front, 0xff00, _mm512_permutex2var_epi8(c, lows, d))
        } else {
            front
        };
        store_masked(simd, room, 0, bytes);
    }
    true
}

/// Takes a block of `window`, and the unit after it if that ends a pair. Returns the lengths read and written.
#[inline(always)]
fn put_block<const UNIT: usize, const BIG: bool>(
    simd: Avx512,
    window: &[u8],
    room: &mut [u8],
) -> Option<(usize, usize)> {
    let block = &window[..window.len().min(BLOCK * UNIT)];
    let (mut read, mut kept) = (block.len(), first_places(block.len() / UNIT) as u32);
    let first = ordered::<UNIT, BIG>(simd, load_masked(simd, block, 0));
    // SAFETY: the token proves the instructions.
    unsafe {
        let (front, back) = if UNIT == 4 {
            let second = ordered::<UNIT, BIG>(simd, load_masked(simd, block, 64));
            // Surrogates become the lowest codes, and then wrap round to above all others.
            let (flip, count) = (_mm512_set1_epi32(0xd800), _mm512_set1_epi32(0x800));
            let greatest = _mm512_max_epu32(
                _mm512_sub_epi32(_mm512_xor_si512(first, flip), count),
                _mm512_sub_epi32(_mm512_xor_si512(second, flip), count),
            );
            if _mm512_cmpge_epu32_mask(greatest, _mm512_set1_epi32(0x11_0000 - 0x800)) != 0 {
                return None;
            }
            (first, second)
        } else {
            let units =
                if UNIT == 1 { _mm512_cvtepu8_epi16(_mm512_castsi512_si256(first)) } else { first };
            let top = _mm512_and_si512(units, _mm512_set1_epi16(0xf800_u16 as i16));
            if UNIT == 1 || _mm512_test_epi16_mask(top, top) == 0 {
                let len = put_pairs(simd, units, room) - (BLOCK - read / UNIT);
                return Some((read, len)).filter(|_| len <= room.len());
            }
            let (mut front, mut back) = halves(simd, units);
            let (high, low) =
                (_mm512_set1_epi16(0xd800_u16 as i16), _mm512_set1_epi16(0xdc00_u16 as i16));
            let surrogates = _mm512_cmpeq_epi16_mask(top, high);
            if surrogates != 0 {
                let (next, kind) = (
                    ordered::<UNIT, BIG>(simd, load_masked(simd, window, 2)),
                    _mm512_set1_epi16(0xfc00_u16 as i16),
                );
                let highs = _mm512_cmpeq_epi16_mask(_mm512_and_si512(units, kind), high);
                if highs != _mm512_cmpeq_epi16_mask(_mm512_and_si512(next, kind), low)
                    || surrogates != highs | highs << 1
                {
                    return None;
                }
                let (lows, offset) =
                    (halves(simd, next), _mm512_set1_epi32(0x10000 - (0xd800 << 10) - 0xdc00));
                front = _mm512_mask_add_epi32(
                    front,
                    highs as u16,
                    _mm512_slli_epi32::<10>(front),
                    _mm512_add_epi32(lows.0, offset),
                );
                back = _mm512_mask_add_epi32(
                    back,
                    (highs >> 16) as u16,
                    _mm512_slli_epi32::<10>(back),
                    _mm512_add_epi32(lows.1, offset),
                );
                (read, kept) = (read + 2 * (highs >> 31) as usize, kept & !(highs << 1));
            }
            (front, back)
        };
        let len = put_codes(simd, front, kept as u16, room, 0);
        let len = put_codes(simd, back, (kept >> 16) as u16, room, len);
        Some((read, len)).filter(|_| len <= room.len())
    }
}

#[inline(always)]
fn halves(_: Avx512, units: __m512i) -> (__m512i, __m512i) {
    // SAFETY: the token proves the instructions.
    unsafe {
        (
            _mm512_cvtepu16_epi32(_mm512_castsi512_si256(units)),
            _mm512_cvtepu16_epi32(_mm512_extracti64x4_epi64::<1>(units)),
        )
    }
}

/// Writes units below U+0800, and returns their length.
#[inline(always)]
fn put_pairs(simd: Avx512, units: __m512i, room: &mut [u8]) -> usize {
    // SAFETY: the token proves the instructions.
    unsafe {
        let fields =
            _mm512_multishift_epi64_epi8(bytes_by!(|at| at % 8 / 2 * 16 + 6 - at % 2 * 6), units);
        let pairs = _mm512_or_si512(
            _mm512_and_si512(fields, _mm512_set1_epi16(0x3f1f)),
            _mm512_set1_epi16(0x80c0_u16 as i16),
        );
        let bytes = _mm512_mask_mov_epi16(
            units,
            _mm512_cmpgt_epu16_mask(units, _mm512_set1_epi16(0x7f)),
            pairs,
        );
        let kept = _mm512_movepi8_mask(bytes) | 0x5555_5555_5555_5555;
        store_masked(simd, room, 0, _mm512_maskz_compress_epi8(kept, bytes));
        kept.count_ones() as usize
    }
}

/// For a code point with so many leading zeros, modulo 32: the bits of each of four bytes that hold
/// it, and the bits that mark them.
const fn spelling(zeros: usize) -> [[u8; 4]; 2] {
    match zeros {
        11..=15 => [[0x07, 0x3f, 0x3f, 0x3f], [0xf0, 0x80, 0x80, 0x80]],
        16..=20 => [[0, 0x0f, 0x3f, 0x3f], [0, 0xe0, 0x80, 0x80]],
        21..=24 => [[0, 0, 0x1f, 0x3f], [0, 0, 0xc0, 0x80]],
        _ => [[0, 0, 0, 0x7f], [0; 4]],
    }
}

/// Writes those of 16 code points that are `kept` at `at`, and returns where they end.
#[inline(always)]
fn put_codes(simd: Avx512, codes: __m512i, kept: u16, room: &mut [u8], at: usize) -> usize {
    // SAFETY: the token proves the instructions.
    unsafe {
        let zeros = _mm512_lzcnt_epi32(codes);
        let holders = _mm512_maskz_permutex2var_epi32(
            kept,
            bytes_by!(|at| spelling(at / 4)[0][at % 4]),
            zeros,
            bytes_by!(|at| spelling(16 + at / 4)[0][at % 4]),
        );
        let marks = _mm512_permutex2var_epi32(
            bytes_by!(|at| spelling(at / 4)[1][at % 4]),
            zeros,
            bytes_by!(|at| spelling(16 + at / 4)[1][at % 4]),
        );
        let fields =
            _mm512_multishift_epi64_epi8(bytes_by!(|at| at % 8 / 4 * 32 + 18 - at % 4 * 6), codes);
        let (bytes, used) = (
            _mm512_or_si512(_mm512_and_si512(fields, holders), marks),
            _mm512_test_epi8_mask(holders, holders),
        );
        store_masked(simd, room, at, _mm512_maskz_compress_epi8(used, bytes));
        at + used.count_ones() as usize
    }
}

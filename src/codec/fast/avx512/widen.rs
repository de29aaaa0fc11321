//! From UTF-8, 64 bytes at a time.

use super::ordered;
use crate::simd::*;
use crate::utf8::faults_after;
use fearless_simd::u8x64;
use fearless_simd::x86::Avx512;
use std::arch::x86_64::*;

const BLOCK: usize = 64;
/// A block, and the rest of a character that starts in its last byte.
const WINDOW: usize = BLOCK + 2;

#[inline(always)]
pub fn blocks<const UNIT: usize, const BIG: bool>(
    simd: Avx512,
    text: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    let (mut rest, mut written) = (text, 0);
    // The bytes of this block that end the last one's character.
    let mut owed = 0;
    while let Some(window) = rest.first_chunk::<WINDOW>()
        && let Some(place) = room.get_mut(written..written + BLOCK * UNIT)
        && let Some(len) = put_block::<UNIT, BIG>(simd, window, &mut owed, place)
    {
        (rest, written) = (&rest[BLOCK..], written + len);
    }
    while (1..WINDOW).contains(&rest.len())
        && let Some(len) = put_block::<UNIT, BIG>(simd, rest, &mut owed, &mut room[written..])
    {
        (rest, written) = (&rest[rest.len().min(BLOCK)..], written + len);
    }
    (text.len() - rest.len() + owed.count_ones() as usize, written)
}

/// Works out, at every byte, the character that would start there, and keeps those where one does.
/// It refuses a block with four-byte characters. Returns the length written.
#[inline(always)]
fn put_block<const UNIT: usize, const BIG: bool>(
    simd: Avx512,
    window: &[u8],
    owed: &mut u64,
    room: &mut [u8],
) -> Option<usize> {
    let (first, len) = (load_masked(simd, window, 0), window.len().min(BLOCK));
    // SAFETY: the token proves the instructions.
    unsafe {
        let is_high = _mm512_movepi8_mask(first);
        if is_high == 0 {
            put_units::<UNIT, BIG>(simd, first, None, room);
            return Some(len * UNIT).filter(|&len| len <= room.len());
        }
        let (second, third) = (load_masked(simd, window, 1), load_masked(simd, window, 2));
        let continues = _mm512_cmplt_epi8_mask(first, splat(simd, 0xc0));
        let leads = is_high ^ continues;
        let leads_three =
            if UNIT == 1 { 0 } else { _mm512_cmpge_epu8_mask(first, splat(simd, 0xe0)) };
        let middle = _mm512_mask_mov_epi8(first, leads_three, second);
        let last = _mm512_mask_mov_epi8(second, leads_three, third);
        let low = _mm512_mask_mov_epi8(
            first,
            is_high,
            merge(simd, 0x3f, last, _mm512_slli_epi16::<6>(middle)),
        );
        let top = _mm512_maskz_mov_epi8(leads_three, _mm512_slli_epi16::<4>(first));
        let high =
            _mm512_maskz_mov_epi8(is_high, merge(simd, 0x0f, _mm512_srli_epi16::<2>(middle), top));

        let lead_count = splat(simd, if UNIT == 1 { 2 } else { 0xf0 - 0xc2 });
        let top = _mm512_and_si512(high, splat(simd, 0xf8));
        let refused = _mm512_mask_cmpge_epu8_mask(
            leads,
            _mm512_sub_epi8(first, splat(simd, 0xc2)),
            lead_count,
        ) | _mm512_mask_testn_epi8_mask(leads_three, top, top)
            | _mm512_mask_cmpeq_epi8_mask(leads_three, top, splat(simd, 0xd8));
        let (needed, next) =
            (*owed | leads << 1 | leads_three << 2, leads >> 63 | leads_three >> 62);
        let ahead = _mm512_cmplt_epi8_mask(third, splat(simd, 0xc0)) >> 62;
        let starts = !continues & first_places(len);
        let written = starts.count_ones() as usize * UNIT;
        if refused | (needed ^ continues) | (next & !ahead) != 0 || written > room.len() {
            return None;
        }
        let (low, high) =
            (_mm512_maskz_compress_epi8(starts, low), _mm512_maskz_compress_epi8(starts, high));
        put_units::<UNIT, BIG>(simd, low, Some(high), room);
        *owed = next;
        Some(written)
    }
}

#[inline(always)]
fn splat(simd: Avx512, byte: u8) -> __m512i {
    simd.splat(byte).into()
}

/// In each byte, the `bits` of `these` and the other bits of `others`.
#[inline(always)]
fn merge(simd: Avx512, bits: u8, these: __m512i, others: __m512i) -> __m512i {
    // SAFETY: the token proves the instruction.
    unsafe { _mm512_ternarylogic_epi32::<0xca>(splat(simd, bits), these, others) }
}

/// Writes 64 units, from the low and the high byte of each.
#[inline(always)]
fn put_units<const UNIT: usize, const BIG: bool>(
    simd: Avx512,
    low: __m512i,
    high: Option<__m512i>,
    room: &mut [u8],
) {
    if UNIT == 1 {
        return store_masked(simd, room, 0, low);
    }
    let firsts = u64::MAX / ((1 << UNIT) - 1);
    let (lows, highs) = if BIG {
        (firsts << (UNIT - 1), firsts << UNIT.saturating_sub(2))
    } else {
        (firsts, firsts << 1)
    };
    let sources = bytes_by!(|at| at / UNIT + 64 * ((at % UNIT + BIG as usize) % 2));
    for part in 0..UNIT {
        // SAFETY: the token proves the instructions.
        let units = unsafe {
            let sources = _mm512_add_epi8(sources, splat(simd, (part * BLOCK / UNIT) as u8));
            match high {
                Some(high) => _mm512_maskz_permutex2var_epi8(lows | highs, low, sources, high),
                None => _mm512_maskz_permutexvar_epi8(lows, sources, low),
            }
        };
        store_masked(simd, room, part * BLOCK, units);
    }
}

/// Takes the characters of one block, whatever their lengths, by giving each 32 bits.
#[inline(always)]
fn any_block<const UNIT: usize, const BIG: bool>(
    simd: Avx512,
    text: &[u8],
    room: &mut [u8],
) -> Option<(usize, usize)> {
    let bytes = load_masked(simd, text, 0);
    let block: u8x64<Avx512> = bytes.simd_into(simd);
    if UNIT == 1 || !simd.is_zero(faults_after(simd, simd.behind(simd.splat(0), block), block)) {
        return None;
    }
    // A whole block may cut its last character.
    let starts = simd.character_starts(block);
    let read = if text.len() < BLOCK { text.len() } else { starts.checked_ilog2()? as usize };
    let starts = starts & first_places(read);
    let (count, mut written) = (starts.count_ones() as usize, 0);
    // SAFETY: the token proves the instructions.
    unsafe {
        let offsets = _mm512_maskz_compress_epi8(starts, bytes_by!(|at| at));
        for done in (0..count).step_by(16) {
            let leads = _mm512_permutexvar_epi8(
                _mm512_add_epi8(bytes_by!(|at| at / 4), splat(simd, done as u8)),
                offsets,
            );
            let words =
                _mm512_permutexvar_epi8(_mm512_add_epi8(leads, bytes_by!(|at| 3 - at % 4)), bytes);
            let ones = _mm512_lzcnt_epi32(_mm512_xor_si512(words, splat(simd, 0xff)));
            let payload = _mm512_and_si512(
                _mm512_srlv_epi32(_mm512_set1_epi32(i32::MAX), ones),
                _mm512_set1_epi32(0x7f3f_3f3f),
            );
            let halves =
                _mm512_maddubs_epi16(_mm512_and_si512(words, payload), _mm512_set1_epi16(0x4001));
            let unused = _mm512_permutexvar_epi32(
                ones,
                _mm512_zextsi128_si512(_mm_setr_epi32(18, 0, 12, 6)),
            );
            let mut units = _mm512_srlv_epi32(
                _mm512_madd_epi16(halves, _mm512_set1_epi32(0x1000_0001)),
                unused,
            );
            let mut kept = first_places(count - done) as u32 & 0xffff;
            if UNIT == 2 {
                let is_long =
                    _mm512_mask_cmpgt_epi32_mask(kept as u16, units, _mm512_set1_epi32(0xffff));
                let low =
                    _mm512_slli_epi32::<16>(_mm512_and_si512(units, _mm512_set1_epi32(0x3ff)));
                let pairs = _mm512_or_si512(low, _mm512_srli_epi32::<10>(units));
                units = _mm512_mask_add_epi32(
                    units,
                    is_long,
                    pairs,
                    _mm512_set1_epi32(0xdc00_d7c0_u32 as i32),
                );
                kept = _pdep_u32(kept, 0x5555_5555) | _pdep_u32(is_long.into(), 0xaaaa_aaaa);
                units = _mm512_maskz_compress_epi16(kept, units);
            }
            store_masked(simd, room, written, ordered::<UNIT, BIG>(simd, units));
            written += kept.count_ones() as usize * UNIT;
        }
    }
    Some((read, written)).filter(|_| read > 0 && written <= room.len())
}

/// As `blocks`, and goes on past the blocks that only `any_block` takes.
#[inline(always)]
pub fn any_blocks<const UNIT: usize, const BIG: bool>(
    simd: Avx512,
    text: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    while read < text.len()
        && let Some(block) = any_block::<UNIT, BIG>(simd, &text[read..], &mut room[written..])
    {
        (read, written) = (read + block.0, written + block.1);
        let run = blocks::<UNIT, BIG>(simd, &text[read..], &mut room[written..]);
        (read, written) = (read + run.0, written + run.1);
    }
    (read, written)
}

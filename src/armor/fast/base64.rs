//! Base64, eight groups at a time.

use crate::armor::digits::Alphabet;
use crate::simd::*;
use fearless_simd::{i16x16, u8x16, u8x32, u16x16, u32x8};

const BYTES: usize = 24;
const DIGITS: usize = 32;

#[inline(always)]
fn table<S: Simd>(simd: S, entries: &[u8; 16]) -> u8x32<S> {
    u8x32::block_splat(u8x16::from_slice(simd, entries))
}

#[inline(always)]
fn spell<S: Simd>(simd: S, to_digit: u8x32<S>, block: &[u8; BYTES]) -> u8x32<S> {
    spell_halves(simd, to_digit, u8x16::from_slice(simd, &block[..16]).combine(u8x16::from_slice(simd, &block[8..])))
}

/// `halves` has the first 16 bytes of a block, and the last 16.
#[inline(always)]
fn spell_halves<S: Simd>(simd: S, to_digit: u8x32<S>, halves: u8x32<S>) -> u8x32<S> {
    /// Each group as two big-endian pairs that share its middle byte.
    const SPREAD: [u8; 32] = [
        1, 0, 2, 1, 4, 3, 5, 4, 7, 6, 8, 7, 10, 9, 11, 10, //
        5, 4, 6, 5, 8, 7, 9, 8, 11, 10, 12, 11, 14, 13, 15, 14,
    ];
    let pairs: u16x16<S> = halves.swizzle_dyn_within_blocks(SPREAD).bitcast();
    let even = multiply_high(simd, pairs, u32x8::splat(simd, 0x0400_0040).bitcast()) & 0x3f;
    let odd = (pairs * u32x8::splat(simd, 0x0100_0010).bitcast::<u16x16<S>>()) & 0x3f00;
    let values = even.to_bytes() | odd.to_bytes();
    let kinds = values.saturating_sub(51) - values.cast_signed().simd_gt(25).to_vector().to_bytes();
    values + to_digit.swizzle_dyn_within_blocks(kinds)
}

#[inline(always)]
pub fn encode<S: Simd>(simd: S, alphabet: &Alphabet, bytes: &[u8], room: &mut [u8]) -> usize {
    let (to_digit, (blocks, rest)) = (table(simd, &alphabet.to_digit), bytes.as_chunks());
    let places = room.as_chunks_mut::<DIGITS>().0;
    for (block, place) in blocks.iter().zip(&mut *places) {
        spell(simd, to_digit, block).store_slice(place);
    }
    let Some(place) = places.get_mut(blocks.len()).filter(|_| !rest.is_empty()) else {
        return blocks.len().min(places.len()) * BYTES / 3;
    };
    let (front, back) = simd.load_two_blocks(rest).split();
    spell_halves(simd, to_digit, front.combine(front.slide::<8>(back))).store_slice(place);
    bytes.len().div_ceil(3)
}

/// A line's last block runs on into the next line, which then overwrites it.
#[inline(always)]
pub fn encode_lines<S: Simd>(
    simd: S,
    alphabet: &Alphabet,
    mut bytes: &[u8],
    line_len: usize,
    line_end: &[u8],
    mut room: &mut [u8],
) -> usize {
    let (to_digit, mut end, mut lines) = (table(simd, &alphabet.to_digit), [0; 8], 0);
    let Some(place) = end.get_mut(..line_end.len()) else { return 0 };
    crate::sink::copy(place, line_end);
    let block_count = line_len / DIGITS + usize::from(!line_len.is_multiple_of(DIGITS));
    while bytes.len() > block_count * BYTES && room.len() >= block_count * DIGITS + end.len() {
        for (block, place) in
            bytes.as_chunks().0[..block_count].iter().zip(room.as_chunks_mut::<DIGITS>().0)
        {
            spell(simd, to_digit, block).store_slice(place);
        }
        room[line_len..][..end.len()].copy_from_slice(&end);
        (bytes, room) = (&bytes[line_len / 4 * 3..], &mut room[line_len + line_end.len()..]);
        lines += 1;
    }
    lines
}

#[inline(always)]
pub fn decode<S: Simd>(
    simd: S,
    alphabet: &Alphabet,
    text: &[u8],
    skips_line_ends: bool,
    room: &mut [u8],
) -> (usize, usize) {
    let (mut rest, mut written) = (text, 0);
    // Where the last line ended in its block. That is tried first, so that the next load need not wait.
    let (mut first_stray, mut count) = (1, 0);
    'lines: loop {
        let mut strays = 0;
        while let Some(block) = rest.first_chunk::<DIGITS>() {
            let Some(place) = room[written..].first_chunk_mut() else { break 'lines };
            strays = join(simd, alphabet, u8x32::from_slice(simd, block), place);
            if strays != 0 {
                break;
            }
            (rest, written) = (&rest[DIGITS..], written + BYTES);
        }
        if strays == 0 {
            let Some(place) = room[written..].first_chunk_mut().filter(|_| rest.len() >= 8) else { break };
            strays = join(simd, alphabet, simd.load_two_blocks(rest), place);
        }
        if strays & strays.wrapping_neg() != first_stray {
            first_stray = std::hint::black_box(strays & strays.wrapping_neg());
            count = first_stray.trailing_zeros() as usize / 4;
        }
        (rest, written) = (&rest[4 * count..], written + 3 * count);
        match rest {
            [b'\n', after @ ..] | [b'\r', b'\n', after @ ..] if skips_line_ends => rest = after,
            _ => break,
        }
    }
    (text.len() - rest.len(), written)
}

/// Returns a bit for each byte of `digits` that is no digit, and so spoils its own group.
#[inline(always)]
fn join<S: Simd>(simd: S, alphabet: &Alphabet, digits: u8x32<S>, place: &mut [u8; BYTES + 4]) -> u64 {
    const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
    const GATHER: [u8; 16] = [2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0];
    let high = digits >> 4;
    let kinds = high & !digits.simd_eq(alphabet.digits[63]).to_vector().to_bytes();
    let values = digits + table(simd, &alphabet.to_value).swizzle_dyn_within_blocks(kinds);
    let pairs: i16x16<S> = join_pairs::<S, 6>(simd, values).bitcast();
    let groups = simd.pairwise_dot_product_i16x16(pairs, u32x8::splat(simd, 0x0001_1000).bitcast());
    let (front, back) = groups.to_bytes().swizzle_dyn_within_blocks(table(simd, &GATHER)).split();
    front.store_slice(&mut place[..16]);
    back.store_slice(&mut place[BYTES / 2..]);
    let high_halves = table(simd, &alphabet.high_halves).swizzle_dyn_within_blocks(digits & 0xf);
    (high_halves & table(simd, &BITS).swizzle_dyn_within_blocks(high)).simd_eq(0).to_bitmask()
}

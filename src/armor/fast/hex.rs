//! Hex, sixteen bytes at a time. A last block overlaps the one before it.

use crate::armor::digits::HEX_DIGITS;
use crate::simd::*;
use fearless_simd::{u8x16, u8x32, u16x16};
use std::ops::RangeInclusive;

const BLOCK: usize = 16;
/// These lengths go as four overlapping words, so that no branch depends on which it is.
const SHORT: RangeInclusive<usize> = 8..=32;

#[inline(always)]
pub fn encode<S: Simd>(simd: S, bytes: &[u8], room: &mut [u8]) -> Option<()> {
    if SHORT.contains(&bytes.len()) {
        let room = &mut room[..2 * bytes.len()];
        for at in [0, BLOCK] {
            let ((low, low_at), (high, high_at)) =
                (clamped::<8>(bytes, at), clamped::<8>(bytes, at + 8));
            let (front, back) = spell(simd, [low, high].as_flattened()).split();
            front.store_slice(&mut room[2 * low_at..][..16]);
            back.store_slice(&mut room[2 * high_at..][..16]);
        }
        return Some(());
    }
    let last = bytes.len().checked_sub(BLOCK)?;
    for (block, place) in
        bytes[..bytes.len() - 1].as_chunks::<BLOCK>().0.iter().zip(room.as_chunks_mut::<32>().0)
    {
        spell(simd, block).store_slice(place);
    }
    spell(simd, &bytes[last..]).store_slice(&mut room[2 * last..][..2 * BLOCK]);
    Some(())
}

#[inline(always)]
fn spell<S: Simd>(simd: S, block: &[u8]) -> u8x32<S> {
    let bytes = u8x16::from_slice(simd, block);
    let (wide, _) = bytes.combine(bytes).widen();
    let halves = ((wide >> 4) | (wide << 8)) & 0x0f0f;
    u8x32::block_splat(u8x16::from_slice(simd, HEX_DIGITS))
        .swizzle_dyn_within_blocks(halves.to_bytes())
}

#[inline(always)]
pub fn decode<S: Simd>(simd: S, text: &[u8], room: &mut [u8]) -> Option<usize> {
    let len = room.len().min(text.len() / 2);
    if SHORT.contains(&len) {
        let (mut marks, room) = (u8x32::splat(simd, 0), &mut room[..len]);
        for at in [0, BLOCK] {
            let (low_at, high_at) = (at.min(len - 8), (at + 8).min(len - 8));
            let digits = u8x16::from_slice(simd, &text[2 * low_at..][..16])
                .combine(u8x16::from_slice(simd, &text[2 * high_at..][..16]));
            let (bytes, more) = join(digits);
            let bytes = bytes.split().0.relaxed_narrow(bytes.split().1).to_array();
            room[low_at..][..8].copy_from_slice(&bytes[..8]);
            room[high_at..][..8].copy_from_slice(&bytes[8..]);
            marks |= more;
        }
        if faults(marks) == 0 {
            return Some(len);
        }
    }
    let last = len.checked_sub(BLOCK)?;
    let mut at = 0;
    for (pair, place) in
        text[..2 * len].as_chunks::<64>().0.iter().zip(room.as_chunks_mut::<32>().0)
    {
        let ((front, front_faults), (back, back_faults)) = (
            join(u8x32::from_slice(simd, &pair[..32])),
            join(u8x32::from_slice(simd, &pair[32..])),
        );
        if faults(front_faults | back_faults) != 0 {
            break;
        }
        front.relaxed_narrow(back).store_slice(place);
        at += 2 * BLOCK;
    }
    while at < len {
        at = at.min(last);
        let (bytes, marks) = join(u8x32::from_slice(simd, &text[2 * at..][..2 * BLOCK]));
        bytes.relaxed_narrow(bytes).split().0.store_slice(&mut room[at..at + BLOCK]);
        match faults(marks) {
            0 => at += BLOCK,
            places => return Some(at + places.trailing_zeros() as usize / 2),
        }
    }
    Some(len)
}

/// The byte of each pair of digits, and a top bit for each that is no digit.
#[inline(always)]
fn join<S: Simd>(digits: u8x32<S>) -> (u16x16<S>, u8x32<S>) {
    // Either gives 16 or more for all that is not its kind of digit.
    let decimal = (digits + (0xff - b'9')).saturating_sub(6) - 0xf0;
    let letter = ((digits | 0x20) - b'a').saturating_add(10);
    let values = decimal.min(letter);
    let pairs: u16x16<S> = values.bitcast();
    ((pairs * 0x1001) >> 8, values.saturating_add(0x70))
}

#[inline(always)]
fn faults<S: Simd>(marks: u8x32<S>) -> u64 {
    marks.cast_signed().simd_lt(0).to_bitmask()
}

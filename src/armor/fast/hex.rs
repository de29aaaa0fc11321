//! Hex, sixteen bytes at a time. A last block overlaps the one before it.

use crate::armor::digits::HEX_DIGITS;
use crate::simd::*;
use fearless_simd::{u8x16, u8x32, u16x16};

const BLOCK: usize = 16;

#[inline(always)]
pub fn encode<S: Simd>(simd: S, bytes: &[u8], room: &mut [u8]) -> Option<()> {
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
    let last = len.checked_sub(BLOCK)?;
    let mut at = 0;
    for (pair, place) in
        text[..2 * len].as_chunks::<64>().0.iter().zip(room.as_chunks_mut::<32>().0)
    {
        let ((front, front_faults), (back, back_faults)) =
            (join(simd, &pair[..32]), join(simd, &pair[32..]));
        if faults(front_faults | back_faults) != 0 {
            break;
        }
        front.relaxed_narrow(back).store_slice(place);
        at += 2 * BLOCK;
    }
    while at < len {
        at = at.min(last);
        let (bytes, marks) = join(simd, &text[2 * at..][..2 * BLOCK]);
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
fn join<S: Simd>(simd: S, digits: &[u8]) -> (u16x16<S>, u8x32<S>) {
    let digits = u8x32::from_slice(simd, digits);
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

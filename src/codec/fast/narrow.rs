//! To UTF-8, from units of `UNIT` bytes: Latin-1, UTF-16 or UTF-32.

use super::shuffles::{SHORTENED_PAIRS, SHORTENED_TRIPLES};
use crate::simd::*;
use fearless_simd::{i8x32, mask16x16, u8x32, u16x16, u32x8};

/// In units.
const BLOCK: usize = 16;
/// Three bytes for each unit, the last four of which are stored as a whole vector.
const BLOCK_ROOM: usize = 3 * (BLOCK - 4) + 16;

#[inline(always)]
pub(super) fn run<const UNIT: usize, const BIG: bool>(
    cpu: Cpu,
    input: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    match blocks_on::<UNIT, BIG>(cpu, input, room) {
        (read, written) if read == input.len() => (read, written),
        (read, written) => alternate::<UNIT, BIG>(cpu, input, room, read, written),
    }
}

#[inline(always)]
fn blocks_on<const UNIT: usize, const BIG: bool>(
    cpu: Cpu,
    input: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    x86_only! {
        if cpu.has_avx512() {
            let run = vectorize!(cpu, [avx512], simd(input, room) => super::avx512::narrow::blocks::<UNIT, BIG>(simd, input, room));
            return run.unwrap_or_default();
        }
    }
    vectorize!(cpu, [avx2], simd(input, room) => blocks::<_, UNIT, BIG>(simd, input, room))
        .unwrap_or((0, 0))
}

/// Takes a block that the kernel left one character at a time, and then tries the kernel again.
#[inline(never)]
fn alternate<const UNIT: usize, const BIG: bool>(
    cpu: Cpu,
    input: &[u8],
    room: &mut [u8],
    mut read: usize,
    mut written: usize,
) -> (usize, usize) {
    let value = |unit: &[u8; UNIT]| {
        (0..UNIT)
            .fold(0, |code, at| code << 8 | u32::from(unit[if BIG { at } else { UNIT - 1 - at }]))
    };
    loop {
        let end = read + 2 * BLOCK * UNIT;
        while read < end {
            let (units, free) = (input[read..].as_chunks().0, &mut room[written..]);
            let (code, len) = match (units.first().map(value), units.get(1).map(value)) {
                (Some(high @ 0xd800..0xdc00), Some(low @ 0xdc00..0xe000)) if UNIT == 2 => {
                    (0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff), 4)
                }
                (Some(code), _) => (code, UNIT),
                (None, _) => return (read, written),
            };
            let (Some(character), Some(place)) =
                (char::from_u32(code), free.first_chunk_mut::<4>())
            else {
                return (read, written);
            };
            (read, written) = (read + len, written + character.encode_utf8(place).len());
        }
        let more = blocks_on::<UNIT, BIG>(cpu, &input[read..], &mut room[written..]);
        (read, written) = (read + more.0, written + more.1);
    }
}

/// In UTF-32 it stops at a block with anything beyond Unicode's first plane.
#[inline(always)]
fn blocks<S: Simd, const UNIT: usize, const BIG: bool>(
    simd: S,
    input: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    let whole = &input[..input.len() / UNIT * UNIT];
    let (mut rest, mut written) = (whole, 0);
    // Among scattered accents a branch on ASCII would often be mispredicted, so it takes a streak of blocks.
    let needed_streak = if UNIT == 1 { 10 } else { 5 };
    let mut streak = needed_streak;
    while rest.len() > BLOCK * UNIT {
        if streak >= needed_streak {
            let count = put_ascii::<S, UNIT, BIG>(simd, rest, &mut room[written..]);
            (rest, written, streak) = (&rest[count * UNIT..], written + count, 0);
            // The last units of an ASCII text overlap those before them.
            if let back @ 1.. = (2 * BLOCK).saturating_sub(rest.len() / UNIT)
                && count > 0
                && put_ascii::<S, UNIT, BIG>(
                    simd,
                    &whole[whole.len() - 2 * BLOCK * UNIT..],
                    &mut room[written - back..],
                ) > 0
            {
                return (whole.len(), written + rest.len() / UNIT);
            }
            continue;
        }
        let Some(place) = room[written..].first_chunk_mut() else { break };
        let Some((count, len)) = put_block::<S, UNIT, BIG>(simd, &rest[..BLOCK * UNIT], place)
        else {
            break;
        };
        (rest, written) = (&rest[count * UNIT..], written + len);
        streak = (streak + 1) * usize::from(len == BLOCK);
    }
    if rest.len() <= BLOCK * UNIT
        && let Some(place) = room[written..].first_chunk_mut()
        && let Some((BLOCK, len)) = put_block::<S, UNIT, BIG>(simd, rest, place)
    {
        // Each unit of padding has become a NUL.
        return (whole.len(), written + len - (BLOCK - rest.len() / UNIT));
    }
    (whole.len() - rest.len(), written)
}

/// NULs stand for the units that `block` is short of.
#[inline(always)]
fn load<S: Simd, const UNIT: usize, const BIG: bool>(simd: S, block: &[u8]) -> Option<u16x16<S>> {
    if UNIT == 1 {
        let bytes = simd.load_block(block);
        return Some(bytes.combine(bytes).widen().0);
    }
    let front = simd.load_two_blocks(block);
    if UNIT == 2 {
        let units: u16x16<S> = front.bitcast();
        return Some(if BIG { units.swap_bytes() } else { units });
    }
    let (front, back): (u32x8<S>, u32x8<S>) =
        (front.bitcast(), simd.load_two_blocks(block.get(32..).unwrap_or_default()).bitcast());
    let (front, back) = if BIG { (front.swap_bytes(), back.swap_bytes()) } else { (front, back) };
    if ((front | back) >> 16).simd_eq(0).all_true() {
        Some(front.relaxed_narrow(back))
    } else {
        None
    }
}

/// Takes two blocks at a time for as long as they are ASCII, and returns the number of units.
#[inline(always)]
fn put_ascii<S: Simd, const UNIT: usize, const BIG: bool>(
    simd: S,
    input: &[u8],
    room: &mut [u8],
) -> usize {
    let mut count = 0;
    for (pair, place) in input.chunks_exact(2 * BLOCK * UNIT).zip(room.as_chunks_mut::<32>().0) {
        let (front, back) = pair.split_at(BLOCK * UNIT);
        let bytes = match (load::<S, UNIT, BIG>(simd, front), load::<S, UNIT, BIG>(simd, back)) {
            _ if UNIT == 1
                && u8x32::from_slice(simd, pair).bitcast::<i8x32<S>>().simd_lt(0).all_false() =>
            {
                u8x32::from_slice(simd, pair)
            }
            (Some(front), Some(back))
                if UNIT > 1 && ((front | back) & 0xff80).simd_eq(0).all_true() =>
            {
                front.relaxed_narrow(back)
            }
            _ => break,
        };
        bytes.store_slice(place);
        count += 2 * BLOCK;
    }
    count
}

/// Spells every unit at the greatest length that the block needs, and then closes the gaps.
/// Returns the number of units read, and the length written.
#[inline(always)]
fn put_block<S: Simd, const UNIT: usize, const BIG: bool>(
    simd: S,
    block: &[u8],
    place: &mut [u8; BLOCK_ROOM],
) -> Option<(usize, usize)> {
    let units = load::<S, UNIT, BIG>(simd, block)?;
    let (is_ascii, top) = ((units & 0xff80).simd_eq(0), units & 0xf800);
    let is_short = top.simd_eq(0);
    if UNIT == 1 || is_short.all_true() {
        let pairs = is_ascii.select(units, (units >> 6) | ((units << 8) & 0x3f00) | 0x80c0);
        let ascii = match UNIT {
            1 => !simd.load_block(block).cast_signed().simd_lt(0).to_bitmask(),
            _ => is_ascii.to_bitmask(),
        };
        let ((front, back), mut len) = (pairs.to_bytes().split(), 0);
        for (pairs, mask) in [front, back].into_iter().zip((ascii as u16).to_le_bytes()) {
            SHORTENED_PAIRS.apply(simd, pairs, mask).store_slice(&mut place[len..len + 16]);
            len += 8 + mask.count_zeros() as usize;
        }
        return Some((BLOCK, len));
    }
    let (is_surrogate, short) = (top.simd_eq(0xd800), lanes(is_short));
    if is_surrogate.all_false() {
        return Some((BLOCK, put_triples(simd, units, is_ascii, short, short & 0x4000, place)));
    }
    // Each half of a pair is spelled as two of its four bytes.
    let before = u16x16::splat(simd, 0).slide::<15>(units);
    let (is_high, is_low) = ((units & 0xfc00).simd_eq(0xd800), (units & 0xfc00).simd_eq(0xdc00));
    if UNIT == 4 || (is_low ^ (before & 0xfc00).simd_eq(0xd800)).any_true() {
        return None;
    }
    let halves = is_high.select((units - 0xd7c0) >> 2, ((before & 3) << 10) | (units & 0x3ff));
    let marks = (short & 0x4000) | (lanes(is_high) & 0x7000);
    let len = put_triples(
        simd,
        is_surrogate.select(halves, units),
        is_ascii,
        short | lanes(is_surrogate),
        marks,
        place,
    );
    let cut = (is_high.to_bitmask() >> 15) as usize;
    Some((BLOCK - cut, len - 2 * cut))
}

#[inline(always)]
fn lanes<S: Simd>(mask: mask16x16<S>) -> u16x16<S> {
    mask.to_vector().bitcast()
}

/// The `short` units have two bytes or one, and `marks` makes a lead of their middle byte.
#[inline(always)]
fn put_triples<S: Simd>(
    simd: S,
    units: u16x16<S>,
    is_ascii: mask16x16<S>,
    short: u16x16<S>,
    marks: u16x16<S>,
    place: &mut [u8; BLOCK_ROOM],
) -> usize {
    let heads = (units >> 12) | ((units << 2) & 0x3f00) | marks | 0x80e0;
    let (front, back) = heads.interleave(is_ascii.select(units, (units & 0x3f) | 0x80));
    let (front, back, mut len) = (front.to_bytes().split(), back.to_bytes().split(), 0);
    let dropped =
        ((short & 0xff) | lanes(is_ascii)).bitcast::<i8x32<S>>().simd_lt(0).to_bitmask() as u32;
    for (triples, mask) in [front.0, front.1, back.0, back.1].into_iter().zip(dropped.to_le_bytes())
    {
        SHORTENED_TRIPLES.apply(simd, triples, mask).store_slice(&mut place[len..len + 16]);
        len += 4 + mask.count_zeros() as usize;
    }
    len
}

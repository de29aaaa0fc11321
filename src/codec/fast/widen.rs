//! From UTF-8, which is validated on the way, to units of `UNIT` bytes: Latin-1, UTF-16 or UTF-32.

use super::shuffles::{MARKED_BYTES, MARKED_PAIRS};
use crate::codec::unicode::first_code;
use crate::simd::*;
use fearless_simd::{i8x32, u8x16, u8x32, u16x8, u32x8};

const BLOCK: usize = 32;
/// A block, and the rest of a character that starts in its last byte.
const WINDOW: usize = BLOCK + 2;

#[inline(always)]
pub(super) fn run<const UNIT: usize, const BIG: bool>(
    cpu: Cpu,
    text: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    match blocks_on::<UNIT, BIG>(cpu, text, room) {
        (read, written) if read == text.len() => (read, written),
        (read, written) => alternate::<UNIT, BIG>(cpu, text, room, read, written),
    }
}

#[inline(always)]
fn blocks_on<const UNIT: usize, const BIG: bool>(
    cpu: Cpu,
    text: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    x86_only! {
        if cpu.has_avx512() {
            let run = vectorize!(cpu, [avx512], simd(text, room) => super::avx512::widen::blocks::<UNIT, BIG>(simd, text, room));
            return run.unwrap_or_default();
        }
    }
    vectorize!(cpu, [avx2], simd(text, room) => blocks::<_, UNIT, BIG>(simd, text, room))
        .unwrap_or((0, 0))
}

/// Takes a block that the kernel left one character at a time, and then tries the kernel again.
#[inline(never)]
fn alternate<const UNIT: usize, const BIG: bool>(
    cpu: Cpu,
    text: &[u8],
    room: &mut [u8],
    mut read: usize,
    mut written: usize,
) -> (usize, usize) {
    let unit = |code: u32| -> [u8; UNIT] {
        std::array::from_fn(|at| (code >> (8 * if BIG { UNIT - 1 - at } else { at })) as u8)
    };
    x86_only! {
        let (rest, free) = (&text[read..], &mut room[written..]);
        let run = vectorize!(cpu, [avx512], simd(rest, free) => super::avx512::widen::any_blocks::<UNIT, BIG>(simd, rest, free));
        (read, written) = run.map_or((read, written), |run| (read + run.0, written + run.1));
    }
    loop {
        let end = read + 2 * BLOCK;
        while read < end {
            let rest = &text[read..];
            let (len, count) = match (first_code(rest), room[written..].as_chunks_mut().0) {
                (Some((_, 1)), units)
                    if rest.first_chunk::<8>().is_some_and(|it| it.is_ascii())
                        && units.len() >= 8 =>
                {
                    units[..8]
                        .iter_mut()
                        .zip(&rest[..8])
                        .for_each(|(place, &byte)| *place = unit(byte.into()));
                    (8, 8)
                }
                (Some((code, len)), [place, ..]) if UNIT == 4 || code >> (8 * UNIT.min(2)) == 0 => {
                    *place = unit(code);
                    (len, 1)
                }
                (Some((code, len)), [high, low, ..]) if UNIT == 2 => {
                    (*high, *low) = (unit(0xd7c0 + (code >> 10)), unit(0xdc00 | code & 0x3ff));
                    (len, 2)
                }
                _ => return (read, written),
            };
            (read, written) = (read + len, written + count * UNIT);
        }
        let more = blocks_on::<UNIT, BIG>(cpu, &text[read..], &mut room[written..]);
        (read, written) = (read + more.0, written + more.1);
    }
}

/// Works out, at every byte of a block, the character that would start there, and keeps those
/// where one does. So no block waits to learn where the last one ended. It stops at a block with
/// four-byte characters.
#[inline(always)]
fn blocks<S: Simd, const UNIT: usize, const BIG: bool>(
    simd: S,
    text: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    let (mut rest, mut written) = (text, 0);
    // The bytes of this block that end the last one's character.
    let mut owed = 0;
    while let Some(place) = room.get_mut(written..written + BLOCK * UNIT) {
        let window @ [bytes, ..] = match rest.first_chunk::<WINDOW>() {
            Some(window) => [
                u8x32::from_slice(simd, &window[..BLOCK]),
                u8x32::from_slice(simd, &window[1..=BLOCK]),
                u8x32::from_slice(simd, &window[2..]),
            ],
            None => {
                let bytes = simd.load_two_blocks(rest);
                let next =
                    u32x8::splat(simd, rest.get(BLOCK).map_or(0, |&byte| byte.into())).to_bytes();
                [bytes, bytes.slide::<1>(next), bytes.slide::<2>(next)]
            }
        };
        if below(bytes, 0).all_false() {
            put_bytes::<S, UNIT, BIG>(bytes, place);
            written += BLOCK * UNIT;
            if rest.len() > 8 * BLOCK {
                let len = put_ascii::<S, UNIT, BIG>(
                    simd,
                    &rest[BLOCK..rest.len() - 1],
                    &mut room[written..],
                );
                (rest, written) = (&rest[len..], written + len * UNIT);
            }
        } else if let Some((len, next)) = put_block::<S, UNIT, BIG>(simd, window, owed, place) {
            (written, owed) = (written + len, next);
        } else {
            break;
        }
        if rest.len() <= BLOCK {
            // Each byte of padding has become a NUL.
            return (text.len(), written - (BLOCK - rest.len()) * UNIT);
        }
        rest = &rest[BLOCK..];
    }
    (text.len() - rest.len() + owed.count_ones() as usize, written)
}

/// Takes two blocks at a time for as long as they are ASCII, and returns their length.
#[inline(always)]
fn put_ascii<S: Simd, const UNIT: usize, const BIG: bool>(
    simd: S,
    text: &[u8],
    room: &mut [u8],
) -> usize {
    let mut len = 0;
    for (pair, place) in
        text.as_chunks::<{ 2 * BLOCK }>().0.iter().zip(room.chunks_exact_mut(2 * BLOCK * UNIT))
    {
        let (front, back) =
            (u8x32::from_slice(simd, &pair[..BLOCK]), u8x32::from_slice(simd, &pair[BLOCK..]));
        if below(front | back, 0).any_true() {
            break;
        }
        put_bytes::<S, UNIT, BIG>(front, &mut place[..BLOCK * UNIT]);
        put_bytes::<S, UNIT, BIG>(back, &mut place[BLOCK * UNIT..]);
        len += 2 * BLOCK;
    }
    len
}

/// Marks the bytes from 0x80 up to `limit`, which is left out. 0 stands for 0x100.
#[inline(always)]
fn below<S: Simd>(bytes: u8x32<S>, limit: u8) -> fearless_simd::mask8x32<S> {
    bytes.bitcast::<i8x32<S>>().simd_lt(limit as i8)
}

#[inline(always)]
fn put_bytes<S: Simd, const UNIT: usize, const BIG: bool>(bytes: u8x32<S>, place: &mut [u8]) {
    if UNIT == 1 {
        return bytes.store_slice(place);
    }
    let (front, back) = bytes.widen();
    for (units, place) in [front, back].into_iter().zip(place.chunks_exact_mut(16 * UNIT)) {
        let units = if BIG { units << 8 } else { units };
        if UNIT == 2 {
            units.to_bytes().store_slice(place);
        } else {
            let (front, back) = units.split();
            put_eight::<S, UNIT, BIG>(front, &mut place[..32]);
            put_eight::<S, UNIT, BIG>(back, &mut place[32..]);
        }
    }
}

/// The two bytes of each of `units` are already in their order.
#[inline(always)]
fn put_eight<S: Simd, const UNIT: usize, const BIG: bool>(units: u16x8<S>, place: &mut [u8]) {
    if UNIT == 2 {
        return units.to_bytes().store_slice(&mut place[..16]);
    }
    let (wide, _) = units.combine(units).widen();
    (if BIG { wide << 16 } else { wide }).to_bytes().store_slice(&mut place[..32]);
}

/// Takes a block as seen from its first byte, its second and its third.
/// Returns the length written, and the bytes of the next block that belong to this one.
#[inline(always)]
fn put_block<S: Simd, const UNIT: usize, const BIG: bool>(
    simd: S,
    [first, second, third]: [u8x32<S>; 3],
    owed: u64,
    place: &mut [u8],
) -> Option<(usize, u64)> {
    let (is_high, continues) = (below(first, 0), below(first, 0xc0));
    let leads = is_high & !continues;
    let leads_three = is_high & !below(first, 0xe0);
    let (middle, last) = match UNIT {
        1 => (first, second),
        _ => (leads_three.select(second, first), leads_three.select(third, second)),
    };
    let zeros = u8x32::splat(simd, 0);
    let low = is_high.select((middle << 6) | (last & 0x3f), first);
    let high = leads.select(((middle >> 2) & 0x0f) | leads_three.select(first << 4, zeros), zeros);

    let top = high & 0xf8;
    let is_refused = match UNIT {
        1 => leads & !(first & 0xfe).simd_eq(0xc2),
        _ => {
            let is_overlong = (first & 0xfe).simd_eq(0xc0);
            let is_long = (first & 0xf0).simd_eq(0xf0);
            is_overlong | is_long | leads_three & (top.simd_eq(0) | top.simd_eq(0xd8))
        }
    };
    let mut needed = owed | leads.to_bitmask() << 1;
    if UNIT > 1 {
        needed |= leads_three.to_bitmask() << 2;
    }
    let continuing = continues.to_bitmask();
    let ahead = below(third, 0xc0).to_bitmask() << 2 & needed;
    if is_refused.any_true() || continuing | ahead != needed {
        return None;
    }

    let (starts, mut len) = ((!continuing as u32).to_le_bytes(), 0);
    if UNIT == 1 {
        let (front, back) = low.split();
        for (bytes, starts) in
            [front, front.slide::<8>(front), back, back.slide::<8>(back)].into_iter().zip(starts)
        {
            place[len..len + 8]
                .copy_from_slice(&MARKED_BYTES.apply(simd, bytes, starts).as_slice()[..8]);
            len += starts.count_ones() as usize;
        }
    } else {
        let (front, back) = if BIG { high.interleave(low) } else { low.interleave(high) };
        let quarters: [u8x16<S>; 4] =
            [front.split().0, front.split().1, back.split().0, back.split().1];
        for (units, starts) in quarters.into_iter().zip(starts) {
            put_eight::<S, UNIT, BIG>(
                MARKED_PAIRS.apply(simd, units, starts).bitcast(),
                &mut place[len..],
            );
            len += starts.count_ones() as usize * UNIT;
        }
    }
    Some((len, needed >> BLOCK))
}

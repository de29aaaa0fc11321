//! Percent-encoding, 16 bytes at a time and with no branch on which of them are escaped.

use crate::simd::*;
use crate::string::notation::{HEX_DIGITS, UriStyle};
use fearless_simd::{u8x16, u16x8};

/// For each set of four bytes that are escaped, the shuffle that takes three bytes from each of
/// their groups of four, and one from the others'.
const SPREADS: [[u8; 16]; 16] = {
    let (mut spreads, mut escaped) = ([[0; 16]; 16], 0);
    while escaped < 16 {
        let (mut from, mut to) = (0, 0);
        while from < 16 {
            if from % 4 == 0 || from % 4 < 3 && escaped >> (from / 4) & 1 == 1 {
                spreads[escaped][to] = from as u8;
                to += 1;
            }
            from += 1;
        }
        escaped += 1;
    }
    spreads
};

/// The bit for each high half in the rows of [`UriStyle::unescaped`].
const COLUMNS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

#[inline(always)]
pub fn escaped_count<S: Simd>(simd: S, style: UriStyle, text: &[u8]) -> usize {
    let mut count = text.len();
    for bytes in text.chunks(width::<S>()) {
        let bytes = simd.load_padded(bytes);
        let kept = simd.by_low_half(bytes, style.unescaped()) & simd.by_high_half(bytes, &COLUMNS);
        count -= width::<S>() - simd.places_of(kept, 0).count_ones() as usize;
    }
    count
}

#[inline(always)]
fn look_up<S: Simd>(table: &[u8; 16], halves: u8x16<S>) -> u8x16<S> {
    u8x16::load_array_ref(halves.simd, table).swizzle_dyn_within_blocks(halves)
}

#[inline(always)]
fn with_spaces<S: Simd>(style: UriStyle, bytes: u8x16<S>, from: u8, to: u8) -> u8x16<S> {
    let is_changed = bytes.simd_eq(if style == UriStyle::Form { from } else { to });
    is_changed.select(u8x16::splat(bytes.simd, to), bytes)
}

#[inline(always)]
pub fn encode<S: Simd>(
    simd: S,
    style: UriStyle,
    text: &[u8],
    mut at: usize,
    room: &mut [u8],
) -> (usize, usize) {
    let mut written = 0;
    while at < text.len()
        && let Some(target) = room[written..].first_chunk_mut::<{ 3 * 12 + 16 }>()
    {
        let (bytes, len) = (simd.load_block(&text[at..]), (text.len() - at).min(16));
        let (high, low) = (bytes >> 4, bytes & 0xf);
        let is_escaped = (look_up(style.unescaped(), low) & look_up(&COLUMNS, high)).simd_eq(0);
        let escaped = is_escaped.to_bitmask() as usize & ((1 << len) - 1);
        let firsts =
            is_escaped.select(u8x16::splat(simd, b'%'), with_spaces(style, bytes, b' ', b'+'));
        if escaped == 0 {
            firsts.store_slice(&mut target[..16]);
        } else {
            let (heads, tails) =
                (firsts.interleave(look_up(HEX_DIGITS, high)), look_up(HEX_DIGITS, low));
            let tails = tails.interleave(tails);
            let front = heads.0.bitcast::<u16x8<S>>().interleave(tails.0.bitcast::<u16x8<S>>());
            let back = heads.1.bitcast::<u16x8<S>>().interleave(tails.1.bitcast::<u16x8<S>>());
            let mut end = 0;
            for (number, groups) in [front.0, front.1, back.0, back.1].into_iter().enumerate() {
                let set = escaped >> (4 * number) & 0xf;
                let spread = u8x16::load_array_ref(simd, &SPREADS[set]);
                let groups = groups.bitcast::<u8x16<S>>().swizzle_dyn_within_blocks(spread);
                groups.store_slice(&mut target[end..end + 16]);
                end += 4 + 2 * set.count_ones() as usize;
            }
        }
        (at, written) = (at + len, written + len + 2 * escaped.count_ones() as usize);
    }
    (at, written)
}

/// The value of each hexadecimal digit, and 16 or more for any other byte.
#[inline(always)]
fn digit_values<S: Simd>(bytes: u8x16<S>) -> u8x16<S> {
    let digits = bytes - b'0';
    digits.simd_le(9).select(digits, ((bytes | 0x20) - b'a').saturating_add(10))
}

#[inline(always)]
pub fn decode<S: Simd>(
    simd: S,
    style: UriStyle,
    text: &[u8],
    mut at: usize,
    room: &mut [u8],
) -> (usize, usize) {
    // `digits` marks the bytes of this block that belong to an escape which started before them.
    let (mut written, mut digits) = (0, 0u64);
    while at < text.len()
        && let Some(target) = room[written..].first_chunk_mut::<16>()
    {
        let rest = &text[at..];
        let (bytes, len) = (simd.load_block(rest), rest.len().min(16));
        let (mut decoded, is_sign) = (with_spaces(style, bytes, b'+', b' '), bytes.simd_eq(b'%'));
        if is_sign.to_bitmask() | digits != 0 {
            let (second, third) = match rest.len() {
                ..=16 => (bytes.shift_elements_left::<1>(0), bytes.shift_elements_left::<2>(0)),
                _ => (simd.load_block(&rest[1..]), simd.load_block(&rest[2..])),
            };
            let (high, low) = (digit_values(second), digit_values(third));
            let is_escape = is_sign & (high | low).simd_le(15);
            digits |= is_escape.to_bitmask() * 0b110;
            let kept = SimdMask::from_bitmask(simd, !digits);
            decoded = is_escape.select(high << 4 | low, decoded).compress(kept);
        }
        decoded.store_array(target);
        (at, written) = (at + len, written + len - (digits & 0xffff).count_ones() as usize);
        digits >>= 16;
    }
    (at + digits.count_ones() as usize, written)
}

//! Code pages and the CJK codecs, through the caches of what the plain path gives.

use super::cache::{Codes, Pairs, Singles, put_text};
use super::widen;
use crate::codec::unicode::first_code;
use crate::simd::Cpu;
use crate::utf8::floor_boundary;

/// Copies the ASCII that `input` starts with, but for the last few bytes of `room`.
#[inline(always)]
fn copy_ascii(input: &[u8], room: &mut [u8]) -> usize {
    let mut len = 0;
    for (block, place) in input.as_chunks::<32>().0.iter().zip(room.as_chunks_mut().0) {
        if !block.is_ascii() {
            break;
        }
        (*place, len) = (*block, len + 32);
    }
    while let (Some(&eight), Some(place)) =
        (input[len..].first_chunk(), room[len..].first_chunk_mut())
    {
        *place = eight;
        match ascii_len(eight) {
            8 => len += 8,
            part => return len + part,
        }
    }
    len
}

/// How many of eight bytes are ASCII before any other.
#[inline(always)]
fn ascii_len(bytes: [u8; 8]) -> usize {
    (u64::from_le_bytes(bytes) & u64::from_ne_bytes([0x80; 8])).trailing_zeros() as usize / 8
}

/// Does not branch on each byte, as the spaces among other letters cannot be predicted.
pub(super) fn decode_singles(
    table: &Singles,
    keeps_ascii: bool,
    input: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    while let Some(block) = input[read..].first_chunk::<16>()
        && let Some(place) = room[written..].first_chunk_mut::<{ 16 * 3 + 4 }>()
    {
        if keeps_ascii && block.is_ascii() {
            let len = copy_ascii(&input[read..], &mut room[written..]);
            (read, written) = (read + len, written + len);
            continue;
        }
        let mut len = 0;
        for (at, &byte) in block.iter().enumerate() {
            let entry @ 1.. = table.get(byte.into()) else { return (read + at, written + len) };
            len = put_text(entry, place, len);
        }
        (read, written) = (read + 16, written + len);
    }
    while let Some(&byte) = input.get(read)
        && let entry @ 1.. = table.get(byte.into())
        && written + 4 <= room.len()
    {
        (read, written) = (read + 1, put_text(entry, room, written));
    }
    (read, written)
}

/// Takes eight bytes at a time, so that the bounds are checked once for four characters.
pub(super) fn decode_pairs(
    singles: &Singles,
    pairs: &Pairs,
    input: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    loop {
        while let Some(&eight) = input[read..].first_chunk::<8>()
            && let Some(place) = room[written..].first_chunk_mut::<16>()
        {
            if eight[0].is_ascii() {
                place[..8].copy_from_slice(&eight);
                let len = match ascii_len(eight) {
                    8 => copy_ascii(&input[read..], &mut room[written..]),
                    len => len,
                };
                (read, written) = (read + len, written + len);
                continue;
            }
            let (before, mut len) = (read, 0);
            for &pair @ [lead, _] in eight.as_chunks().0 {
                let entry = pairs.get(u16::from_be_bytes(pair));
                if lead.is_ascii() || entry == 0 {
                    break;
                }
                (read, len) = (read + 2, put_text(entry, place, len));
            }
            written += len;
            if read == before {
                break;
            }
        }
        let Some(&lead) = input.get(read) else { break };
        let (entry, len) = match (singles.get(lead.into()), input.get(read + 1)) {
            (0, Some(&trail)) if !lead.is_ascii() => {
                (pairs.get(u16::from_be_bytes([lead, trail])), 2)
            }
            (entry, _) => (entry, 1),
        };
        if entry == 0 || written + 4 > room.len() {
            break;
        }
        (read, written) = (read + len, put_text(entry, room, written));
    }
    (read, written)
}

/// So many bytes go by the scalar loop first: a text that is short, or that the codec mostly lacks,
/// would not repay the vectors.
const PROBE_LEN: usize = 24;
const BATCH_LEN: usize = 256;

/// Finds the characters with the UTF-16 kernel, which has no branch for each, and then looks them up.
pub(super) fn encode<C: Codes>(
    cpu: Cpu,
    table: &C,
    keeps_ascii: bool,
    text: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    let (mut read, mut written, mut batch) = (0, 0, None);
    let mut probe_len = PROBE_LEN;
    loop {
        if keeps_ascii {
            let len = copy_ascii(&text[read..], &mut room[written..]);
            (read, written) = (read + len, written + len);
        }
        if text.len() - read <= PROBE_LEN || room.len() - written < C::LONGEST * PROBE_LEN {
            probe_len = usize::MAX;
        }
        let end = read.saturating_add(std::mem::take(&mut probe_len));
        while read < end {
            let Some((code @ ..0x10000, len)) = first_code(&text[read..]) else {
                return (read, written);
            };
            let entry = table.get(code as u16);
            if entry == 0 || written + C::LONGEST > room.len() {
                return (read, written);
            }
            (read, written) = (read + len, put_code::<C>(entry, room, written));
        }
        let batch = batch.get_or_insert([0; 2 * BATCH_LEN + 64]);
        let most =
            floor_boundary(&text[read..], BATCH_LEN.min((room.len() - written) / C::LONGEST));
        let (len, units_len) = widen::run::<2, false>(cpu, &text[read..read + most], batch);
        let units = batch[..units_len].as_chunks().0;
        let (count, codes_len) = look_up(table, units, &mut room[written..]);
        written += codes_len;
        if count < units.len() {
            let utf8_len = |&unit| match u16::from_le_bytes(unit) {
                ..0x80 => 1,
                0x80..0x800 => 2,
                0x800.. => 3,
            };
            return (read + units[..count].iter().map(utf8_len).sum::<usize>(), written);
        } else if len == 0 {
            return (read, written);
        }
        read += len;
    }
}

/// How many of `units` the table has, and the length of their codes.
#[inline(always)]
fn look_up<C: Codes>(table: &C, units: &[[u8; 2]], room: &mut [u8]) -> (usize, usize) {
    let (mut count, mut written) = (0, 0);
    while let Some(eight) = units[count..].first_chunk::<8>() {
        let (place, mut len) = (&mut room[written..][..8 * C::LONGEST], 0);
        for (at, &unit) in eight.iter().enumerate() {
            let entry @ 1.. = table.get(u16::from_le_bytes(unit)) else {
                return (count + at, written + len);
            };
            len = put_code::<C>(entry, place, len);
        }
        (count, written) = (count + 8, written + len);
    }
    while let Some(entry @ 1..) = units.get(count).map(|&unit| table.get(u16::from_le_bytes(unit)))
    {
        (count, written) = (count + 1, put_code::<C>(entry, room, written));
    }
    (count, written)
}

#[inline(always)]
fn put_code<C: Codes>(entry: u16, room: &mut [u8], at: usize) -> usize {
    room[at..at + C::LONGEST].copy_from_slice(&entry.to_le_bytes()[..C::LONGEST]);
    at + 1 + usize::from(C::LONGEST > 1 && entry > 0xff)
}

//! The fast paths. Each converts a run of characters that it is sure of and has room for, and stops
//! at any other. It returns the lengths read and written, and may use the rest of the room as scratch.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod cache;
mod iso2022jp;
mod legacy;
mod narrow;
mod shuffles;
mod widen;

pub(super) use cache::{learn_decoding, learn_encoding};

use super::catalog::Family;
use super::id::Codec;
use super::page::Page;
use super::plain::State;
use crate::order::Order::{Big, Little};
use crate::simd::Cpu;
use cache::{DOUBLE_CODES, VIETNAMESE};

#[inline(always)]
pub(super) fn decode(
    cpu: Cpu,
    codec: Codec,
    state: &mut State,
    input: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    match *codec.family() {
        Family::Utf8 => copy_valid(input, room),
        Family::Utf16(Little) => narrow::run::<2, false>(cpu, input, room),
        Family::Utf16(Big) => narrow::run::<2, true>(cpu, input, room),
        Family::Utf32(Little) => narrow::run::<4, false>(cpu, input, room),
        Family::Utf32(Big) => narrow::run::<4, true>(cpu, input, room),
        Family::Latin1 => narrow::run::<1, false>(cpu, input, room),
        Family::Utf7 => (0, 0),
        Family::Page(page) => {
            legacy::decode_singles(cache::singles(codec), page.keeps_ascii(), input, room)
        }
        Family::Cjk(cjk) => {
            legacy::decode_pairs(cache::singles(codec), cache::pairs(cjk), input, room)
        }
        Family::Iso2022Jp => iso2022jp::decode(&mut state.shift, input, room),
    }
}

/// `text` need not be valid.
#[inline(always)]
pub(super) fn encode(
    cpu: Cpu,
    codec: Codec,
    state: &mut State,
    text: &[u8],
    room: &mut [u8],
) -> (usize, usize) {
    match *codec.family() {
        Family::Utf8 => copy_valid(text, room),
        Family::Utf16(Little) => widen::run::<2, false>(cpu, text, room),
        Family::Utf16(Big) => widen::run::<2, true>(cpu, text, room),
        Family::Utf32(Little) => widen::run::<4, false>(cpu, text, room),
        Family::Utf32(Big) => widen::run::<4, true>(cpu, text, room),
        Family::Latin1 => widen::run::<1, false>(cpu, text, room),
        Family::Utf7 => (0, 0),
        Family::Page(Page::Vietnamese) => {
            legacy::encode(cpu, &DOUBLE_CODES[VIETNAMESE], true, text, room)
        }
        Family::Page(page) => {
            legacy::encode(cpu, cache::single_codes(codec), page.keeps_ascii(), text, room)
        }
        Family::Cjk(_) if state.held.is_some() => (0, 0),
        Family::Cjk(cjk) => legacy::encode(cpu, &DOUBLE_CODES[cjk as usize], true, text, room),
        Family::Iso2022Jp => iso2022jp::encode(&mut state.shift, text, room),
    }
}

fn copy_valid(input: &[u8], room: &mut [u8]) -> (usize, usize) {
    let len = crate::utf8::valid_len(&input[..input.len().min(room.len())]);
    crate::sink::copy(room, &input[..len]);
    (len, len)
}

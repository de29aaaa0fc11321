//! Moves any bits of a run into any bytes of a struct, eight bytes at a time.
//!
//! Each byte of the struct is cut from a pair of packed bytes: a shuffle brings the pair together, and
//! a multiplication slides the wanted bits into its high half.

use super::run::push;
use crate::error::Result;
use crate::layout::moves::Items;
use crate::layout::number::Number;
use crate::simd::*;
use crate::value::Kind;
use fearless_simd::{u8x16, u16x8, u64x2};

/// The bytes of a struct that a tap writes, and so the least size of one.
pub const WORD: usize = 8;
/// The packed bytes that a tap chooses from.
const WINDOW: usize = 16;

/// One byte of the struct.
#[derive(Clone, Copy)]
pub struct Cut {
    target: usize,
    /// Where the low and the high byte of the pair are.
    pair: [usize; 2],
    shift: u8,
    mask: u8,
    /// Its top bit, if that is a sign to extend.
    sign: u8,
}

#[repr(C, align(16))]
pub struct Tap {
    pairs: [u8; WINDOW],
    factors: [u16; WORD],
    masks: [u16; WORD],
    signs: [u16; WORD],
    /// The bytes of the word that are not the tap's.
    kept: u64,
    window: u32,
    target: u32,
}

/// Adds the cuts that bring the number at `offset` to one item of a member.
pub fn cut(
    number: Number,
    offset: usize,
    member: Items,
    item: usize,
    cuts: &mut Vec<Cut>,
) -> Result<()> {
    let (packed, width) =
        (Items { offset, size: number.size(), order: number.order }, usize::from(number.width));
    let is_signed = number.kind == Kind::Int;
    (0..member.size).try_for_each(|rank| {
        // A byte past the number is its sign alone, or nothing.
        let first = (8 * rank).min(width - 1);
        let bits = if 8 * rank < width { (width - first).min(8) } else { is_signed.into() };
        let (at, mask) = (usize::from(number.shift()) + first, (0xff_u16 >> (8 - bits)) as u8);
        let pair = [at, at + bits.saturating_sub(1)].map(|bit| packed.place(0, bit / 8));
        let sign = if is_signed && first + bits == width { mask & !(mask >> 1) } else { 0 };
        push(
            cuts,
            Cut { target: member.place(item, rank), pair, shift: (at % 8) as u8, mask, sign },
        )
    })
}

/// Gathers the cuts of a run that touches `reach` bytes. The struct has at least `WORD`.
pub fn plan(mut cuts: Vec<Cut>, reach: usize, struct_size: usize) -> Result<Vec<Tap>> {
    let word_of = |cut: &Cut| (cut.target / WORD * WORD).min(struct_size - WORD);
    let [first_of, last_of] =
        [|cut: &Cut| cut.pair[0].min(cut.pair[1]), |cut: &Cut| cut.pair[0].max(cut.pair[1])];
    cuts.sort_unstable_by_key(|cut| (word_of(cut), first_of(cut)));
    let mut taps: Vec<Tap> = Vec::new();
    for cut in &cuts {
        let target = word_of(cut) as u32;
        if !taps
            .last()
            .is_some_and(|tap| tap.target == target && last_of(cut) < tap.window as usize + WINDOW)
        {
            let (window, none) =
                (first_of(cut).min(reach.saturating_sub(WINDOW)) as u32, [0; WORD]);
            let tap = Tap {
                pairs: [0; WINDOW],
                factors: none,
                masks: none,
                signs: none,
                kept: u64::MAX,
                window,
                target,
            };
            push(&mut taps, tap)?;
        }
        let Some(tap) = taps.last_mut() else { continue };
        let lane = cut.target - target as usize;
        tap.pairs[2 * lane..][..2]
            .copy_from_slice(&cut.pair.map(|at| (at - tap.window as usize) as u8));
        tap.factors[lane] = 0x100 >> cut.shift;
        (tap.masks[lane], tap.signs[lane]) = (u16::from(cut.mask) << 8, u16::from(cut.sign) << 8);
        tap.kept &= !(0xff << (8 * lane));
    }
    Ok(taps)
}

/// `data` starts with the run.
#[inline(always)]
pub fn run<S: Simd>(simd: S, taps: &[Tap], data: &[u8], target: &mut [u8]) {
    const HIGH_HALVES: [u8; 16] = [1, 3, 5, 7, 9, 11, 13, 15, 1, 3, 5, 7, 9, 11, 13, 15];
    let padded;
    let data = if data.len() < WINDOW {
        padded = simd.load_block(data).to_array();
        &padded
    } else {
        data
    };
    for tap in taps {
        let (window, at) = (tap.window as usize, tap.target as usize);
        let lanes = |table| u16x8::load_array_ref(simd, table);
        let pairs = u8x16::from_slice(simd, &data[window..window + WINDOW])
            .swizzle_dyn_within_blocks(u8x16::load_array_ref(simd, &tap.pairs));
        let bits = (pairs.bitcast::<u16x8<S>>() * lanes(&tap.factors)) & lanes(&tap.masks);
        let extended = ((bits ^ lanes(&tap.signs)) - lanes(&tap.signs)).bitcast::<u8x16<S>>();
        let word = extended
            .swizzle_dyn_within_blocks(u8x16::load_array(simd, HIGH_HALVES))
            .bitcast::<u64x2<S>>()[0];
        let room = &mut target[at..at + WORD];
        let word = padded_word(room) & tap.kept | word;
        room.copy_from_slice(&word.to_le_bytes());
    }
}

//! Moves any bits of a run into any bytes of a struct, two words at a time.
//!
//! Each byte of the struct is cut from a pair of packed bytes: a shuffle brings the pair together, and
//! a multiplication slides the wanted bits into its high half.

#![allow(unsafe_code)]

use crate::error::Result;
use crate::layout::fast::run::push;
use crate::layout::moves::Items;
use crate::layout::number::Number;
use crate::simd::*;
use crate::value::Kind;
use fearless_simd::{u8x16, u16x8, u64x2};

/// The bytes that are read or written at once, and so the least size of a run or a struct.
pub const WORD: usize = 8;

/// One byte of the struct.
#[derive(Clone, Copy)]
pub struct Cut {
    target: usize,
    /// Where the struct's word that writes it starts.
    word: usize,
    /// Where the low and the high byte of the pair are.
    pair: [usize; 2],
    shift: u8,
    mask: u8,
    /// Its top bit, if that is a sign to extend.
    sign: u8,
}

/// Makes two words of the struct from two of the run. Tables in twos are for even and for odd bytes.
#[derive(Default)]
#[repr(C, align(16))]
pub struct Tap {
    pairs: [[u8; 16]; 2],
    factors: [[u16; 8]; 2],
    masks: [u8; 16],
    signs: [u8; 16],
    /// The bytes of the words that are not the tap's.
    kept: [u8; 16],
    sources: [usize; 2],
    targets: [usize; 2],
    keeps: bool,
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
        let target = member.place(item, rank);
        let word = target / WORD * WORD;
        push(cuts, Cut { target, word, pair, shift: (at % 8) as u8, mask, sign })
    })
}

/// Gathers the cuts of a run into taps. Both sizes are at least `WORD`.
pub fn plan(mut cuts: Vec<Cut>, reach: usize, struct_size: usize) -> Result<Vec<Tap>> {
    // The struct's last word may overlap the one before. It writes the shared bytes again, and so
    // need not read them back.
    let last_word = struct_size - WORD;
    if cuts.iter().any(|cut| cut.word > last_word) {
        for index in 0..cuts.len() {
            let moved = Cut { word: last_word, ..cuts[index] };
            if cuts[index].word > last_word {
                cuts[index] = moved;
            } else if moved.target >= last_word {
                push(&mut cuts, moved)?;
            }
        }
    }
    cuts.sort_unstable_by_key(|cut| (cut.word, cut.pair[0].min(cut.pair[1])));
    let (mut taps, mut rest) = (Vec::new(), &cuts[..]);
    while !rest.is_empty() {
        let fits = |&len: &usize| words_of(&rest[..len], reach).is_some();
        let (own, later) = rest.split_at((2..=rest.len()).take_while(fits).last().unwrap_or(1));
        push(&mut taps, Tap::new(own, words_of(own, reach).unwrap_or_default()))?;
        rest = later;
    }
    Ok(taps)
}

/// Where the two words of the run start that hold all that `cuts` read, if they write no more than two.
fn words_of(cuts: &[Cut], reach: usize) -> Option<[usize; 2]> {
    let read = || cuts.iter().flat_map(|cut| cut.pair);
    let (first, last) = (read().min()?.min(reach - WORD), read().max()?.max(WORD - 1) + 1 - WORD);
    let written = [cuts.first()?.word, cuts.last()?.word];
    (read().all(|at| at < first + WORD || at >= last)
        && cuts.iter().all(|cut| written.contains(&cut.word)))
    .then_some([first, last])
}

impl Tap {
    fn new(cuts: &[Cut], sources: [usize; 2]) -> Self {
        let targets = [cuts[0].word, cuts[cuts.len() - 1].word];
        let mut tap = Self { kept: [0xff; 16], sources, targets, ..Self::default() };
        if targets[0] == targets[1] {
            // The second word is written over the first.
            tap.kept[..WORD].fill(0);
        }
        let index = |at: usize| {
            if at < sources[0] + WORD { at - sources[0] } else { WORD + at - sources[1] }
        };
        for cut in cuts {
            let lane = cut.target - cut.word + if cut.word == targets[1] { WORD } else { 0 };
            tap.pairs[lane % 2][lane / 2 * 2..][..2]
                .copy_from_slice(&cut.pair.map(|at| index(at) as u8));
            tap.factors[lane % 2][lane / 2] = 0x100 >> cut.shift;
            (tap.masks[lane], tap.signs[lane], tap.kept[lane]) = (cut.mask, cut.sign, 0);
        }
        Self { keeps: tap.kept != [0; 16], ..tap }
    }

    /// # Safety
    /// `run` and `target` have at least the sizes that it was planned for.
    #[inline(always)]
    pub unsafe fn run<S: Simd>(&self, simd: S, run: *const u8, target: *mut u8) {
        let bytes = |table| u8x16::load_array_ref(simd, table);
        let words = |bytes: *const u8, [first, second]: [usize; 2]| {
            // SAFETY: the plan keeps its words within those sizes.
            let word = |at: usize| unsafe { bytes.add(at).cast::<u64>().read_unaligned() };
            u64x2::load_array(simd, [word(first), word(second)]).bitcast::<u8x16<S>>()
        };
        let source = words(run, self.sources);
        let slid = |parity: usize| {
            source.swizzle_dyn_within_blocks(bytes(&self.pairs[parity])).bitcast::<u16x8<S>>()
                * u16x8::load_array_ref(simd, &self.factors[parity])
        };
        let bits = (slid(0) >> 8 | slid(1) & 0xff00).bitcast::<u8x16<S>>() & bytes(&self.masks);
        let mut result = (bits ^ bytes(&self.signs)) - bytes(&self.signs);
        if self.keeps {
            result |= words(target, self.targets) & bytes(&self.kept);
        }
        for (at, word) in self.targets.into_iter().zip(result.bitcast::<u64x2<S>>().to_array()) {
            // SAFETY: as above.
            unsafe { target.add(at).cast::<u64>().write_unaligned(word) }
        }
    }
}

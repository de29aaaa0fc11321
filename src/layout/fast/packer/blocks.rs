//! Packs numbers in registers, 32 bytes at a time.
//!
//! Each number is checked and shuffled to its place in one step. Bytes that were written to memory
//! piecemeal would be slow to read back, so none are.

#![allow(unsafe_code)]

use crate::error::Result;
use crate::layout::fast::rule::{Rule, single_bits};
use crate::layout::fast::run::{Lone, push};
use crate::layout::moves::Items;
use crate::memory::holds;
use crate::simd::*;
use crate::value::{Argument, Kind};
use fearless_simd::{u8x16, u8x32, u64x2};

const HALF: usize = 16;

/// Two stretches of the packed bytes. Where no number lies they are zeros.
pub struct Block {
    steps: Vec<Step>,
    starts: [usize; 2],
    /// Of each: `HALF`, or less if the layout is shorter.
    len: usize,
}
holds!(Block: steps);

#[repr(C, align(16))]
struct Step {
    /// For each byte of the block, which of the number's goes there. One with its top bit set is none.
    scatter: [u8; 2 * HALF],
    /// The bits and the kind, less `least`, have none of `forbidden`.
    least: [u64; 2],
    forbidden: [u64; 2],
    value: usize,
    mask: u64,
    shift: u32,
    is_single: bool,
    rule: Rule,
}

/// Blocks for all of `numbers`, which are in order and lie within `len` bytes. Says whether they cover those.
pub fn plan(numbers: &[Lone], len: usize) -> Result<(Vec<Block>, bool)> {
    let (mut blocks, mut starts) = (Vec::new(), Vec::new());
    let half = 1 << len.clamp(1, HALF).ilog2();
    for lone in numbers {
        for at in lone.offset..lone.offset + lone.number.size() {
            let start = (at / half * half).min(len - half);
            if starts.last().is_none_or(|&last| last < start) {
                push(&mut starts, start)?;
            }
        }
    }
    for pair in starts.chunks(2) {
        let (starts, mut steps) = ([pair[0], pair[pair.len() - 1]], Vec::new());
        let first = numbers.partition_point(|lone| lone.offset + lone.number.size() <= starts[0]);
        for lone in numbers[first..].iter().take_while(|lone| lone.offset < starts[1] + half) {
            push(&mut steps, Step::new(lone, starts, half))?;
        }
        push(&mut blocks, Block { steps, starts, len: half })?;
    }
    Ok((blocks, starts.len() == len.div_ceil(half)))
}

impl Step {
    fn new(&Lone { value, offset, number }: &Lone, starts: [usize; 2], len: usize) -> Self {
        let (packed, mut scatter) =
            (Items { offset, size: number.size(), order: number.order }, [0xff; 2 * HALF]);
        for (half, start) in scatter.chunks_mut(HALF).zip(starts) {
            for rank in (0..packed.size)
                .filter(|&rank| (start..start + len).contains(&packed.place(0, rank)))
            {
                half[packed.place(0, rank) - start] = rank as u8;
            }
        }
        let rule = Rule::new(number);
        let (least, forbidden) = rule.as_masks();
        let (mask, shift) = (u64::MAX >> number.spare_bits(), number.shift().into());
        let is_single = number.kind == Kind::Float && number.width == 32;
        Self { scatter, least, forbidden, value, mask, shift, is_single, rule }
    }
}

impl Block {
    /// Gives its bytes. They are right if `faults` stays zero, or else if `takes` says so.
    ///
    /// # Safety
    /// `args` has the value of each of its numbers.
    #[inline(always)]
    pub unsafe fn make<S: Simd, const IS_PLAIN: bool>(
        &self,
        simd: S,
        args: &[impl Argument],
        faults: &mut u64x2<S>,
    ) -> Option<u8x32<S>> {
        let mut bytes = u8x32::splat(simd, 0);
        for step in &self.steps {
            // SAFETY: the caller's contract.
            let arg = unsafe { args.get_unchecked(step.value) };
            let (kind, bits) = arg.raw();
            let mut words = u64x2::load_array(simd, [bits, kind.into()]);
            *faults |= (words - u64x2::load_array_ref(simd, &step.least))
                & u64x2::load_array_ref(simd, &step.forbidden);
            if !IS_PLAIN {
                let stored = if step.is_single {
                    single_bits(arg)?
                } else {
                    (bits & step.mask) << step.shift
                };
                words = u64x2::splat(simd, stored);
            }
            let source = words.bitcast::<u8x16<S>>();
            bytes |= source
                .combine(source)
                .swizzle_dyn_within_blocks(u8x32::load_array_ref(simd, &step.scatter));
        }
        Some(bytes)
    }

    /// The check that also allows an integer of the other kind.
    pub fn takes(&self, args: &[impl Argument]) -> bool {
        self.steps.iter().all(|step| args.get(step.value).is_some_and(|arg| step.rule.allows(arg)))
    }

    /// # Safety
    /// `out` has the layout's length.
    #[inline(always)]
    pub unsafe fn store<S: Simd>(&self, bytes: u8x32<S>, out: &mut [u8]) {
        #[inline(always)]
        unsafe fn both<const LEN: usize>(
            halves: [[u8; HALF]; 2],
            starts: [usize; 2],
            out: &mut [u8],
        ) {
            for (half, start) in halves.iter().zip(starts) {
                // SAFETY: a block lies within the layout.
                unsafe { out.get_unchecked_mut(start..start + LEN) }.copy_from_slice(&half[..LEN]);
            }
        }
        let (low, high) = bytes.split();
        let halves = [low.to_array(), high.to_array()];
        // SAFETY: the caller's contract.
        unsafe {
            if self.len >= HALF {
                both::<HALF>(halves, self.starts, out);
            } else if self.len >= 8 {
                both::<8>(halves, self.starts, out);
            } else if self.len >= 4 {
                both::<4>(halves, self.starts, out);
            } else if self.len >= 2 {
                both::<2>(halves, self.starts, out);
            } else {
                both::<1>(halves, self.starts, out);
            }
        }
    }
}

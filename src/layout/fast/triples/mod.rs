//! Tables for packing with AVX-512, where one vector holds three values and another 64 packed bytes.

#![allow(dead_code, reason = "only x86 has the kernels that read the tables")]

#[cfg(target_arch = "x86_64")]
pub mod avx512;

use super::rule::Rule;
use super::run::{Lone, push};
use crate::error::Result;
use crate::layout::moves::Items;
use crate::layout::number::Number;
use crate::memory::holds;
use crate::simd::*;
use crate::value::Kind;

const WIDTH: usize = 64;
/// The words in a value, and the values in a vector, which lacks the third's last word.
const THREE: usize = 3;
const MOST_BLOCKS: usize = 4;

/// Checks three values in a row, and adds their bytes to a block.
#[derive(Default)]
#[repr(C, align(64))]
struct Write {
    /// For each byte of the block, where it is in the words.
    scatter: [[u8; 8]; 8],
    /// The words, less `least`, have none of `forbidden`.
    least: [u64; 8],
    forbidden: [u64; 8],
    /// A bit for each byte of the block that it fills, each half word that is read, and each single.
    filled: u64,
    loaded: u16,
    singles: u8,
    first_value: usize,
}

/// Up to `WIDTH` packed bytes, which are zeros where no number lies.
pub struct Block {
    writes: Vec<Write>,
    stored: u64,
}
holds!(Block: writes);

pub fn suit(cpu: Cpu) -> bool {
    #[inline(always)]
    fn width_of<S: Simd>(_: S) -> usize {
        width::<S>()
    }
    vectorize!(cpu, simd => width_of(simd)) == Some(WIDTH)
}

fn is_single(number: Number) -> bool {
    number.kind == Kind::Float && number.width == 32
}

/// Blocks for all `len` bytes, or none if those are too many or have bit fields.
pub fn blocks(numbers: &[Lone], len: usize) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    if len > MOST_BLOCKS * WIDTH || !numbers.iter().all(|lone| lone.number.is_whole_bytes()) {
        return Ok(blocks);
    }
    for start in (0..len).step_by(WIDTH) {
        let (mut writes, range) = (Vec::<Write>::new(), start..start + WIDTH);
        for &Lone { value, offset, number } in numbers {
            let packed = Items { offset, size: number.size(), order: number.order };
            if offset >= range.end || offset + packed.size <= start {
                continue;
            }
            if writes.last().is_none_or(|write| value >= write.first_value + THREE) {
                push(&mut writes, Write { first_value: value, ..Write::default() })?;
            }
            let Some(write) = writes.last_mut() else { continue };
            let word = THREE * (value - write.first_value) + 1;
            for rank in (0..packed.size).filter(|&rank| range.contains(&packed.place(0, rank))) {
                let at = packed.place(0, rank) - start;
                write.scatter.as_flattened_mut()[at] = (8 * word + rank) as u8;
                write.filled |= 1 << at;
            }
            let (least, forbidden) = Rule::new(number).as_masks();
            [write.least[word], write.least[word - 1]] = least;
            [write.forbidden[word], write.forbidden[word - 1]] = forbidden;
            // A kind is half a word, and padding follows it.
            write.loaded |= 0b1101 << (2 * (word - 1));
            write.singles |= u8::from(is_single(number)) << word;
        }
        push(&mut blocks, Block { writes, stored: first_places(len - start) })?;
    }
    Ok(blocks)
}

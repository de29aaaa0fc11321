//! Packs a fixed layout: its lone numbers in blocks, and then its other fields.

#![allow(unsafe_code)]

mod blocks;
mod others;

use super::cold_path;
use super::run::{Lone, only_run, push};
use super::triples;
use crate::error::Result;
use crate::layout::field::{Field, Form};
use crate::layout::pace::UNPOLLED;
use crate::limits::RESULT_SIZE;
use crate::memory::Holds;
use crate::simd::*;
use crate::sink::Sink;
use crate::value::Argument;
use blocks::Block;
use fearless_simd::{u8x32, u64x2};
use others::Other;

/// More numbers than this in one field go through a loop of their own.
const MOST_LONE: usize = 40;
/// The blocks that are kept while the rest are checked. If there are more, each is made twice.
const MOST_KEPT: usize = 8;
/// Up to this size, a copy of the result costs less than checking lists before they are written.
const STAGE: usize = 2048;

pub struct Packer {
    cpu: Cpu,
    blocks: Vec<Block>,
    /// For AVX-512. If a number is not good as it is, `blocks` take a closer look.
    wide: Vec<triples::Block>,
    others: Vec<Other>,
    value_count: usize,
    len: usize,
    /// Whether it is one block of plain numbers, and nothing else.
    is_simple: bool,
    is_plain: bool,
    needs_zeros: bool,
    is_staged: bool,
}

impl Holds for Packer {
    fn held_bytes(&self) -> usize {
        let inner = self
            .blocks
            .iter()
            .map(Holds::held_bytes)
            .chain(self.wide.iter().map(Holds::held_bytes));
        self.blocks.held_bytes()
            + self.wide.held_bytes()
            + self.others.held_bytes()
            + inner.sum::<usize>()
    }
}

impl Packer {
    pub fn new(fields: &[Field], cpu: Cpu) -> Result<Option<Self>> {
        let Some(run) = only_run(fields) else { return Ok(None) };
        let (mut numbers, mut others, mut value_count) = (Vec::new(), Vec::new(), 0);
        let (mut listed, mut filled) = (0, 0);
        for (index, field, offset, count) in run.each(fields) {
            if field.number().is_some() || !field.literal.is_empty() {
                filled += field.move_cursor(0, count, 0);
            }
            match field.form {
                Form::Skip | Form::Unused { .. } => {}
                _ if count > UNPOLLED => return Ok(None),
                Form::Numbers(number)
                    if count <= MOST_LONE
                        && number.size() <= 8
                        && (number.is_integer() || number.width > 16) =>
                {
                    for item in 0..count {
                        let (value, offset) = (value_count + item, offset + item * number.size());
                        push(&mut numbers, Lone { value, offset, number })?;
                    }
                }
                _ => {
                    let Some(other) = Other::new(index, field, offset, count) else {
                        return Ok(None);
                    };
                    push(&mut others, other)?;
                    listed += field.number().map_or(0, |_| count);
                }
            }
            value_count += field.value_count().unwrap_or(0);
        }
        let (blocks, cover_all) = blocks::plan(&numbers, run.len)?;
        let is_plain = numbers.iter().all(|Lone { number, .. }| {
            number.is_whole_bytes() && (number.is_integer() || number.width == 64)
        });
        let wide =
            if triples::suit(cpu) { triples::blocks(&numbers, run.len)? } else { Vec::new() };
        Ok(Some(Self {
            is_simple: is_plain && cover_all && blocks.len() == 1 && others.is_empty(),
            is_plain,
            needs_zeros: !cover_all && filled < run.len,
            is_staged: listed > 0 && run.len <= STAGE,
            cpu,
            blocks,
            wide,
            others,
            value_count,
            len: run.len,
        }))
    }

    /// Appends the packed values, or nothing.
    #[inline]
    pub fn append<A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        out: &mut Vec<u8>,
    ) -> Option<()> {
        let start = out.len();
        self.suits(args)?;
        out.fill(0, self.len).ok()?;
        let written = self.write(fields, args, false, &mut out[start..]);
        out.truncate(start + written.map_or(0, |()| self.len));
        written
    }

    /// Writes the packed values at the start of `buffer`, or nothing.
    #[inline(always)]
    pub fn pack_into<A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        buffer: &mut [u8],
    ) -> Option<()> {
        self.suits(args)?;
        let room = buffer.get_mut(..self.len)?;
        if self.others.is_empty() && self.write_wide(args, room) {
            return Some(());
        }
        if self.is_simple {
            // SAFETY: there is one block, and both lengths are right.
            let is_done = unsafe {
                let (block, room) = (self.blocks.get_unchecked(0), &mut *room);
                vectorize!(self.cpu, [avx2, sse4], simd(block, args, room) => write_simple(simd, block, args, room))?
            };
            if is_done {
                return Some(());
            }
            cold_path();
        }
        match self.len {
            _ if !self.is_staged => self.write(fields, args, true, room),
            ..=256 => self.stage::<256, A>(fields, args, room),
            _ => self.stage::<STAGE, A>(fields, args, room),
        }
    }

    /// Writes nothing unless all the lone numbers are good as they are.
    #[inline(always)]
    fn write_wide<A: Argument>(&self, args: &[A], out: &mut [u8]) -> bool {
        if self.wide.is_empty()
            || !A::IS_CELL
            || args.len() != self.value_count
            || out.len() != self.len
        {
            return false;
        }
        x86_only! {
            let (wide, args, out) = (&self.wide[..], args.as_ptr().cast(), out.as_mut_ptr());
            // SAFETY: both lengths were just checked.
            let is_done = unsafe {
                match wide.len() {
                    1 => vectorize!(self.cpu, [avx512], _simd(wide, args, out) => triples::avx512::pack::<true>(wide, args, out)),
                    _ => vectorize!(self.cpu, [avx512], _simd(wide, args, out) => triples::avx512::pack::<false>(wide, args, out)),
                }
            };
            if let Some(is_done) = is_done {
                return is_done;
            }
        }
        false
    }

    #[inline(always)]
    fn suits<A>(&self, args: &[A]) -> Option<()> {
        (args.len() == self.value_count && self.len <= RESULT_SIZE.get()).then_some(())
    }

    #[inline(never)]
    fn stage<const LEN: usize, A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        room: &mut [u8],
    ) -> Option<()> {
        let stage = &mut [0; LEN][..self.len];
        self.write(fields, args, false, stage)?;
        room.copy_from_slice(stage);
        Some(())
    }

    /// Unless `out` is the caller's, it may be written before a fault is found.
    #[inline(always)]
    fn write<A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        is_callers: bool,
        out: &mut [u8],
    ) -> Option<()> {
        if self.others.is_empty() {
            self.write_blocks(args, out)
        } else {
            self.write_all(fields, args, is_callers, out)
        }
    }

    #[inline(never)]
    fn write_all<A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        is_callers: bool,
        out: &mut [u8],
    ) -> Option<()> {
        for other in &self.others {
            other.check(fields, args, is_callers)?;
        }
        self.write_blocks(args, out)?;
        for other in &self.others {
            other.write(fields, args, out)?;
        }
        Some(())
    }

    /// Writes nothing unless all their numbers are good.
    #[inline(never)]
    fn write_blocks<A: Argument>(&self, args: &[A], out: &mut [u8]) -> Option<()> {
        if self.write_wide(args, out) {
            return Some(());
        }
        let packer = self;
        match (self.is_plain, self.blocks.len()) {
            (true, ..=1) => {
                vectorize!(self.cpu, [avx2, sse4], simd(packer, args, out) => packer.run::<_, A, true, 1>(simd, args, out))?
            }
            (false, ..=1) => {
                vectorize!(self.cpu, [avx2, sse4], simd(packer, args, out) => packer.run::<_, A, false, 1>(simd, args, out))?
            }
            (true, _) => {
                vectorize!(self.cpu, [avx2, sse4], simd(packer, args, out) => packer.run::<_, A, true, MOST_KEPT>(simd, args, out))?
            }
            (false, _) => {
                vectorize!(self.cpu, [avx2, sse4], simd(packer, args, out) => packer.run::<_, A, false, MOST_KEPT>(simd, args, out))?
            }
        }
    }

    #[inline(always)]
    fn run<S: Simd, A: Argument, const IS_PLAIN: bool, const KEPT: usize>(
        &self,
        simd: S,
        args: &[A],
        out: &mut [u8],
    ) -> Option<()> {
        if args.len() != self.value_count || out.len() != self.len {
            return None;
        }
        let blocks =
            if KEPT == 1 { &self.blocks[..self.blocks.len().min(1)] } else { &self.blocks };
        let (mut kept, mut faults) = ([u8x32::splat(simd, 0); KEPT], u64x2::splat(simd, 0));
        for (index, block) in blocks.iter().enumerate() {
            // SAFETY: both lengths were just checked.
            kept[index % KEPT] = unsafe { block.make::<S, IS_PLAIN>(simd, args, &mut faults) }?;
        }
        if !is_zero(faults) || self.needs_zeros {
            self.prepare(args, is_zero(faults), out)?;
        }
        for (index, block) in blocks.iter().enumerate() {
            // SAFETY: as above.
            unsafe {
                let bytes = match blocks.len() <= KEPT {
                    true => kept[index % KEPT],
                    false => block.make::<S, IS_PLAIN>(simd, args, &mut faults)?,
                };
                block.store(bytes, out);
            }
        }
        Some(())
    }

    #[inline(never)]
    fn prepare<A: Argument>(&self, args: &[A], are_good: bool, out: &mut [u8]) -> Option<()> {
        (are_good || self.blocks.iter().all(|block| block.takes(args))).then_some(())?;
        if self.needs_zeros {
            out.fill(0);
        }
        Some(())
    }
}

/// With no call to make, this keeps all in registers.
///
/// # Safety
/// `args` and `out` have the lengths of the block's layout.
#[inline(always)]
unsafe fn write_simple<S: Simd>(
    simd: S,
    block: &Block,
    args: &[impl Argument],
    out: &mut [u8],
) -> bool {
    let mut faults = u64x2::splat(simd, 0);
    // SAFETY: the caller's contract.
    unsafe {
        let bytes = block.make::<S, true>(simd, args, &mut faults).filter(|_| is_zero(faults));
        bytes.map(|bytes| block.store(bytes, out)).is_some()
    }
}

#[inline(always)]
fn is_zero<S: Simd>(words: u64x2<S>) -> bool {
    words[0] | words[1] == 0
}

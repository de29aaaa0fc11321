//! Unpacks each run of fields into values: numbers several at a time, then whatever else it has.
//!
//! The items of short lists, and short text and bytes, have places of their own in the cells that follow
//! the values. So nothing has to grow, or be counted, as a run is unpacked.

#![allow(unsafe_code)]

mod plan;
mod quads;

use super::cold_path;
use super::run::{push, runs};
use super::text::is_any_utf8;
use crate::error::Result;
use crate::layout::count::Counters;
use crate::layout::decode::decode;
use crate::layout::field::{Field, Piece};
use crate::memory::holds;
use crate::simd::*;
use crate::sink;
use crate::value::{Cell, Collector, Kind};
use fearless_simd::u8x16;
use plan::{Annex, Other, Placed, Way};
use quads::WINDOW;
use std::mem::MaybeUninit;
use std::slice;

pub use plan::Plan;

pub struct Unpacker {
    /// Set in place of `parts` if one run is all of the layout.
    whole: Option<Plan>,
    parts: Vec<Plan>,
}
holds!(Unpacker: whole, parts; each parts);

impl Unpacker {
    pub fn new(fields: &[Field], cpu: Cpu) -> Result<Self> {
        let (mut parts, mut annex) = (Vec::new(), Annex::after(fields));
        for run in runs(fields).filter(|run| !run.fields.is_empty()) {
            if let Some(plan) = Plan::new(fields, &run, &mut annex, cpu)? {
                push(&mut parts, plan)?;
            }
        }
        // The first to run makes room for all, as the cells must not move once values point into them.
        parts.iter_mut().for_each(|plan| plan.cells = plan.cells.max(annex.end()));
        let whole = parts.pop_if(|last| last.fields.len() == fields.len());
        Ok(Self { whole, parts })
    }

    #[inline]
    pub fn whole(&self) -> Option<&Plan> {
        self.whole.as_ref()
    }

    /// The whole, if `Plan::fill` is all that it needs.
    #[inline]
    pub fn in_place(&self) -> Option<&Plan> {
        self.whole.as_ref().filter(|plan| plan.others.is_empty())
    }

    #[inline]
    pub fn parts(&self) -> &[Plan] {
        &self.parts
    }
}

impl Plan {
    #[inline]
    pub fn memory<C: Collector>(&self) -> usize {
        self.memory.0.saturating_mul(C::VALUE_SIZE).saturating_add(self.memory.1)
    }

    /// Puts the values of the run that starts `data`. If that is short it puts none.
    #[inline(always)]
    pub fn unpack<C: Collector>(&self, fields: &[Field], data: &[u8], out: &mut C) -> Option<()> {
        data.get(..self.reach)?;
        if !self.fill::<C>(data, out.cells(self.values_end, self.cells)?)? {
            decode_all(&self.singles, fields, data, out)?;
        }
        if self.others.is_empty() { Some(()) } else { decode_all(&self.others, fields, data, out) }
    }

    /// Writes all but the others, and says whether every single-precision float came out right.
    #[inline(always)]
    pub fn fill<C: Collector>(&self, data: &[u8], cells: &mut [Cell]) -> Option<bool> {
        let plan = self;
        // Numbers alone are compiled apart, as they need no call and so no saving of registers.
        if self.placed.is_empty() {
            vectorize!(self.cpu, [avx512, avx2, sse4], simd(plan, data, cells) => plan.run::<_, C, false>(simd, data, cells))?
        } else {
            vectorize!(self.cpu, [avx512, avx2, sse4], simd(plan, data, cells) => plan.run::<_, C, true>(simd, data, cells))?
        }
    }

    #[inline]
    pub fn keep_counters(&self, data: &[u8], counters: &mut Counters) {
        for &(slot, offset, number) in &self.counters {
            counters[slot] = number.read(&data[offset..]).unwrap_or_default().0;
        }
    }

    #[inline(always)]
    fn run<S: Simd, C: Collector, const HAS_PLACED: bool>(
        &self,
        simd: S,
        data: &[u8],
        cells: &mut [Cell],
    ) -> Option<bool> {
        if data.len() < self.reach || cells.len() < self.cells {
            cold_path();
            return None;
        }
        let padded;
        let data = if data.len() < WINDOW {
            cold_path();
            padded = simd.load_block(data).to_array();
            &padded
        } else {
            data
        };
        // SAFETY: both sizes were just checked.
        let are_singles_right = unsafe {
            match self.singles.is_empty() {
                true => quads::run::<S, false>(simd, &self.quads, data, cells),
                false => quads::run::<S, true>(simd, &self.quads, data, cells),
            }
        };
        if HAS_PLACED {
            for placed in &self.placed {
                placed.put::<S, C>(simd, data, cells)?;
            }
        }
        Some(are_singles_right)
    }
}

impl Placed {
    /// `data` has at least a window.
    #[inline(always)]
    fn put<S: Simd, C: Collector>(&self, simd: S, data: &[u8], cells: &mut [Cell]) -> Option<()> {
        let room = cells.get_mut(self.cells.clone())?;
        // SAFETY: these are the same bytes, which are only written, and any bits make a cell.
        let room =
            unsafe { slice::from_raw_parts_mut(room.as_mut_ptr().cast::<u8>(), size_of_val(room)) };
        let (kind, len) = match self.way {
            Way::List { len } => (C::LIST_KIND, len),
            Way::Bytes => {
                let bytes = data.get(self.bytes.clone())?;
                sink::copy(room, bytes);
                (Kind::Bytes as u32, bytes.len())
            }
            Way::Text => (Kind::Text as u32, self.copy_text(simd, data, room)?),
        };
        let start = room.get_mut(self.lead..)?;
        if !matches!(self.way, Way::List { .. }) {
            *start.get_mut(len)? = 0;
        }
        let words = [kind.into(), start.as_ptr().expose_provenance() as u64, len as u64];
        *cells.get_mut(self.value)? = words.map(MaybeUninit::new);
        Some(())
    }

    /// Copies whole windows up to the first NUL, and gives the length of the text if it is UTF-8.
    #[inline(always)]
    fn copy_text<S: Simd>(&self, simd: S, data: &[u8], room: &mut [u8]) -> Option<usize> {
        let windows = data.get(self.bytes.start - self.lead..self.bytes.end.max(WINDOW))?;
        let (end, mut at, mut high_bits) = (self.lead + self.bytes.len(), self.lead, 0);
        loop {
            let (window, start) = clamped::<WINDOW>(windows, at);
            room.get_mut(start..start + WINDOW)?.copy_from_slice(&window);
            let block = u8x16::load_array(simd, window);
            let nuls = block.simd_eq(0).to_bitmask() >> (at - start);
            let len = (nuls | 1 << WINDOW.min(end - at)).trailing_zeros() as usize;
            high_bits |= block.simd_gt(0x7f).to_bitmask() >> (at - start) & ((1 << len) - 1);
            at += len;
            if len < WINDOW || at == end {
                let text = windows.get(self.lead..at)?;
                return (high_bits == 0 || is_any_utf8(text)).then_some(text.len());
            }
        }
    }
}

#[inline(never)]
fn decode_all(
    others: &[Other],
    fields: &[Field],
    data: &[u8],
    out: &mut impl Collector,
) -> Option<()> {
    others.iter().try_for_each(|other| {
        let (field, bytes) = (fields.get(other.index)?, data.get(other.bytes.clone())?);
        match field.kind() {
            None => (bytes == field.literal).then_some(()),
            _ => decode(field, &Piece { start: other.bytes.start, bytes, count: other.count }, out)
                .ok(),
        }
    })
}

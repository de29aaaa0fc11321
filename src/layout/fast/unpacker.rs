//! Unpacks each run of fields into values: lone numbers four at a time, then whatever else it has.

use super::run::{Run, push, runs};
use crate::error::Result;
use crate::layout::count::Counters;
use crate::layout::decode::decode;
use crate::layout::field::{Field, Form, Piece};
use crate::layout::number::{Fit, Number};
use crate::memory::holds;
use crate::order::Order;
use crate::simd::*;
use crate::sink::{self, Sink};
use crate::value::{Cell, Collector, Kind};
use fearless_simd::{i64x4, u8x16, u8x32, u64x2, u64x4};
use std::ops::Range;

const LANES: usize = 4;
/// The bytes that one half of a vector can choose from.
const WINDOW: usize = 16;
/// More numbers than this in one field go through a loop of their own.
const MOST_LANES: usize = 16;

pub struct Unpacker {
    /// Set in place of `parts` if one run is all of the layout.
    whole: Option<Plan>,
    parts: Vec<Plan>,
}
holds!(Unpacker: whole, parts; each parts);

pub struct Plan {
    cpu: Cpu,
    pub fields: Range<usize>,
    pub len: usize,
    reach: usize,
    /// How many values there are once it has run.
    values_end: usize,
    /// What its values take: so many whole values, and bytes.
    memory: (usize, usize),
    quads: Vec<Quad>,
    /// The fields that the quads leave.
    others: Vec<Other>,
    /// The single-precision floats, for when the quads meet one that is not normal or zero.
    singles: Vec<Other>,
    counters: Vec<(usize, usize, Number)>,
}
holds!(Plan: quads, others, singles, counters);

/// Makes four values in a row. Those that are no numbers of its own are written again later.
#[repr(C, align(32))]
struct Quad {
    /// For each byte of the numbers, where it is in the window of its half.
    gather: [u8; 32],
    shifts: [u64; LANES],
    masks: [u64; LANES],
    /// The top bit of each that is signed.
    signs: [u64; LANES],
    /// All ones for each that is a single-precision float.
    singles: [u64; LANES],
    kinds: [[u64; 2]; 2],
    windows: [u32; 2],
    first_value: u32,
    /// The lane after the last in use.
    used: u32,
}

struct Other {
    index: usize,
    bytes: Range<usize>,
    count: usize,
    way: Way,
}

#[derive(Clone, Copy)]
enum Way {
    Literal,
    Bytes,
    /// UTF-8 of up to `WINDOW` bytes that a NUL may end.
    ShortText,
    Plain,
}

impl Unpacker {
    pub fn new(fields: &[Field], cpu: Cpu) -> Result<Self> {
        let mut parts = Vec::new();
        for run in runs(fields).filter(|run| !run.fields.is_empty()) {
            if let Some(plan) = Plan::new(fields, &run, cpu)? {
                push(&mut parts, plan)?;
            }
        }
        let whole = parts.pop_if(|last| last.fields.len() == fields.len());
        Ok(Self { whole, parts })
    }

    #[inline]
    pub fn whole(&self) -> Option<&Plan> {
        self.whole.as_ref()
    }

    #[inline]
    pub fn parts(&self) -> &[Plan] {
        &self.parts
    }
}

impl Plan {
    fn new(fields: &[Field], run: &Run, cpu: Cpu) -> Result<Option<Self>> {
        let last = &fields[run.fields.end - 1];
        let values_end = last.first_value.saturating_add(last.value_count().unwrap_or(0));
        if u32::try_from(values_end).is_err() {
            return Ok(None);
        }
        let mut plan = Self {
            cpu,
            fields: run.fields.clone(),
            len: run.len,
            reach: run.reach,
            values_end,
            memory: (0, 0),
            quads: Vec::new(),
            others: Vec::new(),
            singles: Vec::new(),
            counters: Vec::new(),
        };
        for (index, field, offset, count) in run.each(fields) {
            let mut bytes = offset..field.move_cursor(offset, count, 0);
            let mut way = Some(Way::Plain);
            match field.form {
                Form::Numbers(number) => {
                    bytes.end = offset + count * number.size();
                    if let Some(slot) = field.slot {
                        push(&mut plan.counters, (slot, offset, number))?;
                    }
                    let is_half = number.kind == Kind::Float && number.width == 16;
                    if count <= MOST_LANES
                        && number.size() <= 8
                        && number.fit != Fit::Truth
                        && !is_half
                    {
                        for item in 0..count {
                            plan.add_lane(
                                field.first_value + item,
                                number,
                                offset + item * number.size(),
                            )?;
                        }
                        way = None;
                        if number.kind == Kind::Float && number.width == 32 {
                            push(
                                &mut plan.singles,
                                Other { index, bytes: bytes.clone(), count, way: Way::Plain },
                            )?;
                        }
                    }
                }
                Form::Literal => way = Some(Way::Literal),
                Form::Bytes { blanks: false } | Form::Whole { codec: None, .. } => {
                    way = Some(Way::Bytes)
                }
                _ if field.utf8_ends_at_nul() == Some(true) && count <= WINDOW => {
                    way = Some(Way::ShortText)
                }
                _ if field.kind().is_none() => way = None,
                _ => {}
            }
            if field.kind().is_some() {
                let bytes = field.memory(count, 0);
                plan.memory =
                    (plan.memory.0 + field.memory(count, 1) - bytes, plan.memory.1 + bytes);
            }
            if let Some(way) = way {
                push(&mut plan.others, Other { index, bytes, count, way })?;
            }
        }
        Ok(Some(plan))
    }

    fn add_lane(&mut self, value: usize, number: Number, offset: usize) -> Result<()> {
        let (size, value) = (number.size(), value as u32);
        let fits = |quad: &Quad| match value - quad.first_value {
            lane @ (1 | 3) if lane == quad.used => {
                offset + size <= quad.windows[lane as usize / 2] as usize + WINDOW
            }
            lane => lane < LANES as u32,
        };
        if !self.quads.last().is_some_and(fits) {
            let none = [0; LANES];
            let quad = Quad {
                gather: [0; 32],
                shifts: none,
                masks: none,
                signs: none,
                singles: none,
                kinds: [[0; 2]; 2],
                windows: [0; 2],
                first_value: value,
                used: 0,
            };
            push(&mut self.quads, quad)?;
        }
        let last_window = self.reach.saturating_sub(WINDOW);
        let Some(quad) = self.quads.last_mut() else { return Ok(()) };
        let lane = (value - quad.first_value) as usize;
        if quad.used as usize <= lane / 2 * 2 {
            quad.windows[lane / 2] = offset.min(last_window) as u32;
        }
        let is_single = number.kind == Kind::Float && size == 4;
        // A single-precision float is put where its fraction lines up with a double's.
        let (raised, shift, low_bit) = if is_single { (4, 3, 29) } else { (0, number.shift(), 0) };
        for rank in 0..size {
            let at = offset + if number.order == Order::Big { size - 1 - rank } else { rank };
            quad.gather[8 * lane + raised + rank] = (at - quad.windows[lane / 2] as usize) as u8;
        }
        let mask = u64::MAX >> number.spare_bits() << low_bit;
        (quad.shifts[lane], quad.masks[lane]) = (shift.into(), mask);
        quad.signs[lane] =
            if is_single || number.kind == Kind::Int { mask & !(mask >> 1) } else { 0 };
        quad.singles[lane] = if is_single { u64::MAX } else { 0 };
        (quad.kinds[lane / 2][lane % 2], quad.used) = (number.kind as u64, lane as u32 + 1);
        Ok(())
    }

    #[inline]
    pub fn memory<C: Collector>(&self) -> usize {
        self.memory.0.saturating_mul(C::VALUE_SIZE).saturating_add(self.memory.1)
    }

    /// Puts the values of the run that starts `data`. If that is short it puts none.
    #[inline(always)]
    pub fn unpack(&self, fields: &[Field], data: &[u8], out: &mut impl Collector) -> Option<()> {
        data.get(..self.reach)?;
        vectorize!(self.cpu, [avx2, sse4], simd => self.run(simd, fields, data, out))?
    }

    #[inline]
    pub fn keep_counters(&self, data: &[u8], counters: &mut Counters) {
        for &(slot, offset, number) in &self.counters {
            counters[slot] = number.read(&data[offset..]).unwrap_or_default().0;
        }
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        fields: &[Field],
        data: &[u8],
        out: &mut impl Collector,
    ) -> Option<()> {
        let padded;
        let windows = if data.len() < WINDOW {
            padded = simd.load_block(data).to_array();
            &padded
        } else {
            data
        };
        let cells = out.cells(self.values_end, LANES - 1)?;
        if self.singles.is_empty() {
            quads::<S, false>(simd, &self.quads, windows, cells)?;
        } else if !quads::<S, true>(simd, &self.quads, windows, cells)? {
            self.singles.iter().try_for_each(|single| single.decode(fields, data, out))?;
        }
        for other in &self.others {
            let (field, bytes) = (fields.get(other.index)?, data.get(other.bytes.clone())?);
            match other.way {
                Way::Literal => (bytes == field.literal).then_some(())?,
                Way::Bytes => {
                    out.slice(field.first_value, Kind::Bytes, |kept| append(kept, bytes)).ok()?
                }
                Way::ShortText => {
                    let block = simd.load_block(&data[other.bytes.start..]);
                    let len = (block.simd_eq(0).to_bitmask() | 1 << bytes.len()).trailing_zeros();
                    if block.simd_gt(0x7f).to_bitmask().trailing_zeros() < len {
                        other.decode(fields, data, out)?;
                        continue;
                    }
                    let write =
                        |text: &mut Vec<u8>| append_block(text, block.to_array(), len as usize);
                    out.slice(field.first_value, Kind::Text, write).ok()?;
                }
                Way::Plain => other.decode(fields, data, out)?,
            }
        }
        Some(())
    }
}

impl Other {
    #[inline(never)]
    fn decode(&self, fields: &[Field], data: &[u8], out: &mut impl Collector) -> Option<()> {
        let piece =
            Piece { start: self.bytes.start, bytes: &data[self.bytes.clone()], count: self.count };
        decode(&fields[self.index], &piece, out).ok()
    }
}

/// `put`, without a call to `memcpy` for a few bytes.
#[inline(always)]
fn append(out: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    if bytes.len() > WINDOW {
        return out.put(bytes);
    }
    let start = out.len();
    append_block(out, [0; WINDOW], bytes.len())?;
    sink::copy(&mut out[start..], bytes);
    Ok(())
}

#[inline(always)]
fn append_block(out: &mut Vec<u8>, block: [u8; WINDOW], len: usize) -> Result<()> {
    let start = out.len();
    out.put(&block)?;
    out.truncate(start + len);
    Ok(())
}

/// Says whether every single-precision float came out right.
#[inline(always)]
fn quads<S: Simd, const HAS_SINGLES: bool>(
    simd: S,
    quads: &[Quad],
    data: &[u8],
    cells: &mut [Cell],
) -> Option<bool> {
    let mut abnormal = i64x4::splat(simd, 0).simd_ne(0);
    for quad in quads {
        let window = |half: usize| {
            let start = quad.windows[half] as usize;
            data.get(start..start + WINDOW).map(|bytes| u8x16::from_slice(simd, bytes))
        };
        let lanes = |table| u64x4::load_array_ref(simd, table);
        let gathered = window(0)?
            .combine(window(1)?)
            .swizzle_dyn_within_blocks(u8x32::load_array_ref(simd, &quad.gather));
        let unsigned = gathered.bitcast::<u64x4<S>>() >> lanes(&quad.shifts) & lanes(&quad.masks);
        let mut numbers = (unsigned ^ lanes(&quad.signs)) - lanes(&quad.signs);
        if HAS_SINGLES {
            const EXPONENT_ONE: i64 = 1 << 52;
            let singles = lanes(&quad.singles);
            let magnitudes = (numbers & singles & (u64::MAX >> 4)).bitcast::<i64x4<S>>();
            let nonzero = magnitudes.simd_gt(0);
            abnormal |= nonzero
                & (magnitudes.simd_lt(EXPONENT_ONE) | magnitudes.simd_gt(255 * EXPONENT_ONE - 1));
            let bias = nonzero
                .select(i64x4::splat(simd, (1023 - 127) * EXPONENT_ONE), i64x4::splat(simd, 0));
            numbers = (numbers & !(singles & (7 << 60))) + bias.bitcast::<u64x4<S>>();
        }
        let first = quad.first_value as usize;
        let (cells, (low, high)) = (cells.get_mut(first..first + LANES)?, numbers.split());
        for (half, numbers) in [low, high].into_iter().enumerate() {
            let kinds = u64x2::load_array_ref(simd, &quad.kinds[half]);
            for (cell, value) in
                cells[2 * half..].iter_mut().zip([kinds.zip_low(numbers), kinds.zip_high(numbers)])
            {
                cell[..2].copy_from_slice(&value.to_array().map(std::mem::MaybeUninit::new));
            }
        }
    }
    Some(abnormal.all_false())
}

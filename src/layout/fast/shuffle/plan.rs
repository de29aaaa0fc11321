//! Turns a shuffle's moves into byte permutations for the vector kernels.
//!
//! A group is the fewest items whose targets fill whole vectors. Each of those vectors is the
//! union of a few taps, and each tap permutes a window of the group's source.

use crate::error::Result;
use crate::layout::fast::run::filled;
use crate::layout::moves::{Move, Origin};
use crate::memory::holds;
use crate::simd::{Cpu, vectorize, x86_only};

/// The bytes that one lane of a shuffle chooses from, except with AVX-512.
pub const BLOCK: usize = 16;

/// Past these the plan falls out of the cache, and plain moves are as good.
const LARGEST_ITEM: usize = 4096;
const MOST_VECTORS: usize = 256;
const MOST_TAPS: usize = 8;

/// An index that selects nothing.
const NO_BYTE: u8 = 0x80;

pub struct Plan {
    pub cpu: Cpu,
    pub source_len: usize,
    pub target_len: usize,
    pub taps_per_vector: usize,
    /// The taps of each vector in turn. Every window lies within `source_len`.
    pub taps: Vec<Tap>,
    /// For each vector.
    pub masks: Vec<Masks>,
    /// Whether any byte is kept.
    pub keeps: bool,
    /// Whether any byte extends a number.
    pub widens: bool,
}
holds!(Plan: taps, masks);

#[derive(Clone, Copy)]
pub struct Masks {
    /// 0xff at the bytes to leave as they are.
    pub kept: [u8; 2 * BLOCK],
    /// 0xff at the bytes that take only the sign of what the taps select.
    pub signs: [u8; 2 * BLOCK],
}

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Tap {
    /// For each byte of the vector, its place in its lane's window.
    pub indexes: [u8; 64],
    /// A bit for each index that selects a byte.
    pub used: u64,
    /// Where each lane's window starts in the source. Only AVX2 has a second lane.
    pub windows: [usize; 2],
}

impl Plan {
    /// With `keeps`, the target bytes that no move fills stay as they are. Otherwise they become zeros.
    pub fn new(
        moves: &[Move],
        source_size: usize,
        target_size: usize,
        keeps: bool,
        cpu: Cpu,
    ) -> Result<Option<Self>> {
        let widens = moves.iter().any(|step| step.to.size > step.from.size);
        let Some((width, lane)) = vector_shape(cpu, widens) else { return Ok(None) };
        if source_size.max(target_size) > LARGEST_ITEM {
            return Ok(None);
        }
        let items = width >> target_size.trailing_zeros().min(width.ilog2());
        let items = items * lane.div_ceil(items * source_size);
        let (source_len, target_len) = (items * source_size, items * target_size);
        if target_len / width > MOST_VECTORS {
            return Ok(None);
        }

        let (mut sources, mut origins) = (filled(None, target_len)?, filled(None, target_len)?);
        for (place, origin) in moves.iter().flat_map(|step| step.bytes()) {
            for item in 0..items {
                origins[item * target_size + place] = Some(origin);
                if let Origin::Byte(at) | Origin::Sign(at) = origin {
                    sources[item * target_size + place] = Some(item * source_size + at);
                }
            }
        }
        let last_window = source_len - lane;
        let taps_per_vector =
            sources.chunks(lane).map(|lane| windows(lane, last_window).count()).fold(1, usize::max);
        let taps_per_vector =
            if lane == BLOCK { taps_per_vector.next_power_of_two() } else { taps_per_vector };
        if taps_per_vector > MOST_TAPS {
            return Ok(None);
        }

        let empty = Tap { indexes: [NO_BYTE; 64], used: 0, windows: [0; 2] };
        let mut taps = filled(empty, target_len / width * taps_per_vector)?;
        for (taps, vector) in taps.chunks_mut(taps_per_vector).zip(sources.chunks(width)) {
            for (lane_number, sources) in vector.chunks(lane).enumerate() {
                for (tap, window) in taps.iter_mut().zip(windows(sources, last_window)) {
                    tap.aim(lane_number, window, sources);
                }
            }
        }
        let mut masks =
            filled(Masks { kept: [0; 2 * BLOCK], signs: [0; 2 * BLOCK] }, target_len / width)?;
        for (masks, origins) in masks.iter_mut().zip(origins.chunks(width)) {
            for ((kept, sign), origin) in masks.kept.iter_mut().zip(&mut masks.signs).zip(origins) {
                *kept = if keeps && origin.is_none() { 0xff } else { 0 };
                *sign = if matches!(origin, Some(Origin::Sign(_))) { 0xff } else { 0 };
            }
        }
        Ok(Some(Self { cpu, source_len, target_len, taps_per_vector, taps, masks, keeps, widens }))
    }
}

/// The bytes in a vector and in a lane of it, for the kernel that will run the plan.
#[allow(unused_variables, reason = "only x86 asks whether it widens")]
fn vector_shape(cpu: Cpu, widens: bool) -> Option<(usize, usize)> {
    fn width_of<S: crate::simd::Simd>(_: S) -> usize {
        crate::simd::width::<S>()
    }
    x86_only! {
        if cpu.avx512().is_some() && !widens {
            return Some((64, 64));
        }
    }
    vectorize!(cpu, [avx2, sse4], simd => (width_of(simd), BLOCK))
}

impl Tap {
    /// Selects those of a lane's `sources` that lie in the window.
    fn aim(&mut self, lane_number: usize, window: usize, sources: &[Option<usize>]) {
        self.windows[lane_number] = window;
        for (at, source) in (lane_number * sources.len()..).zip(sources) {
            if let Some(index) = source
                .and_then(|source| source.checked_sub(window))
                .filter(|&index| index < sources.len())
            {
                self.indexes[at] = index as u8;
                self.used |= 1 << at;
            }
        }
    }
}

/// The starts of the fewest lane-wide windows that cover a lane's sources.
fn windows(lane: &[Option<usize>], last_window: usize) -> impl Iterator<Item = usize> {
    let first_from = move |floor| {
        lane.iter()
            .flatten()
            .filter(|&&source| source >= floor)
            .min()
            .map(|&source| source.min(last_window))
    };
    std::iter::successors(first_from(0), move |window| first_from(window + lane.len()))
}

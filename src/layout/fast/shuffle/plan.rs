//! Turns a shuffle's moves into byte permutations for the vector kernels.
//!
//! A group is the fewest items whose targets fill whole vectors. Each of those vectors is the
//! union of a few taps, and each tap permutes a window of the group's source.

use super::{Gaps, Shuffle};
use crate::error::Result;
use crate::simd::Cpu;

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
    /// For each vector, 0xff at the bytes to leave as they are. Empty if there are none.
    pub kept: Vec<[u8; 64]>,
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
    pub fn new(shuffle: &Shuffle, cpu: Cpu) -> Result<Option<Self>> {
        let (width, lane): (usize, usize) = match cpu {
            _ if cpu.has_avx512() => (64, 64),
            _ if cpu.has_avx2() => (32, 16),
            _ if cpu.has_ssse3() => (16, 16),
            _ => return Ok(None),
        };
        let Shuffle { source_size, target_size, .. } = *shuffle;
        if source_size.max(target_size) > LARGEST_ITEM {
            return Ok(None);
        }
        let items = width >> target_size.trailing_zeros().min(width.ilog2());
        let items = items * lane.div_ceil(items * source_size);
        let (source_len, target_len) = (items * source_size, items * target_size);
        if target_len / width > MOST_VECTORS {
            return Ok(None);
        }

        let mut sources = filled(None, target_len)?;
        for (item, step) in
            (0..items).flat_map(|item| shuffle.moves.iter().map(move |step| (item, step)))
        {
            for byte in 0..step.len {
                sources[item * target_size + step.to + byte] =
                    Some(item * source_size + step.from + (byte ^ (step.swap - 1)));
            }
        }
        let last_window = source_len - lane;
        let taps_per_vector =
            sources.chunks(lane).map(|lane| windows(lane, last_window).count()).fold(1, usize::max);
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
        let mut kept =
            filled([0; 64], if shuffle.gaps == Some(Gaps::Keep) { target_len / width } else { 0 })?;
        for (kept, vector) in kept.iter_mut().zip(sources.chunks(width)) {
            kept.iter_mut()
                .zip(vector)
                .for_each(|(kept, source)| *kept = if source.is_none() { 0xff } else { 0 });
        }
        Ok(Some(Self { cpu, source_len, target_len, taps_per_vector, taps, kept }))
    }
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

fn filled<T: Clone>(item: T, len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(len)?;
    items.resize(len, item);
    Ok(items)
}

//! Finds needles by testing a few of their bytes at every place at once.

use super::frequency::{ALWAYS, Frequencies};
use super::needles::{DEPTH, MOST_NEEDLES, Needle};
use crate::regex::program::ByteSet;
use crate::simd::*;

const MOST_PROBES: usize = 4;
const LEAST_FOR_WIDEST: usize = 1024;
/// Costs are for each `ALWAYS` bytes, in tenths of a nanosecond or so.
const COST_OF_A_MASK: u64 = ALWAYS / 10;
const COST_OF_A_LOOKUP: u64 = ALWAYS / 5;
const COST_OF_A_FALSE_HIT: u64 = 80;

/// How probes test their bytes.
const BY_VALUE: u8 = 0;
const BY_MASK: u8 = 1;
const BY_LOOKUP: u8 = 2;

/// A test of the byte at `offset`.
#[derive(Clone, Copy, Default)]
struct Probe {
    offset: usize,
    /// For each value of the byte's low half, and of its high half, a bit for each needle that
    /// allows it.
    lows: [u8; 16],
    highs: [u8; 16],
    /// For all the needles at once: with the bits of `mask` set, the byte must be `value`.
    mask: u8,
    value: u8,
}

/// The probes that are expected to find some needles fastest.
#[derive(Clone, Copy, Default)]
pub struct Probes {
    probes: [Probe; MOST_PROBES],
    count: usize,
    uses_masks: bool,
    /// What scanning costs, false hits included.
    pub cost: u64,
    /// How many of `ALWAYS` places hold a needle.
    pub hits: u64,
}

impl Probe {
    /// Also gives the bytes that it lets through for each needle.
    fn new(needles: &[Needle], offset: usize, uses_mask: bool) -> (Self, [ByteSet; MOST_NEEDLES]) {
        let (mut probe, mut passed) =
            (Self { offset, ..Self::default() }, [ByteSet::EMPTY; MOST_NEEDLES]);
        for (index, needle) in needles.iter().enumerate() {
            let row = |high: usize| (needle[offset].words[high / 4] >> (high % 4 * 16)) as u16;
            let lows = (0..16).fold(0, |lows, high| lows | row(high));
            for half in 0..16 {
                probe.lows[half] |= ((lows >> half) as u8 & 1) << index;
                if row(half) != 0 {
                    probe.highs[half] |= 1 << index;
                    passed[index].words[half / 4] |= u64::from(lows) << (half % 4 * 16);
                }
            }
        }
        if uses_mask {
            let set = needles[0][offset];
            let first = set.bytes().next().unwrap_or(0);
            let differing = |set: ByteSet| set.bytes().fold(0, |mask, byte| mask | (byte ^ first));
            probe.mask = if set.count() > 32 { u8::MAX } else { differing(set) };
            probe.value = first | probe.mask;
            if set.count() < 1 << probe.mask.count_ones() {
                passed[0] = ByteSet::ALL;
            }
        }
        (probe, passed)
    }
}

impl Probes {
    pub fn choose(needles: &[Needle], frequencies: &Frequencies) -> Self {
        let by_lookup = Self::choose_kind(needles, frequencies, false);
        let merged = std::array::from_fn(|offset| {
            needles.iter().fold(ByteSet::EMPTY, |all, needle| all | needle[offset])
        });
        let by_mask = Self::choose_kind(&[merged], frequencies, true);
        let best = if by_mask.cost <= by_lookup.cost { by_mask } else { by_lookup };
        // Bytes that come together in a pattern come together in its subjects.
        let hits = needles.iter().map(|needle| {
            let rates = needle.iter().map(|&set| frequencies.of(set));
            let (product, least) = rates.fold((ALWAYS << 16, ALWAYS), |(product, least), rate| {
                (product * rate / ALWAYS, least.min(rate))
            });
            (product * least).isqrt() >> 8
        });
        Self { hits: hits.sum(), ..best }
    }

    /// Adds the best probe for as long as that pays.
    fn choose_kind(needles: &[Needle], frequencies: &Frequencies, uses_masks: bool) -> Self {
        let all: [_; DEPTH] = std::array::from_fn(|offset| {
            let (probe, passed) = Probe::new(needles, offset, uses_masks);
            (probe, passed.map(|set| frequencies.of(set)))
        });
        let mut chosen = Self { uses_masks, cost: u64::MAX, ..Self::default() };
        let mut rates = [ALWAYS << 8; MOST_NEEDLES];
        while chosen.count < MOST_PROBES - usize::from(uses_masks) {
            let distance = |offset: usize| {
                let others = chosen.probes[..chosen.count].iter();
                others.map(|other| other.offset.abs_diff(offset)).min().unwrap_or(DEPTH)
            };
            let with = |(probe, passed): &(Probe, [u64; MOST_NEEDLES])| -> [u64; MOST_NEEDLES] {
                // Neighbours tell less about each other than their frequencies say.
                let factor = [0, 3, 2].get(distance(probe.offset)).unwrap_or(&1);
                std::array::from_fn(|at| rates[at] * (passed[at] * factor).min(ALWAYS) / ALWAYS)
            };
            let unused = all.iter().filter(|(probe, _)| distance(probe.offset) > 0);
            let Some(best) = unused.min_by_key(|one| with(one).iter().sum::<u64>()) else { break };
            let each = if uses_masks { COST_OF_A_MASK } else { COST_OF_A_LOOKUP };
            let false_hits = with(best).iter().sum::<u64>();
            let cost = each * (chosen.count as u64 + 1) + ((false_hits * COST_OF_A_FALSE_HIT) >> 8);
            if cost >= chosen.cost {
                break;
            }
            rates = with(best);
            chosen.probes[chosen.count] = best.0;
            (chosen.count, chosen.cost) = (chosen.count + 1, cost);
        }
        chosen
    }
}

pub struct Finder {
    probes: Probes,
    /// For each byte, eight bits for each offset: one for each needle that allows it there.
    allowed: [u64; 256],
    cpu: Cpu,
    kernel: fn(&Self, &[u8], usize) -> Option<usize>,
}

impl Finder {
    pub fn new(needles: &[Needle], probes: Probes, cpu: Cpu) -> Self {
        let (mut allowed, mut always) = ([0; 256], 0);
        for (index, needle) in needles.iter().enumerate() {
            for (offset, set) in needle.iter().enumerate() {
                let bit = 1 << (8 * offset + index);
                if *set == ByteSet::ALL {
                    always |= bit;
                } else {
                    set.bytes().for_each(|byte| allowed[usize::from(byte)] |= bit);
                }
            }
        }
        let kind = match probes.uses_masks {
            true if probes.probes.iter().all(|probe| probe.mask == 0) => BY_VALUE,
            true => BY_MASK,
            false => BY_LOOKUP,
        };
        let kernel = match (probes.count, kind) {
            (1, BY_VALUE | BY_MASK) => Self::find_with::<1, BY_MASK>,
            (2, BY_VALUE) => Self::find_with::<2, BY_VALUE>,
            (_, BY_VALUE) => Self::find_with::<3, BY_VALUE>,
            (2, BY_MASK) => Self::find_with::<2, BY_MASK>,
            (_, BY_MASK) => Self::find_with::<3, BY_MASK>,
            (1, _) => Self::find_with::<1, BY_LOOKUP>,
            (2, _) => Self::find_with::<2, BY_LOOKUP>,
            (3, _) => Self::find_with::<3, BY_LOOKUP>,
            (_, _) => Self::find_with::<4, BY_LOOKUP>,
        };
        Self { probes, allowed: allowed.map(|bits| bits | always), cpu, kernel }
    }

    /// The first place from `from` on that holds a needle. It may also be one where the subject
    /// ends inside a needle.
    #[inline(always)]
    pub fn find(&self, subject: &[u8], from: usize) -> Option<usize> {
        (self.kernel)(self, subject, from)
    }

    fn find_with<const COUNT: usize, const KIND: u8>(
        &self,
        subject: &[u8],
        from: usize,
    ) -> Option<usize> {
        let this = self;
        let found = match subject.len() {
            len if len.saturating_sub(from) >= LEAST_FOR_WIDEST => {
                vectorize!(self.cpu, [avx512, avx2, sse4], simd(this, subject, from) => this.scan::<_, COUNT, KIND>(simd, subject, from))
            }
            32.. => {
                vectorize!(self.cpu, [avx2, sse4], simd(this, subject, from) => this.scan::<_, COUNT, KIND>(simd, subject, from))
            }
            16.. => {
                vectorize!(self.cpu, [sse4], simd(this, subject, from) => this.scan::<_, COUNT, KIND>(simd, subject, from))
            }
            _ => None,
        };
        found.unwrap_or_else(|| self.find_plainly(subject, from))
    }

    /// Keeps a bit for each needle and each length of it that ends at the latest byte.
    #[inline(never)]
    fn find_plainly(&self, subject: &[u8], from: usize) -> Option<usize> {
        let mut partial = 0;
        for (at, &byte) in subject.iter().enumerate().skip(from) {
            partial = (partial << 8 | 0xff) & self.allowed[usize::from(byte)];
            if partial >> (8 * (DEPTH - 1)) != 0 {
                return Some(at + 1 - DEPTH);
            }
        }
        (partial != 0).then(|| subject.len() - 1 - partial.ilog2() as usize / 8)
    }

    #[inline(always)]
    fn holds_needle(&self, subject: &[u8], at: usize) -> bool {
        let narrow = |needles: u64, (offset, &byte): (usize, &u8)| {
            needles & self.allowed[usize::from(byte)] >> (8 * offset)
        };
        let rest = &subject[at..];
        0 != match rest.first_chunk::<DEPTH>() {
            Some(bytes) => bytes.iter().enumerate().fold(0xff, narrow),
            None => rest.iter().enumerate().fold(0xff, narrow),
        }
    }

    #[inline(always)]
    fn scan<S: Simd, const COUNT: usize, const KIND: u8>(
        &self,
        simd: S,
        subject: &[u8],
        mut from: usize,
    ) -> Option<usize> {
        let width = width::<S>();
        let mut tests = [(0, simd.splat(0), simd.splat(0)); COUNT];
        for (test, probe) in tests.iter_mut().zip(&self.probes.probes) {
            let table = |table| S::u8s::block_splat(fearless_simd::u8x16::from_slice(simd, table));
            *test = match KIND != BY_LOOKUP {
                true => (probe.offset % DEPTH, simd.splat(probe.mask), simd.splat(probe.value)),
                false => (probe.offset % DEPTH, table(&probe.lows), table(&probe.highs)),
            };
        }
        macro_rules! first_needle {
            ($places:expr, $base:expr) => {
                let mut places: u64 = $places;
                while places != 0 {
                    let at = $base + places.trailing_zeros() as usize;
                    if self.holds_needle(subject, at) {
                        return Some(at);
                    }
                    places &= places - 1;
                }
            };
        }
        while let Some(window) = subject.get(from..).and_then(|rest| rest.get(..2 * width + DEPTH))
        {
            let low = hits::<S, COUNT, KIND>(simd, &tests, window);
            let high = hits::<S, COUNT, KIND>(simd, &tests, &window[width..]);
            if low | high != 0 {
                if width < 64 {
                    first_needle!(low | high << (width % 64), from);
                } else {
                    first_needle!(low, from);
                    first_needle!(high, from + width);
                }
            }
            from += 2 * width;
        }
        while from < subject.len() {
            let left = subject.len() - from;
            if left >= width + DEPTH {
                first_needle!(hits::<S, COUNT, KIND>(simd, &tests, &subject[from..]), from);
            } else {
                let places = last_hits::<S, COUNT, KIND>(simd, &tests, subject, from);
                first_needle!(places & first_places(left), from);
            }
            from += width;
        }
        None
    }
}

/// A probe's offset, and its two tables or its mask and value.
type Test<S> = (usize, <S as Simd>::u8s, <S as Simd>::u8s);

/// Bytes that are zero where a probe's needles may lie; by lookup, where they cannot.
#[inline(always)]
fn test<S: Simd, const KIND: u8>(&(_, one, other): &Test<S>, bytes: S::u8s) -> S::u8s {
    if KIND == BY_VALUE {
        return bytes ^ other;
    } else if KIND == BY_MASK {
        return (bytes | one) ^ other;
    }
    let highs = (bytes.bitcast::<S::u16s>() >> 4).bitcast::<S::u8s>() & 0xf;
    one.swizzle_dyn_within_blocks(bytes & 0xf) & other.swizzle_dyn_within_blocks(highs)
}

/// A bit for each of a vector's worth of places that passes all the tests.
#[inline(always)]
fn hits<S: Simd, const COUNT: usize, const KIND: u8>(
    simd: S,
    tests: &[Test<S>; COUNT],
    window: &[u8],
) -> u64 {
    let mut all = simd.splat(if KIND != BY_LOOKUP { 0 } else { u8::MAX });
    for one in tests {
        let outcome = test::<S, KIND>(one, simd.load(&window[one.0..]));
        all = if KIND != BY_LOOKUP { all | outcome } else { all & outcome };
    }
    simd.places_of(all, 0) ^ if KIND != BY_LOOKUP { 0 } else { u64::MAX >> (64 - width::<S>()) }
}

/// As [`hits`] near the end of a subject that fills a vector. The probes may then pass for different
/// needles, and pass where they lie beyond the end.
#[inline(always)]
fn last_hits<S: Simd, const COUNT: usize, const KIND: u8>(
    simd: S,
    tests: &[Test<S>; COUNT],
    subject: &[u8],
    from: usize,
) -> u64 {
    let (width, last) = (width::<S>(), subject.len() - width::<S>());
    let mut failures = 0;
    for one in tests {
        let place = (from + one.0).min(last);
        let zeros = simd.places_of(test::<S, KIND>(one, simd.load(&subject[place..])), 0);
        let failed = if KIND != BY_LOOKUP { zeros ^ u64::MAX >> (64 - width) } else { zeros };
        failures |= failed.unbounded_shr((from + one.0 - place) as u32);
    }
    !failures & u64::MAX >> (64 - width)
}

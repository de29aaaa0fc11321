//! Runs a sieve over text, at a vector of places at a time.

use super::sieve::Sieve;
use crate::simd::*;

/// Where a match may start, of the places from `base` up to `end`.
#[derive(Clone, Copy, Default)]
pub struct Candidates {
    pub base: usize,
    pub end: usize,
    places: u64,
}

impl Candidates {
    #[inline(always)]
    pub fn take_first(&mut self) -> Option<usize> {
        let place = std::num::NonZero::new(self.places)?.trailing_zeros();
        self.places &= self.places - 1;
        Some(self.base + place as usize)
    }

    #[inline(always)]
    pub fn take_last(&mut self) -> Option<usize> {
        let place = self.places.checked_ilog2()?;
        self.places ^= 1 << place;
        Some(self.base + place as usize)
    }

    /// The next place of `byte`, which is what all of these candidates are.
    #[inline(always)]
    pub fn take_byte(&mut self, text: &[u8], byte: u8) -> Option<usize> {
        if self.places == 0 {
            *self = Self::of_byte(text, byte, self.end)?;
            if self.places == 0 && self.end < text.len() {
                (self.base, self.places) = far_places(text, byte, self.end);
                self.end = self.base + SHORT;
            }
        }
        self.take_first()
    }

    #[inline(always)]
    fn of_byte(text: &[u8], byte: u8, base: usize) -> Option<Self> {
        (base < text.len()).then(
            #[inline(always)]
            || Self { base, end: base + SHORT, places: places_of_byte(&text[base..], byte) },
        )
    }
}

/// The first window from `base` that has `byte`, and its places there.
#[inline(never)]
fn far_places(text: &[u8], byte: u8, base: usize) -> (usize, u64) {
    vectorize!(Cpu::best(), simd(text, byte, base) => scan_for(simd, text, byte, base))
        .unwrap_or_else(|| {
            let found = memchr::memchr(byte, &text[base..]).map(|distance| base + distance);
            found.map_or((text.len(), 0), |base| (base, places_of_byte(&text[base..], byte)))
        })
}

/// `text` has at least [`SHORT`] bytes, and more than `base`.
#[inline(always)]
fn scan_for<S: Simd>(simd: S, text: &[u8], byte: u8, mut base: usize) -> (usize, u64) {
    loop {
        let (window, start) = clamped::<SHORT>(text, base);
        let mut places = 0;
        for at in (0..SHORT).step_by(width::<S>()) {
            places |= simd.places_of(simd.load(&window[at..]), byte) << at;
        }
        if places != 0 || base + SHORT >= text.len() {
            return (base, places >> (base - start));
        }
        base += SHORT;
    }
}

/// The most that [`in_short`] looks at, and the most places that the other kernels need at once.
pub const SHORT: usize = 64;

/// Tests each place from `base` whose probes lie within [`SHORT`] bytes of it, and within the text.
#[inline(always)]
pub fn in_short<S: Simd>(simd: S, sieve: impl Sieve, text: &[u8], base: usize) -> Candidates {
    let (rest, mut hits) = (&text[base..], 0);
    let count = rest.len().min(SHORT) - sieve.reach();
    if rest.len() <= width::<S>() {
        hits = in_vectors(simd, sieve, &[simd.load_padded(rest)]);
    } else if SHORT == 2 * width::<S>() {
        hits = in_vectors(simd, sieve, &[simd.load(rest), simd.load_padded(&rest[width::<S>()..])]);
    } else {
        let mut vectors = [simd.splat(0); 4];
        for (vector, bytes) in vectors.iter_mut().zip(rest.chunks(width::<S>())) {
            *vector = simd.load_padded(bytes);
        }
        hits |= in_vectors(simd, sieve, &vectors[..SHORT / width::<S>()]);
    }
    Candidates { base, end: base + count, places: hits & first_places(count) }
}

/// Each probe is tried on the same vectors, and its outcome moved to where the match would start.
#[inline(always)]
fn in_vectors<S: Simd>(simd: S, sieve: impl Sieve, vectors: &[S::u8s]) -> u64 {
    sieve.test(
        #[inline(always)]
        |probe| {
            let mut places = 0;
            for (number, &bytes) in vectors.iter().enumerate() {
                places |=
                    simd.places_of(bytes | probe.ignored, probe.byte) << (number * width::<S>());
            }
            places >> probe.offset
        },
    )
}

/// The test at each of a vector of places from `start`.
#[inline(always)]
fn test_at<S: Simd>(simd: S, sieve: impl Sieve, window: &[u8], start: usize) -> S::mask8s {
    sieve.test(
        #[inline(always)]
        |probe| {
            (simd.load(&window[start + usize::from(probe.offset)..]) | probe.ignored)
                .simd_eq(probe.byte)
        },
    )
}

/// The candidates of one vector of places from `base`.
#[inline(always)]
fn in_one<S: Simd>(simd: S, sieve: impl Sieve, text: &[u8], base: usize) -> Candidates {
    Candidates {
        base,
        end: base + width::<S>(),
        places: test_at(simd, sieve, text, base).to_bitmask(),
    }
}

/// The candidates of two vectors of places, if there are any. Where they do not fit one mask it
/// gives only those of the half that is met first.
#[inline(always)]
fn in_two<S: Simd>(
    simd: S,
    sieve: impl Sieve,
    text: &[u8],
    base: usize,
    is_backward: bool,
) -> Option<Candidates> {
    let width = width::<S>();
    let window = &text[base..][..2 * width + sieve.reach()];
    let (low, high) = (test_at(simd, sieve, window, 0), test_at(simd, sieve, window, width));
    if (low | high).all_false() {
        return None;
    }
    let (low, high) = (low.to_bitmask(), high.to_bitmask());
    Some(match high.checked_shl(width as u32) {
        Some(high) => Candidates { base, end: base + 2 * width, places: low | high },
        None if is_backward => {
            Candidates { base: base + width, end: base + 2 * width, places: high }
        }
        None => Candidates { base, end: base + width, places: low },
    })
}

/// The first candidates from `from`, in text that has [`SHORT`] places or more.
#[inline(always)]
pub fn first<S: Simd>(simd: S, sieve: impl Sieve, text: &[u8], mut from: usize) -> Candidates {
    let (width, end) = (width::<S>(), text.len() - sieve.reach());
    let address = text.as_ptr().addr() + sieve.reach();
    let mut is_aligned = false;
    while from + 2 * width <= end {
        if let Some(candidates) = in_two(simd, sieve, text, from, false) {
            return candidates;
        }
        from += 2 * width;
        // From here on, one probe's loads each stay within a cache line.
        if !is_aligned && end - from > 8 * width {
            (from, is_aligned) = (from - (address + from) % width, true);
        }
    }
    if from + width < end {
        let candidates = in_one(simd, sieve, text, from);
        if candidates.places != 0 {
            return candidates;
        }
        from += width;
    }
    let last = in_one(simd, sieve, text, end - width);
    Candidates { places: last.places & !first_places(from - last.base), ..last }
}

/// The last candidates in text that has [`SHORT`] places or more.
#[inline(always)]
pub fn last<S: Simd>(simd: S, sieve: impl Sieve, text: &[u8]) -> Candidates {
    let (width, mut end) = (width::<S>(), text.len() - sieve.reach());
    while let Some(base) = end.checked_sub(2 * width) {
        if let Some(candidates) = in_two(simd, sieve, text, base, true) {
            return candidates;
        }
        end = base;
    }
    if end > width {
        let candidates = in_one(simd, sieve, text, end - width);
        if candidates.places != 0 {
            return candidates;
        }
    }
    in_one(simd, sieve, text, 0)
}

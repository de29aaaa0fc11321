//! Runs a sieve over text, at a vector of places at a time.

use super::sieve::Sieve;
use crate::simd::*;
use std::hint::select_unpredictable;

/// Where a match may start, of the places from `base` up to `end`.
#[derive(Clone, Copy, Default)]
pub struct Candidates {
    pub base: usize,
    pub end: usize,
    pub places: u64,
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
}

/// The candidates of one vector of places from `base`, whose probes lie within the text.
#[inline(always)]
pub fn in_one<S: Simd>(simd: S, sieve: impl Sieve, text: &[u8], base: usize) -> Candidates {
    if text.len() > width::<S>() {
        return near_end(simd, sieve, text, base);
    }
    let (bytes, end) = (simd.load_padded(text), text.len() - sieve.reach());
    // Each outcome is moved to where the match would start.
    let places = sieve.test(
        #[inline(always)]
        |probe| simd.places_of(bytes | probe.ignored, probe.byte) >> probe.offset,
    );
    Candidates { base, end, places: (places & first_places(end)) >> base }
}

/// [`in_one`] for text that fills a vector. A load that would pass its end starts earlier.
#[inline(always)]
fn near_end<S: Simd>(simd: S, sieve: impl Sieve, text: &[u8], base: usize) -> Candidates {
    let width = width::<S>();
    assert!(text.len() >= width);
    let places = sieve.test(
        #[inline(always)]
        |probe| {
            let at = base + usize::from(probe.offset);
            let start = at.min(text.len() - width);
            simd.places_of(simd.load(&text[start..]) | probe.ignored, probe.byte) >> (at - start)
        },
    );
    Candidates { base, end: (text.len() - sieve.reach()).min(base + width), places }
}

/// The candidates of two whole vectors of places, if there are any. Where they do not fit one mask
/// it gives those of the first half to have any.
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
    if let Some(high) = high.checked_shl(width as u32) {
        return Some(Candidates { base, end: base + 2 * width, places: low | high });
    }
    let is_high = if is_backward { high != 0 } else { low == 0 };
    let base = select_unpredictable(is_high, base + width, base);
    Some(Candidates { base, end: base + width, places: select_unpredictable(is_high, high, low) })
}

#[inline(always)]
fn test_at<S: Simd>(simd: S, sieve: impl Sieve, window: &[u8], start: usize) -> S::mask8s {
    sieve.test(
        #[inline(always)]
        |probe| {
            // No offset is greater, and saying so spares the check of each load.
            let offset = usize::from(probe.offset).min(sieve.reach());
            (simd.load(&window[start + offset..]) | probe.ignored).simd_eq(probe.byte)
        },
    )
}

/// The first candidates from the place `from`. If there are none, it has looked to the end.
#[inline(always)]
pub fn first<S: Simd>(simd: S, sieve: impl Sieve, text: &[u8], mut from: usize) -> Candidates {
    let (width, count) = (width::<S>(), text.len() - sieve.reach());
    if from + 2 * width < count {
        if let Some(candidates) = in_two(simd, sieve, text, from, false) {
            return candidates;
        }
        from += 2 * width;
        // From here on, one probe's loads each stay within a cache line.
        if count - from > 8 * width {
            from -= (text.as_ptr().addr() + sieve.reach() + from) % width;
        }
        while from + 2 * width < count {
            if let Some(candidates) = in_two(simd, sieve, text, from, false) {
                return candidates;
            }
            from += 2 * width;
        }
    }
    let candidates = in_one(simd, sieve, text, from);
    if candidates.places != 0 || candidates.end == count {
        return candidates;
    }
    near_end(simd, sieve, text, candidates.end)
}

/// The last candidates before the place `end`. If there are none, it has looked back to the start.
#[inline(always)]
pub fn last<S: Simd>(simd: S, sieve: impl Sieve, text: &[u8], mut end: usize) -> Candidates {
    let width = width::<S>();
    while end > 2 * width {
        end -= 2 * width;
        if let Some(candidates) = in_two(simd, sieve, text, end, true) {
            return candidates;
        }
    }
    let base = end.saturating_sub(width);
    let places = in_one(simd, sieve, text, base).places & first_places(end - base);
    if places != 0 || base == 0 {
        return Candidates { base, end, places };
    }
    Candidates {
        base: 0,
        end: base,
        places: near_end(simd, sieve, text, 0).places & first_places(base),
    }
}

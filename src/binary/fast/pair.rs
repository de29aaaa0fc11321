//! A vector kernel that finds two given bytes a given distance apart.

use crate::simd::*;
use std::hint::select_unpredictable;

/// A whole number of AVX2's or NEON's vectors.
const GROUP: usize = 32;

#[derive(Clone, Copy)]
pub struct Pair {
    first: u8,
    last: u8,
    distance: usize,
}

impl Pair {
    #[inline]
    pub fn ends_of(needle: &[u8]) -> Option<Self> {
        Some(Self { first: *needle.first()?, last: *needle.last()?, distance: needle.len() - 1 })
    }

    /// The offset of the first byte of the first such pair.
    #[inline(always)]
    pub fn find(self, cpu: Cpu, haystack: &[u8]) -> Option<usize> {
        if haystack.len() >= self.distance + GROUP
            && let Some(found) = vectorize!(cpu, [avx2], simd => self.scan(simd, haystack))
        {
            return found;
        }
        self.find_plainly(haystack)
    }

    #[inline(never)]
    fn find_plainly(self, haystack: &[u8]) -> Option<usize> {
        let is_pair = |&at: &usize| haystack.get(at + self.distance) == Some(&self.last);
        memchr::memchr_iter(self.first, haystack).find(is_pair)
    }

    /// There are at least `GROUP` places to try.
    #[inline(always)]
    fn scan<S: Simd>(self, simd: S, haystack: &[u8]) -> Option<usize> {
        let (lasts, mut at) = (&haystack[self.distance..], 0);
        let firsts = &haystack[..lasts.len()];
        // Most lines end within 128 bytes, so this branch is easy to predict.
        while let (Some(firsts), Some(lasts)) = (firsts.get(at..at + 128), lasts.get(at..at + 128)) {
            let low = self.places::<S, 64>(simd, firsts, lasts);
            let high = self.places::<S, 64>(simd, &firsts[64..], &lasts[64..]);
            if low | high != 0 {
                let offset =
                    select_unpredictable(low != 0, low.trailing_zeros(), 64 + high.trailing_zeros());
                return Some(at + offset as usize);
            }
            at += 128;
        }
        // The last groups may overlap.
        let final_start = firsts.len() - GROUP;
        loop {
            let (low, high) = (at.min(final_start), (at + GROUP).min(final_start));
            let places = self.places::<S, GROUP>(simd, &firsts[low..], &lasts[low..])
                | self.places::<S, GROUP>(simd, &firsts[high..], &lasts[high..]) << (high - low);
            if places != 0 || high == final_start {
                return (places != 0).then(|| low + places.trailing_zeros() as usize);
            }
            at += 2 * GROUP;
        }
    }

    /// A bit for each of the first `LEN` places where the pair is.
    #[inline(always)]
    fn places<S: Simd, const LEN: usize>(self, simd: S, firsts: &[u8], lasts: &[u8]) -> u64 {
        let mut places = 0;
        for at in (0..LEN).step_by(width::<S>()) {
            let differences = (simd.load(&firsts[at..]) ^ self.first) | (simd.load(&lasts[at..]) ^ self.last);
            places |= simd.places_of(differences, 0) << at;
        }
        places
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A pair is planted at every place in a buffer, so also just outside the part searched.
    #[test]
    fn every_kernel_agrees_with_a_naive_search() {
        for (needle, planted) in
            [1, 2, 40].into_iter().flat_map(|len| (0..400).map(move |at| (len, at)))
        {
            let mut needle = vec![0; needle];
            needle[0] = 0xff;
            let mut buffer = [b'.'; 448];
            buffer[planted / 2] = 0xff;
            buffer[planted..][..needle.len()].copy_from_slice(&needle);
            let pair = Pair::ends_of(&needle).unwrap();
            for haystack in (0..340).map(|len| &buffer[(planted + len) % 64..][..len]) {
                let has_ends =
                    |window: &[u8]| window[0] == needle[0] && window.last() == needle.last();
                let expected = haystack.windows(needle.len()).position(has_ends);
                for cpu in Cpu::all() {
                    assert_eq!(pair.find(cpu, haystack), expected, "{cpu:?} {haystack:?}");
                }
            }
        }
    }
}

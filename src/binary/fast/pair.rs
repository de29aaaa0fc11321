//! A vector kernel that finds two given bytes a given distance apart.

use crate::simd::*;
use std::hint::select_unpredictable;

/// A whole number of AVX2's or NEON's vectors.
const GROUP: usize = 32;

/// The first offset where the needle, which is not empty, has its first and last bytes in place.
#[inline(always)]
pub fn find_ends(cpu: Cpu, haystack: &[u8], needle: &[u8]) -> Option<usize> {
    if haystack.len() >= needle.len() - 1 + GROUP
        && let Some(found) =
            vectorize!(cpu, [avx2], simd(haystack, needle) => scan(simd, haystack, needle))
    {
        return found;
    }
    find_plainly(haystack, needle)
}

#[inline(never)]
fn find_plainly(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    let has_last = |&at: &usize| haystack.get(at + needle.len() - 1) == needle.last();
    memchr::memchr_iter(needle[0], haystack).find(has_last)
}

/// There are at least `GROUP` places to try.
#[inline(always)]
fn scan<S: Simd>(simd: S, haystack: &[u8], needle: &[u8]) -> Option<usize> {
    let ends = (simd.splat(*needle.first()?), simd.splat(*needle.last()?));
    let (lasts, mut at) = (haystack.get(needle.len() - 1..)?, 0);
    let firsts = &haystack[..lasts.len()];
    // Most lines end within 128 bytes, so this branch is easy to predict.
    while let (Some(firsts), Some(lasts)) = (firsts.get(at..at + 128), lasts.get(at..at + 128)) {
        let low = places::<S, 64>(simd, ends, firsts, lasts);
        let high = places::<S, 64>(simd, ends, &firsts[64..], &lasts[64..]);
        if low | high != 0 {
            let offset =
                select_unpredictable(low != 0, low.trailing_zeros(), 64 + high.trailing_zeros());
            return Some(at + offset as usize);
        }
        at += 128;
    }
    // The last groups may overlap.
    let final_start = firsts.len().checked_sub(GROUP)?;
    loop {
        let (low, high) = (at.min(final_start), (at + GROUP).min(final_start));
        let found = places::<S, GROUP>(simd, ends, &firsts[low..], &lasts[low..])
            | places::<S, GROUP>(simd, ends, &firsts[high..], &lasts[high..]) << (high - low);
        if found != 0 || high == final_start {
            return (found != 0).then(|| low + found.trailing_zeros() as usize);
        }
        at += 2 * GROUP;
    }
}

/// A bit for each of the first `LEN` places where both slices have their byte.
#[inline(always)]
fn places<S: Simd, const LEN: usize>(
    simd: S,
    (first, last): (S::u8s, S::u8s),
    firsts: &[u8],
    lasts: &[u8],
) -> u64 {
    let mut places = 0;
    for at in (0..LEN).step_by(width::<S>()) {
        let is_pair =
            simd.load(&firsts[at..]).simd_eq(first) & simd.load(&lasts[at..]).simd_eq(last);
        places |= is_pair.to_bitmask() << at;
    }
    places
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
            for haystack in (0..340).map(|len| &buffer[(planted + len) % 64..][..len]) {
                let has_ends =
                    |window: &[u8]| window[0] == needle[0] && window.last() == needle.last();
                let expected = haystack.windows(needle.len()).position(has_ends);
                for cpu in Cpu::all() {
                    assert_eq!(find_ends(cpu, haystack, &needle), expected, "{cpu:?} {haystack:?}");
                }
            }
        }
    }
}

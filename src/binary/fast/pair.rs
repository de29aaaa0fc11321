//! A vector kernel that finds two given bytes a given distance apart.

#![allow(unsafe_code)]

use crate::simd::Cpu;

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
    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    pub fn find(self, cpu: Cpu, haystack: &[u8]) -> Option<usize> {
        let lasts = haystack.get(self.distance..)?;
        let firsts = haystack.get(..lasts.len())?;
        #[cfg(target_arch = "x86_64")]
        if cpu.has_avx2() && firsts.len() >= x86::AVX2_WIDTH {
            // SAFETY: `cpu` proves the instructions, and the slices are of one length, long enough.
            return unsafe { x86::find_avx2(firsts, self.first, lasts, self.last) };
        }
        find_portable(firsts, self.first, lasts, self.last)
    }
}

#[inline(never)]
fn find_portable(firsts: &[u8], first: u8, lasts: &[u8], last: u8) -> Option<usize> {
    memchr::memchr_iter(first, firsts).find(|&at| lasts.get(at) == Some(&last))
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::hint::select_unpredictable;

    pub const AVX2_WIDTH: usize = 32;

    /// # Safety
    /// The slices are of one length, which is at least `AVX2_WIDTH`.
    #[target_feature(enable = "avx2,bmi1")]
    pub unsafe fn find_avx2(firsts: &[u8], first: u8, lasts: &[u8], last: u8) -> Option<usize> {
        let pairs_at = |at: usize| {
            let equal = |bytes: &[u8], byte: u8| {
                // SAFETY: no `at` below is past `final_start`.
                let vector = unsafe { _mm256_loadu_si256(bytes.as_ptr().add(at).cast()) };
                _mm256_cmpeq_epi8(vector, _mm256_set1_epi8(byte.cast_signed()))
            };
            let both = _mm256_and_si256(equal(firsts, first), equal(lasts, last));
            u64::from(_mm256_movemask_epi8(both).cast_unsigned())
        };
        let two_vectors_at = |at: usize| pairs_at(at) | pairs_at(at + AVX2_WIDTH) << AVX2_WIDTH;
        let final_start = firsts.len() - AVX2_WIDTH;
        let mut at = 0;
        // Most lines end within four vectors, so this branch is easy to predict.
        while at + 3 * AVX2_WIDTH <= final_start {
            let (low, high) = (two_vectors_at(at), two_vectors_at(at + 2 * AVX2_WIDTH));
            if low | high != 0 {
                let offset = select_unpredictable(
                    low != 0,
                    low.trailing_zeros(),
                    u64::BITS + high.trailing_zeros(),
                );
                return Some(at + offset as usize);
            }
            at += 4 * AVX2_WIDTH;
        }
        if at + AVX2_WIDTH < final_start {
            let pairs = two_vectors_at(at);
            if pairs != 0 {
                return Some(at + pairs.trailing_zeros() as usize);
            }
            at += 2 * AVX2_WIDTH;
        }
        // The last two vectors may overlap.
        at = at.min(final_start);
        let pairs = pairs_at(at) | pairs_at(final_start) << (final_start - at);
        (pairs != 0).then(|| at + pairs.trailing_zeros() as usize)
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

//! AVX-512's loads and stores, which can stop at the end of a slice.

use fearless_simd::x86::Avx512;
use std::arch::x86_64::*;

/// A bit for each of the 64 places from `at` that is below `len`.
#[inline(always)]
fn places_from(_: Avx512, len: usize, at: usize) -> u64 {
    // SAFETY: the token proves the instruction.
    unsafe { _bzhi_u64(u64::MAX, len.saturating_sub(at).min(64) as u32) }
}

/// The 64 bytes from `at`, with zeros for those that are missing.
#[inline(always)]
pub fn load_masked(simd: Avx512, bytes: &[u8], at: usize) -> __m512i {
    let places = places_from(simd, bytes.len(), at);
    // SAFETY: the token proves the instruction, which touches only the places within `bytes`.
    unsafe { _mm512_maskz_loadu_epi8(places, bytes.as_ptr().wrapping_add(at).cast()) }
}

/// Writes as much of `vector` at `at` as `room` has room for.
#[inline(always)]
pub fn store_masked(simd: Avx512, room: &mut [u8], at: usize, vector: __m512i) {
    let (len, start) = (room.len(), room.as_mut_ptr().wrapping_add(at));
    // SAFETY: the token proves the instructions, which touch only the places within `room`.
    unsafe {
        if len >= 64 && at <= len - 64 {
            _mm512_storeu_si512(start.cast(), vector);
        } else {
            _mm512_mask_storeu_epi8(start.cast(), places_from(simd, len, at), vector);
        }
    }
}

pub const fn vector_of(bytes: [u8; 64]) -> __m512i {
    // SAFETY: any 64 bytes are a vector.
    unsafe { std::mem::transmute(bytes) }
}

/// A constant vector, from an expression for the byte at each place.
macro_rules! bytes_by {
    (|$place:ident| $byte:expr) => {
        const {
            let (mut bytes, mut $place) = ([0; 64], 0usize);
            while $place < 64 {
                bytes[$place] = ($byte) as u8;
                $place += 1;
            }
            $crate::simd::vector_of(bytes)
        }
    };
}
pub(crate) use bytes_by;

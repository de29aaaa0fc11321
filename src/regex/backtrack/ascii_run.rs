//! The vector kernel that measures a run of a set's ASCII members, 16 bytes at a time. Finding
//! the end without a branch for each byte spares a misprediction for each run.

#![allow(unsafe_code)]

use crate::simd::Cpu;

pub const BLOCK: usize = 16;
const RANGES: usize = 5;

/// Up to five ranges of ASCII. Each is a shift that makes its first byte the least signed one,
/// and a bound above its last.
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub struct AsciiRanges([[[u8; BLOCK]; 2]; RANGES]);

impl AsciiRanges {
    /// `None` if there are too many ranges, or `cpu` allows only portable code.
    pub fn new(ranges: impl Iterator<Item = (u8, u8)>, cpu: Cpu) -> Option<Self> {
        let mut vectors = [[[0x80; BLOCK]; 2]; RANGES];
        for (index, (first, last)) in ranges.enumerate() {
            let (shift, bound) = (0x80 - first, (last - first).wrapping_add(0x81));
            *vectors.get_mut(index)? = [[shift; BLOCK], [bound; BLOCK]];
        }
        is_available(cpu).then_some(Self(vectors))
    }

    /// A bit for each byte of `block` that is a member.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn members(&self, block: &[u8; BLOCK]) -> u32 {
        use std::arch::x86_64::*;
        // SAFETY: every x86-64 has SSE2, and each load reads an array of 16 bytes.
        unsafe {
            let load = |bytes: &[u8; BLOCK]| _mm_loadu_si128(bytes.as_ptr().cast());
            let within = self.0.iter().fold(_mm_setzero_si128(), |found, [shift, bound]| {
                _mm_or_si128(
                    found,
                    _mm_cmpgt_epi8(load(bound), _mm_add_epi8(load(block), load(shift))),
                )
            });
            _mm_movemask_epi8(within) as u32
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub fn members(&self, _: &[u8; BLOCK]) -> u32 {
        unreachable!("only x86-64 has the kernel")
    }
}

#[cfg(target_arch = "x86_64")]
fn is_available(cpu: Cpu) -> bool {
    cpu.has_ssse3()
}

#[cfg(not(target_arch = "x86_64"))]
fn is_available(_: Cpu) -> bool {
    false
}

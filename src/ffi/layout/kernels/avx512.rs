//! The whole header lies in one vector, and the eight lanes of another hold three values.

use super::{Rule, vector, weft_value};
use std::arch::x86_64::*;

pub(super) const PER_STEP: usize = 3;

// The size is a power of two, so that no call divides to count steps.
#[repr(C, align(512))]
pub struct Step {
    /// For each byte of the values, where it is in the packed bytes.
    gather: [u8; 64],
    signs: [u64; 8],
    addends: [u64; 8],
    /// For each packed byte, where it is in the values.
    scatter: [u8; 64],
    least: [u64; 8],
    forbidden: [u64; 8],
    gather_mask: u64,
    scatter_mask: u64,
    /// The 32-bit halves of lanes that hold a kind or a number.
    value_mask: u16,
}

impl Step {
    /// Takes the next few of `rules`.
    pub(super) fn new(rules: &mut impl Iterator<Item = Rule>) -> Self {
        // SAFETY: it is all integers.
        let mut step: Self = unsafe { std::mem::zeroed() };
        for (lane, rule) in (0..).step_by(3).zip(rules.take(PER_STEP)) {
            for (in_value, packed) in rule.bytes() {
                let unpacked = 8 * lane + in_value;
                (step.gather[unpacked], step.scatter[packed]) = (packed as u8, unpacked as u8);
                step.gather_mask |= 1 << unpacked;
                step.scatter_mask |= 1 << packed;
            }
            step.value_mask |= 0b1101 << (2 * lane);
            step.signs[lane..][..2].copy_from_slice(&rule.signs);
            step.addends[lane..][..2].copy_from_slice(&rule.addends);
            step.least[lane..][..2].copy_from_slice(&rule.least);
            step.forbidden[lane..][..2].copy_from_slice(&rule.forbidden);
        }
        step
    }
}

/// # Safety
/// `data` has 64 bytes at most, and `values` has room for the steps' values.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
pub unsafe fn unpack(steps: &[Step], data: &[u8], mut values: *mut weft_value) {
    // SAFETY: the masks cover `data`, and the steps' values.
    unsafe {
        let packed =
            _mm512_maskz_loadu_epi8(_bzhi_u64(u64::MAX, data.len() as u32), data.as_ptr().cast());
        for step in steps {
            let numbers =
                _mm512_maskz_permutexvar_epi8(step.gather_mask, vector(&step.gather), packed);
            let three = _mm512_add_epi64(
                _mm512_xor_si512(numbers, vector(&step.signs)),
                vector(&step.addends),
            );
            _mm512_mask_storeu_epi32(values.cast(), step.value_mask, three);
            values = values.wrapping_add(PER_STEP);
        }
    }
}

/// # Safety
/// `buffer` has 64 bytes at most, and `args` holds the steps' values.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
pub unsafe fn pack(steps: &[Step], mut args: *const weft_value, buffer: &mut [u8]) -> bool {
    let (mut packed, mut excess) = (_mm512_setzero_si512(), _mm512_setzero_si512());
    for step in steps {
        // SAFETY: the mask covers the step's values.
        let three = unsafe { _mm512_maskz_loadu_epi32(step.value_mask, args.cast()) };
        let above_least = _mm512_sub_epi64(three, vector(&step.least));
        excess = _mm512_or_si512(excess, _mm512_and_si512(above_least, vector(&step.forbidden)));
        packed =
            _mm512_mask_permutexvar_epi8(packed, step.scatter_mask, vector(&step.scatter), three);
        args = args.wrapping_add(PER_STEP);
    }
    let fits = _mm512_test_epi64_mask(excess, excess) == 0;
    if fits {
        // SAFETY: the mask covers `buffer`.
        unsafe {
            _mm512_mask_storeu_epi8(
                buffer.as_mut_ptr().cast(),
                _bzhi_u64(u64::MAX, buffer.len() as u32),
                packed,
            )
        };
    }
    fits
}

//! One value at a time, with the packed header gathered in two vectors.

use super::{Rule, vector, weft_value};
use crate::sink;
use std::arch::x86_64::*;

/// An index that selects nothing.
const NO_BYTE: u8 = 0x80;

// The size is a power of two, so that no call divides to count steps.
#[repr(C, align(256))]
pub struct Step {
    /// For each packed byte, where it is in the value.
    scatter: [[u8; 32]; 2],
    /// For each byte of the value, where it is in the eight packed bytes at `word`.
    gather: [u8; 16],
    word: usize,
    rule: Rule,
}

impl Step {
    /// `len`, the header's, is from 8 to 64.
    pub(super) fn new(rule: Rule, len: usize) -> Self {
        let (mut scatter, mut gather, word) =
            ([[NO_BYTE; 32]; 2], [NO_BYTE; 16], rule.offset.min(len - 8));
        for (in_value, packed) in rule.bytes() {
            (gather[in_value], scatter[packed / 32][packed % 32]) =
                ((packed - word) as u8, in_value as u8);
        }
        Self { scatter, gather, word, rule }
    }
}

/// # Safety
/// `data` has the length that the steps were made for, and `values` has room for one value each.
#[target_feature(enable = "avx2")]
pub unsafe fn unpack(steps: &[Step], data: &[u8], values: *mut weft_value) {
    for (index, Step { gather, word, rule, .. }) in steps.iter().enumerate() {
        // SAFETY: the word lies in `data`, and the store within one value.
        unsafe {
            let number =
                _mm_shuffle_epi8(_mm_loadl_epi64(data.as_ptr().add(*word).cast()), vector(gather));
            let value =
                _mm_add_epi64(_mm_xor_si128(number, vector(&rule.signs)), vector(&rule.addends));
            _mm_storeu_si128(values.add(index).cast(), value);
        }
    }
}

/// # Safety
/// `args` holds one value for each step.
#[target_feature(enable = "avx2")]
pub unsafe fn pack(steps: &[Step], args: *const weft_value, buffer: &mut [u8]) -> bool {
    let (mut packed, mut excess) = ([_mm256_setzero_si256(); 2], _mm_setzero_si128());
    for (index, Step { scatter, rule, .. }) in steps.iter().enumerate() {
        // SAFETY: the loads lie within one value. They match the caller's stores, which may be
        // recent, and skip its padding.
        let (kind, number) = unsafe {
            let value = args.add(index);
            (
                _mm_loadu_si32(value.cast()),
                _mm256_broadcastq_epi64(_mm_loadl_epi64((&raw const (*value).data).cast())),
            )
        };
        let value = _mm_blend_epi32(kind, _mm256_castsi256_si128(number), 0b1100);
        excess = _mm_or_si128(
            excess,
            _mm_and_si128(_mm_sub_epi64(value, vector(&rule.least)), vector(&rule.forbidden)),
        );
        for (half, scatter) in packed.iter_mut().zip(scatter) {
            *half = _mm256_or_si256(*half, _mm256_shuffle_epi8(number, vector(scatter)));
        }
    }
    let bytes: [u8; 64] = vector(&packed);
    let fitting = bytes.get(..buffer.len()).filter(|_| _mm_testz_si128(excess, excess) == 1);
    fitting.map(|bytes| sink::copy(buffer, bytes)).is_some()
}

//! Kernels that list where lines end, from one bitmask of newlines for each 64 bytes.

#![allow(unsafe_code)]

use crate::simd::Cpu;

const BLOCK: usize = 64;
const CAPACITY: usize = 512;

/// The offsets just after the first newlines of a text shorter than 64 KiB.
pub(super) struct Ends {
    // A block may add all of its own once the list is nearly full.
    offsets: [u16; CAPACITY + BLOCK],
    len: usize,
    /// The one-pass kernel learns of invalid UTF-8 only at its end, so it gives way once it has.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    met_invalid: bool,
}

impl Default for Ends {
    fn default() -> Self {
        Self { offsets: [0; CAPACITY + BLOCK], len: 0, met_invalid: false }
    }
}

impl Ends {
    #[inline]
    pub fn get(&self, index: usize) -> Option<u16> {
        self.offsets.get(index).copied().filter(|_| index < self.len)
    }
}

/// Lists the line ends in `text` before any invalid UTF-8: all, or at least `CAPACITY`.
pub(super) fn find(cpu: Cpu, text: &[u8], ends: &mut Ends) {
    let text = &text[..memchr::memrchr(b'\n', text).map_or(0, |at| at + 1)];
    #[cfg(target_arch = "x86_64")]
    if cpu.has_avx512() && !ends.met_invalid {
        // SAFETY: `cpu` proves that the processor has AVX-512.
        if unsafe { x86::find_if_valid_avx512(text, ends) } {
            return;
        }
        ends.met_invalid = true;
    }
    let text = &text[..crate::utf8::valid_len(text)];
    #[cfg(target_arch = "x86_64")]
    if cpu.has_avx2() {
        // SAFETY: `cpu` proves that the processor has AVX2.
        return unsafe { x86::find_avx2(text, ends) };
    }
    let _ = cpu;
    ends.len = 0;
    for at in memchr::memchr_iter(b'\n', text).take(CAPACITY) {
        ends.offsets[ends.len] = at as u16 + 1;
        ends.len += 1;
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{BLOCK, CAPACITY, Ends};
    use crate::stream::fast::utf8_avx512::Validator;
    use std::arch::x86_64::*;

    /// Says whether the lines that it listed are valid.
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,popcnt")]
    pub fn find_if_valid_avx512(text: &[u8], ends: &mut Ends) -> bool {
        let mut validator = Validator::new();
        list(text, ends, |block| {
            // SAFETY: a block is 64 readable bytes.
            let bytes = unsafe { _mm512_loadu_si512(block.as_ptr().cast()) };
            validator.feed(bytes);
            _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(b'\n' as i8))
        });
        validator.is_valid()
    }

    #[target_feature(enable = "avx2,bmi1,popcnt")]
    pub fn find_avx2(text: &[u8], ends: &mut Ends) {
        let half = |bytes: &[u8]| {
            // SAFETY: each half of a block is 32 readable bytes.
            let bytes = unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) };
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(b'\n' as i8))) as u32
        };
        list(text, ends, |block| {
            u64::from(half(&block[..32])) | u64::from(half(&block[32..])) << 32
        });
    }

    #[inline(always)]
    fn list(text: &[u8], ends: &mut Ends, mut newlines: impl FnMut(&[u8; BLOCK]) -> u64) {
        let (blocks, tail) = text.as_chunks::<BLOCK>();
        let (mut len, mut first_end) = (0, 1);
        for block in blocks {
            if len >= CAPACITY {
                break;
            }
            len += spell_out(newlines(block), first_end, &mut ends.offsets[len..][..BLOCK]);
            first_end += BLOCK as u16;
        }
        if len < CAPACITY && !tail.is_empty() {
            let mut padded = [0; BLOCK];
            padded[..tail.len()].copy_from_slice(tail);
            len += spell_out(newlines(&padded), first_end, &mut ends.offsets[len..][..BLOCK]);
        }
        ends.len = len;
    }

    /// Writes the first three whether they are there or not, so that few blocks take the branch.
    #[inline(always)]
    fn spell_out(mut mask: u64, first_end: u16, offsets: &mut [u16]) -> usize {
        let count = mask.count_ones() as usize;
        let mut put = |offset: &mut u16| {
            *offset = first_end + mask.trailing_zeros() as u16;
            mask &= mask.wrapping_sub(1);
        };
        offsets[..3].iter_mut().for_each(&mut put);
        if count > 3 {
            offsets[3..count].iter_mut().for_each(put);
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &[u8]) {
        let valid = text.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let expected: Vec<u16> = valid.match_indices('\n').map(|it| it.0 as u16 + 1).collect();
        for cpu in Cpu::all() {
            let mut ends = Ends::default();
            find(cpu, text, &mut ends);
            assert!(ends.len >= expected.len().min(CAPACITY), "{cpu:?} {text:x?}");
            assert_eq!(
                Some(&ends.offsets[..ends.len]),
                expected.get(..ends.len),
                "{cpu:?} {text:x?}"
            );
        }
    }

    #[test]
    fn every_kernel_finds_the_newlines_at_all_lengths_and_alignments() {
        for period in [1, 2, 5, 17, 70] {
            let piece = |at: usize| match (at * at / 7 + at) % period {
                0 => "\n",
                other => ["a", "Ċ", "上", "😊"][other % 4],
            };
            let text: String = (0..764).map(piece).collect();
            for (start, len) in (0..64).flat_map(|start| (0..700).map(move |len| (start, len))) {
                check(&text.as_bytes()[start..start + len]);
            }
        }
    }

    #[test]
    fn every_kernel_stops_at_invalid_utf8_wherever_blocks_meet() {
        let tails: [&[u8]; 6] =
            [b"", b"\x80", b"\xbf\x80", b"\x80\x80\x80", b"a\x80", b"\x80\xc2\x80"];
        for pair in 0..=u16::MAX {
            for tail in tails {
                let lengths = if pair % 97 == 0 { 0..130 } else { 62..63 };
                for len in lengths {
                    check(&[&[b'a'; 130][..len], b"\n", &pair.to_be_bytes(), tail, b"\n"].concat());
                }
            }
        }
    }
}

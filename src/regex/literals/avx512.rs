//! The vector kernel that finds two to eight short literals, by testing four of their bytes at 64
//! starts at once. The crate's prefilter is its portable twin.

#![allow(unsafe_code)]

use crate::simd::Cpu;
use std::arch::x86_64::*;

const BLOCK: usize = 64;
const PROBES: usize = 4;
/// Comparing a candidate costs at most this, which keeps a search linear.
const LONGEST: usize = 64;

pub struct Probes {
    texts: Vec<Box<[u8]>>,
    shortest: usize,
    /// Each is less than `shortest`.
    offsets: [usize; PROBES],
    /// For each probe and a byte's low six bits, a bit for each literal that has them there.
    tables: [[u8; BLOCK]; PROBES],
}

impl Probes {
    pub fn new(texts: &[&[u8]], cpu: Cpu) -> Option<Self> {
        let shortest = texts.iter().map(|text| text.len()).min()?;
        // For one literal `memchr` is faster. With fewer bytes than probes, too much would fit.
        if !cpu.has_avx512()
            || !(2..=8).contains(&texts.len())
            || shortest < PROBES
            || texts.iter().any(|text| text.len() > LONGEST)
        {
            return None;
        }
        // Lead bytes say little, since a script has few of them.
        let mut telling: Vec<usize> =
            (0..shortest).filter(|&at| texts.iter().any(|text| text[at] < 0xc0)).collect();
        if telling.is_empty() {
            telling.extend(0..shortest);
        }
        let offsets =
            std::array::from_fn(|probe| telling[probe * (telling.len() - 1) / (PROBES - 1)]);
        let tables = offsets.map(|offset| {
            let mut table = [0; BLOCK];
            texts
                .iter()
                .enumerate()
                .for_each(|(index, text)| table[usize::from(text[offset]) % BLOCK] |= 1 << index);
            table
        });
        Some(Self {
            texts: texts.iter().map(|&text| text.into()).collect(),
            shortest,
            offsets,
            tables,
        })
    }

    /// The start and end of the leftmost literal in `subject`; of several there, the first.
    #[inline]
    pub fn find(&self, subject: &[u8]) -> Option<[usize; 2]> {
        // SAFETY: `new` saw that the processor has these features.
        unsafe { self.scan(subject) }
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
    fn scan(&self, subject: &[u8]) -> Option<[usize; 2]> {
        let start_count = (subject.len() + 1).checked_sub(self.shortest)?;
        // SAFETY: each table has 64 bytes.
        let tables = [0, 1, 2, 3]
            .map(|probe| unsafe { _mm512_loadu_si512(self.tables[probe].as_ptr().cast()) });
        let examine = |block: usize, starts: u64| {
            let mut fitting = _mm512_set1_epi8(-1);
            for (offset, table) in self.offsets.iter().zip(tables) {
                // SAFETY: `starts` masks off all but starts that have `shortest` bytes after them.
                let bytes = unsafe {
                    _mm512_maskz_loadu_epi8(starts, subject.as_ptr().add(block + offset).cast())
                };
                fitting = _mm512_and_si512(fitting, _mm512_permutexvar_epi8(bytes, table));
            }
            let mut candidates = _mm512_test_epi8_mask(fitting, fitting) & starts;
            while candidates != 0 {
                let lane = candidates.trailing_zeros();
                let texts = _mm512_permutexvar_epi8(_mm512_set1_epi8(lane as i8), fitting);
                let texts = _mm_cvtsi128_si32(_mm512_castsi512_si128(texts)) as u8;
                let start = block + lane as usize;
                if let Some(len) = self.confirm(texts, &subject[start..]) {
                    return Some([start, start + len]);
                }
                candidates &= candidates - 1;
            }
            None
        };
        let mut block = 0;
        while start_count - block >= BLOCK {
            if let Some(found) = examine(block, u64::MAX) {
                return Some(found);
            }
            block += BLOCK;
        }
        if block < start_count { examine(block, (1 << (start_count - block)) - 1) } else { None }
    }

    /// The length of the first literal, among the bits of `texts`, that `rest` starts with.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
    fn confirm(&self, mut texts: u8, rest: &[u8]) -> Option<usize> {
        while let Some(text) = self.texts.get(texts.trailing_zeros() as usize) {
            if text.len() <= rest.len() {
                let used = _bzhi_u64(u64::MAX, text.len() as u32);
                // SAFETY: the mask covers only as many bytes as both slices have.
                let load =
                    |bytes: &[u8]| unsafe { _mm512_maskz_loadu_epi8(used, bytes.as_ptr().cast()) };
                if _mm512_cmpneq_epi8_mask(load(text), load(rest)) == 0 {
                    return Some(text.len());
                }
            }
            texts &= texts - 1;
        }
        None
    }
}

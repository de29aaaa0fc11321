//! Loads that stop at the end of a slice, so that short input takes the same kernels as long.

use super::bytes::{ByteKernels, width};
use super::processor::baseline;
use fearless_simd::prelude::*;
use fearless_simd::u8x16;

/// The `N` bytes from `at`, or the last `N` if there are fewer than that, and where they start.
/// Lengths vary from call to call, and this way no branch depends on them.
#[inline(always)]
pub fn clamped<const N: usize>(bytes: &[u8], at: usize) -> ([u8; N], usize) {
    assert!(bytes.len() >= N);
    let start = at.min(bytes.len() - N);
    // SAFETY: `N` bytes lie at `start`, and an array of bytes needs no alignment.
    (unsafe { bytes.as_ptr().add(start).cast::<[u8; N]>().read() }, start)
}

/// The first eight bytes as a little-endian number, with zeros for those that are missing.
#[inline(always)]
pub fn padded_word(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if len >= 8 {
        u64::from_le_bytes(clamped(bytes, 0).0)
    } else if len >= 4 {
        let placed = |(half, start)| u64::from(u32::from_le_bytes(half)) << (8 * start);
        placed(clamped(bytes, 0)) | placed(clamped(bytes, len))
    } else if len > 0 {
        let placed = |at: usize| u64::from(bytes[at]) << (8 * at);
        placed(0) | placed(len / 2) | placed(len - 1)
    } else {
        0
    }
}

#[inline(always)]
fn block_of<S: Simd>(simd: S, low: [u8; 8], high: [u8; 8]) -> u8x16<S> {
    fearless_simd::u64x2::load_array(simd, [u64::from_ne_bytes(low), u64::from_ne_bytes(high)])
        .bitcast()
}

/// For each length from 8 to 31, the shuffles that put its four [`clamped`] words in their places.
static UNCLAMP: [[[u8; 16]; 2]; 24] = {
    let (mut shuffles, mut len) = ([[[0xff; 16]; 2]; 24], 8);
    while len < 32 {
        let mut at: usize = 0;
        while at < len {
            let overlap = (at / 8 * 8).saturating_sub(len - 8);
            shuffles[len - 8][at / 16][at % 16] = (at % 16 + overlap) as u8;
            at += 1;
        }
        len += 1;
    }
    shuffles
};

/// Fewer than 32 bytes, then zeros.
#[inline(always)]
fn short_blocks<S: Simd>(simd: S, bytes: &[u8]) -> [u8x16<S>; 2] {
    if bytes.len() < 8 {
        return [block_of(simd, padded_word(bytes).to_le_bytes(), [0; 8]), u8x16::splat(simd, 0)];
    }
    let [front, back] = &UNCLAMP[bytes.len() - 8];
    [
        block_of(simd, clamped(bytes, 0).0, clamped(bytes, 8).0)
            .swizzle_dyn_precise(u8x16::load_array_ref(simd, front)),
        block_of(simd, clamped(bytes, 16).0, clamped(bytes, 24).0)
            .swizzle_dyn_precise(u8x16::load_array_ref(simd, back)),
    ]
}

pub trait PartialLoads: Simd {
    /// The first 16 bytes, with zeros for those that are missing.
    #[inline(always)]
    fn load_block(self, bytes: &[u8]) -> u8x16<Self> {
        match bytes.len() {
            32.. => u8x16::from_slice(self, &bytes[..16]),
            _ => short_blocks(self, bytes)[0],
        }
    }

    /// The first 32 bytes, with zeros for those that are missing.
    #[inline(always)]
    fn load_two_blocks(self, bytes: &[u8]) -> fearless_simd::u8x32<Self> {
        if bytes.len() >= 32 {
            return fearless_simd::u8x32::from_slice(self, &bytes[..32]);
        }
        let [front, back] = short_blocks(self, bytes);
        front.combine(back)
    }

    /// The first [`width`] bytes, with zeros for those that are missing.
    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> Self::u8s {
        if bytes.len() >= width::<Self>() {
            return self.load(bytes);
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(wide) = self.level().as_avx512() {
            let padded: fearless_simd::u8x64<_> =
                super::masked::load_masked(wide, bytes, 0).simd_into(wide);
            return self.load(padded.as_slice());
        }
        let (whole, rest) = bytes.as_chunks::<32>();
        let [front, back] = short_blocks(self, rest);
        let (front, back) = (front.to_array(), back.to_array());
        match whole.first() {
            Some(whole) => {
                self.load([clamped(whole, 0).0, clamped(whole, 16).0, front, back].as_flattened())
            }
            None => self.load([front, back, [0; 16], [0; 16]].as_flattened()),
        }
    }
}

impl<S: Simd> PartialLoads for S {}

/// A mask of the first `count` places, or of all 64.
#[inline(always)]
pub fn first_places(count: usize) -> u64 {
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}

/// A bit for each of the first 64 bytes that is `byte`. It uses only the vectors that every
/// processor of this kind has, so it is inlined where a call would cost more than the work.
#[inline(always)]
pub fn places_of_byte(bytes: &[u8], byte: u8) -> u64 {
    let simd = baseline();
    let in_block = |at: usize| {
        let (block, start) = clamped(bytes, at);
        u8x16::load_array(simd, block).simd_eq(byte).to_bitmask() << start
    };
    let in_words = |at: usize| {
        let ((low, low_start), (high, high_start)) = (clamped(bytes, at), clamped(bytes, at + 8));
        let places = block_of(simd, low, high).simd_eq(byte).to_bitmask();
        (places & 0xff) << low_start | places >> 8 << high_start
    };
    match bytes.len() {
        // Alike, but here the offsets are constants.
        64.. => in_block(0) | in_block(16) | in_block(32) | in_block(48),
        32.. => in_block(0) | in_block(16) | in_block(32) | in_block(48),
        8.. => in_words(0) | in_words(16),
        len => {
            block_of(simd, padded_word(bytes).to_le_bytes(), [0; 8]).simd_eq(byte).to_bitmask()
                & first_places(len)
        }
    }
}

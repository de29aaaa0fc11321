//! Loads that stop at the end of a slice, so that short input takes the same kernels as long.

use super::bytes::{ByteKernels, width};
use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u64x2};

/// The first eight bytes as a little-endian number, with zeros for those that are missing.
#[inline(always)]
pub fn padded_word(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let Some(&word) = bytes.first_chunk() {
        u64::from_le_bytes(word)
    } else if let (Some(&head), Some(&tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(head)) | u64::from(u32::from_le_bytes(tail)) << (8 * (len - 4))
    } else if len > 0 {
        let placed = |at: usize| u64::from(bytes[at]) << (8 * at);
        placed(0) | placed(len / 2) | placed(len - 1)
    } else {
        0
    }
}

/// From entry `n`, a shuffle that moves a block down by `n` bytes.
const DOWN: [u8; 32] = {
    let (mut places, mut at) = ([0xff; 32], 0);
    while at < 16 {
        places[at] = at as u8;
        at += 1;
    }
    places
};

/// What is left of `bytes` after its whole blocks of 16, then zeros.
#[inline(always)]
fn last_block<S: Simd>(simd: S, bytes: &[u8]) -> u8x16<S> {
    let len = bytes.len();
    if let Some(last) = bytes.last_chunk() {
        let down = u8x16::from_slice(simd, &DOWN[16 - len % 16..][..16]);
        return u8x16::load_array_ref(simd, last).swizzle_dyn_precise(down);
    }
    let high = match bytes.last_chunk() {
        Some(&last) => u64::from_le_bytes(last) >> 8 >> (8 * (15 - len)),
        None => 0,
    };
    u64x2::load_array(simd, [padded_word(bytes), high]).bitcast()
}

pub trait PartialLoads: Simd {
    /// The first 16 bytes, with zeros for those that are missing.
    #[inline(always)]
    fn load_block(self, bytes: &[u8]) -> u8x16<Self> {
        match bytes.first_chunk() {
            Some(block) => u8x16::load_array_ref(self, block),
            None => last_block(self, bytes),
        }
    }

    /// The first [`width`] bytes, with zeros for those that are missing.
    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> Self::u8s {
        if bytes.len() >= width::<Self>() {
            return self.load(bytes);
        }
        let (whole, last) = (bytes.as_chunks::<16>().0, last_block(self, bytes).to_array());
        let block = |at: usize| match whole.get(at) {
            Some(&block) => block,
            None if at == whole.len() => last,
            None => [0; 16],
        };
        self.load([block(0), block(1), block(2), block(3)].as_flattened())
    }
}

impl<S: Simd> PartialLoads for S {}

/// A mask of the first `count` places, or of all 64.
#[inline(always)]
pub fn first_places(count: usize) -> u64 {
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}

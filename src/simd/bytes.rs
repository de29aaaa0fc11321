//! What kernels on bytes do most, at the processor's own width.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;
use std::ops::RangeInclusive;

/// How many bytes a vector holds.
#[inline(always)]
pub const fn width<S: Simd>() -> usize {
    S::u8s::LEN
}

pub trait ByteKernels: Simd {
    /// The first [`width`] bytes.
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::u8s {
        Self::u8s::from_slice(self, &bytes[..width::<Self>()])
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::u8s {
        Self::u8s::splat(self, byte)
    }

    /// The entry of `table` for the low four bits of each byte.
    #[inline(always)]
    fn by_low_half(self, bytes: Self::u8s, table: &[u8; 16]) -> Self::u8s {
        Self::u8s::block_splat(u8x16::from_slice(self, table))
            .swizzle_dyn_within_blocks(bytes & 0xf)
    }

    /// The entry of `table` for the high four bits of each byte.
    #[inline(always)]
    fn by_high_half(self, bytes: Self::u8s, table: &[u8; 16]) -> Self::u8s {
        self.by_low_half((bytes.bitcast::<Self::u16s>() >> 4).bitcast(), table)
    }

    /// A bit for each byte that is `byte`.
    #[inline(always)]
    fn places_of(self, bytes: Self::u8s, byte: u8) -> u64 {
        bytes.simd_eq(byte).to_bitmask()
    }

    /// Which bytes are within `range`.
    #[inline(always)]
    fn within(self, bytes: Self::u8s, range: RangeInclusive<u8>) -> Self::mask8s {
        // Shifted to the lowest signed values, as x86 compares only those in one step.
        let shifted = (bytes + 0x80u8.wrapping_sub(*range.start())).bitcast::<Self::i8s>();
        shifted.simd_lt((range.end() - range.start() + 1).wrapping_add(0x80) as i8)
    }

    /// A bit for each byte that is within `range`.
    #[inline(always)]
    fn places_in(self, bytes: Self::u8s, range: RangeInclusive<u8>) -> u64 {
        self.within(bytes, range).to_bitmask()
    }

    /// A bit for each byte that does not continue a UTF-8 character.
    #[inline(always)]
    fn character_starts(self, bytes: Self::u8s) -> u64 {
        bytes.bitcast::<Self::i8s>().simd_gt(-0x41).to_bitmask()
    }

    #[inline(always)]
    fn is_ascii(self, bytes: Self::u8s) -> bool {
        bytes.bitcast::<Self::i8s>().simd_lt(0).all_false()
    }

    #[inline(always)]
    fn is_zero(self, bytes: Self::u8s) -> bool {
        bytes.simd_eq(0).all_true()
    }

    /// For each byte of `current`, the bytes three, two and one before it.
    #[inline(always)]
    fn behind(self, previous: Self::u8s, current: Self::u8s) -> [Self::u8s; 3] {
        macro_rules! slid {
            ($($shift:literal)+) => { [$(previous.slide::<$shift>(current)),+] };
        }
        match width::<Self>() {
            16 => slid!(13 14 15),
            32 => slid!(29 30 31),
            _ => slid!(61 62 63),
        }
    }

    /// The place of set bit number `rank`, from 0, in `bits`.
    #[inline(always)]
    fn place_of_bit(self, bits: u64, rank: usize) -> usize {
        #[cfg(target_arch = "x86_64")]
        if self.level().as_avx2().is_some() {
            // SAFETY: that level has BMI2.
            return unsafe { std::arch::x86_64::_pdep_u64(1 << rank, bits) }.trailing_zeros()
                as usize;
        }
        (0..rank).fold(bits, |bits, _| bits & bits.wrapping_sub(1)).trailing_zeros() as usize
    }
}

impl<S: Simd> ByteKernels for S {}

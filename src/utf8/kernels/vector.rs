//! The few operations on vectors of bytes that the kernels need.

use std::arch::x86_64::*;

/// A value of such a type is proof that the processor has its instructions, and BMI2. That is why
/// even the methods that make one take `self`.
pub trait Vector: Copy {
    const LEN: usize;

    /// The first `LEN` bytes.
    fn load(self, bytes: &[u8]) -> Self;
    fn splat(self, byte: u8) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn saturating_sub(self, other: Self) -> Self;
    /// The entry of `table` for the low four bits of each byte.
    fn by_low_half(self, table: &[u8; 16]) -> Self;
    /// The entry of `table` for the high four bits of each byte.
    fn by_high_half(self, table: &[u8; 16]) -> Self;
    /// A bit for each byte that is 0.
    fn zeros(self) -> u64;
    /// A bit for each byte that does not continue a character.
    fn starts(self) -> u64;
    fn is_ascii(self) -> bool;

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.zeros() == u64::MAX >> (64 - Self::LEN)
    }

    /// The place of set bit number `rank`, from 0, in `bits`.
    #[inline(always)]
    fn select(self, bits: u64, rank: usize) -> usize {
        // SAFETY: `self` is proof of BMI2.
        unsafe { _pdep_u64(1 << rank, bits) }.trailing_zeros() as usize
    }
}

/// Each body is an intrinsic's call, made safe by the existence of `self`.
macro_rules! methods {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty { $body:expr })*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result {
            // SAFETY: `self` is proof of the instructions, and a load reads a slice of its length.
            unsafe { $body }
        }
    )*};
}

#[derive(Clone, Copy)]
pub struct Avx2(__m256i);

impl Avx2 {
    #[inline]
    #[target_feature(enable = "avx2,bmi2")]
    pub fn zero() -> Self {
        Self(_mm256_setzero_si256())
    }
}

impl Vector for Avx2 {
    const LEN: usize = 32;

    methods! {
        fn load(self, bytes: &[u8]) -> Self { Self(_mm256_loadu_si256(bytes[..32].as_ptr().cast())) }
        fn splat(self, byte: u8) -> Self { Self(_mm256_set1_epi8(byte as i8)) }
        fn and(self, other: Self) -> Self { Self(_mm256_and_si256(self.0, other.0)) }
        fn or(self, other: Self) -> Self { Self(_mm256_or_si256(self.0, other.0)) }
        fn xor(self, other: Self) -> Self { Self(_mm256_xor_si256(self.0, other.0)) }
        fn saturating_sub(self, other: Self) -> Self { Self(_mm256_subs_epu8(self.0, other.0)) }
        fn by_low_half(self, table: &[u8; 16]) -> Self {
            Self(_mm256_shuffle_epi8(
                _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())),
                self.and(self.splat(0xf)).0,
            ))
        }
        fn by_high_half(self, table: &[u8; 16]) -> Self {
            Self(_mm256_srli_epi16(self.0, 4)).by_low_half(table)
        }
        fn zeros(self) -> u64 {
            (_mm256_movemask_epi8(_mm256_cmpeq_epi8(self.0, self.splat(0).0)) as u32).into()
        }
        fn starts(self) -> u64 {
            (_mm256_movemask_epi8(_mm256_cmpgt_epi8(self.0, self.splat(0xbf).0)) as u32).into()
        }
        fn is_ascii(self) -> bool { _mm256_movemask_epi8(self.0) == 0 }
    }
}

#[derive(Clone, Copy)]
pub struct Avx512(__m512i);

impl Avx512 {
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,bmi2")]
    pub fn zero() -> Self {
        Self(_mm512_setzero_si512())
    }
}

impl Vector for Avx512 {
    const LEN: usize = 64;

    methods! {
        fn load(self, bytes: &[u8]) -> Self { Self(_mm512_loadu_si512(bytes[..64].as_ptr().cast())) }
        fn splat(self, byte: u8) -> Self { Self(_mm512_set1_epi8(byte as i8)) }
        fn and(self, other: Self) -> Self { Self(_mm512_and_si512(self.0, other.0)) }
        fn or(self, other: Self) -> Self { Self(_mm512_or_si512(self.0, other.0)) }
        fn xor(self, other: Self) -> Self { Self(_mm512_xor_si512(self.0, other.0)) }
        fn saturating_sub(self, other: Self) -> Self { Self(_mm512_subs_epu8(self.0, other.0)) }
        fn by_low_half(self, table: &[u8; 16]) -> Self {
            Self(_mm512_shuffle_epi8(
                _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())),
                self.and(self.splat(0xf)).0,
            ))
        }
        fn by_high_half(self, table: &[u8; 16]) -> Self {
            Self(_mm512_srli_epi16(self.0, 4)).by_low_half(table)
        }
        fn zeros(self) -> u64 { _mm512_testn_epi8_mask(self.0, self.0) }
        fn starts(self) -> u64 { _mm512_cmpgt_epi8_mask(self.0, self.splat(0xbf).0) }
        fn is_ascii(self) -> bool { _mm512_movepi8_mask(self.0) == 0 }
    }
}

//! Base64's blocks, four groups in each of two lanes of 16 bytes.

use super::base64::Blocks;
use crate::armor::digits::Alphabet;
use crate::simd::*;
use fearless_simd::{i16x16, u8x16, u8x32, u16x16, u32x8};

/// An alphabet's tables, in vectors.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd> {
    simd: S,
    to_digit: u8x32<S>,
    to_value: u8x32<S>,
    high_halves: u8x32<S>,
    last_digit: u8x32<S>,
}

#[inline(always)]
fn table<S: Simd>(simd: S, entries: &[u8; 16]) -> u8x32<S> {
    u8x32::block_splat(u8x16::from_slice(simd, entries))
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn new(simd: S, alphabet: &Alphabet) -> Self {
        Self {
            simd,
            to_digit: table(simd, &alphabet.to_digit),
            to_value: table(simd, &alphabet.to_value),
            high_halves: table(simd, &alphabet.high_halves),
            last_digit: u8x32::splat(simd, alphabet.digits[63]),
        }
    }
}

impl<S: Simd> Blocks for Lanes<S> {
    const DIGITS: usize = 32;
    const LEAST_ROOM: usize = 32;

    #[inline(always)]
    fn spell(self, bytes: &[u8], room: &mut [u8]) {
        /// Each group as two big-endian pairs that share its middle byte.
        const SPREAD: [u8; 32] = [
            1, 0, 2, 1, 4, 3, 5, 4, 7, 6, 8, 7, 10, 9, 11, 10, //
            5, 4, 6, 5, 8, 7, 9, 8, 11, 10, 12, 11, 14, 13, 15, 14,
        ];
        let simd = self.simd;
        let halves = if bytes.len() == Self::BYTES {
            u8x16::from_slice(simd, &bytes[..16]).combine(u8x16::from_slice(simd, &bytes[8..]))
        } else {
            let (front, back) = simd.load_two_blocks(bytes).split();
            front.combine(front.slide::<8>(back))
        };
        let pairs: u16x16<S> = halves.swizzle_dyn_within_blocks(SPREAD).bitcast();
        let even = multiply_high(simd, pairs, u32x8::splat(simd, 0x0400_0040).bitcast()) & 0x3f;
        let odd = (pairs * u32x8::splat(simd, 0x0100_0010).bitcast::<u16x16<S>>()) & 0x3f00;
        let values = even.to_bytes() | odd.to_bytes();
        let kinds =
            values.saturating_sub(51) - values.cast_signed().simd_gt(25).to_vector().to_bytes();
        (values + self.to_digit.swizzle_dyn_within_blocks(kinds)).store_slice(&mut room[..32]);
    }

    #[inline(always)]
    fn join(self, text: &[u8], room: &mut [u8]) -> u64 {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
        const GATHER: [u8; 16] = [2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0];
        let (simd, digits) = (self.simd, self.simd.load_two_blocks(text));
        let high = digits >> 4;
        let high_halves = self.high_halves.swizzle_dyn_within_blocks(digits & 0xf);
        let is_stray =
            (high_halves & table(simd, &BITS).swizzle_dyn_within_blocks(high)).simd_eq(0);
        let kinds = high & !digits.simd_eq(self.last_digit).to_vector().to_bytes();
        let mut values = digits + self.to_value.swizzle_dyn_within_blocks(kinds);
        if text.len() < Self::DIGITS {
            values &= !is_stray.to_vector().to_bytes();
        }
        let pairs: i16x16<S> = join_pairs::<S, 6>(simd, values).bitcast();
        let groups =
            simd.pairwise_dot_product_i16x16(pairs, u32x8::splat(simd, 0x0001_1000).bitcast());
        let (front, back) =
            groups.to_bytes().swizzle_dyn_within_blocks(table(simd, &GATHER)).split();
        front.store_slice(&mut room[..16]);
        back.store_slice(&mut room[12..28]);
        is_stray.to_bitmask()
    }
}

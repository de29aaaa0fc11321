//! The fast path's moves on any processor, a word at a time.

use super::powers::POWERS_OF_TEN;
use super::{Moves, Progress};
use crate::sink;
use crate::value::Argument;

#[derive(Clone, Copy)]
pub struct Portable;

#[inline(never)]
pub fn write<A: Argument>(progress: &mut Progress<A>, buffer: &mut [u8]) -> usize {
    super::write_with(Portable, progress, buffer)
}

#[inline(never)]
pub fn write_whole<A: Argument>(format: &[u8], args: &[A], buffer: &mut [u8]) -> Option<usize> {
    super::write_whole_with(Portable, format, args, buffer)
}

impl Moves for Portable {
    #[inline(always)]
    fn copy_literal(self, room: &mut [u8], source: &[u8]) -> Option<usize> {
        // Most runs end before `memchr` has got going.
        const SHORT: usize = 16;
        let len = match source.iter().take(SHORT).position(|&byte| byte == b'%') {
            Some(len) => len,
            None if source.len() <= SHORT => source.len(),
            None => memchr::memchr(b'%', source).unwrap_or(source.len()),
        };
        sink::copy(room.get_mut(..len)?, &source[..len]);
        Some(len)
    }

    #[inline(always)]
    fn copy_text(self, target: &mut [u8], source: &[u8]) -> bool {
        sink::copy(target, source);
        // The same cases as the copy's, so that one branch serves both.
        let len = source.len();
        match len {
            4..=16 => {
                let words = sink::quarters(len).map(|at| {
                    source[at..].first_chunk().map_or(0, |&word| u32::from_ne_bytes(word))
                });
                (words[0] | words[1] | words[2] | words[3]) & 0x8080_8080 == 0
            }
            1..4 => (source[0] | source[len / 2] | source[len - 1]).is_ascii(),
            _ => source.is_ascii(),
        }
    }

    #[inline(always)]
    fn fill(self, target: &mut [u8], byte: u8) {
        target.fill(byte);
    }

    #[inline(always)]
    fn decimal(self, target: &mut [u8], value: u64) {
        const EIGHT: u64 = POWERS_OF_TEN[8];
        let len = target.len();
        if len > 8 {
            target[..8]
                .copy_from_slice(&(eight_digits(value / EIGHT) >> (8 * (16 - len))).to_le_bytes());
            target[len - 8..].copy_from_slice(&eight_digits(value % EIGHT).to_le_bytes());
            return;
        }
        let word = eight_digits(value);
        let from = |at: usize| word >> (8 * (8 - len + at));
        if len >= 4 {
            target[..4].copy_from_slice(&(from(0) as u32).to_le_bytes());
            target[len - 4..].copy_from_slice(&((word >> 32) as u32).to_le_bytes());
        } else if len > 0 {
            (target[0], target[len / 2], target[len - 1]) =
                (from(0) as u8, from(len / 2) as u8, (word >> 56) as u8);
        }
    }
}

/// Splits a value below 10^8 into halves, then quarters, then digits, dividing all lanes at once.
#[inline(always)]
fn eight_digits(value: u64) -> u64 {
    let value = value as u32;
    let halves = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let quarters = hundreds | (halves - hundreds * 100) << 16;
    let tens = ((quarters * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (quarters - tens * 10) << 8 | 0x3030_3030_3030_3030
}

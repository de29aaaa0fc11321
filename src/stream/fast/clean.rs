//! Takes one line or character from a source that others read too, and so cannot be read ahead.

use super::scanner::{BLOCK, Scanner};
use crate::simd::*;

#[derive(Clone, Copy)]
pub enum Clean {
    Line,
    Character,
}

impl Clean {
    /// Copies the first one to `room`, which may get more bytes too, and returns its length. That
    /// is 0 unless it is valid and well within both slices.
    #[inline(always)]
    pub fn copy(self, available: &[u8], room: &mut [u8]) -> usize {
        match (self, available.first_chunk::<4>(), room.first_chunk_mut()) {
            (Self::Line, ..) => copy_line(Cpu::best(), available, room),
            (Self::Character, Some(bytes), Some(room)) => {
                *room = *bytes;
                character_len(bytes)
            }
            _ => 0,
        }
    }
}

/// The length of the first character, or 0 if that is not UTF-8.
#[inline(always)]
pub fn character_len(bytes: &[u8; 4]) -> usize {
    match bytes {
        [0..=0x7f, ..] => 1,
        [0xc2..=0xdf, 0x80..=0xbf, ..] => 2,
        [0xe0, 0..=0x9f, ..]
        | [0xed, 0xa0..=0xff, ..]
        | [0xf0, 0..=0x8f, ..]
        | [0xf4, 0x90..=0xff, ..] => 0,
        [0xe0..=0xef, 0x80..=0xbf, 0x80..=0xbf, _] => 3,
        [0xf0..=0xf4, 0x80..=0xbf, 0x80..=0xbf, 0x80..=0xbf] => 4,
        _ => 0,
    }
}

#[inline(always)]
pub fn copy_line(cpu: Cpu, available: &[u8], room: &mut [u8]) -> usize {
    vectorize!(cpu, simd(available, room) => copy_line_with(simd, available, room)).unwrap_or(0)
}

#[inline(always)]
fn copy_line_with<S: Simd>(simd: S, available: &[u8], room: &mut [u8]) -> usize {
    let (mut scanner, mut passed) = (Scanner::new(simd), 0);
    for (block, copy) in available.as_chunks::<BLOCK>().0.iter().zip(room.as_chunks_mut().0) {
        let found = scanner.scan(block);
        *copy = *block;
        if found.newlines | found.faults != 0 {
            return match found.clean_newlines() {
                0 => 0,
                places => passed + places.trailing_zeros() as usize + 1,
            };
        }
        passed += BLOCK;
    }
    0
}

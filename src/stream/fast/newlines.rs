//! Lists where lines end, from one bitmask of newlines for each 64 bytes.

use super::scanner::{BLOCK, Scanner};
use crate::simd::*;

const ROOM: usize = 512;
/// A block may add all of its own once the list is nearly full.
pub const CAPACITY: usize = ROOM - BLOCK;

/// The offsets just after the first newlines of a text shorter than 64 KiB.
pub struct Ends {
    offsets: [u16; ROOM],
    len: usize,
}

impl Default for Ends {
    fn default() -> Self {
        Self { offsets: [0; ROOM], len: 0 }
    }
}

impl Ends {
    #[inline]
    pub fn get(&self, index: usize) -> Option<u16> {
        (index < self.len).then(|| self.offsets[index % ROOM])
    }
}

/// Lists the line ends in `text` before any invalid UTF-8: all, or at least `CAPACITY`.
pub fn find(cpu: Cpu, text: &[u8], ends: &mut Ends) {
    let text = &text[..memchr::memrchr(b'\n', text).map_or(0, |at| at + 1)];
    ends.len = vectorize!(cpu, simd => list(simd, text, &mut ends.offsets)).unwrap_or_else(|| {
        let places = memchr::memchr_iter(b'\n', &text[..crate::utf8::valid_len(text)]);
        ends.offsets.iter_mut().zip(places).map(|(offset, at)| *offset = at as u16 + 1).count()
    });
}

#[inline(always)]
fn list<S: Simd>(simd: S, text: &[u8], offsets: &mut [u16; ROOM]) -> usize {
    let (blocks, tail) = text.as_chunks::<BLOCK>();
    let (mut scanner, mut len, mut first_end) = (Scanner::new(simd), 0, 1);
    for block in blocks {
        let found = scanner.scan(block);
        if found.faults != 0 {
            return len
                + spell_out(found.clean_newlines(), first_end, &mut offsets[len..][..BLOCK]);
        }
        len += spell_out(found.newlines, first_end, &mut offsets[len..][..BLOCK]);
        if len >= CAPACITY {
            return len;
        }
        first_end += BLOCK as u16;
    }
    let mut padded = [0; BLOCK];
    padded[..tail.len()].copy_from_slice(tail);
    len + spell_out(scanner.scan(&padded).clean_newlines(), first_end, &mut offsets[len..][..BLOCK])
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

//! The ways to move a few bytes into place. None touches a byte outside its target.

use super::{digits, text};
use crate::sink;

pub trait Moves: Copy {
    /// Copies the start of `source` before any `%`, and returns its length. It may stop early.
    fn literal(self, room: &mut [u8], source: &[u8]) -> usize;

    /// Both have one length.
    fn copy(self, target: &mut [u8], source: &[u8]);

    /// Fills `target` if it is short, and says whether it was.
    fn fill_short(self, target: &mut [u8], byte: u8) -> bool;

    fn is_short_ascii(self, text: &[u8]) -> bool;

    /// Fills `target`, of 8 bytes at most, from the lowest bytes of `word`.
    fn store(self, target: &mut [u8], word: u64);

    /// Fills `target` with `value` and zeros before it. It is long enough, and 24 bytes at most.
    fn decimal(self, target: &mut [u8], value: u64);
}

/// For any processor, a word at a time.
#[derive(Clone, Copy)]
pub struct Plain;

impl Moves for Plain {
    #[inline(always)]
    fn literal(self, room: &mut [u8], source: &[u8]) -> usize {
        text::copy_literal(room, source)
    }

    #[inline(always)]
    fn copy(self, target: &mut [u8], source: &[u8]) {
        sink::copy(target, source)
    }

    #[inline(always)]
    fn fill_short(self, target: &mut [u8], byte: u8) -> bool {
        text::fill_short(target, byte)
    }

    #[inline(always)]
    fn is_short_ascii(self, text: &[u8]) -> bool {
        text::is_short_ascii(text)
    }

    #[inline(always)]
    fn store(self, target: &mut [u8], word: u64) {
        digits::store(target, word)
    }

    #[inline(always)]
    fn decimal(self, target: &mut [u8], value: u64) {
        digits::decimal(target, value)
    }
}

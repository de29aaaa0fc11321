//! The steps of a parser's inner loop, in the usual case: no objects, a place that is held, and no
//! memory to move. Each does what its general form does, or nothing and returns `None`.
//!
//! They run outside the guard against panics, so they must not index, unwrap or overflow.

use super::pair::Pair;
use super::{Binary, Position, State};
use crate::simd::Cpu;

impl<O> Binary<O> {
    /// The bytes that are readable at `position`.
    #[inline(always)]
    pub fn quick_bytes(&self, position: Position) -> Option<&[u8]> {
        if !self.objects.is_empty() || position < self.start {
            return None;
        }
        self.storage.tail(position.index())
    }

    /// For a needle of one or two bytes, which is no more than its ends.
    #[inline(always)]
    pub fn quick_find(&self, from: Position, needle: &[u8]) -> Option<(Position, bool)> {
        let ends = Pair::ends_of(needle).filter(|_| needle.len() <= 2)?;
        let bytes = self.quick_bytes(from)?;
        Some(match ends.find(Cpu::best(), bytes) {
            Some(offset) => (from.after(offset), true),
            None => {
                let partial = needle.len() == 2 && bytes.last() == needle.first();
                (from.after(bytes.len() - usize::from(partial)), false)
            }
        })
    }

    #[inline(always)]
    pub fn quick_trim(&mut self, up_to: Position) -> Option<()> {
        self.quick_bytes(up_to)?;
        let is_usual = self.state != State::Constant
            && self.marks.is_empty()
            && !self.storage.is_oversized(up_to.index());
        is_usual.then(|| self.start = up_to)
    }

    #[inline(always)]
    pub fn quick_append(&mut self, bytes: &[u8]) -> Option<()> {
        if self.is_frozen() {
            None
        } else {
            self.storage.append_in_place(self.start.index(), bytes)
        }
    }
}

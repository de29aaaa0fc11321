//! Sets of characters, and the table of those that one pattern uses.

mod case;
pub mod cells;
mod long_folds;
mod low;
mod overlap;
pub mod property;
mod set;
mod shared;
mod spelling;

pub use case::{Case, KELVIN, LONG_S, cases, fold, folds_slowly};
pub use long_folds::{LongFold, long_folds};
pub use low::Low;
pub use set::Set;

use super::store::{filled, push};
use crate::error::Result;
use spelling::lead;

/// An index in [`Classes`].
pub type ClassId = u32;

/// How many of the characters beyond ASCII a class holds. `Some` may also be none or all.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Wide {
    None,
    Some,
    All,
}

const LATEST: usize = 64;

#[derive(Default)]
pub struct Classes {
    sets: Vec<Set>,
}

impl Classes {
    /// An equal class among the latest is used again. To look further would be quadratic.
    #[inline]
    pub fn add(&mut self, set: Set) -> Result<ClassId> {
        let skipped = self.sets.len().saturating_sub(LATEST);
        match self.sets[skipped..].iter().position(|known| *known == set) {
            Some(index) => Ok((skipped + index) as ClassId),
            None => push(&mut self.sets, set),
        }
    }

    /// As [`Self::add`], but finds older classes too, by the latest of each hash in `index`.
    /// Generated patterns repeat the same few hundred classes thousands of times.
    #[inline]
    pub fn add_indexed(&mut self, set: Set, index: &mut Vec<ClassId>) -> Result<ClassId> {
        const HASH_BITS: u32 = 12;
        if self.sets.len() < LATEST {
            return self.add(set);
        } else if index.is_empty() {
            *index = filled(0, 1 << HASH_BITS)?;
        }
        let Low(words) = set.low;
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let latest = &mut index[(words.into_iter().fold(0, mix) >> (64 - HASH_BITS)) as usize];
        if self.sets[*latest as usize] != set {
            *latest = self.add(set)?;
        }
        Ok(*latest)
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// Bit n says whether it holds U+00nn.
    #[inline]
    pub fn low(&self, id: ClassId) -> [u64; 4] {
        let Low(bits) = self.sets[id as usize].low;
        bits
    }

    #[inline]
    pub fn wide(&self, id: ClassId) -> Wide {
        match (self.low(id), self.sets[id as usize].uniform_cells()) {
            ([.., 0, 0], Some(0)) => Wide::None,
            ([.., u64::MAX, u64::MAX], Some(cells::ALL)) => Wide::All,
            _ => Wide::Some,
        }
    }

    /// Bit n says whether a member's UTF-8 may start with the byte 0xC0 + n.
    pub fn leads(&self, id: ClassId) -> u64 {
        let [.., symbols, latin] = self.low(id);
        let low = u64::from(symbols != 0) << 2 | u64::from(latin != 0) << 3;
        self.sets[id as usize].stretches().fold(low, |leads, stretch| {
            leads | !0 << lead(*stretch.start()) & !0 >> (63 - lead(*stretch.end()))
        })
    }

    /// As `leads`, with fewer false bits, and slow the first time.
    pub fn fewest_leads(&self, id: ClassId) -> u64 {
        const LATIN_1: u64 = 0b1100;
        let cells = self.sets[id as usize].uniform_cells();
        let is_part = |&cells: &cells::Cells| cells != 0 && cells != cells::ALL;
        let leads = cells.filter(is_part).and_then(spelling::leads_of_cells);
        self.leads(id) & leads.map_or(!0, |leads| leads | LATIN_1)
    }

    /// The members past ASCII, if they are few.
    pub fn few_members(&self, id: ClassId) -> Option<impl Iterator<Item = char>> {
        spelling::few_members(&self.sets[id as usize])
    }

    #[inline]
    pub fn contains(&self, id: ClassId, character: char) -> bool {
        self.sets[id as usize].contains(character)
    }

    /// Whether two classes may share a character beyond ASCII.
    pub fn may_meet(&self, one: ClassId, other: ClassId) -> bool {
        overlap::may_meet(&self.sets[one as usize], &self.sets[other as usize])
    }

    /// Whether it is certain that beyond ASCII `outer` has all of `inner`.
    pub fn is_within(&self, inner: ClassId, outer: ClassId) -> bool {
        inner == outer || overlap::is_within(&self.sets[inner as usize], &self.sets[outer as usize])
    }

    /// The heap bytes held.
    pub fn memory(&self) -> usize {
        self.sets.capacity() * size_of::<Set>() + self.sets.iter().map(Set::memory).sum::<usize>()
    }
}

//! The automaton's states, and its table.

use super::alphabet::Letter;
use crate::error::Result;
use crate::regex::store::{Span, append, filled, memory, push};

/// A state is the offset of its row in the table, which starts late by these two flags. So reading
/// them delays no step.
///
/// Every path that began before the latest character has failed.
pub const FRESH: u32 = 1;
/// A match that began at the latest fresh character ended before the latest character.
pub const MATCHED: u32 = 2;
/// In the table, in place of a state: the scan is over. The flags above may be added.
pub const OVER: u32 = 1 << 31;
/// With `OVER`: a match may end here, but the backtracker must say which.
pub const UNSURE: u32 = 4;
pub const UNKNOWN: u32 = u32::MAX;

/// What a state holds besides its paths, as bits after `FRESH` and `MATCHED`.
pub const TAKES_NO_STARTS: u32 = 4;
pub const STOPS_EARLY: u32 = 8;
pub const IS_SEARCH_START: u32 = 16;
const MODES: usize = 8;

/// A place in the program that is waiting for a character.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Path {
    pub step: u32,
    /// How much of the step's text or run it has taken.
    pub taken: u32,
    pub counts: u32,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Head {
    pub flags: u32,
    /// Stands for the latest character.
    pub context: Letter,
    /// How many of the paths, from the first, began at the latest fresh character.
    pub oldest: u32,
}

#[derive(Default)]
pub struct States {
    pub table: Vec<u32>,
    /// How many letters a row has room for.
    pub letters: usize,
    states: Vec<(Head, Span)>,
    paths: Vec<Path>,
    /// Indexes in `states` plus one, by open addressing.
    index: Vec<u32>,
    /// For each context and mode.
    starts: Vec<u32>,
}

fn hash(head: Head, paths: &[Path]) -> usize {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let first =
        u64::from(head.oldest) << 32 | u64::from(head.context) << 16 | u64::from(head.flags);
    let words = paths.iter().map(|path| {
        u64::from(path.step) << 32 ^ u64::from(path.counts) << 16 ^ u64::from(path.taken)
    });
    (words.fold(mix(0, first), mix) >> 32) as usize
}

impl States {
    fn row_len(&self) -> usize {
        self.letters + 4
    }

    /// Forgets all, and makes room for at least `letters`.
    pub fn clear(&mut self, letters: usize) {
        *self = Self { letters: letters.next_multiple_of(4), ..Self::default() };
    }

    pub fn get(&self, state: u32) -> (Head, &[Path]) {
        let (head, paths) = self.states[state as usize / self.row_len()];
        (head, paths.of(&self.paths))
    }

    /// Adds the state unless it is there.
    pub fn add(&mut self, head: Head, paths: &[Path]) -> Result<u32> {
        if 2 * self.states.len() >= self.index.len() {
            self.index = filled(0, (2 * self.index.len()).max(32))?;
            for (number, &(head, paths)) in (1..).zip(&self.states) {
                let place = self.place(head, paths.of(&self.paths));
                self.index[place] = number;
            }
        }
        let (place, row_len) = (self.place(head, paths), self.row_len());
        if self.index[place] == 0 {
            self.table.try_reserve(row_len)?;
            let paths = append(&mut self.paths, paths)?;
            self.index[place] = 1 + push(&mut self.states, (head, paths))?;
            self.table.resize(self.table.len() + row_len, UNKNOWN);
        }
        Ok((self.index[place] - 1) * row_len as u32 + (head.flags & (FRESH | MATCHED)))
    }

    fn place(&self, head: Head, paths: &[Path]) -> usize {
        let mask = self.index.len() - 1;
        let mut place = hash(head, paths) & mask;
        while let Some((other, other_paths)) =
            self.states.get((self.index[place] as usize).wrapping_sub(1))
            && (*other != head || other_paths.of(&self.paths) != paths)
        {
            place = (place + 1) & mask;
        }
        place
    }

    /// The state in which a scan starts.
    #[inline(always)]
    pub fn start(&mut self, flags: u32, context: Letter) -> Result<u32> {
        let place = MODES * usize::from(context) + flags as usize / 4;
        match self.starts.get(place) {
            Some(&state) if state != UNKNOWN => Ok(state),
            _ => self.add_start(flags, context, place),
        }
    }

    #[cold]
    fn add_start(&mut self, flags: u32, context: Letter, place: usize) -> Result<u32> {
        let oldest = u32::from(flags & TAKES_NO_STARTS != 0);
        let state =
            self.add(Head { flags, context, oldest }, &[Path::default()][..oldest as usize])?;
        let len = self.starts.len().max(place + 1);
        self.starts.try_reserve(len - self.starts.len())?;
        self.starts.resize(len, UNKNOWN);
        self.starts[place] = state;
        Ok(state)
    }

    pub fn memory(&self) -> usize {
        let rest = memory(&self.index) + memory(&self.starts) + memory(&self.states);
        memory(&self.table) + memory(&self.paths) + rest
    }
}

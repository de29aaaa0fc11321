//! The side table that holds a binary's marks, or its objects.

use super::Position;
use crate::error::Result;
use crate::memory::Holds;
use std::collections::VecDeque;

/// Room for this many entries is kept, however few are in use.
const KEPT_CAPACITY: usize = 4096;

/// Entries in the order of their places, at most one at each.
pub struct Table<T>(VecDeque<(Position, T)>);

impl<T> Holds for Table<T> {
    fn held_bytes(&self) -> usize {
        self.0.held_bytes()
    }
}

impl<T> Table<T> {
    pub fn new() -> Self {
        Self(VecDeque::new())
    }

    pub fn reserve(&mut self, additional: usize) -> Result<()> {
        Ok(self.0.try_reserve(additional)?)
    }

    /// Adds an entry at the end, in room that was reserved, unless `place` has one.
    pub fn push(&mut self, place: Position, value: T) {
        if self.last() < Some(place) {
            self.0.push_back((place, value));
        }
    }

    #[inline]
    pub fn last(&self) -> Option<Position> {
        self.0.back().map(|entry| entry.0)
    }

    #[inline]
    pub fn has_any_before(&self, position: Position) -> bool {
        self.0.front().is_some_and(|entry| entry.0 < position)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn count_before(&self, position: Position) -> usize {
        // A parser that trims as it goes is always at the front.
        if self.has_any_before(position) {
            self.0.partition_point(|entry| entry.0 < position)
        } else {
            0
        }
    }

    /// The first entry at or after `position`.
    pub fn next(&self, position: Position) -> Option<(Position, &T)> {
        self.0.get(self.count_before(position)).map(|(place, value)| (*place, value))
    }

    pub fn get(&self, position: Position) -> Option<&T> {
        self.next(position).filter(|entry| entry.0 == position).map(|entry| entry.1)
    }

    /// The places at or after `position`.
    pub fn places_from(&self, position: Position) -> impl Iterator<Item = Position> + Clone {
        self.0.range(self.count_before(position)..).map(|entry| entry.0)
    }

    /// Removes the first entry if it lies before `position`.
    #[inline]
    pub fn take_before(&mut self, position: Position) -> Option<T> {
        if self.has_any_before(position) { self.take_first() } else { None }
    }

    #[inline(never)]
    fn take_first(&mut self) -> Option<T> {
        let (_, value) = self.0.pop_front()?;
        if self.0.capacity() > KEPT_CAPACITY && self.0.len() < self.0.capacity() / 8 {
            // Not `shrink_to`, which aborts if it fails.
            let mut smaller = VecDeque::new();
            if smaller.try_reserve_exact(self.0.len() * 2).is_ok() {
                smaller.append(&mut self.0);
                self.0 = smaller;
            }
        }
        Some(value)
    }
}

//! The direct path's slots, and its latest choices.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;

const KEPT: usize = 32;
/// In place of a step: the choice only puts `at` back in the slot `extra`.
pub const UNDO: u32 = u32::MAX;

/// Another way on from `step`. For a run, `extra` is how far it may still shrink, or grow; for a
/// switch, it has a bit for each target that is left; for any other, it is where to go on.
#[derive(Clone, Copy)]
pub struct Choice {
    pub step: u32,
    pub extra: u32,
    pub at: usize,
}

/// Clearing it would be a quarter of a short search.
pub type Room = [MaybeUninit<Choice>; KEPT];
pub const EMPTY_ROOM: Room = [const { MaybeUninit::uninit() }; KEPT];

pub struct Trail<'a> {
    pub slots: &'a mut [usize],
    /// Each choice from `bottom` to `top` has been written, in the place that its number gives.
    /// Those before `bottom` are lost.
    room: &'a mut Room,
    bottom: usize,
    top: usize,
}

impl<'a> Trail<'a> {
    #[inline(always)]
    pub fn new(slots: &'a mut [usize], room: &'a mut Room) -> Self {
        Self { slots, room, bottom: 0, top: 0 }
    }

    /// How many choices are open, lost ones included.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.top
    }

    #[inline(always)]
    pub fn choose(&mut self, step: u32, extra: u32, at: usize) {
        self.room[self.top % KEPT].write(Choice { step, extra, at });
        self.top += 1;
        self.bottom += usize::from(self.top - self.bottom > KEPT);
    }

    /// Changes a slot, if there is such a one: for good, or until the path fails.
    #[inline(always)]
    pub fn set(&mut self, slot: usize, value: usize, needs_undo: bool) {
        if let Some(place) = self.slots.get_mut(slot) {
            let old = std::mem::replace(place, value);
            if needs_undo {
                self.choose(UNDO, slot as u32, old);
            }
        }
    }

    #[inline(always)]
    fn get(&self, number: usize) -> Option<Choice> {
        // SAFETY: see `room`.
        let read = || unsafe { self.room[number % KEPT].assume_init() };
        (self.bottom..self.top).contains(&number).then(read)
    }

    /// The latest choice, unless there is none or it is lost.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Choice> {
        let choice = self.get(self.top.wrapping_sub(1))?;
        self.top -= 1;
        Some(choice)
    }

    /// Whether any choice may lead another way.
    #[inline(always)]
    pub fn has_other_ways(&self) -> bool {
        (0..self.top).any(|number| self.get(number).is_none_or(|choice| choice.step != UNDO))
    }

    /// Drops the choices after the first `len`, but not what undoes a change. False if some are lost.
    #[inline(always)]
    pub fn cut(&mut self, len: usize) -> bool {
        let mut kept = len.min(self.top);
        for number in len..self.top {
            let Some(choice) = self.get(number) else { return false };
            self.room[kept % KEPT].write(choice);
            kept += usize::from(choice.step == UNDO);
        }
        self.top = kept;
        true
    }
}

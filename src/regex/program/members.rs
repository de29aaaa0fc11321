//! Which wide characters the classes hold. A regex that is used much keeps the answers.

use crate::error::Result;
use crate::regex::class::{ClassId, Classes};
use crate::regex::store::boxed;
use once_cell::race::OnceBox;
use std::sync::atomic::{AtomicU32, Ordering};

/// A word is stored with these bits flipped, so that 0 can mean "not known".
const FLIPPED: u32 = 0x9e37_79b9;
const WORDS: usize = 0x1_0000 / 32;

/// A bit for each character below U+10000, filled in as they come.
pub type Table = [AtomicU32; WORDS];

#[derive(Default)]
pub struct Members {
    pub classes: Classes,
    /// For each class, once it has met a wide character.
    tables: OnceBox<[Vec<OnceBox<Table>>; 1]>,
}

impl Members {
    pub fn new(classes: Classes) -> Self {
        Self { classes, tables: OnceBox::new() }
    }

    pub fn keep_answers(&self) -> Result<()> {
        let mut tables = Vec::new();
        tables.try_reserve_exact(self.classes.len())?;
        tables.resize_with(self.classes.len(), OnceBox::new);
        self.tables.get_or_try_init(|| boxed(tables)).map(drop)
    }

    pub fn leads(&self, class: ClassId) -> u64 {
        let is_worth_time = self.tables.get().is_some();
        if is_worth_time { self.classes.fewest_leads(class) } else { self.classes.leads(class) }
    }

    #[inline(always)]
    pub fn table(&self, class: ClassId) -> Option<&Table> {
        let [tables] = self.tables.get()?;
        let table = &tables[class as usize];
        table.get().or_else(|| new_table(table))
    }

    /// `table` is the class's own.
    #[inline(always)]
    pub fn contains(&self, class: ClassId, table: Option<&Table>, code: u32) -> bool {
        let word = table.and_then(|table| table.get(code as usize / 32));
        match word.map(|word| word.load(Ordering::Relaxed)) {
            Some(bits @ 1..) => (bits ^ FLIPPED) >> (code % 32) & 1 != 0,
            _ => self.look_up(class, word, code),
        }
    }

    /// How many characters of three bytes start `text` and are known to be in `table`, up to `most`.
    #[inline(always)]
    pub fn count_triples(table: &Table, mut text: &[u8], most: usize) -> usize {
        let mut count = 0;
        while let Some(&bytes) = text.first_chunk().filter(|_| count < most) {
            let word = u32::from_be_bytes(bytes) >> 8;
            let code = word >> 4 & 0xf000 | word >> 2 & 0xfc0 | word & 0x3f;
            let bits = table[code as usize / 32].load(Ordering::Relaxed);
            let is_valid = word & 0xf0_c0_c0 == 0xe0_80_80 && code >= 0x800;
            if !is_valid || bits == 0 || (bits ^ FLIPPED) >> (code % 32) & 1 == 0 {
                break;
            }
            (text, count) = (&text[3..], count + 1);
        }
        count
    }

    /// A bit for each of the 128 characters from `first` on, once the class keeps its answers.
    #[inline(always)]
    pub fn block(&self, class: ClassId, first: u32) -> Option<[u8; 16]> {
        let words = self.table(class)?.get(first as usize / 32..)?.first_chunk::<4>()?;
        let mut block = [0; 16];
        for (index, word) in words.iter().enumerate() {
            let bits = word.load(Ordering::Relaxed);
            if bits == 0 {
                self.look_up(class, Some(word), first + 32 * index as u32);
                return None;
            }
            block[4 * index..][..4].copy_from_slice(&(bits ^ FLIPPED).to_le_bytes());
        }
        Some(block)
    }

    #[inline(never)]
    fn look_up(&self, class: ClassId, word: Option<&AtomicU32>, code: u32) -> bool {
        let has = |code| char::from_u32(code).is_some_and(|one| self.classes.contains(class, one));
        if let Some(word) = word {
            let bits = (0..32).fold(0, |bits, low| bits | u32::from(has(code & !31 | low)) << low);
            word.store(bits ^ FLIPPED, Ordering::Relaxed);
        }
        has(code)
    }

    pub fn memory(&self) -> usize {
        let tables = self.tables.get().map_or(&[][..], |[tables]| tables);
        let filled = tables.iter().filter(|table| table.get().is_some()).count();
        self.classes.memory() + size_of_val(tables) + filled * size_of::<Table>()
    }
}

#[cold]
fn new_table(place: &OnceBox<Table>) -> Option<&Table> {
    let make = || {
        let mut words = Vec::new();
        words.try_reserve_exact(WORDS).ok()?;
        words.resize_with(WORDS, AtomicU32::default);
        words.try_into().ok()
    };
    place.get_or_try_init(|| make().ok_or(())).ok()
}

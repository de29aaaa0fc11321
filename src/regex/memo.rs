//! A set of states, each a step at a position. It takes memory only where there are members, and
//! forgets those that the search has left behind.

use crate::error::Result;
use crate::limits::RESULT_SIZE;
use crate::regex::store::{filled, memory};

/// All that makes a state, but its position.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Column {
    pub step: u32,
    pub counts: u32,
    /// How many of the enclosing loops' passes have taken nothing yet.
    pub empty_passes: u16,
    /// 0 for "was visited", and else "led out of so many enclosures".
    pub level: u16,
}

/// A bit for each of 64 positions. It is free if none is set.
#[derive(Clone, Copy, Default)]
struct Cell {
    column: Column,
    block: usize,
    bits: u64,
}

#[derive(Default)]
pub struct Memo {
    /// Open addressing. The length is a power of two.
    cells: Vec<Cell>,
    used: usize,
    /// Positions before this will not be asked for again.
    pub floor: usize,
}

impl Memo {
    const FEWEST_CELLS: usize = 64;

    pub fn clear(&mut self) {
        if self.cells.len() > 8 * self.used.max(Self::FEWEST_CELLS) || self.cells.len() > 1 << 14 {
            self.cells = Vec::new();
        } else if self.used > 0 {
            self.cells.fill(Cell::default());
        }
        (self.used, self.floor) = (0, 0);
    }

    pub fn memory(&self) -> usize {
        memory(&self.cells)
    }

    /// The cell that holds these, or the free one that would.
    #[inline]
    fn place(&self, column: Column, block: usize) -> usize {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let Column { step, counts, empty_passes, level } = column;
        let hash = (u64::from(step) << 32 | u64::from(counts)).wrapping_mul(ODD).rotate_left(29)
            ^ (block as u64) << 12
            ^ u64::from(empty_passes) << 6
            ^ u64::from(level);
        let mask = self.cells.len() - 1;
        let mut index = (hash.wrapping_mul(ODD) >> (64 - mask.count_ones())) as usize;
        loop {
            let cell = &self.cells[index];
            if cell.bits == 0 || cell.block == block && cell.column == column {
                return index;
            }
            index = (index + 1) & mask;
        }
    }

    pub fn has(&self, column: Column, at: usize) -> bool {
        self.used > 0 && self.cells[self.place(column, at / 64)].bits >> (at % 64) & 1 != 0
    }

    /// Adds a state, and says whether it is new.
    #[inline]
    pub fn add(&mut self, column: Column, at: usize) -> Result<bool> {
        self.add_bits(column, at / 64, 1 << (at % 64))
    }

    /// Adds the states from `first` to `last`.
    pub fn add_range(&mut self, column: Column, first: usize, last: usize) -> Result<()> {
        for block in first / 64..=last / 64 {
            let low = first.saturating_sub(64 * block);
            let high = (last - 64 * block).min(63);
            self.add_bits(column, block, u64::MAX << low & u64::MAX >> (63 - high))?;
        }
        Ok(())
    }

    #[inline]
    fn add_bits(&mut self, column: Column, block: usize, bits: u64) -> Result<bool> {
        if 4 * self.used >= 3 * self.cells.len() {
            self.rebuild()?;
        }
        let index = self.place(column, block);
        let old = self.cells[index].bits;
        self.used += usize::from(old == 0);
        self.cells[index] = Cell { column, block, bits: old | bits };
        Ok(old & bits == 0)
    }

    #[cold]
    fn rebuild(&mut self) -> Result<()> {
        let first_block = self.floor / 64;
        let is_kept = |cell: &&Cell| cell.bits != 0 && cell.block >= first_block;
        let used = self.cells.iter().filter(is_kept).count();
        let len = (2 * used).next_power_of_two().max(Self::FEWEST_CELLS);
        RESULT_SIZE.check("the search's working memory", len.saturating_mul(size_of::<Cell>()))?;
        let old = std::mem::replace(&mut self.cells, filled(Cell::default(), len)?);
        self.used = used;
        for cell in old.iter().filter(is_kept) {
            let index = self.place(cell.column, cell.block);
            self.cells[index] = *cell;
        }
        Ok(())
    }
}

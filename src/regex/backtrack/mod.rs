//! The backtracking engine. Its stacks are on the heap and grow fallibly, and all its work is counted.

mod ascii_run;
mod budget;
mod flat;
mod look;
mod machine;
mod memo;
mod possess;
mod program;
mod set;
mod starts;

pub use budget::Budget;
pub use flat::Flat;
pub use machine::{Machine, Outcome};
pub use program::Program;
#[cfg(test)]
pub use set::Set;
pub use set::set_size;

use crate::error::Result;
use crate::limits::RESULT_SIZE;

#[inline(always)]
fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    #[cold]
    fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
        let size = items.len().saturating_add(more).saturating_mul(size_of::<T>());
        RESULT_SIZE.check("the search's working memory", size)?;
        Ok(items.try_reserve(more.max(32))?)
    }
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

/// Frees `items` if one search made them large, since the regex would hold them for its life.
#[inline(always)]
fn release<T>(items: &mut Vec<T>) {
    const KEPT_BYTES: usize = 4 << 20;
    if items.capacity() > KEPT_BYTES / size_of::<T>() {
        *items = Vec::new();
    }
}

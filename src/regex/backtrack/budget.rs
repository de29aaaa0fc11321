//! The limit on the work of a pattern that may take more than linear time.

use crate::error::Result;
use crate::limits::REGEX_BACKTRACK;
use crate::regex::program::Program;

/// The backtracking limit is granted again for every so many bytes of subject.
const BYTES_A_GRANT: usize = 32 << 10;
/// A byte counts once more for every so many steps, as thousands of alternatives are harmless too.
const SMALL_PROGRAM: usize = 128;

/// What the searches of one subject have spent together, so that an iteration is linear too.
#[derive(Clone, Copy, Default)]
pub struct Budget {
    pub spent: usize,
    /// How many bytes they have to search.
    pub len: usize,
}

impl Budget {
    pub fn new(len: usize) -> Self {
        Self { spent: 0, len }
    }

    #[inline(always)]
    pub fn spend(&mut self, work: usize) {
        self.spent = self.spent.saturating_add(work);
    }

    /// Refuses `work` on `len` bytes, by a try at `start`, if the program's limit allows less.
    #[inline]
    pub fn check(program: &Program, work: usize, len: usize, start: usize) -> Result<()> {
        let limit = program.backtrack_limit;
        let weighted = len.saturating_mul(1 + program.code.steps.len() / SMALL_PROGRAM);
        if work <= limit.saturating_mul(1 + weighted / BYTES_A_GRANT) {
            return Ok(());
        }
        let cause = REGEX_BACKTRACK.exceeded("backtracking", limit);
        Err(cause.within(Some(start), format_args!("subject at offset {start}")))
    }
}

//! Counting the backtracker's work, in steps and bytes read.

use super::program::Program;

/// The backtracking limit is granted again for every so many bytes of subject.
const BYTES_A_GRANT: usize = 32 << 10;
/// A byte counts once more for every so many steps, as thousands of alternatives are harmless too.
const SMALL_PROGRAM: usize = 128;

/// The work that a search may do.
#[derive(Clone, Copy)]
pub struct Budget {
    pub(super) left: isize,
    /// Added for each byte that the search has ruled out as a start.
    per_byte: isize,
    /// What a try at one start may spend before it has read anything.
    grant: isize,
}

impl Budget {
    #[inline(always)]
    pub fn new(steps: isize, per_byte: isize) -> Self {
        Self { left: steps, per_byte, grant: isize::MAX }
    }

    /// What the backtracking `limit` allows on `len` bytes.
    pub fn limited(limit: usize, program: &Program, len: usize) -> Self {
        let grant = isize::try_from(limit).unwrap_or(isize::MAX);
        Self { left: granted(grant, program, len), per_byte: 0, grant }
    }

    /// Pays for a failed try that ruled out `bytes` as starts, and says whether it could.
    #[inline(always)]
    pub(super) fn settle(&mut self, cost: usize, bytes: usize) -> bool {
        self.left -= cost as isize;
        if self.left < 0 {
            return false;
        }
        self.left = self.left.saturating_add(self.per_byte.saturating_mul(bytes as isize));
        true
    }

    /// What one try may spend, once it has read `len` bytes. If it could spend all that is left,
    /// a few bad bytes in a long subject would take minutes to refuse.
    #[cold]
    #[inline(never)]
    pub(super) fn share(&self, program: &Program, len: usize) -> isize {
        granted(self.grant, program, len).min(self.left)
    }

    /// The share of a try that has read nothing.
    #[inline(always)]
    pub(super) fn first_share(&self) -> isize {
        self.grant.min(self.left)
    }
}

fn granted(grant: isize, program: &Program, len: usize) -> isize {
    let work = len.saturating_mul(1 + program.steps.len() / SMALL_PROGRAM);
    grant.saturating_mul((1 + work / BYTES_A_GRANT) as isize)
}

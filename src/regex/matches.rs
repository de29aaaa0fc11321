//! One match after another.

use super::choose::Series;
use super::compiled::Regex;
use super::query::{Query, SearchFlags, UNSET};
use crate::error::Result;
use crate::poll::{self, STRIDE};

/// A place in the sequence of a subject's matches.
pub struct Matches {
    from: usize,
    left: usize,
    flags: SearchFlags,
    /// Where the latest match was, if it was empty but for what `\K` dropped.
    kept_nothing_at: usize,
    series: Series,
    /// The nanoseconds that the searches may have taken when it last polled.
    polled_at: usize,
}

impl Matches {
    /// At most `count` matches. If they are anchored, each starts where the one before it ended.
    pub fn new(count: usize, flags: SearchFlags) -> Self {
        Self {
            from: 0,
            left: count,
            flags,
            kept_nothing_at: UNSET,
            series: Series::default(),
            polled_at: 0,
        }
    }

    pub fn starting_at(self, from: usize) -> Self {
        Self { from, ..self }
    }

    /// For a call that goes through many matches, each too short to poll, and has made `len` bytes.
    #[inline]
    pub fn poll(&mut self, len: usize) -> Result<()> {
        let from = if self.from == UNSET { 0 } else { self.from };
        let time = self.series.budget.spent.wrapping_add(from).wrapping_mul(8).wrapping_add(len);
        if time.wrapping_sub(self.polled_at) < STRIDE {
            return Ok(());
        }
        self.polled_at = time;
        poll::ask()
    }

    /// As [`Regex::find`], for the next match, with slots for one group or more. After an error,
    /// the place is as it was.
    #[inline]
    pub fn next(&mut self, regex: &Regex, subject: &[u8], slots: &mut [usize]) -> Result<bool> {
        let (engines, flags) = (&regex.engines, self.flags);
        while self.left > 0 && self.from <= subject.len() {
            let from = engines.program.boundary(subject, self.from);
            if flags.anchored && from != self.from
                || !engines.search_in(&mut self.series, &Query { subject, from, flags }, slots)?
            {
                break;
            }
            // A `\K` inside a look-behind would make matches overlap.
            let (start, end) = (slots[0].max(from), slots[1]);
            let is_repeat = end == self.kept_nothing_at;
            (slots[0], self.from) = (start, end);
            if start == end && engines.program.has_keep && end > from {
                self.kept_nothing_at = end;
            } else if start == end {
                // Moving on would leave a gap between anchored matches.
                self.from = if flags.anchored { UNSET } else { end + 1 };
            }
            if !is_repeat {
                self.left -= 1;
                return Ok(true);
            }
        }
        self.left = 0;
        Ok(false)
    }
}

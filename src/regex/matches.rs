//! One match after another.

use super::Regex;
use crate::error::Result;

/// A place in the sequence of a subject's matches.
pub struct Matches {
    from: usize,
    left: usize,
    anchored: bool,
}

impl Matches {
    /// At most `count` matches. If `anchored`, each starts where the search for it does.
    pub fn new(count: usize, anchored: bool) -> Self {
        Self { from: 0, left: count, anchored }
    }

    /// As [`Regex::find`], for the next match. After an error, the place is as it was.
    #[inline]
    pub fn next(&mut self, regex: &Regex, subject: &[u8], slots: &mut [usize]) -> Result<bool> {
        if self.left == 0
            || self.from > subject.len()
            || !regex.find(subject, self.from, self.anchored, slots)?
        {
            self.left = 0;
            return Ok(false);
        }
        self.left -= 1;
        self.from = slots[1] + usize::from(slots[0] == slots[1]);
        while !regex.is_bytes()
            && subject.get(self.from).is_some_and(|&byte| crate::utf8::is_continuation(byte))
        {
            self.from += 1;
        }
        Ok(true)
    }
}

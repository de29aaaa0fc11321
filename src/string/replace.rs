//! Replacing plain text.

use super::compare::Case;
use super::fast::Candidates;
use super::find::Finder;
use super::rewrite::Rewrite;
use crate::error::Result;
use crate::limits::RESULT_SIZE;
use crate::sink::{Bounded, Sink};
use crate::utf8::Unit;
use std::iter::successors;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Replace<'a> {
    pub needle: &'a [u8],
    pub replacement: &'a [u8],
    pub count: usize,
    pub case: Case,
}

impl Replace<'_> {
    /// Replaces the matches that `next` gives, each from where the one before it ended.
    #[inline(always)]
    fn at_each(
        self,
        text: &[u8],
        out: &mut impl Sink,
        mut next: impl FnMut(usize) -> Option<Range<usize>>,
    ) -> Result<()> {
        let mut done = 0;
        for _ in 0..self.count {
            let Some(found) = next(done) else { break };
            out.put_from(&text[done..], found.start - done)?;
            out.put(self.replacement)?;
            done = found.end;
        }
        out.put(&text[done..])
    }
}

impl Rewrite for Replace<'_> {
    #[inline(always)]
    fn write(self, text: &[u8], out: &mut impl Sink) -> Result<()> {
        match (self.needle, self.case) {
            ([], _) => {
                // It is found before each character, and at the end.
                let mut starts =
                    successors(Some(0), |&at| Some(at + Unit::first(&text[at..])?.len));
                self.at_each(text, out, |_| starts.next().map(|at| at..at))
            }
            (&[byte], Case::Exact) => {
                let mut places = Candidates::default();
                self.at_each(
                    text,
                    out,
                    #[inline(always)]
                    move |_| places.take_byte(text, byte).map(|at| at..at + 1),
                )
            }
            (needle, case) => {
                let mut finder = Finder::new(needle, case);
                self.at_each(
                    text,
                    out,
                    #[inline(always)]
                    move |from| finder.next(text, needle, from),
                )
            }
        }
    }

    fn expected_len(self, text: &[u8]) -> usize {
        let grown = |count: usize, by: usize| text.len().saturating_add(count.saturating_mul(by));
        match (self.case, self.needle) {
            (Case::Exact, _) if self.replacement.len() <= self.needle.len() => text.len(),
            (Case::Exact, &[byte]) if self.count >= text.len() => {
                grown(bytecount::count(text, byte), self.replacement.len() - 1)
            }
            _ => {
                let mut measure = Bounded::new(&mut []);
                self.write(text, &mut measure).map_or(usize::MAX, |()| measure.needed())
            }
        }
    }

    #[inline]
    fn check_len(self, text: &[u8], len: usize) -> Result<()> {
        let held = text.len().saturating_add(self.replacement.len());
        RESULT_SIZE.check("the text that replacing adds", len.saturating_sub(held)).map(drop)
    }
}

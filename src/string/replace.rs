//! Replacing plain text.

use super::compare::Case;
use super::find::Finder;
use super::rewrite::Rewrite;
use crate::error::Result;
use crate::limits::RESULT_SIZE;
use crate::sink::{Bounded, Sink};
use crate::utf8::units;

#[derive(Clone, Copy)]
pub struct Replace<'a> {
    pub needle: &'a [u8],
    pub replacement: &'a [u8],
    pub count: usize,
    pub case: Case,
}

impl Rewrite for Replace<'_> {
    fn write(self, text: &[u8], out: &mut impl Sink) -> Result<()> {
        let mut done = 0;
        if self.needle.is_empty() {
            // It is found before each character, and at the end.
            for len in units(text).map(|unit| unit.len).chain([0]).take(self.count) {
                out.put(self.replacement)?;
                out.put(&text[done..done + len])?;
                done += len;
            }
        } else {
            let mut finder = Finder::new(self.needle, self.case);
            for _ in 0..self.count {
                let Some(found) = finder.next(text, || self.needle, done) else { break };
                out.put_from(&text[done..], found.start - done)?;
                out.put(self.replacement)?;
                done = found.end;
            }
        }
        out.put(&text[done..])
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

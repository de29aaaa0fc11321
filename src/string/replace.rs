//! Replacing plain text.

use super::compare::Case;
use super::rewrite::Rewrite;
use super::{fast, find};
use crate::error::{Error, Result};
use crate::limits::RESULT_SIZE;
use crate::poll::Meter;
use crate::sink::{self, Bounded, Sink};
use crate::unicode;
use crate::utf8::Unit;

#[derive(Clone, Copy)]
pub struct Replace<'a> {
    pub needle: &'a [u8],
    pub replacement: &'a [u8],
    pub count: usize,
    pub case: Case,
}

impl Replace<'_> {
    #[inline(never)]
    fn one_by_one(self, mut text: &[u8], out: &mut impl Sink) -> Result<()> {
        let (Self { needle, replacement, count, case }, mut meter) = (self, Meter::default());
        for number in 0..count {
            let found = match needle {
                // It is found at the start, and after each character.
                [] if number > 0 => Unit::first(text).map(|unit| unit.len).ok_or(Error::NONE),
                _ => find::first(text, needle, case),
            };
            if found == Err(Error::NONE) {
                break;
            }
            let start = found?;
            sink::put_polling(out, &text[..start])?;
            sink::put_polling(out, replacement)?;
            meter.spend(16 + start + needle.len() + replacement.len())?;
            text = &text[find::match_end(text, start, needle, case)..];
        }
        sink::put_polling(out, text)
    }
}

impl Rewrite for Replace<'_> {
    #[inline(always)]
    fn write(self, text: &[u8], out: &mut impl Sink) -> Result<()> {
        if self.case == Case::Exact
            && self.count >= text.len()
            && let Some(outcome) = fast::replace_all(self.needle, self.replacement, text, out)
        {
            return outcome;
        }
        self.one_by_one(text, out)
    }

    fn expected_len(self, text: &[u8]) -> Result<usize> {
        if self.case == Case::Exact && !self.needle.is_empty() {
            let growth = self.replacement.len().saturating_sub(self.needle.len());
            if growth == 0 {
                return Ok(text.len());
            }
            // One more may lie across the end of each part.
            let most = |part: &[u8]| {
                Ok(fast::most_matches(part, self.needle).map_or(usize::MAX, |most| most + 1))
            };
            let added = unicode::sum_polling(text, most)?.min(self.count).saturating_mul(growth);
            // A bound serves unless it could waste much memory, or be refused where the truth is not.
            if added <= text.len().min(RESULT_SIZE.get()) {
                return Ok(text.len() + added);
            }
        }
        let mut measure = Bounded::new(&mut []);
        self.write(text, &mut measure).map(|()| measure.needed())
    }

    #[inline]
    fn check_len(self, text: &[u8], len: usize) -> Result<()> {
        let held = text.len().saturating_add(self.replacement.len());
        RESULT_SIZE.check("the text that replacing adds", len.saturating_sub(held)).map(drop)
    }
}

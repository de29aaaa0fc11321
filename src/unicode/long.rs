//! Measuring text that may be long enough for the host to stop the call.

use crate::error::Result;
use crate::poll::{self, STRIDE};
use crate::utf8;

/// The sum of `measure` over parts of `text` that cut no character, with a poll between them.
#[inline(always)]
pub fn sum_polling(mut text: &[u8], measure: impl Fn(&[u8]) -> Result<usize>) -> Result<usize> {
    let mut sum = 0usize;
    loop {
        let len = if text.len() > STRIDE { utf8::unit_start(text, STRIDE) } else { text.len() };
        (sum, text) = (sum.saturating_add(measure(&text[..len])?), &text[len..]);
        if text.is_empty() {
            return Ok(sum);
        }
        poll::ask()?;
    }
}

/// Validates `text`, and counts its characters.
#[inline(always)]
pub fn count_polling(text: &[u8]) -> Result<usize> {
    #[inline(never)]
    fn in_parts(text: &[u8]) -> Result<usize> {
        // A fault is found again in the whole text, so that its offset is right.
        sum_polling(text, |part| {
            utf8::validate_and_count(part).or_else(|_| utf8::validate_and_count(text))
        })
    }
    if text.len() <= STRIDE { utf8::validate_and_count(text) } else { in_parts(text) }
}

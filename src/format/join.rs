//! Joins values, each as `%s` prints it.

use super::text::with_text;
use crate::error::Result;
use crate::limits::RESULT_SIZE;
use crate::poll::Meter;
use crate::sink::{Sink, put_polling};
use crate::value::Argument;
use std::ops::Range;

/// The most that `join` will write. What it would repeat is held to the size limit.
pub fn joined_len<A: Argument>(separator: &[u8], values: &[A]) -> Result<usize> {
    // Enough for any number.
    const NUMBER_LEN: usize = 24;
    let mut text_len = separator.len().saturating_mul(values.len().saturating_sub(1));
    let mut numbers = 0usize;
    for value in values {
        match text_of(value) {
            Some(text) => text_len = text_len.saturating_add(text.len()),
            None => numbers += 1,
        }
    }
    if text_len > RESULT_SIZE.get() {
        let held = held_len(values)?.saturating_add(separator.len());
        RESULT_SIZE.check("the text that joining repeats", text_len.saturating_sub(held))?;
    }
    Ok(text_len.saturating_add(numbers * NUMBER_LEN))
}

pub fn join<A: Argument>(separator: &[u8], values: &[A], out: &mut impl Sink) -> Result<()> {
    let mut meter = Meter::default();
    for (index, value) in values.iter().enumerate() {
        meter.spend(16 + separator.len() + text_of(value).map_or(0, <[u8]>::len))?;
        put_polling(out, if index > 0 { separator } else { &[] })?;
        value
            .value()
            .and_then(|value| with_text(value, usize::MAX, false, |text, _| put_polling(out, text)))
            .map_err(|error| error.within(None, format_args!("value {}", index + 1)))?;
    }
    Ok(())
}

fn text_of<A: Argument>(value: &A) -> Option<&[u8]> {
    value.value().ok()?.slice()
}

/// The bytes that the caller holds for `values`, counting once what several of them share.
#[cold]
fn held_len<A: Argument>(values: &[A]) -> Result<usize> {
    let mut places: Vec<Range<usize>> = Vec::new();
    places.try_reserve_exact(values.len())?;
    let place = |text: &[u8]| text.as_ptr().addr()..text.as_ptr_range().end.addr();
    places.extend(values.iter().filter_map(text_of).map(place));
    places.sort_unstable_by_key(|place| place.start);
    let (mut held, mut end) = (0, 0);
    for place in places {
        held += place.end.saturating_sub(place.start.max(end));
        end = end.max(place.end);
    }
    Ok(held)
}

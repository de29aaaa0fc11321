//! Upper, lower, folded and title case by the full Unicode mappings.

use super::fast;
use crate::error::Result;
use crate::poll::Meter;
use crate::sink::{self, Sink};
use crate::unicode::{LONGEST_MAPPED, Mapping};
use crate::utf8::Unit;

#[inline(always)]
pub fn map(mapping: Mapping, text: &[u8], out: &mut impl Sink) -> Result<()> {
    fast::map_case(mapping, text, out).unwrap_or_else(|| plain_map(mapping, text, out))
}

#[inline(never)]
fn plain_map(mapping: Mapping, text: &[u8], out: &mut impl Sink) -> Result<()> {
    const STEP: usize = 4096;
    let (mut at, mut meter) = (0, Meter::default());
    while at < text.len() {
        meter.spend(4 * STEP)?;
        out.lend(STEP.min(text.len() - at) + LONGEST_MAPPED, |room| {
            let mut written = 0;
            while written + LONGEST_MAPPED <= room.len()
                && let Some(unit) = Unit::first(&text[at..])
            {
                written += mapping.write(unit, text, at, &mut room[written..]);
                at += unit.len;
            }
            written
        })?;
    }
    Ok(())
}

pub fn capitalize(text: &[u8], out: &mut impl Sink) -> Result<()> {
    let Some(first) = Unit::first(text) else { return Ok(()) };
    out.lend(LONGEST_MAPPED, |room| Mapping::Title.write(first, text, 0, room))?;
    sink::put_polling(out, &text[first.len..])
}

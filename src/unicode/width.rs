//! How many columns of a terminal text takes.

use super::cluster::cluster_len;
use super::{fast, glyph};
use crate::error::Result;
use crate::poll::{self, Meter, STRIDE};
use crate::simd::Cpu;
use crate::utf8::{Unit, units};

#[inline]
pub fn columns(text: &[u8]) -> usize {
    match fast::added_columns(Cpu::best(), text) {
        (len, columns) if len == text.len() => columns,
        (len, columns) => finish(text, len, columns, || Ok(())).unwrap_or(0),
    }
}

/// [`columns`], for a call that the host can stop.
#[inline]
pub fn columns_polling(text: &[u8]) -> Result<usize> {
    if text.len() <= STRIDE { Ok(columns(text)) } else { finish(text, 0, 0, poll::ask) }
}

/// The width of `text`, whose characters before `at` each add to the `total`.
fn finish(text: &[u8], mut at: usize, mut total: usize, ask: fn() -> Result<()>) -> Result<usize> {
    let (mut glyphs_end, mut asked_at) = (0, at);
    while at < text.len() {
        if at - asked_at >= STRIDE / 4 {
            ask()?;
            asked_at = at;
        }
        let is_plain = units(&text[at..]).take(64).all(|unit| {
            let columns = glyph::added_columns(unit.code);
            columns.map(|columns| (at, total) = (at + unit.len, total + columns)).is_some()
        });
        if !is_plain {
            // What stopped the sum may belong with the character before it.
            let stop = at;
            if let Some(base) = Unit::last(&text[glyphs_end..at]) {
                (at, total) = (at - base.len, total - glyph::added_columns(base.code).unwrap_or(0));
            }
            while at <= stop {
                let (len, columns) = glyph::first(&text[at..]);
                (at, total) = (at + len, total + columns);
            }
            glyphs_end = at;
        }
        let (len, columns) =
            fast::added_columns(Cpu::best(), &text[at..text.len().min(at + STRIDE)]);
        (at, total) = (at + len, total + columns);
    }
    Ok(total)
}

/// The bytes and columns of the longest run of whole clusters that starts `text` and is within
/// `limit` columns.
pub fn fitting(text: &[u8], limit: usize) -> Result<(usize, usize)> {
    let (mut len, mut used, mut meter) = (0, 0, Meter::default());
    while let Some(first) = Unit::first(&text[len..]) {
        let cluster = &text[len..][..cluster_len(&text[len..])];
        let alone = glyph::added_columns(first.code).filter(|_| first.len == cluster.len());
        let columns = alone.map_or_else(|| finish(cluster, 0, 0, poll::ask), Ok)?;
        meter.spend(8 * cluster.len())?;
        if columns > limit - used {
            break;
        }
        (len, used) = (len + cluster.len(), used + columns);
    }
    Ok((len, used))
}

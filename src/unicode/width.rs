//! How many columns of a terminal text takes.

use super::cluster::cluster_len;
use super::{fast, glyph};
use crate::simd::Cpu;
use crate::utf8::{Unit, units};

#[inline]
pub fn columns(text: &[u8]) -> usize {
    match fast::added_columns(Cpu::best(), text) {
        (len, columns) if len == text.len() => columns,
        (len, columns) => finish(text, len, columns),
    }
}

/// The width of `text`, whose characters before `at` each add to the `total`.
fn finish(text: &[u8], mut at: usize, mut total: usize) -> usize {
    let mut glyphs_end = 0;
    loop {
        for unit in units(&text[at..]) {
            let Some(columns) = glyph::added_columns(unit.code) else { break };
            (at, total) = (at + unit.len, total + columns);
        }
        if at == text.len() {
            return total;
        }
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
        let (len, columns) = fast::added_columns(Cpu::best(), &text[at..]);
        (at, total) = (at + len, total + columns);
    }
}

/// The bytes and columns of the longest run of whole clusters that starts `text` and is within
/// `limit` columns.
pub fn fitting(text: &[u8], limit: usize) -> (usize, usize) {
    let (mut len, mut used) = (0, 0);
    while let Some(first) = Unit::first(&text[len..]) {
        let cluster = &text[len..][..cluster_len(&text[len..])];
        let alone = glyph::added_columns(first.code).filter(|_| first.len == cluster.len());
        let columns = alone.unwrap_or_else(|| finish(cluster, 0, 0));
        if columns > limit - used {
            break;
        }
        (len, used) = (len + cluster.len(), used + columns);
    }
    (len, used)
}

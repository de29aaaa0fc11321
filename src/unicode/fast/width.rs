//! Sums widths by counting first bytes, where all the characters that share one are as wide.

use crate::simd::*;
use crate::unicode::glyph;
use crate::utf8::Unit;

#[inline(always)]
pub fn added_columns<S: Simd>(simd: S, text: &[u8]) -> (usize, usize) {
    let (mut rest, mut total) = (text, 0);
    while !rest.is_empty() {
        let bytes = simd.load_padded(rest);
        let printable = simd.places_in(bytes, b' '..=b'~');
        let (len, columns) = if simd.is_ascii(bytes) {
            (rest.len().min(width::<S>()), printable.count_ones() as usize)
        } else if let Some(sum) = mixed(simd, bytes, printable, rest) {
            sum
        } else {
            break;
        };
        (rest, total) = (&rest[len..], total + columns);
    }
    (text.len() - rest.len(), total)
}

/// The bytes and columns of the characters that surely end within `bytes`, the start of `text`.
#[inline(always)]
fn mixed<S: Simd>(simd: S, bytes: S::u8s, printable: u64, text: &[u8]) -> Option<(usize, usize)> {
    let starts = simd.character_starts(bytes);
    let len = if text.len() < width::<S>() { text.len() } else { (starts | 2).ilog2() as usize };
    let taken = first_places(len);
    let leads = simd.places_in(bytes, 0xc0..=0xff) & taken;
    let long_leads = simd.places_in(bytes, 0xe0..=0xff) & taken;
    if leads << 1 | long_leads << 2 != !starts & first_places(len + 1) {
        return None;
    }
    // Most of Latin, Greek and Cyrillic; then of Han and Hangul.
    let narrow = simd.places_in(bytes, 0xc3..=0xcb) | simd.places_in(bytes, 0xce..=0xd1);
    let wide = simd.places_in(bytes, 0xe4..=0xe9) | simd.places_in(bytes, 0xeb..=0xec);
    let mut columns = ((printable | narrow | wide | wide << 1) & taken).count_ones() as usize;
    let mut others = leads & !(narrow | wide);
    while others != 0 {
        let unit = Unit::first(&text[others.trailing_zeros() as usize..])?;
        columns += glyph::added_columns(unit.code)?;
        others &= others - 1;
    }
    Some((len, columns))
}

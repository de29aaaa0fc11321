//! Copies a vector at a time, and goes back to write each reference.

use crate::simd::*;
use crate::string::notation::{ESCAPED_IN_HTML, REFERENCES};

#[inline(always)]
pub fn escape<S: Simd>(simd: S, text: &[u8], mut at: usize, room: &mut [u8]) -> (usize, usize) {
    let (width, mut written) = (width::<S>(), 0);
    while at < text.len()
        && let Some(target) = room.get_mut(written..written + width)
    {
        let bytes = simd.load_padded(&text[at..]);
        bytes.store_slice(target);
        let mut places = simd.by_low_half(bytes, &ESCAPED_IN_HTML).simd_eq(bytes).to_bitmask();
        let (base, end) = (at, text.len().min(at + width));
        while places != 0 {
            let place = base + places.trailing_zeros() as usize;
            places &= places - 1;
            written += place - at;
            let Some(target) = room.get_mut(written..written + 8 + width) else {
                return (place, written);
            };
            let reference = &REFERENCES[usize::from(text[place] & 0xf)];
            let len = usize::from(reference[7] & 7);
            target[..8].copy_from_slice(reference);
            (at, written) = (place + 1, written + len);
            simd.load_padded(&text[at..]).store_slice(&mut target[len..][..width]);
        }
        (at, written) = (end, written + end - at);
    }
    (at, written)
}

#[inline(always)]
pub fn added_len<S: Simd>(simd: S, text: &[u8]) -> usize {
    let (lens, mut total) = (REFERENCES.map(|reference| reference[7].saturating_sub(1)), 0usize);
    // As many vectors as their lanes can sum.
    for run in text.chunks(32 * width::<S>()) {
        let mut sums = simd.splat(0);
        for bytes in run.chunks(width::<S>()) {
            let bytes = simd.load_padded(bytes);
            let is_escaped = simd.by_low_half(bytes, &ESCAPED_IN_HTML).simd_eq(bytes);
            sums += is_escaped.select(simd.by_low_half(bytes, &lens), simd.splat(0));
        }
        total = total.saturating_add(sums.as_slice().iter().map(|&sum| usize::from(sum)).sum());
    }
    total
}

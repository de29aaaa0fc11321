//! Finds text by testing two of its bytes at every place at once.

use crate::simd::*;
use std::ops::ControlFlow::{self, Break, Continue};

/// The commonest Latin and Cyrillic letters, each script in about its order.
const COMMON: &[u8] = " eоtеaаoиiнnтsсrрhвlлdкcмuдmпfуpgwyb,.\n".as_bytes();

/// A guess at how rare each byte is in text.
const RARITY: [u8; 256] = {
    let (mut rarity, mut at) = ([u8::MAX; 256], 0);
    while at < COMMON.len() {
        rarity[COMMON[at] as usize] = at as u8;
        at += 1;
    }
    // Whole scripts share their first bytes, and kana and punctuation their second.
    let mut byte = 0x80;
    while byte < 256 {
        rarity[byte] = if matches!(byte, 0x80..=0x83 | 0xc0..) { 0 } else { rarity[byte] };
        byte += 1;
    }
    rarity
};

/// The offsets of a rare byte near each end of the needle. Neighbours would too often come together.
#[inline(always)]
fn probes(needle: &[u8]) -> Option<(usize, usize)> {
    const NEAR: usize = 12;
    let rarest = |start: usize, end: usize| {
        let keys = needle[start..end].iter().enumerate();
        let key = keys.map(|(at, &byte)| usize::from(RARITY[usize::from(byte)]) << 8 | at).max();
        key.map(|key| start + (key & 0xff))
    };
    let (len, half) = (needle.len(), needle.len() / 2);
    rarest(0, half.min(NEAR)).zip(rarest(len - (len - half).min(NEAR), len))
}

#[inline(always)]
pub fn find<S: Simd>(simd: S, bytes: &[u8], needle: &[u8]) -> Option<ControlFlow<usize, usize>> {
    let width = width::<S>();
    let (one, other) = probes(needle)?;
    let wanted = (simd.splat(needle[one]), simd.splat(needle[other]));
    let (mut offset, mut wasted) = (0, 0);
    let address = bytes.as_ptr().addr() + one;
    while let Some(window) = bytes.get(offset..offset + one.max(other) + 2 * width) {
        let (ones, others) = (&window[one..], &window[other..]);
        let places = [
            candidates(simd, wanted, ones, others),
            candidates(simd, wanted, &ones[width..], &others[width..]),
        ];
        if places != [0, 0] {
            for (mut places, base) in places.into_iter().zip([offset, offset + width]) {
                while places != 0 {
                    let start = base + places.trailing_zeros() as usize;
                    // Calling memcmp would push the loop's vectors out of their registers.
                    let same =
                        bytes[start..].iter().zip(needle).take_while(|(a, b)| a == b).count();
                    if same == needle.len() {
                        return Some(Break(start));
                    }
                    // Comparing may cost no more than scanning, or the search would not be linear.
                    wasted += same + 8;
                    if wasted > offset + 256 {
                        return Some(Continue(start));
                    }
                    places &= places - 1;
                }
            }
        }
        // From here on, one probe's loads each stay within a cache line.
        offset = ((address + offset + 2 * width) & !(width - 1)) - address;
    }
    Some(Continue(offset))
}

/// A bit for each place where both slices hold their wanted byte.
#[inline(always)]
fn candidates<S: Simd>(simd: S, (one, other): (S::u8s, S::u8s), ones: &[u8], others: &[u8]) -> u64 {
    simd.places_of((one ^ simd.load(ones)) | (other ^ simd.load(others)), 0)
}

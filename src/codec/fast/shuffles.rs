//! Tables that close the gaps in a vector: by a mask of eight bits, the places of the bytes to keep.

use crate::simd::*;
use fearless_simd::u8x16;

#[repr(align(64))]
pub(super) struct Shuffles([[u8; 16]; 256]);

/// Builds a table from an expression that says whether the byte at a place stays under a mask.
macro_rules! shuffles {
    (|$mask:ident, $place:ident| $stays:expr) => {{
        let (mut table, mut $mask) = ([[0; 16]; 256], 0);
        while $mask < 256 {
            let (mut $place, mut kept) = (0, 0);
            while $place < 16 {
                if $stays {
                    table[$mask][kept] = $place as u8;
                    kept += 1;
                }
                $place += 1;
            }
            $mask += 1;
        }
        Shuffles(table)
    }};
}

/// The marked ones of eight bytes.
pub(super) static MARKED_BYTES: Shuffles = shuffles!(|mask, place| mask >> place & 1 == 1);
/// The marked ones of eight pairs.
pub(super) static MARKED_PAIRS: Shuffles = shuffles!(|mask, place| mask >> (place / 2) & 1 == 1);
/// Eight pairs, less the second byte of the marked ones.
pub(super) static SHORTENED_PAIRS: Shuffles =
    shuffles!(|mask, place| place % 2 == 0 || mask >> (place / 2) & 1 == 0);
/// Four triples in 32 bits each, less those of their first two bytes that are marked.
pub(super) static SHORTENED_TRIPLES: Shuffles =
    shuffles!(|mask, place| place % 4 == 2
        || place % 4 < 2 && mask >> (place / 4 * 2 + place % 4) & 1 == 0);

impl Shuffles {
    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, bytes: u8x16<S>, mask: u8) -> u8x16<S> {
        let Self(table) = self;
        bytes.swizzle_dyn_within_blocks(u8x16::from_slice(simd, &table[usize::from(mask)]))
    }
}

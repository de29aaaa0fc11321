//! Sets of bytes.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct ByteSet {
    pub words: [u64; 4],
}

impl ByteSet {
    pub const EMPTY: Self = Self { words: [0; 4] };
    pub const ALL: Self = Self { words: [!0; 4] };
    pub const ASCII: Self = Self { words: [!0, !0, 0, 0] };
    pub const CONTINUATIONS: Self = Self { words: [0, 0, !0, 0] };

    pub fn of(bytes: &[u8]) -> Self {
        let mut set = Self::EMPTY;
        bytes.iter().for_each(|&byte| set.add(byte));
        set
    }

    #[inline]
    pub fn add(&mut self, byte: u8) {
        self.words[usize::from(byte / 64)] |= 1 << (byte % 64);
    }

    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        self.words[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    pub fn count(self) -> u32 {
        self.words.iter().map(|word| word.count_ones()).sum()
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::EMPTY
    }

    pub fn bytes(mut self) -> impl Iterator<Item = u8> {
        let mut index = 0;
        std::iter::from_fn(move || {
            while *self.words.get(index)? == 0 {
                index += 1;
            }
            let word = self.words[index];
            self.words[index] = word & (word - 1);
            Some(64 * index as u8 + word.trailing_zeros() as u8)
        })
    }

    /// For each value of a byte's low half, a bit for each high half that makes an ASCII member.
    pub fn ascii_columns(self) -> [u8; 16] {
        let spread = |bits: u64| {
            let apart = ((bits & 0xff) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
            (apart + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101
        };
        let mut columns = 0;
        for high in 0..8 {
            let row = self.words[high / 4] >> (high % 4 * 16);
            columns |= u128::from(spread(row) << high) | u128::from(spread(row >> 8) << high) << 64;
        }
        columns.to_le_bytes()
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self { words: std::array::from_fn(|index| self.words[index] | other.words[index]) }
    }
}

impl BitOrAssign for ByteSet {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        !(!self | !other)
    }
}

impl Not for ByteSet {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self { words: self.words.map(|word| !word) }
    }
}

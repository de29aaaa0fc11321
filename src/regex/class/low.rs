//! A set of the first 256 characters, or of bytes.

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Low(pub [u64; 4]);

impl Low {
    pub const NONE: Self = Self([0; 4]);
    pub const ASCII: Self = Self([!0, !0, 0, 0]);

    /// The ranges whose ends `pairs` lists: `b"09af"`.
    pub const fn of(mut pairs: &[u8]) -> Self {
        let mut low = Self::NONE;
        while let [first, last, rest @ ..] = pairs {
            low.add(*first, *last);
            pairs = rest;
        }
        low
    }

    #[inline]
    pub const fn add(&mut self, first: u8, last: u8) {
        let (mut word, last_word) = (first as usize / 64, last as usize / 64);
        let mut bits = !0 << (first % 64);
        while word < last_word {
            self.0[word] |= bits;
            (word, bits) = (word + 1, !0);
        }
        self.0[word] |= bits & (!0 >> (63 - last % 64));
    }

    #[inline]
    pub const fn contains(&self, code: u8) -> bool {
        self.0[code as usize / 64] >> (code % 64) & 1 != 0
    }

    #[inline]
    pub const fn or(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]])
    }

    #[inline]
    pub const fn and(self, other: Self) -> Self {
        self.others().or(other.others()).others()
    }

    #[inline]
    pub const fn others(self) -> Self {
        let a = self.0;
        Self([!a[0], !a[1], !a[2], !a[3]])
    }
}

//! A place in a binary that appends and trims leave as it is.

/// A byte index in the high half and, as objects take no bytes, the number of objects passed at
/// that index in the low half. As one number, two compare without a branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position(u128);

impl Position {
    /// So that any distance fits an `i64`.
    pub const LAST_INDEX: u64 = i64::MAX as u64;

    /// The first place at `index`, before any object there.
    #[inline]
    pub(super) fn at(index: u64) -> Self {
        Self(u128::from(index) << 64)
    }

    /// The number of bytes before this, trimmed ones included.
    #[inline]
    pub fn index(self) -> u64 {
        (self.0 >> 64) as u64
    }

    /// The place after `count` of the bytes that are readable here.
    #[inline]
    #[must_use]
    pub fn after(self, count: usize) -> Self {
        let objects_passed = if count == 0 { self.0 as u64 } else { 0 };
        Self(Self::at(self.index() + count as u64).0 | u128::from(objects_passed))
    }

    #[inline]
    pub(super) fn after_object(self) -> Self {
        Self(self.0 + 1)
    }

    /// The number of bytes from here to `other`: negative if that comes first.
    pub fn distance_to(self, other: Self) -> i64 {
        other.index().wrapping_sub(self.index()).cast_signed()
    }
}

//! A place in a binary that appends and trims leave as it is.

/// Ordered as the places are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    index: u64,
    /// Objects take no bytes, so several places can share an index.
    objects_passed: u64,
}

impl Position {
    /// So that any distance fits an `i64`.
    pub const LAST_INDEX: u64 = i64::MAX as u64;

    /// The first place at `index`, before any object there.
    #[inline]
    pub(super) fn at(index: u64) -> Self {
        Self { index, objects_passed: 0 }
    }

    /// The number of bytes before this, trimmed ones included.
    #[inline]
    pub fn index(self) -> u64 {
        self.index
    }

    /// The place after `count` of the bytes that are readable here.
    #[inline]
    #[must_use]
    pub fn after(self, count: usize) -> Self {
        if count == 0 { self } else { Self::at(self.index + count as u64) }
    }

    #[inline]
    pub(super) fn after_object(self) -> Self {
        Self { objects_passed: self.objects_passed + 1, ..self }
    }

    /// The number of bytes from here to `other`: negative if that comes first.
    pub fn distance_to(self, other: Self) -> i64 {
        other.index.wrapping_sub(self.index).cast_signed()
    }
}

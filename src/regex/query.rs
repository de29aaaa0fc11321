//! What a search is asked.

/// The offset in both slots of a group that took no part.
pub const UNSET: usize = usize::MAX;

#[derive(Clone, Copy, Default)]
pub struct SearchFlags {
    /// The match must start where the search does.
    pub anchored: bool,
    /// The subject's start is not a line's.
    pub not_bol: bool,
    /// The subject's end is not a line's.
    pub not_eol: bool,
}

#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub subject: &'a [u8],
    pub from: usize,
    pub flags: SearchFlags,
}

/// The offsets at which a match is still to be tried, both included.
#[derive(Clone, Copy, Default)]
pub struct Starts {
    pub first: usize,
    pub last: usize,
}

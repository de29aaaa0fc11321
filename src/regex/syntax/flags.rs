//! The flags that a pattern can change as it goes.

use crate::regex::class::Case;

/// Which named classes hold ASCII alone.
pub mod ascii {
    pub const DIGIT: u8 = 1;
    pub const SPACE: u8 = 2;
    /// `\b` follows `\w`.
    pub const WORD: u8 = 4;
    pub const POSIX: u8 = 8;
    /// `[:digit:]` and `[:xdigit:]`.
    pub const POSIX_DIGITS: u8 = 16;
    pub const ALL: u8 = 31;
}

#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub case: Case,
    /// No change of case leads into or out of ASCII.
    pub case_restricted: bool,
    pub multiline: bool,
    pub dot_all: bool,
    pub extended: bool,
    pub extended_classes: bool,
    pub named_groups_only: bool,
    pub duplicate_names: bool,
    pub lazy: bool,
    pub ascii: u8,
}

impl Flags {
    pub fn set_ascii(&mut self, classes: u8, on: bool) {
        self.ascii = if on { self.ascii | classes } else { self.ascii & !classes };
    }
}

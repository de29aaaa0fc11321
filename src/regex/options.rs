//! What a caller chooses when it compiles a pattern.

#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub enum Dialect {
    #[default]
    Weft,
    Pcre,
    Oniguruma,
    Posix,
    PosixBasic,
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Options {
    pub dialect: Dialect,
    pub ignore_case: bool,
    /// In the POSIX dialects this is `REG_NEWLINE`.
    pub multiline: bool,
    pub dot_all: bool,
    pub extended: bool,
    pub bytes: bool,
    /// Named classes and word boundaries are ASCII, though the text is UTF-8.
    pub ascii: bool,
    /// Refuses what may take more than linear time.
    pub linear: bool,
}

//! What a stream's error messages call it.

use crate::error::{Error, Result};
use crate::sink::{self, Sink};
use crate::utf8;
use std::fmt::{self, Write};

pub enum Name {
    None,
    Standard(&'static str),
    Path(Vec<u8>),
}

impl Name {
    /// Keeps the end of a long path, so that a message has room left for the cause.
    pub fn of_path(path: &[u8]) -> Result<Self> {
        const LONGEST: usize = 300;
        let start = utf8::floor_boundary(path, path.len().saturating_sub(LONGEST));
        let shown = sink::collect(|shown| {
            shown.put(if start > 0 { b"..." } else { b"" })?;
            shown.put(&path[start..])
        });
        shown.map(Self::Path)
    }

    #[cold]
    pub fn explain(&self, error: Error) -> Error {
        match self {
            Self::None => error,
            Self::Standard(name) => error.within(None, format_args!("{name}")),
            Self::Path(path) => error.within(None, format_args!("{}", Printable(path))),
        }
    }
}

struct Printable<'a>(&'a [u8]);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.utf8_chunks().try_for_each(|chunk| {
            let mut characters = chunk.valid().chars();
            characters.try_for_each(|it| out.write_char(if it.is_control() { '?' } else { it }))?;
            write!(out, "{}", chunk.invalid().escape_ascii())
        })
    }
}

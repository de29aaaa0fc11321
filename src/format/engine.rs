//! Walks a format, and leaves each specifier to a dialect.

use super::fast;
use super::output::Output;
use super::spec::{Spec, Stars};
use crate::error::{Error, Quoted, Result};

pub trait Dialect: Stars {
    /// Writes one specifier, whose own bytes are `source`. Its letter may be any byte.
    fn convert(&mut self, spec: &Spec, source: &[u8], out: &mut Output) -> Result<()>;
}

pub type Outcome = std::result::Result<(), Stop>;

/// The specifier that a format stopped at, and why.
#[derive(Clone, Copy)]
pub struct Stop {
    pub error: Error,
    pub offset: usize,
    len: usize,
}

impl Stop {
    /// The same, in a format that starts `skipped` bytes earlier.
    pub fn after(self, skipped: usize) -> Self {
        Self { offset: skipped + self.offset, ..self }
    }

    #[cold]
    pub fn locate(self, format: &[u8]) -> Error {
        let Self { error, offset, len } = self;
        let last = offset + len - 1;
        let specifier =
            Quoted(&format[offset..last + Quoted::first_character(&format[last..]).0.len()]);
        error.followed_by(offset, format_args!(", for {specifier} at offset {offset}"))
    }
}

#[inline(always)]
pub fn run(format: &[u8], dialect: &mut impl Dialect, out: &mut Output) -> Outcome {
    let mut rest = format;
    while let Some(&first) = rest.first() {
        if first != b'%' {
            rest = literal(rest, out);
            continue;
        }
        let mut len = 2;
        // With a constant `Spec`, all that serves flags and widths compiles away.
        let converted = match rest.get(1) {
            Some(b'd') => dialect.convert(&Spec::bare(b'd'), &[], out),
            Some(b's') => dialect.convert(&Spec::bare(b's'), &[], out),
            Some(b'u') => dialect.convert(&Spec::bare(b'u'), &[], out),
            _ => match Spec::parse(rest, &mut len, dialect) {
                Ok(spec) => dialect.convert(&spec, &rest[..len], out),
                Err(error) => Err(error),
            },
        };
        if let Err(error) = converted {
            return Err(Stop { error, offset: format.len() - rest.len(), len });
        }
        rest = &rest[len..];
    }
    Ok(())
}

/// Writes some of the text before the next `%`, and returns what is left.
#[inline(always)]
fn literal<'a>(rest: &'a [u8], out: &mut Output) -> &'a [u8] {
    let len = fast::copy_literal(out.room(), rest);
    out.advance(len);
    if len < fast::LONG_LITERAL { &rest[len..] } else { long_literal(&rest[len..], out) }
}

#[inline(never)]
fn long_literal<'a>(rest: &'a [u8], out: &mut Output) -> &'a [u8] {
    let (text, rest) = rest.split_at(memchr::memchr(b'%', rest).unwrap_or(rest.len()));
    out.put(text);
    rest
}

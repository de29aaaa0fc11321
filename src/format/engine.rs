//! Walks a format, and leaves each specifier to a dialect.

use super::fast::Moves;
use super::output::Output;
use super::spec::{Spec, Stars};
use crate::error::{Error, Quoted, Result};
use crate::poll::{self, STRIDE};

pub trait Dialect: Stars {
    /// Writes one specifier, whose own bytes are `source`. Its letter may be any byte.
    fn convert(&mut self, spec: &Spec, source: &[u8], out: &mut Output<impl Moves>) -> Result<()>;
}

/// The specifier that a format stopped at, and why.
#[derive(Clone, Copy)]
pub struct Stop {
    pub error: Error,
    offset: usize,
    len: usize,
}

impl Stop {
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
pub fn run(
    format: &[u8],
    dialect: &mut impl Dialect,
    out: &mut Output<impl Moves>,
) -> std::result::Result<(), Stop> {
    /// A shorter format has too few specifiers to take long.
    const LONG: usize = 256;
    let (mut rest, mut next_poll) = (format, STRIDE);
    while let Some(&first) = rest.first() {
        if first != b'%' {
            rest = literal(rest, out);
            continue;
        }
        let mut len = 2;
        let mut converted = specifier(rest, &mut len, dialect, out);
        if out.is_governed() && format.len() > LONG && converted.is_ok() {
            let work = out.len().saturating_add((format.len() - rest.len()).saturating_mul(16));
            if work >= next_poll {
                (converted, next_poll) = (poll::ask(), work.saturating_add(STRIDE));
            }
        }
        if let Err(error) = converted {
            return Err(Stop { error, offset: format.len() - rest.len(), len });
        }
        rest = &rest[len..];
    }
    Ok(())
}

/// Writes the specifier that `text` starts with, and sets `len` to its length if that is not 2.
///
/// The commonest kinds get a `Spec` that is partly constant, so all that serves others compiles away.
#[inline(always)]
fn specifier(
    text: &[u8],
    len: &mut usize,
    dialect: &mut impl Dialect,
    out: &mut Output<impl Moves>,
) -> Result<()> {
    match text.get(1) {
        Some(b'd') => return dialect.convert(&Spec::bare(b'd'), &[], out),
        Some(b's') => return dialect.convert(&Spec::bare(b's'), &[], out),
        Some(b'u') => return dialect.convert(&Spec::bare(b'u'), &[], out),
        Some(b'c') => return dialect.convert(&Spec::bare(b'c'), &[], out),
        Some(b'.') => {
            if let [_, _, places @ b'0'..=b'9', b'f', ..] = text {
                *len = 4;
                let precision = Some(usize::from(places - b'0'));
                return dialect.convert(&Spec { precision, ..Spec::bare(b'f') }, &[], out);
            }
        }
        _ => {}
    }
    let simple = Spec::parse_simple(text, len);
    match simple.letter {
        b'd' => dialect.convert(&Spec { letter: b'd', ..simple }, &[], out),
        b'u' => dialect.convert(&Spec { letter: b'u', ..simple }, &[], out),
        b'x' => dialect.convert(&Spec { letter: b'x', ..simple }, &[], out),
        _ => {
            let spec = Spec::parse(text, len, dialect)?;
            dialect.convert(&spec, &text[..*len], out)
        }
    }
}

/// Writes the text before the next `%`, and returns what is left.
#[inline(always)]
fn literal<'a>(rest: &'a [u8], out: &mut Output<impl Moves>) -> &'a [u8] {
    match &rest[out.literal(rest)..] {
        later @ ([] | [b'%', ..]) => later,
        later => out.aside(|out| long_literal(later, out)),
    }
}

#[inline(never)]
fn long_literal<'a>(rest: &'a [u8], out: &mut Output) -> &'a [u8] {
    let (text, rest) = rest.split_at(memchr::memchr(b'%', rest).unwrap_or(rest.len()));
    out.put(text);
    rest
}

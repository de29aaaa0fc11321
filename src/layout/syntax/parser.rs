//! What the dialects' parsers share.

use crate::codec::Codec;
use crate::error::{Error, Quoted, Result, error};
use crate::layout::count::Count;
use crate::layout::field::{Field, STAR};
use crate::layout::pace;
use crate::sink::{self, Sink};
use crate::value::Kind;

pub struct Parser<'a> {
    pub spec: &'a [u8],
    pub at: usize,
    pub fields: Vec<Field>,
}

impl<'a> Parser<'a> {
    pub fn peek(&self) -> Option<u8> {
        self.spec.get(self.at).copied()
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub fn eat_while(&mut self, accepts: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.spec[self.at..];
        let len = rest.iter().take_while(|&&byte| accepts(byte)).count();
        self.at += len;
        &rest[..len]
    }

    /// Passes white space, and gives what follows.
    pub fn skip_spaces(&mut self) -> Option<u8> {
        self.eat_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r'));
        self.peek()
    }

    /// Reads a decimal number, if one is next. It saturates.
    pub fn decimal(&mut self) -> Option<u128> {
        let digits = self.eat_while(|byte| byte.is_ascii_digit());
        let push =
            |all: u128, digit: &u8| all.saturating_mul(10).saturating_add((digit - b'0').into());
        (!digits.is_empty()).then(|| digits.iter().fold(0, push))
    }

    /// Reads a count that is a number, if one is next.
    pub fn fixed_count(&mut self) -> Option<usize> {
        // No data is this long, so a greater count need not be told apart.
        self.decimal().map(|count| count.min(STAR as u128 - 1) as usize)
    }

    /// Reads a number or `*`, if one is next.
    pub fn count(&mut self) -> Option<Count> {
        if self.eat(b'*') { Some(Count::Star) } else { self.fixed_count().map(Count::Fixed) }
    }

    /// Reads from an opening mark to `close`, and gives what lies between.
    pub fn enclosed(&mut self, close: u8) -> Result<&'a [u8]> {
        let open = self.at;
        self.at += 1;
        let inside = self.eat_while(|byte| byte != close);
        let mark = Quoted(&self.spec[open..=open]);
        let unclosed = || error!(Syntax at open, "the {mark} at offset {open} is not closed");
        self.eat(close).then_some(inside).ok_or_else(unclosed)
    }

    /// Reads `{name}`. `{binary}` is no codec.
    pub fn codec(&mut self) -> Result<Option<Codec>> {
        let (open, name) = (self.at, self.enclosed(b'}')?.trim_ascii());
        if name.eq_ignore_ascii_case(b"binary") {
            return Ok(None);
        }
        Codec::from_label(name)
            .map(Some)
            .map_err(|_| error!(Syntax at open, "unknown codec {} at offset {open}", Quoted(name)))
    }

    /// Adds a field, unless it would follow a `*` that must be the last.
    pub fn push_unless_after_star(&mut self, field: Field) -> Result<()> {
        if let Some(&Field { count: Count::Star | Count::Rest, spec_offset: star, .. }) =
            self.fields.last()
        {
            return Err(
                error!(Syntax at star, "the '*' at offset {star} is not on the last field"),
            );
        }
        self.push(field)
    }

    pub fn push(&mut self, field: Field) -> Result<()> {
        // A field costs as much as sixteen items.
        pace::before(self.fields.len().wrapping_mul(16))?;
        self.fields.try_reserve(1)?;
        self.fields.push(field);
        Ok(())
    }

    pub fn unknown_letter(&self, offset: usize) -> Error {
        let letter = Quoted::first_character(&self.spec[offset..]);
        error!(Syntax at offset, "unknown letter {letter} at offset {offset}")
    }
}

pub fn count_without_letter(offset: usize) -> Error {
    error!(Syntax at offset, "the count at offset {offset} has no letter")
}

/// The kind of an integer's letter, where capitals are unsigned.
pub fn signed_if_lower(letter: u8) -> Kind {
    if letter.is_ascii_lowercase() { Kind::Int } else { Kind::Uint }
}

pub fn copy_of(bytes: &[u8]) -> Result<Vec<u8>> {
    sink::collect(|copy| copy.put(bytes))
}

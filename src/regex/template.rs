//! Replacement templates, and substitution with them.

use super::compiled::{Namesakes, Regex};
use super::matches::Matches;
use super::query::UNSET;
use super::store::filled;
use crate::error::{Quoted, Result, error};
use crate::limits::RESULT_SIZE;
use crate::sink::Sink;

enum Piece<'a> {
    Text(&'a [u8]),
    Group(usize),
    Named(Namesakes<'a>),
}

pub struct Template<'a> {
    regex: &'a Regex,
    pieces: Vec<Piece<'a>>,
}

impl<'a> Template<'a> {
    /// Checks all of `text`, so a bad template fails whether or not anything matches.
    pub fn new(regex: &'a Regex, text: &'a [u8], literal: bool) -> Result<Self> {
        let mut pieces = Vec::new();
        let mut at = 0;
        while at < text.len() {
            let rest = &text[at..];
            let plain = memchr::memchr(b'\\', rest).filter(|_| !literal).unwrap_or(rest.len());
            let (piece, len) = match plain {
                0 => escaped(regex, rest).map_err(|cause| {
                    cause.within(Some(at), format_args!("template at offset {at}"))
                })?,
                _ => (Piece::Text(&rest[..plain]), plain),
            };
            pieces.try_reserve(1)?;
            pieces.push(piece);
            at += len;
        }
        Ok(Self { regex, pieces })
    }

    /// Appends `subject` with `matches` replaced, and returns how many those were.
    pub fn substitute(
        &self,
        subject: &[u8],
        mut matches: Matches,
        out: &mut Vec<u8>,
    ) -> Result<usize> {
        let groups = self.pieces.iter().map(|piece| match piece {
            Piece::Text(_) => 1,
            Piece::Group(index) => index + 1,
            Piece::Named(groups) => groups.indexes().next_back().map_or(1, |last| last + 1),
        });
        let mut slots = filled(UNSET, 2 * groups.max().unwrap_or(1))?;
        let (before, mut copied, mut replaced) = (out.len(), 0, 0);
        while matches.next(self.regex, subject, &mut slots)? {
            out.put(&subject[copied..slots[0]])?;
            copied = slots[1];
            let group = |index: usize| {
                subject.get(slots[2 * index]..slots[2 * index + 1]).unwrap_or_default()
            };
            let texts = self.pieces.iter().map(|piece| match *piece {
                Piece::Text(text) => text,
                Piece::Group(index) => group(index),
                Piece::Named(groups) => group(groups.index_in(&slots)),
            });
            let len =
                texts.clone().fold(out.len() - before, |len, text| len.saturating_add(text.len()));
            check_growth(len, copied)?;
            texts.into_iter().try_for_each(|text| out.put(text))?;
            replaced += 1;
            matches.poll(len)?;
        }
        out.put(&subject[copied..])?;
        Ok(replaced)
    }
}

/// Refuses a result that has outgrown the part of the subject that it stands for by too much.
#[inline]
pub fn check_growth(result_len: usize, subject_len: usize) -> Result<()> {
    RESULT_SIZE.check("what the replacements add", result_len.saturating_sub(subject_len)).map(drop)
}

/// The piece that starts `text` with a backslash, and its length.
fn escaped<'a>(regex: &'a Regex, text: &'a [u8]) -> Result<(Piece<'a>, usize)> {
    let (name, len) = match &text[1..] {
        [b'\\', ..] => return Ok((Piece::Text(&text[..1]), 2)),
        [b'0'..=b'9', ..] => (&text[1..2], 2),
        [b'k', b'<', rest @ ..] => match memchr::memchr(b'>', rest) {
            Some(end) => (&rest[..end], end + 4),
            None => return Err(error!(Syntax, "'\\k<' has no '>'")),
        },
        [] => return Err(error!(Syntax, "a backslash ends it: write \\\\ for one")),
        rest => {
            let len = 1 + rest[1..]
                .iter()
                .take(3)
                .take_while(|&&byte| crate::utf8::is_continuation(byte))
                .count();
            let shown = Quoted(&text[..=len]);
            return Err(error!(
                Syntax,
                "unknown escape {shown}: use \\0 to \\9, \\k<name> or \\\\"
            ));
        }
    };
    let piece = if name.first().is_some_and(u8::is_ascii_digit) {
        let number = str::from_utf8(name).ok().and_then(|digits| digits.parse().ok());
        number.filter(|&index| index < regex.group_count()).map(Piece::Group)
    } else {
        regex.groups_named(name).map(Piece::Named)
    };
    let piece = piece.ok_or_else(|| error!(Syntax, "the pattern has no group {}", Quoted(name)))?;
    Ok((piece, len))
}

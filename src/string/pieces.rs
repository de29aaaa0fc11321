//! Ways to cut text into pieces, one at a time.

use super::search::Needle;
use super::{chop, first_character};
use crate::error::{Result, error};
use crate::unicode;

pub trait Cutter {
    /// The next piece of `rest`, and how many bytes it uses up.
    fn cut<'a>(&mut self, rest: &'a str) -> Option<(&'a str, usize)>;
}

#[inline]
fn prefix(rest: &str, len: usize) -> Option<(&str, usize)> {
    (!rest.is_empty()).then(|| (&rest[..len], len))
}

pub struct Characters;

impl Cutter for Characters {
    #[inline]
    fn cut<'a>(&mut self, rest: &'a str) -> Option<(&'a str, usize)> {
        first_character(rest).map(|character| (character, character.len()))
    }
}

pub struct Lines {
    pub chop: bool,
}

impl Cutter for Lines {
    fn cut<'a>(&mut self, rest: &'a str) -> Option<(&'a str, usize)> {
        let len = memchr::memchr(b'\n', rest.as_bytes()).map_or(rest.len(), |at| at + 1);
        prefix(rest, len).map(|(line, len)| (if self.chop { chop(line) } else { line }, len))
    }
}

pub struct Split {
    separator: Needle<'static>,
    /// `None` once the last piece, which may be empty, has been given.
    cuts_left: Option<usize>,
}

impl Split {
    pub fn new(separator: Needle, most_cuts: usize) -> Result<Self> {
        Ok(Self { separator: separator.into_owned()?, cuts_left: Some(most_cuts) })
    }
}

impl Cutter for Split {
    fn cut<'a>(&mut self, rest: &'a str) -> Option<(&'a str, usize)> {
        self.cuts_left = self.cuts_left?.checked_sub(1);
        match (self.cuts_left, self.separator.is_empty()) {
            (Some(_), true) => return Characters.cut(rest),
            (None, true) => return prefix(rest, rest.len()),
            (Some(_), false) => {
                if let Some(found) = self.separator.find(rest) {
                    return Some((&rest[..found.start], found.end));
                }
            }
            (None, false) => {}
        }
        self.cuts_left = None;
        Some((rest, rest.len()))
    }
}

pub struct Fold {
    size: usize,
    by_width: bool,
}

impl Fold {
    pub fn new(size: usize, by_width: bool) -> Result<Self> {
        if size == 0 {
            return Err(error!(Value, "cannot fold into pieces of size 0"));
        }
        Ok(Self { size, by_width })
    }
}

impl Cutter for Fold {
    fn cut<'a>(&mut self, rest: &'a str) -> Option<(&'a str, usize)> {
        if self.by_width {
            prefix(rest, fitting_len(rest.as_bytes(), self.size))
        } else {
            prefix(rest, crate::utf8::skip(rest.as_bytes(), self.size))
        }
    }
}

/// As much of `text` as fits in `limit` columns, but always the first cluster that takes any.
fn fitting_len(text: &[u8], limit: usize) -> usize {
    let (len, columns) = unicode::fitting(text, limit);
    if columns > 0 {
        return len;
    }
    let len = len + unicode::cluster_len(&text[len..]);
    len + unicode::fitting(&text[len..], 0).0
}

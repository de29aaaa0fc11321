//! Taking white space and line ends off text.

use crate::error::Result;
use crate::poll::Meter;
use crate::unicode;
use crate::utf8::Unit;

/// Which ends of the text an operation works on.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
    Both,
}

/// `text` without its last line end, LF or CRLF.
#[inline]
pub fn chop(text: &[u8]) -> &[u8] {
    text.strip_suffix(b"\n").map_or(text, |line| line.strip_suffix(b"\r").unwrap_or(line))
}

#[inline]
pub fn strip(mut text: &[u8], side: Side) -> Result<&[u8]> {
    let mut meter = Meter::default();
    let is_space = |unit: &Unit| unit.character().is_some_and(unicode::is_space);
    while side != Side::Right
        && let Some(space) = Unit::first(text).filter(is_space)
    {
        text = &text[space.len..];
        meter.spend(2)?;
    }
    while side != Side::Left
        && let Some(space) = Unit::last(text).filter(is_space)
    {
        text = &text[..text.len() - space.len];
        meter.spend(2)?;
    }
    Ok(text)
}

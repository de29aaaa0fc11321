//! Repeats.

use super::space::{padded, skip_ignored};
use crate::error::Result;
use crate::limits::REGEX_SIZE;
use crate::regex::syntax::builder::Last;
use crate::regex::syntax::fault::refuse;
use crate::regex::syntax::parser::Parser;
use crate::regex::tree::{Greed, UNBOUNDED};

/// Repeats the last item, reading the `?` or `+` that may follow the counts at `start`.
pub fn repeat(parser: &mut Parser, counts: (u32, u32), start: usize) -> Result<()> {
    parser.check_repeat(start)?;
    if parser.is_pcre() && parser.out.last == Last::Repeat {
        refuse!(start, "{} follows another repeat", parser.since(start));
    }
    skip_ignored(parser)?;
    let greed = if !parser.quoting && parser.eat("+") {
        Greed::Possessive
    } else if (!parser.quoting && parser.eat("?")) == parser.flags.lazy {
        Greed::Greedy
    } else {
        Greed::Lazy
    };
    parser.out.repeat(counts, greed, start)
}

/// Reads on from the brace at `start`, if it holds counts. Any other brace is a literal.
pub fn counts(parser: &mut Parser, start: usize) -> Result<Option<(u32, u32)>> {
    let min = padded(parser, Parser::number);
    let max = if parser.eat(",") { padded(parser, Parser::number) } else { min };
    if min.or(max).is_none() || !parser.eat("}") {
        parser.at = start + 1;
        return Ok(None);
    }
    if max.is_some_and(|max| min.unwrap_or(0) > max) {
        refuse!(start, "the counts in {} are out of order", parser.since(start));
    }
    let check = |count: usize| match u32::try_from(count) {
        _ if parser.is_pcre() => parser.count(count, u16::MAX.into(), start),
        Ok(count) if count < UNBOUNDED => Ok(count),
        _ => Err(REGEX_SIZE.exceeded("a count", REGEX_SIZE.get())),
    };
    Ok(Some((min.map_or(Ok(0), check)?, max.map_or(Ok(UNBOUNDED), check)?)))
}

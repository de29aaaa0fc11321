//! The default dialect, and PCRE2's. The default also takes what POSIX and Oniguruma add to it.

mod bracket;
mod escape;
mod group;
mod member;
mod repeat;
mod space;

use super::cluster::cluster;
use super::parser::Parser;
use crate::error::Result;
use crate::regex::class::Low;
use crate::regex::tree::{Look, Newline, UNBOUNDED};

pub fn parse(parser: &mut Parser) -> Result<()> {
    // These ask for what holds already.
    while !parser.options.bytes
        && ["(*UTF)", "(*UTF8)", "(*UCP)"].iter().any(|verb| parser.eat(verb))
    {}
    read(parser)
}

fn read(parser: &mut Parser) -> Result<()> {
    loop {
        parser.plain_text()?;
        space::skip_ignored(parser)?;
        let start = parser.at;
        let Some(character) = parser.take() else { return Ok(()) };
        let lines = if parser.is_pcre() { Newline::Lf } else { Newline::Any };
        let multiline = parser.flags.multiline;
        match character {
            _ if parser.quoting => parser.literal(character),
            '(' => group::open(parser, start),
            ')' => parser.close(start),
            '|' => group::bar(parser, start),
            '[' => bracket::bracket(parser, start),
            '\\' if parser.eat("X") => cluster(parser, start, read),
            '\\' => escape::escape(parser, start),
            '*' => repeat::repeat(parser, (0, UNBOUNDED), start),
            '+' => repeat::repeat(parser, (1, UNBOUNDED), start),
            '?' => repeat::repeat(parser, (0, 1), start),
            '{' => match repeat::counts(parser, start)? {
                Some(counts) => repeat::repeat(parser, counts, start),
                None => parser.literal('{'),
            },
            '^' if multiline => parser.look(Look::LineStart(lines)),
            '^' => parser.look(Look::FirstLineStart),
            '$' if multiline => parser.look(Look::LineEnd(lines)),
            '$' if parser.is_pcre() => parser.look(Look::LastWholeLineEnd),
            '$' => parser.look(Look::FinalLineEnd),
            '.' if parser.flags.dot_all => parser.any_but(Low::NONE),
            '.' => escape::any_in_line(parser),
            _ => parser.literal(character),
        }?;
    }
}

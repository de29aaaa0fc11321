//! Oniguruma's own syntax, with every group capturing.

mod bracket;
mod escape;
mod group;
mod member;
mod repeat;

use super::builder::Opening;
use super::cluster::{cluster, inside};
use super::fault::refuse;
use super::parser::Parser;
use crate::error::Result;
use crate::regex::class::Low;
use crate::regex::tree::{Look, Newline, Rules};

pub fn parse(parser: &mut Parser) -> Result<()> {
    parser.out.folds_long = true;
    parser.out.tree.rules = Rules {
        calls_keep_groups: true,
        empty_pass_ends_count: true,
        open_group_is_unset: true,
        last_name_wins: true,
        shortest_behind_first: true,
        ..Rules::default()
    };
    read(parser)?;
    close_implied(parser)
}

fn read(parser: &mut Parser) -> Result<()> {
    loop {
        parser.plain_text()?;
        let start = parser.at;
        let Some(character) = parser.take() else { return Ok(()) };
        match character {
            '(' if parser.eat("?#") => skip_comment(parser, start),
            '(' => group::open(parser, start),
            ')' => close_implied(parser).and_then(|()| parser.close(start)),
            '|' => parser.out.bar(),
            '[' => bracket::bracket(parser, start),
            '\\' if parser.eat("X") => cluster(parser, start, read),
            '\\' if parser.eat("y") => inside(parser, true, start, read),
            '\\' if parser.eat("Y") => inside(parser, false, start, read),
            '\\' => escape::escape(parser, start),
            '*' | '+' | '?' | '{' => repeat::repeat(parser, character, start),
            '^' => parser.look(Look::LineStart(Newline::Lf)),
            '$' => parser.look(Look::LineEnd(Newline::Lf)),
            '.' if parser.flags.dot_all => parser.any_but(Low::NONE),
            '.' => parser.any_but(const { Low::of(b"\n\n") }),
            ' ' | '\t' | '\n' | '\r' | '\x0c' if parser.flags.extended => continue,
            '#' if parser.flags.extended => {
                parser.skip_line();
                continue;
            }
            _ => parser.literal(character),
        }?;
    }
}

fn skip_comment(parser: &mut Parser, start: usize) -> Result<()> {
    loop {
        match parser.take() {
            Some(')') => return Ok(()),
            Some('\\') => drop(parser.take()),
            Some(_) => {}
            None => refuse!(start, "'(?#' has no ')'"),
        }
    }
}

fn close_implied(parser: &mut Parser) -> Result<()> {
    while matches!(parser.out.opening(), Opening::Implied) {
        parser.close(parser.at)?;
    }
    Ok(())
}

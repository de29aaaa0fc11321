//! POSIX's extended and basic syntax, as glibc reads them.

use super::builder::{Last, Opening};
use super::fault::{refuse, unsupported};
use super::flags::ascii;
use super::groups::Target;
use super::members::{Member, Members};
use super::named::Named;
use super::parser::Parser;
use crate::error::{Quoted, Result, error};
use crate::regex::class::{Case, Low};
use crate::regex::options::Dialect;
use crate::regex::tree::{Edge, Greed, Look, Newline, UNBOUNDED};

const LARGEST_COUNT: u32 = 32767;

pub fn parse(parser: &mut Parser) -> Result<()> {
    if parser.options.extended {
        return Err(error!(
            Argument,
            "a POSIX pattern cannot ignore white space: leave WEFT_REGEX_EXTENDED out"
        ));
    }
    parser.out.tree.rules.longest = true;
    let is_basic = parser.options.dialect == Dialect::PosixBasic;
    // Which of groups 1 to 9 have closed, a bit for each.
    let mut closed = 0u32;
    loop {
        parser.plain_text()?;
        let start = parser.at;
        let Some(first) = parser.take() else { return Ok(()) };
        let is_escaped = first == '\\';
        let character = if is_escaped { parser.take_escaped(start)? } else { first };
        // A backslash gives these their meaning in the basic syntax, and takes it in the extended.
        let is_operator = is_escaped == is_basic;
        let multiline = parser.flags.multiline;
        match character {
            '(' if is_operator => {
                let opening = parser.out.capture();
                parser.open(opening, start)
            }
            ')' if is_operator && (is_basic || parser.out.depth() > 0) => {
                if let Opening::Capture(index @ ..10) = parser.out.opening() {
                    closed |= 1 << index;
                }
                parser.close(start)
            }
            '|' if is_operator => parser.out.bar(),
            '+' | '?' | '{' if is_operator => repeat(parser, character, is_basic, start),
            '1'..='9' if is_escaped => {
                let index = character as usize - '0' as usize;
                if closed >> index & 1 == 0 {
                    refuse!(start, "there is no group {index} before this to refer to");
                }
                parser.reference(Target::Number(index), start)
            }
            _ if is_escaped => escape(parser, character),
            '*' => repeat(parser, character, is_basic, start),
            '[' => bracket(parser, start),
            '.' if multiline && !parser.flags.dot_all => {
                parser.any_but(const { Low::of(b"\0\0\n\n") })
            }
            '.' => parser.any_but(const { Low::of(b"\0\0") }),
            '^' if !is_basic || parser.out.is_branch_empty() => parser.look(if multiline {
                Look::AfterLineEnd(Newline::Lf)
            } else {
                Look::FirstLineStart
            }),
            '$' if !is_basic || matches!(parser.rest(), [] | [b'\\', b'|' | b')', ..]) => {
                parser.look(if multiline { Look::LineEnd(Newline::Lf) } else { Look::FinalLineEnd })
            }
            _ => parser.literal(character),
        }?;
    }
}

fn escape(parser: &mut Parser, character: char) -> Result<()> {
    let named = match character {
        '<' => return parser.word_edge(Edge::Start),
        '>' => return parser.word_edge(Edge::End),
        'b' => return parser.word_edge(Edge::Either),
        'B' => return parser.word_edge(Edge::Neither),
        '`' => return parser.look(Look::Start),
        '\'' => return parser.look(Look::End),
        'w' | 'W' => Named::Word,
        's' | 'S' => Named::Space,
        _ => return parser.literal(character),
    };
    let class = parser.named(named, ascii::POSIX)?.negated_if(character.is_ascii_uppercase())?;
    parser.out.class(class)
}

fn repeat(parser: &mut Parser, mark: char, is_basic: bool, start: usize) -> Result<()> {
    match (parser.out.last, mark) {
        (Last::Nothing, '*' | '+' | '?') if is_basic => return parser.literal(mark),
        (Last::Repeat, '*' | '{') if is_basic => {
            refuse!(start, "{} follows another repeat", parser.since(start))
        }
        _ => parser.check_repeat(start)?,
    }
    let counts = match mark {
        '*' => (0, UNBOUNDED),
        '+' => (1, UNBOUNDED),
        '?' => (0, 1),
        _ => counts(parser, if is_basic { "\\}" } else { "}" }, start)?,
    };
    parser.out.repeat(counts, Greed::Greedy, start)
}

fn counts(parser: &mut Parser, close: &str, start: usize) -> Result<(u32, u32)> {
    let min = parser.number();
    let has_comma = parser.eat(",");
    let max = if has_comma { parser.number() } else { min };
    if min.is_none() && !has_comma || !parser.eat(close) {
        refuse!(start, "the repeat {} needs counts and '{close}'", parser.since(start));
    }
    let check = |count| parser.count(count, LARGEST_COUNT, start);
    let (min, max) = (min.map_or(Ok(0), check)?, max.map_or(Ok(UNBOUNDED), check)?);
    if min > max {
        refuse!(start, "the counts in {} are out of order", parser.since(start));
    }
    Ok((min, max))
}

/// Reads on from the bracket at `start`.
fn bracket(parser: &mut Parser, start: usize) -> Result<()> {
    let negated = parser.eat("^");
    let (mut members, first_member) = (Members::default(), parser.at);
    while parser.at == first_member || !parser.eat("]") {
        let at = parser.at;
        let joins = |parser: &Parser| matches!(parser.rest(), [b'-', next, ..] if *next != b']');
        if at > first_member && joins(parser) {
            refuse!(at, "a hyphen that makes no range goes first or last");
        }
        let first = match member(parser, start)? {
            Member::Character(first) => first,
            Member::Class(class) => {
                members.add_class(class, &mut parser.out.budget)?;
                continue;
            }
        };
        let last = match (joins(parser) && parser.eat("-"))
            .then(|| member(parser, start))
            .transpose()?
        {
            None => first,
            Some(Member::Character(last)) if first <= last => last,
            Some(Member::Character(_)) => {
                refuse!(at, "the range {} is out of order", parser.since(at))
            }
            Some(Member::Class(_)) => refuse!(at, "the range {} ends in a class", parser.since(at)),
        };
        members.add_range(first.into(), last.into())?;
    }
    if parser.flags.case != Case::Exact {
        members.drop_small_letters();
    }
    if negated && parser.flags.multiline {
        members.add_range('\n'.into(), '\n'.into())?;
    }
    let class = members.finish(parser.flags, &mut parser.out.budget)?;
    parser.out.class(class.negated_if(negated)?)
}

/// To ignore case, glibc reads both pattern and subject in capitals.
fn member(parser: &mut Parser, start: usize) -> Result<Member> {
    let (at, ignore_case) = (parser.at, parser.flags.case != Case::Exact);
    let written = |character: char| {
        Ok(Member::Character(if ignore_case { character.to_ascii_uppercase() } else { character }))
    };
    let [b'[', mark @ (b':' | b'.' | b'='), ref rest @ ..] = *parser.rest() else {
        let Some(character) = parser.take() else { refuse!(start, "'[' has no ']'") };
        return written(character);
    };
    let Some(len) = rest.windows(2).position(|two| two == [mark, b']']) else {
        refuse!(at, "'[{0}' has no '{0}]'", char::from(mark))
    };
    let name = &rest[..len];
    parser.at += len + "[::]".len();
    if mark != b':' {
        return match parser.first_of(name) {
            Some((only, only_len)) if only_len == len => written(only),
            _ => Err(unsupported(at, format_args!("the collating element {}", Quoted(name)))),
        };
    }
    let named = match Named::find(name) {
        Some(Named::Lower | Named::Upper) if ignore_case => Named::Alpha,
        None | Some(Named::Ascii | Named::Word) => {
            refuse!(at, "unknown POSIX class {}", Quoted(name))
        }
        Some(named) => named,
    };
    parser.named(named, ascii::POSIX).map(Member::Class)
}

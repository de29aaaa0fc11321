//! All that starts with a parenthesis.

use super::space::padded;
use crate::error::{Quoted, Result};
use crate::regex::class::cells;
use crate::regex::syntax::builder::{Last, Opening, Test};
use crate::regex::syntax::fault::{refuse, unsupported};
use crate::regex::syntax::flags::{Flags, ascii};
use crate::regex::syntax::groups::Target;
use crate::regex::syntax::named::WORD;
use crate::regex::syntax::parser::Parser;
use crate::regex::tree::Node;

/// Reads on from the parenthesis at `start`: the head of a group, or all of a call or verb.
pub fn open(parser: &mut Parser, start: usize) -> Result<()> {
    let opening = match parser.rest() {
        [b'*', b'a'..=b'z' | b'A'..=b'Z' | b':', ..] => return verb(parser, start),
        [b'?', ..] => return marked(parser, start),
        _ if parser.flags.named_groups_only => Opening::Plain,
        _ => parser.out.capture(),
    };
    parser.open(opening, start)
}

pub fn bar(parser: &mut Parser, start: usize) -> Result<()> {
    match parser.out.opening() {
        Opening::Define => refuse!(start, "(?(DEFINE)...) has only one branch"),
        Opening::Conditional(_) if parser.out.branch_count() > 0 => {
            refuse!(start, "a conditional group has at most two branches")
        }
        _ => parser.out.bar(),
    }
}

/// Reads on from `(?`.
fn marked(parser: &mut Parser, start: usize) -> Result<()> {
    parser.at += 1;
    let group_count = parser.out.tree.group_count;
    let (len, opening) = match *parser.rest() {
        [b':', ..] => (1, Opening::Plain),
        [b'>', ..] => (1, Opening::Atomic),
        [b'|', ..] => (1, Opening::Reset { first: group_count, most: group_count }),
        [b'~', ..] => {
            return Err(unsupported(start, "an absent group, outside WEFT_REGEX_ONIGURUMA,"));
        }
        [sign @ (b'=' | b'!'), ..] => (1, Opening::Around { behind: false, negated: sign == b'!' }),
        [b'<', sign @ (b'=' | b'!'), ..] => {
            (2, Opening::Around { behind: true, negated: sign == b'!' })
        }
        [b'*', ..] | [b'<', b'*', ..] => return Err(unsupported(start, "non-atomic look-around")),
        [b'C' | b'{', ..] => return Err(unsupported(start, "a callout")),
        [b'[', ..] => return Err(unsupported(start, "an extended class, (?[...]),")),
        [b'(', ..] => return conditional(parser, start),
        [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => return call(parser, true, start),
        _ if parser.eat("R)") => return parser.call(Target::Number(0), start),
        _ if parser.eat("&") || parser.eat("P>") => return call(parser, false, start),
        _ if parser.eat("P=") => {
            let target = target_until(parser, b')', !parser.is_pcre(), start)?;
            return parser.reference(target, start);
        }
        _ if parser.eat("<") || parser.eat("P<") => (0, named_capture(parser, b'>', start)?),
        _ if parser.eat("'") => (0, named_capture(parser, b'\'', start)?),
        _ => return inline_flags(parser, start),
    };
    parser.at += len;
    parser.open(opening, start)
}

fn call(parser: &mut Parser, by_number: bool, start: usize) -> Result<()> {
    let target = target_until(parser, b')', by_number, start)?;
    parser.call(target, start)
}

/// Reads a group's name, or if `by_number` perhaps its number, and then `close`.
pub fn target_until<'a>(
    parser: &mut Parser<'a>,
    close: u8,
    by_number: bool,
    start: usize,
) -> Result<Target<'a>> {
    let (at, is_braced) = (parser.at, close == b'}');
    if by_number {
        let index =
            if is_braced { padded(parser, Parser::group_number) } else { parser.group_number() };
        if let Some(index) = index?
            && parser.take() == Some(close.into())
        {
            return Ok(Target::Number(index));
        }
    }
    parser.at = at;
    let name = parser.until(close, start)?;
    Ok(Target::Name(if is_braced { name.trim_ascii() } else { name }))
}

fn named_capture<'a>(parser: &mut Parser<'a>, close: u8, start: usize) -> Result<Opening<'a>> {
    let at = parser.at;
    let name = parser.until(close, start)?;
    let text = str::from_utf8(name).unwrap_or_default();
    if !text.starts_with(|first| !cells::contain(cells::NUMBER, first))
        || !text.chars().all(|each| cells::contain(WORD, each))
    {
        refuse!(
            at,
            "{} is not a group name: use letters, digits and '_', and no digit first",
            Quoted(name)
        );
    }
    parser.named_capture(name, at)
}

/// Reads on from `(` where `*` and a name follow.
fn verb(parser: &mut Parser, start: usize) -> Result<()> {
    let rest = &parser.rest()[1..];
    let len = rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    let name = rest.get(..=len).unwrap_or(rest);
    parser.at += 1 + name.len();
    let around = |behind, negated| Opening::Around { behind, negated };
    let opening = match name {
        b"F)" | b"FAIL)" => return parser.out.anchor(Node::Fail),
        b"SKIP)" => return parser.skip(start),
        b"atomic:" => Opening::Atomic,
        b"pla:" | b"positive_lookahead:" => around(false, false),
        b"nla:" | b"negative_lookahead:" => around(false, true),
        b"plb:" | b"positive_lookbehind:" => around(true, false),
        b"nlb:" | b"negative_lookbehind:" => around(true, true),
        _ => {
            return Err(unsupported(
                start,
                format_args!("the control verb {}", parser.since(start)),
            ));
        }
    };
    parser.open(opening, start)
}

/// Reads on from `(?` where a parenthesis follows.
fn conditional(parser: &mut Parser, start: usize) -> Result<()> {
    if let [b'(', b'?' | b'*', ..] = parser.rest() {
        let test = parser.at;
        parser.open(Opening::Conditional(Test::Awaited), start)?;
        parser.at += 1;
        if !matches!(parser.rest(), [b'?', b'(', ..]) {
            open(parser, test)?;
        }
        if !matches!(parser.out.opening(), Opening::Around { .. }) {
            refuse!(test, "a condition is a group's name or number, or a look-around");
        }
        return Ok(());
    }
    parser.at += 1;
    if parser.eat("DEFINE)") {
        return parser.open(Opening::Define, start);
    }
    let test = if parser.eat("VERSION=") {
        version_test(parser, false, start)?
    } else if parser.eat("VERSION>=") {
        version_test(parser, true, start)?
    } else {
        parser.check_linear(start, "a condition on a group")?;
        group_test(parser, start)?
    };
    parser.open(Opening::Conditional(test), start)
}

fn group_test<'a>(parser: &mut Parser<'a>, start: usize) -> Result<Test<'a>> {
    if parser.eat("R&") {
        return target_until(parser, b')', false, start).map(Test::Called);
    }
    for (open, close) in [("<", b'>'), ("'", b'\'')] {
        if parser.eat(open) {
            let target = target_until(parser, close, !parser.is_pcre(), start)?;
            if !parser.eat(")") {
                refuse!(start, "the condition {} has no ')'", parser.since(start));
            }
            return Ok(Test::Captured(target));
        }
    }
    let at = parser.at;
    let call = parser.eat("R").then(|| parser.number().unwrap_or(0)).filter(|_| parser.eat(")"));
    parser.at = at;
    Ok(Test::Captured(match (target_until(parser, b')', true, start)?, call) {
        (Target::Name(name), Some(index)) => Target::NameOrCall(name, index),
        (target, _) => target,
    }))
}

/// Compares the version of PCRE2 that this syntax follows.
fn version_test<'a>(parser: &mut Parser<'a>, or_later: bool, start: usize) -> Result<Test<'a>> {
    const FOLLOWED: (usize, usize) = (10, 46);
    let major = parser.number();
    let minor = match parser.eat(".") {
        true => parser.digits(10, 1).map(|tens| 10 * tens + parser.digits(10, 1).unwrap_or(0)),
        false => Some(0),
    };
    let Some(asked) = major.zip(minor).filter(|_| parser.eat(")")) else {
        refuse!(start, "the version in {} is malformed", parser.since(start))
    };
    let holds = asked == FOLLOWED || or_later && asked < FOLLOWED;
    parser.out.node(if holds { Node::Empty } else { Node::Fail }).map(Test::Matches)
}

fn inline_flags(parser: &mut Parser, start: usize) -> Result<()> {
    let outer = parser.flags;
    let Flags { lazy, duplicate_names, ascii, .. } = outer;
    let is_reset = parser.eat("^");
    if is_reset {
        parser.flags = Flags { lazy, duplicate_names, ascii, ..Flags::default() };
    }
    let (mut on, mut has_double_x) = (true, false);
    loop {
        let at = parser.at;
        match parser.take() {
            Some(':') => return parser.out.open(Opening::Plain, start, outer),
            Some(')') => break,
            Some('-') if on && !(is_reset && parser.is_pcre()) => on = false,
            Some('i') => parser.ignore_case(on),
            Some('m') => parser.flags.multiline = on,
            Some('s') => parser.flags.dot_all = on,
            Some('n') => parser.flags.named_groups_only = on,
            Some('r') => parser.flags.case_restricted = on,
            Some('U') => parser.flags.lazy = on,
            Some('J') => parser.flags.duplicate_names = on,
            Some('x') => {
                has_double_x |= parser.eat("x");
                (parser.flags.extended, parser.flags.extended_classes) = (on, on && has_double_x);
            }
            Some('a') => {
                let classes = ascii_classes(parser);
                parser.flags.set_ascii(classes, on);
            }
            Some(_) => refuse!(at, "unknown flag {}", parser.since(at)),
            None => refuse!(start, "'(' has no ')'"),
        }
    }
    parser.out.last = Last::Nothing;
    Ok(())
}

/// Reads the capital that may follow the flag `a`, to pick some classes.
fn ascii_classes(parser: &mut Parser) -> u8 {
    let letters = [
        ("D", ascii::DIGIT),
        ("S", ascii::SPACE),
        ("W", ascii::WORD),
        ("P", ascii::POSIX | ascii::POSIX_DIGITS),
        ("T", ascii::POSIX_DIGITS),
    ];
    letters
        .into_iter()
        .find(|(letter, _)| parser.eat(letter))
        .map_or(ascii::ALL, |(_, classes)| classes)
}

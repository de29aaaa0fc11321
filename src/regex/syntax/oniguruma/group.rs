//! All that starts with a parenthesis.

use crate::error::{Quoted, Result};
use crate::regex::class::cells;
use crate::regex::syntax::builder::{Last, Opening, Test};
use crate::regex::syntax::fault::{refuse, unsupported};
use crate::regex::syntax::flags::ascii;
use crate::regex::syntax::groups::Target;
use crate::regex::syntax::named::WORD;
use crate::regex::syntax::parser::Parser;
use crate::regex::tree::Node;

/// Reads on from the parenthesis at `start`.
pub fn open(parser: &mut Parser, start: usize) -> Result<()> {
    let (len, opening) = match *parser.rest() {
        [b'?', b':', ..] => (2, Opening::Plain),
        [b'?', b'>', ..] => (2, Opening::Atomic),
        [b'?', sign @ (b'=' | b'!'), ..] => {
            (2, Opening::Around { behind: false, negated: sign == b'!' })
        }
        [b'?', b'<', sign @ (b'=' | b'!'), ..] => {
            (3, Opening::Around { behind: true, negated: sign == b'!' })
        }
        [b'?', b'~', b'|', ..] => {
            return Err(unsupported(start, "an absent expression, (?~|...),"));
        }
        [b'?', b'~', ..] => (2, Opening::Absent),
        _ if parser.eat("*FAIL)") => return parser.out.anchor(Node::Fail),
        _ if parser.eat("*SKIP)") => return parser.skip(start),
        [b'?', b'{', ..] | [b'*', b'A'..=b'Z', ..] => return Err(unsupported(start, "a callout")),
        _ if parser.eat("?<") => (0, named_capture(parser, b'>', start)?),
        _ if parser.eat("?'") => (0, named_capture(parser, b'\'', start)?),
        _ if parser.eat("?(") => return conditional(parser, start),
        _ if parser.eat("?") => return inline_flags(parser, start),
        _ => (0, parser.out.capture()),
    };
    parser.at += len;
    parser.open(opening, start)
}

fn named_capture<'a>(parser: &mut Parser<'a>, close: u8, start: usize) -> Result<Opening<'a>> {
    let at = parser.at;
    let name = parser.until(close, start)?;
    let text = str::from_utf8(name).unwrap_or_default();
    if !text.starts_with(|first: char| !first.is_ascii_digit() && cells::contain(WORD, first))
        || text.contains(')')
    {
        refuse!(at, "{} is not a group name: start with a letter or '_'", Quoted(name));
    }
    parser.named_capture(name, at)
}

/// Reads a group's name or number, and then `close`.
pub fn target_until<'a>(
    parser: &mut Parser<'a>,
    close: u8,
    is_call: bool,
    start: usize,
) -> Result<Target<'a>> {
    let at = parser.at;
    if let Some(index) = parser.group_number()?
        && parser.take() == Some(close.into())
    {
        return Ok(Target::Number(index));
    }
    parser.at = at;
    let name = parser.until(close, start)?;
    if is_call {
        return Ok(Target::UniqueName(name));
    } else if name.iter().any(|byte| b"+-".contains(byte)) {
        return Err(unsupported(start, "a reference to a level of recursion"));
    }
    Ok(Target::EarlierName(name))
}

/// Reads on from `(?(`. The condition names a group, or else is a pattern that has to match.
fn conditional(parser: &mut Parser, start: usize) -> Result<()> {
    let at = parser.at;
    let target = if let [open @ (b'<' | b'\''), ..] = *parser.rest() {
        parser.at += 1;
        let target = target_until(parser, if open == b'<' { b'>' } else { open }, false, start)?;
        if !parser.eat(")") {
            refuse!(start, "the condition {} has no ')'", parser.since(start));
        }
        target
    } else if let Some(index) = parser.group_number()?.filter(|_| parser.eat(")")) {
        Target::Number(index)
    } else {
        parser.at = at;
        parser.open(Opening::Conditional(Test::Awaited), start)?;
        return parser.open(Opening::Plain, at - 1);
    };
    parser.check_linear(start, "a condition on a group")?;
    parser.open(Opening::Conditional(Test::Captured(target)), start)?;
    // With no branches, it only checks that the group took part.
    if parser.rest().starts_with(b")") {
        parser.out.bar()?;
        parser.out.anchor(Node::Fail)?;
    }
    Ok(())
}

fn inline_flags(parser: &mut Parser, start: usize) -> Result<()> {
    let (outer, mut on) = (parser.flags, true);
    loop {
        let at = parser.at;
        match parser.take() {
            Some(':') => return parser.out.open(Opening::Plain, start, outer),
            Some(')') if at > start + 2 => break,
            Some('-') => on = false,
            Some('i') => parser.ignore_case(on),
            Some('m') => parser.flags.dot_all = on,
            Some('x') => parser.flags.extended = on,
            Some('W') => parser.flags.set_ascii(ascii::WORD, on),
            Some('D') => parser.flags.set_ascii(ascii::DIGIT, on),
            Some('S') => parser.flags.set_ascii(ascii::SPACE, on),
            Some('P') => parser.flags.set_ascii(ascii::POSIX, on),
            Some('a') => parser.flags.set_ascii(ascii::ALL, on),
            Some('y') if on && parser.eat("{g}") => {}
            Some('y' | 'C' | 'I' | 'L') => {
                return Err(unsupported(at, format_args!("the flag {}", parser.since(at))));
            }
            Some(_) => refuse!(at, "unknown flag {}", parser.since(at)),
            None => refuse!(start, "'(' has no ')'"),
        }
    }
    // The flags open a group of their own, which takes in the later branches: `a(?i)b|c` is
    // `a(?i:b|c)`. At the start of a branch that changes nothing, and would only nest deeper.
    if parser.out.is_branch_empty() && !matches!(parser.out.opening(), Opening::Conditional(_)) {
        parser.out.last = Last::Nothing;
        return Ok(());
    }
    parser.out.open(Opening::Implied, start, outer)
}

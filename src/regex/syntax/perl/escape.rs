//! All that starts with a backslash, outside a bracket.

use super::group::target_until;
use super::member::{escaped_member, opens_code_point};
use super::repeat::counts;
use crate::error::Result;
use crate::regex::class::Low;
use crate::regex::syntax::fault::{refuse, unsupported};
use crate::regex::syntax::groups::Target;
use crate::regex::syntax::members::Member;
use crate::regex::syntax::parser::Parser;
use crate::regex::tree::{Edge, Look};

/// Reads on from the backslash at `start`.
pub fn escape(parser: &mut Parser, start: usize) -> Result<()> {
    match parser.take_escaped(start)? {
        'A' => parser.look(Look::Start),
        'z' => parser.look(Look::End),
        'Z' => parser.look(Look::LastLineEnd),
        'G' => parser.look(Look::SearchStart),
        'b' => parser.word_edge(Edge::Either),
        'B' => parser.word_edge(Edge::Neither),
        'K' => parser.keep(start),
        'R' => parser.line_break(start),
        'N' if !opens_code_point(parser) => no_line_end(parser, start),
        'C' => Err(unsupported(start, "\\C (compile with WEFT_REGEX_BYTES instead)")),
        letter @ ('g' | 'k') => lettered_reference(parser, letter, start),
        first @ '1'..='9' => {
            parser.at = start + 1;
            let index = parser.number().unwrap_or_default();
            // From \10 on, digits are octal unless that many groups have opened.
            if index < parser.out.tree.group_count.max(10) as usize || first >= '8' {
                return parser.reference(Target::Number(index), start);
            }
            member(parser, start)
        }
        _ => member(parser, start),
    }
}

fn member(parser: &mut Parser, start: usize) -> Result<()> {
    parser.at = start + 1;
    match escaped_member(parser, start)? {
        Member::Character(character) => parser.literal(character),
        Member::Class(class) => parser.out.class(class),
    }
}

/// Any character that ends no line.
pub fn any_in_line(parser: &mut Parser) -> Result<()> {
    if parser.flags.multiline && !parser.is_pcre() {
        return parser.any_but(const { Low::of(b"\n\n\r\r") });
    }
    parser.any_but(const { Low::of(b"\n\n") })
}

/// `\N`.
fn no_line_end(parser: &mut Parser, start: usize) -> Result<()> {
    let brace = parser.at;
    let is_name = match parser.rest() {
        [b'{', ..] if parser.is_pcre() => parser.eat("{") && counts(parser, brace)?.is_none(),
        rest => matches!(rest, [b'{', b'A'..=b'Z' | b'a'..=b'z', ..]),
    };
    if is_name {
        return Err(unsupported(start, "a character by name, \\N{...},"));
    }
    parser.at = brace;
    any_in_line(parser)
}

fn lettered_reference(parser: &mut Parser, letter: char, start: usize) -> Result<()> {
    let close = match parser.take() {
        Some('{') => b'}',
        Some('<') => b'>',
        Some('\'') => b'\'',
        _ => {
            parser.at = start + 2;
            return match parser.group_number()? {
                Some(index) if letter == 'g' => parser.reference(Target::Number(index), start),
                _ => refuse!(start, "\\{letter} names no group"),
            };
        }
    };
    let target = target_until(parser, close, letter == 'g' || !parser.is_pcre(), start)?;
    if letter == 'g' && close != b'}' {
        parser.call(target, start)
    } else {
        parser.reference(target, start)
    }
}

//! All that starts with a backslash, outside a bracket.

use super::group::target_until;
use super::member::{class, code, posix_class};
use crate::error::Result;
use crate::regex::class::{Low, Set};
use crate::regex::syntax::flags::ascii;
use crate::regex::syntax::groups::Target;
use crate::regex::syntax::named::Named;
use crate::regex::syntax::parser::Parser;
use crate::regex::tree::{Edge, Look};

/// Reads on from the backslash at `start`.
pub fn escape(parser: &mut Parser, start: usize) -> Result<()> {
    let letter = parser.take_escaped(start)?;
    match letter {
        // In Oniguruma these three heed a search's word that the subject's ends are no line's.
        'A' => parser.look(Look::FirstLineStart),
        'z' => parser.look(Look::FinalLineEnd),
        'Z' => parser.look(Look::LastWholeLineEnd),
        'G' => parser.look(Look::SearchStart),
        'b' => parser.edge_of(Edge::Either, word(parser)?),
        'B' => parser.edge_of(Edge::Neither, word(parser)?),
        'w' | 'W' => {
            let class = word(parser)?.negated_if(letter == 'W')?;
            parser.out.class(class)
        }
        'K' => parser.keep(start),
        'R' => parser.line_break(start),
        'N' => parser.any_but(const { Low::of(b"\n\n") }),
        'O' => parser.any_but(Low::NONE),
        'g' | 'k' if matches!(parser.rest(), [b'<' | b'\'', ..]) => {
            let close = if parser.take() == Some('<') { b'>' } else { b'\'' };
            let target = target_until(parser, close, letter == 'g', start)?;
            if letter == 'g' { parser.call(target, start) } else { parser.reference(target, start) }
        }
        '1'..='9' => {
            parser.at = start + 1;
            let index = parser.number().unwrap_or_default();
            if index < parser.out.tree.group_count.max(10) as usize {
                return parser.reference(Target::Number(index), start);
            }
            parser.at = start + 2;
            member(parser, letter, start)
        }
        _ => member(parser, letter, start),
    }
}

fn member(parser: &mut Parser, letter: char, start: usize) -> Result<()> {
    if let Some(class) = class(parser, letter, start)? {
        return parser.out.class(class);
    }
    let code = code(parser, letter, start)?;
    parser.literal(parser.character_of(code, start)?)
}

/// Outside a bracket, Oniguruma's words take in the fractions and raised digits of Latin-1.
fn word(parser: &Parser) -> Result<Set> {
    let mut word = posix_class(parser, Named::Word)?;
    if !parser.is_ascii(ascii::WORD | ascii::POSIX) {
        word.low = word.low.or(const { Low::of(b"\xb2\xb3\xb9\xb9\xbc\xbe") });
    }
    Ok(word)
}

//! The escapes that stand for a character or a class.

use super::space::padded;
use crate::error::{Quoted, Result};
use crate::regex::class::{Case, Set};
use crate::regex::syntax::fault::refuse;
use crate::regex::syntax::flags::ascii;
use crate::regex::syntax::members::Member;
use crate::regex::syntax::named::{self, Named};
use crate::regex::syntax::parser::Parser;

/// Reads on from the backslash at `start`, as inside a bracket.
pub fn escaped_member(parser: &mut Parser, start: usize) -> Result<Member> {
    let letter = parser.take_escaped(start)?;
    let braced = |parser: &mut Parser, radix| {
        padded(parser, |parser| parser.digits(radix, usize::MAX)).filter(|_| parser.eat("}"))
    };
    let code = match letter {
        'a' => Some(0x07),
        'b' => Some(0x08),
        't' => Some(0x09),
        'n' => Some(0x0a),
        'f' => Some(0x0c),
        'r' => Some(0x0d),
        'e' => Some(0x1b),
        'c' => (parser.take().filter(|c| (' '..='~').contains(c)))
            .map(|c| c.to_ascii_uppercase() as usize ^ 0x40),
        '0'..='7' => {
            parser.at -= 1;
            parser.digits(8, 3)
        }
        'o' if parser.eat("{") => braced(parser, 8),
        'x' if parser.eat("{") => braced(parser, 16),
        'x' => parser.digits(16, 2),
        'N' if opens_code_point(parser) => braced(parser, 16),
        'u' if !parser.is_pcre() && parser.eat("{") => braced(parser, 16),
        'u' if !parser.is_pcre() => parser.digits(16, 4).filter(|_| parser.at == start + 6),
        'g' | 'k' if parser.is_pcre() => return Ok(Member::Character(letter)),
        'a'..='z' | 'A'..='Z' => return lettered_class(parser, letter, start).map(Member::Class),
        _ => return Ok(Member::Character(letter)),
    };
    parser.character_of(code, start).map(Member::Character)
}

/// Reads `{U+`, if it is next.
pub fn opens_code_point(parser: &mut Parser) -> bool {
    let at = parser.at;
    let found = parser.eat("{") && padded(parser, |parser| parser.eat("U+"));
    parser.at = if found { parser.at } else { at };
    found
}

fn lettered_class(parser: &mut Parser, letter: char, start: usize) -> Result<Set> {
    let class = match letter.to_ascii_lowercase() {
        'd' => parser.named(Named::Digit, ascii::DIGIT)?,
        's' => parser.named(Named::Space, ascii::SPACE)?,
        'w' => parser.named(Named::Word, ascii::WORD)?,
        'h' => parser.for_subject(Named::Blank.set(parser.options.dialect, false)?),
        'v' => parser.for_subject(named::vertical_space()),
        'p' => return property(parser, letter == 'P', start),
        _ => refuse!(start, "unknown escape {}", parser.since(start)),
    };
    class.negated_if(letter.is_ascii_uppercase())
}

fn property(parser: &mut Parser, negated: bool, start: usize) -> Result<Set> {
    let name = match parser.take() {
        Some('{') => parser.until(b'}', start)?,
        _ => &parser.text[start + 2..parser.at],
    };
    let (negated, name) =
        name.trim_ascii_start().strip_prefix(b"^").map_or((negated, name), |name| (!negated, name));
    let (dialect, ignore_case) = (parser.options.dialect, parser.flags.case != Case::Exact);
    let Some(class) = named::normalized(name, &mut [0; _])
        .and_then(|name| named::property(name, dialect, ignore_case))
    else {
        refuse!(start, "unknown Unicode property {}", Quoted(name))
    };
    let class = class?;
    parser.out.budget.charge(class.step_count())?;
    parser.for_subject(class).negated_if(negated)
}

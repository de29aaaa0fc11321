//! The escapes that stand for a character or a class.

use crate::error::{Quoted, Result};
use crate::regex::class::Set;
use crate::regex::syntax::fault::{refuse, unsupported};
use crate::regex::syntax::flags::ascii;
use crate::regex::syntax::named::{self, Named};
use crate::regex::syntax::parser::Parser;
use crate::regex::unit;

/// A class by its POSIX name. `(?W)`, `(?D)` and `(?S)` reach these as well as their escapes.
pub fn posix_class(parser: &Parser, named: Named) -> Result<Set> {
    let kind = match named {
        Named::Word => ascii::WORD,
        Named::Digit => ascii::DIGIT,
        Named::Space => ascii::SPACE,
        // Under (?P) it lacks the symbols that it has among bytes.
        Named::Punct if !parser.options.bytes && parser.is_ascii(ascii::POSIX) => {
            return Ok(named::narrowed(&named.set(parser.options.dialect, false)?));
        }
        _ => 0,
    };
    parser.named(named, kind | ascii::POSIX)
}

/// The class that the escape at `start` stands for, if it is one. It has been read up to `letter`.
pub fn class(parser: &mut Parser, letter: char, start: usize) -> Result<Option<Set>> {
    let class = match letter.to_ascii_lowercase() {
        'w' => posix_class(parser, Named::Word)?,
        'd' => posix_class(parser, Named::Digit)?,
        's' => posix_class(parser, Named::Space)?,
        'h' => posix_class(parser, Named::Xdigit)?,
        'p' if parser.eat("{") => {
            let negated = parser.eat("^") != (letter == 'P');
            return property(parser, start)?.negated_if(negated).map(Some);
        }
        _ => return Ok(None),
    };
    class.negated_if(letter.is_ascii_uppercase()).map(Some)
}

fn property(parser: &mut Parser, start: usize) -> Result<Set> {
    let written = parser.until(b'}', start)?;
    let buffer = &mut [0; _];
    let name = named::normalized(written, buffer).unwrap_or_default();
    if let Some(named) = Named::find(name.as_bytes()) {
        return posix_class(parser, named);
    }
    let Some(class) = named::property(name, parser.options.dialect, false) else {
        refuse!(start, "unknown Unicode property {}", Quoted(written))
    };
    let class = class?;
    parser.out.budget.charge(class.step_count())?;
    Ok(parser.for_subject(class))
}

/// The code that the escape at `start` stands for. It has been read up to `letter`.
pub fn code(parser: &mut Parser, letter: char, start: usize) -> Result<Option<usize>> {
    Ok(match letter {
        'x' if is_braced(parser, 16) => braced(parser, 16, start)?,
        'o' if is_braced(parser, 8) => braced(parser, 8, start)?,
        'x' if !parser.rest().starts_with(b"{") && !parser.rest().is_empty() => {
            encoded(parser, start)
        }
        '0'..='7' => encoded(parser, start),
        'u' => parser.digits(16, 4).filter(|_| parser.at == start + 6),
        _ => modified(parser, letter),
    })
}

fn is_braced(parser: &Parser, radix: u32) -> bool {
    matches!(*parser.rest(), [b'{', first, ..] if char::from(first).is_digit(radix))
}

fn braced(parser: &mut Parser, radix: u32, start: usize) -> Result<Option<usize>> {
    parser.at += 1;
    let code = parser.digits(radix, usize::MAX);
    if let [b' ' | b'\n' | b'-', ..] = parser.rest() {
        return Err(unsupported(start, "a sequence of code points in one escape"));
    }
    Ok(code.filter(|_| parser.eat("}")))
}

/// Reads `\xhh` or `\ooo`.
fn byte(parser: &mut Parser) -> Option<u8> {
    let code = match () {
        () if parser.eat("\\x") => parser.digits(16, 2).unwrap_or(0),
        () if parser.eat("\\") => parser.digits(8, 3)?,
        () => return None,
    };
    u8::try_from(code).ok()
}

/// Beyond ASCII, it takes several bytes to make a character.
fn encoded(parser: &mut Parser, start: usize) -> Option<usize> {
    parser.at = start;
    let mut bytes = [0; 4];
    for len in 1..=bytes.len() {
        bytes[len - 1] = byte(parser)?;
        if parser.options.bytes {
            return Some(bytes[0].into());
        } else if let Some((character, _)) = unit::decode(&bytes[..len]) {
            return Some(character as usize);
        }
    }
    None
}

/// Reads a byte's escape, if one is next and no character of a UTF-8 pattern starts with it.
pub fn stray_byte(parser: &mut Parser) -> Option<u8> {
    let at = parser.at;
    let stray =
        byte(parser).filter(|byte| !parser.options.bytes && matches!(byte, 0x80..0xc0 | 0xf5..));
    parser.at = if stray.is_some() { parser.at } else { at };
    stray
}

/// A letter's meaning, after any number of `\c`, `\C-` and `\M-`. Any other stands for itself.
fn modified(parser: &mut Parser, mut letter: char) -> Option<usize> {
    let (mut kept, mut added) = (usize::MAX, 0);
    let code = loop {
        match letter {
            'c' | 'C' if letter == 'c' || parser.eat("-") => {
                if parser.eat("?") {
                    break 0x7f;
                }
                kept &= 0x9f;
            }
            'M' if parser.eat("-") => (kept, added) = (kept & 0xff, 0x80),
            'C' | 'M' => return None,
            _ => {
                break "abtnvfr"
                    .find(letter)
                    .map_or(if letter == 'e' { 0x1b } else { letter as usize }, |index| 7 + index);
            }
        }
        match parser.take()? {
            '\\' => letter = parser.take()?,
            plain => break plain as usize,
        }
    };
    Some(code & kept | added)
}

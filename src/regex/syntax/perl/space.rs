//! What a pattern may hold that matches nothing: comments, quote marks and white space.

use crate::error::Result;
use crate::regex::syntax::parser::Parser;

#[inline]
pub fn skip_ignored(parser: &mut Parser) -> Result<()> {
    let is_due = matches!(parser.rest(), [b'\\', b'Q' | b'E', ..] | [b'(', b'?', b'#', ..]);
    if is_due || parser.flags.extended { skip_all(parser) } else { Ok(()) }
}

fn skip_all(parser: &mut Parser) -> Result<()> {
    loop {
        skip_quote_marks(parser);
        let start = parser.at;
        if parser.quoting {
            return Ok(());
        } else if parser.eat("(?#") {
            parser.until(b')', start)?;
            continue;
        }
        match parser.take().filter(|_| parser.flags.extended) {
            Some('#') => parser.skip_line(),
            Some(
                ' ' | '\t'..='\r' | '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}',
            ) => {}
            _ => {
                parser.at = start;
                return Ok(());
            }
        }
    }
}

#[inline]
fn skip_quote_marks(parser: &mut Parser) {
    loop {
        if parser.eat("\\E") {
            parser.quoting = false;
        } else if !parser.quoting && parser.eat("\\Q") {
            parser.quoting = true;
        } else {
            return;
        }
    }
}

#[inline]
pub fn skip_ignored_in_bracket(parser: &mut Parser) {
    skip_quote_marks(parser);
    while parser.flags.extended_classes && !parser.quoting && (parser.eat(" ") || parser.eat("\t"))
    {
        skip_quote_marks(parser);
    }
}

/// Reads with `read` between the blanks that PCRE2 allows inside braces.
pub fn padded<'a, T>(parser: &mut Parser<'a>, read: impl FnOnce(&mut Parser<'a>) -> T) -> T {
    let skip =
        |parser: &mut Parser| while parser.is_pcre() && (parser.eat(" ") || parser.eat("\t")) {};
    skip(parser);
    let value = read(parser);
    skip(parser);
    value
}

//! Gura's dialect: a count comes before its letter, and marks set the byte order and the codec.

use crate::codec::Codec;
use crate::error::{Quoted, Result, error};
use crate::layout::number::Number;
use crate::layout::{Field, Form, Parser, STAR};
use crate::order::Order;
use crate::value::Kind;

pub fn parse(parser: &mut Parser) -> Result<()> {
    let mut order = Order::Little;
    let mut text = Form::Text(Codec::UTF8);
    while let Some(next) = skip_spaces(parser) {
        match next {
            b'<' => order = Order::Little,
            b'>' | b'!' => order = Order::Big,
            b'@' | b'=' => order = Order::NATIVE,
            b'{' => text = text_form(parser)?,
            _ => field(parser, order, text)?,
        }
        parser.at += 1;
    }
    Ok(())
}

fn skip_spaces(parser: &mut Parser) -> Option<u8> {
    while matches!(parser.peek()?, b' ' | b'\t'..=b'\r') {
        parser.at += 1;
    }
    parser.peek()
}

/// Reads a field, and stops at its letter.
fn field(parser: &mut Parser, order: Order, text: Form) -> Result<()> {
    let spec_offset = parser.at;
    let count = parser.count().unwrap_or(1);
    let letter = skip_spaces(parser).filter(|next| !b"<>!@={*0123456789".contains(next));
    let letter = letter.ok_or_else(
        || error!(Syntax at spec_offset, "the count at offset {spec_offset} has no letter"),
    )?;
    let integer = if letter.is_ascii_lowercase() { Kind::Int } else { Kind::Uint };
    let number = |kind, size| Form::Numbers(Number::new(kind, size, order));
    let form = match letter {
        b'b' | b'B' => number(integer, 1),
        b'h' | b'H' => number(integer, 2),
        b'i' | b'I' | b'l' | b'L' => number(integer, 4),
        b'q' | b'Q' => number(integer, 8),
        b'f' => number(Kind::Float, 4),
        b'd' => number(Kind::Float, 8),
        b'c' => Form::Characters,
        b's' => text,
        b'x' => Form::Skip,
        _ => return Err(parser.unknown_letter(parser.at)),
    };
    if let Some(&Field { count: STAR, spec_offset: star, .. }) = parser.fields.last() {
        return Err(error!(Syntax at star, "the '*' at offset {star} is not on the last field"));
    }
    parser.push(Field { letter, spec_offset, count, form })
}

/// Reads `{name}`, and stops at its closing brace.
fn text_form(parser: &mut Parser) -> Result<Form> {
    let open = parser.at;
    let len = memchr::memchr(b'}', &parser.spec[open..]);
    parser.at +=
        len.ok_or_else(|| error!(Syntax at open, "the '{{' at offset {open} is not closed"))?;
    let name = parser.spec[open + 1..parser.at].trim_ascii();
    if name.eq_ignore_ascii_case(b"binary") {
        return Ok(Form::Bytes { blanks: false });
    }
    Codec::from_label(name)
        .map(Form::Text)
        .map_err(|_| error!(Syntax at open, "unknown codec {} at offset {open}", Quoted(name)))
}

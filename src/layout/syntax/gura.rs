//! Gura's dialect: a count comes before its letter, and marks set the byte order and the codec.

use super::parser::{Parser, count_without_letter, signed_if_lower};
use crate::codec::Codec;
use crate::error::Result;
use crate::layout::count::Count;
use crate::layout::field::{Field, Form};
use crate::layout::number::Number;
use crate::order::Order;
use crate::value::Kind;

pub fn parse(parser: &mut Parser) -> Result<()> {
    let mut order = Order::Little;
    let mut text = Form::Text(Codec::UTF8);
    while let Some(next) = parser.skip_spaces() {
        match next {
            b'<' => order = Order::Little,
            b'>' | b'!' => order = Order::Big,
            b'@' | b'=' => order = Order::NATIVE,
            b'{' => {
                text = parser.codec()?.map_or(Form::Bytes { blanks: false }, Form::Text);
                continue;
            }
            _ => field(parser, order, text)?,
        }
        parser.at += 1;
    }
    Ok(())
}

/// Reads a field, and stops at its letter.
fn field(parser: &mut Parser, order: Order, text: Form) -> Result<()> {
    let spec_offset = parser.at;
    let count = parser.count().unwrap_or(Count::Fixed(1));
    let letter = parser.skip_spaces().filter(|next| !b"<>!@={*0123456789".contains(next));
    let letter = letter.ok_or_else(|| count_without_letter(spec_offset))?;
    let integer = signed_if_lower(letter);
    let number = |kind, size| Form::Numbers(Number::new(kind, size, order, letter));
    let form = match letter {
        b'b' | b'B' => number(integer, 1),
        b'h' | b'H' => number(integer, 2),
        b'i' | b'I' | b'l' | b'L' => number(integer, 4),
        b'q' | b'Q' => number(integer, 8),
        b'f' => number(Kind::Float, 4),
        b'd' => number(Kind::Float, 8),
        b'c' => Form::Characters(Kind::Text),
        b's' => text,
        b'x' => Form::Skip,
        _ => return Err(parser.unknown_letter(parser.at)),
    };
    parser.push_unless_after_star(Field::new(letter, spec_offset, form, count))
}

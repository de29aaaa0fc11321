//! Tcl's dialect: a letter, perhaps `u`, then a count.

use super::parser::Parser;
use crate::error::{Result, error};
use crate::layout::count::Count;
use crate::layout::digits::Digits;
use crate::layout::field::{Field, Form};
use crate::layout::number::{Fit, Number};
use crate::order::Order;
use crate::value::Kind;

pub fn parse(parser: &mut Parser) -> Result<()> {
    while let Some(letter) = parser.peek() {
        let spec_offset = parser.at;
        parser.at += 1;
        if letter == b' ' {
            continue;
        }
        let integer = if parser.eat(b'u') { Kind::Uint } else { Kind::Int };
        let count = parser.count();
        let form = match letter {
            b'a' | b'A' => Form::Bytes { blanks: letter == b'A' },
            b'b' | b'B' => Form::Digits(Digits { bits: 1, high_first: letter == b'B' }),
            b'h' | b'H' => Form::Digits(Digits { bits: 4, high_first: letter == b'H' }),
            b'x' => Form::Skip,
            b'X' => Form::Back,
            b'@' if count.is_some() => Form::Seek,
            b'@' => {
                return Err(
                    error!(Syntax at spec_offset, "the '@' at offset {spec_offset} has no count"),
                );
            }
            _ => {
                let number =
                    number(letter, integer).ok_or_else(|| parser.unknown_letter(spec_offset))?;
                if count.is_some() { Form::List(number) } else { Form::Numbers(number) }
            }
        };
        parser.push(Field::new(letter, spec_offset, form, count.unwrap_or(Count::Fixed(1))))?;
    }
    Ok(())
}

fn number(letter: u8, integer: Kind) -> Option<Number> {
    let (kind, size) = match letter {
        b'c' => (integer, 1),
        b's' | b'S' | b't' => (integer, 2),
        b'i' | b'I' | b'n' => (integer, 4),
        b'w' | b'W' | b'm' => (integer, 8),
        b'r' | b'R' | b'f' => (Kind::Float, 4),
        b'q' | b'Q' | b'd' => (Kind::Float, 8),
        _ => return None,
    };
    let order = match letter {
        b't' | b'n' | b'm' | b'f' | b'd' => Order::NATIVE,
        b'A'..=b'Z' => Order::Big,
        _ => Order::Little,
    };
    Some(Number { fit: Fit::Wrap, takes_floats: false, ..Number::new(kind, size, order, letter) })
}

//! Python's dialect, that of `struct`: a first mark sets the order, the sizes and the alignment.

use super::parser::{Parser, count_without_letter, signed_if_lower};
use crate::error::Result;
use crate::layout::count::Count;
use crate::layout::field::{Field, Form};
use crate::layout::number::{Fit, Number};
use crate::order::Order;
use crate::value::Kind;
use std::ffi::c_long;

pub fn parse(parser: &mut Parser) -> Result<()> {
    let mark = parser.peek().filter(|mark| b"@=<>!".contains(mark));
    parser.at += usize::from(mark.is_some());
    let is_native = matches!(mark, None | Some(b'@'));
    let order = match mark {
        Some(b'<') => Order::Little,
        Some(b'>' | b'!') => Order::Big,
        _ => Order::NATIVE,
    };
    while parser.skip_spaces().is_some() {
        let (spec_offset, count) = (parser.at, parser.fixed_count().unwrap_or(1));
        let letter = parser.peek().ok_or_else(|| count_without_letter(spec_offset))?;
        let form = match letter {
            b'x' => Form::Skip,
            b'c' => Form::Characters(Kind::Bytes),
            b's' => Form::Bytes { blanks: false },
            b'p' => Form::Pascal,
            _ => Form::Numbers(
                number(letter, order, is_native).ok_or_else(|| parser.unknown_letter(parser.at))?,
            ),
        };
        let mut field = Field::new(letter, spec_offset, form, Count::Fixed(count));
        if let (Some(number), true) = (field.number(), is_native) {
            field.alignment = number.size().min(align_of::<u64>());
        }
        parser.push(field)?;
        parser.at += 1;
    }
    Ok(())
}

fn number(letter: u8, order: Order, is_native: bool) -> Option<Number> {
    let integer = signed_if_lower(letter);
    let (kind, size) = match letter {
        b'b' | b'B' | b'?' => (integer, 1),
        b'h' | b'H' => (integer, 2),
        b'l' | b'L' if is_native => (integer, size_of::<c_long>()),
        b'i' | b'I' | b'l' | b'L' => (integer, 4),
        b'q' | b'Q' => (integer, 8),
        b'n' | b'N' | b'P' if is_native => (integer, size_of::<usize>()),
        b'e' => (Kind::Float, 2),
        b'f' => (Kind::Float, 4),
        b'd' => (Kind::Float, 8),
        _ => return None,
    };
    let fit = match letter {
        b'?' => Fit::Truth,
        b'P' | b'f' if is_native => Fit::Cast,
        _ => Fit::Refuse,
    };
    Some(Number { fit, takes_floats: false, ..Number::new(kind, size, order, letter) })
}

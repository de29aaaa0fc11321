//! Lua's dialect, that of `string.pack`: a letter, then perhaps a size.
//!
//! Messages start with Lua's wording, which its module passes on.

use super::parser::{Parser, copy_of, signed_if_lower};
use crate::error::{Error, Quoted, Result, error};
use crate::layout::count::{Count, Formula};
use crate::layout::field::{Field, Form};
use crate::layout::number::{Fit, Number};
use crate::order::Order;
use crate::value::Kind;
use std::ffi::c_long;
use std::fmt::Arguments;

const LARGEST_INTEGER: usize = 16;

struct Settings {
    order: Order,
    greatest_alignment: usize,
}

pub fn parse(parser: &mut Parser) -> Result<()> {
    // To Lua a format is a C string.
    parser.spec = &parser.spec[..memchr::memchr(0, parser.spec).unwrap_or(parser.spec.len())];
    let mut settings = Settings { order: Order::NATIVE, greatest_alignment: 1 };
    while parser.peek().is_some() {
        let at = parser.at;
        let Some(mut field) = option(parser, &mut settings)? else { continue };
        if field.letter == b'X' {
            let model = if parser.peek().is_some() { option(parser, &mut settings)? } else { None };
            let model = model.filter(|model| !b"czX".contains(&model.letter));
            let invalid = || refuse(at, format_args!("invalid next option for option 'X'"));
            field.alignment = model.ok_or_else(invalid)?.alignment;
            field.count = Count::Fixed(field.alignment.min(settings.greatest_alignment));
        }
        field.alignment = field.alignment.min(settings.greatest_alignment);
        if !field.alignment.is_power_of_two() {
            return Err(refuse(at, format_args!("format asks for alignment not power of 2")));
        }
        parser.push(field)?;
    }
    Ok(())
}

/// Reads one option. A field has the alignment that it would like.
fn option(parser: &mut Parser, settings: &mut Settings) -> Result<Option<Field>> {
    let (at, letter, order) = (parser.at, parser.spec[parser.at], settings.order);
    parser.at += 1;
    let field = |form, count, alignment| Field { alignment, ..Field::new(letter, at, form, count) };
    let number = |kind, size| {
        let fit = if kind == Kind::Float || size >= 8 { Fit::Cast } else { Fit::Refuse };
        field(
            Form::Numbers(Number { fit, ..Number::new(kind, size, order, letter) }),
            Count::Fixed(1),
            size,
        )
    };
    let (integer, string) =
        (signed_if_lower(letter), |is_padded| Form::Whole { codec: None, is_padded });
    Ok(Some(match letter {
        b'b' | b'B' => number(integer, 1),
        b'h' | b'H' => number(integer, 2),
        b'i' | b'I' => number(integer, integer_size(parser, 4)?),
        b'l' | b'L' => number(integer, size_of::<c_long>()),
        b'j' | b'J' => number(integer, 8),
        b'T' => number(integer, size_of::<usize>()),
        b'f' => number(Kind::Float, 4),
        b'd' | b'n' => number(Kind::Float, 8),
        b's' => {
            let size = integer_size(parser, size_of::<usize>())?;
            let prefix = Number::new(Kind::Uint, size, order, letter);
            field(string(false), Count::Prefix(prefix, Formula::SAME), size)
        }
        b'c' => {
            let missing = || refuse(at, format_args!("missing size for format option 'c'"));
            field(string(true), Count::Fixed(size(parser).ok_or_else(missing)?), 1)
        }
        b'z' => Field { literal: copy_of(&[0])?, ..field(string(false), Count::Until, 1) },
        b'x' => field(Form::Skip, Count::Fixed(1), 1),
        b'X' => field(Form::Unused { len: 0 }, Count::Fixed(1), 1),
        _ => {
            match letter {
                b' ' => {}
                b'<' => settings.order = Order::Little,
                b'>' => settings.order = Order::Big,
                b'=' => settings.order = Order::NATIVE,
                b'!' => settings.greatest_alignment = integer_size(parser, align_of::<u64>())?,
                _ => {
                    let letter = Quoted::first_character(&parser.spec[at..]);
                    return Err(refuse(at, format_args!("invalid format option {letter}")));
                }
            }
            return Ok(None);
        }
    }))
}

/// Like Lua, it leaves unread a digit that might overflow an `int`.
fn size(parser: &mut Parser) -> Option<usize> {
    let (start, mut size) = (parser.at, 0);
    while let (Some(digit @ b'0'..=b'9'), true) =
        (parser.peek(), size <= (i32::MAX as usize - 9) / 10)
    {
        size = size * 10 + usize::from(digit - b'0');
        parser.at += 1;
    }
    (parser.at > start).then_some(size)
}

fn integer_size(parser: &mut Parser, default: usize) -> Result<usize> {
    let at = parser.at - 1;
    match size(parser).unwrap_or(default) {
        size @ 1..=LARGEST_INTEGER => Ok(size),
        size => Err(refuse(
            at,
            format_args!("integral size ({size}) out of limits [1,{LARGEST_INTEGER}]"),
        )),
    }
}

fn refuse(at: usize, wording: Arguments) -> Error {
    error!(Syntax at at, "{wording} at offset {at}")
}

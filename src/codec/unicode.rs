//! One character in UTF-8, UTF-16 or UTF-32.

use super::step::{Sequence, Step};
use crate::order::Order;

/// A little-endian LF. Read as big-endian it is U+0A00, which is unassigned.
pub(super) const SWAPPED_LF: [u8; 2] = [b'\n', 0];

#[inline]
pub(super) fn read_unit(unit: &[u8], order: Order) -> u32 {
    let push = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
    match order {
        Order::Big => unit.iter().fold(0, push),
        Order::Little => unit.iter().rev().fold(0, push),
    }
}

/// The code point that `text` starts with, and its length, if that is valid UTF-8.
#[inline(always)]
pub(super) fn first_code(text: &[u8]) -> Option<(u32, usize)> {
    let join = |high: u32, low: u8| high << 6 | u32::from(low & 0x3f);
    match *text {
        [a @ ..0x80, ..] => Some((a.into(), 1)),
        [a @ 0xc2..0xe0, b @ 0x80..0xc0, ..] => Some((join((a & 0x1f).into(), b), 2)),
        [a @ 0xe0..0xf0, b @ 0x80..0xc0, c @ 0x80..0xc0, ..] => {
            let code = join(join((a & 0x0f).into(), b), c);
            matches!(code, 0x800..0xd800 | 0xe000..).then_some((code, 3))
        }
        [a @ 0xf0..0xf8, b @ 0x80..0xc0, c @ 0x80..0xc0, d @ 0x80..0xc0, ..] => {
            let code = join(join(join((a & 0x07).into(), b), c), d);
            matches!(code, 0x10000..0x110000).then_some((code, 4))
        }
        _ => None,
    }
}

pub(super) fn first_character(text: &[u8]) -> Option<(char, usize)> {
    first_code(text).and_then(|(code, len)| Some((char::from_u32(code)?, len)))
}

pub(super) fn decode_utf8(input: &[u8]) -> Step {
    let head = &input[..input.len().min(4)];
    let valid = match str::from_utf8(head) {
        Ok(_) => head,
        Err(cause) if cause.valid_up_to() > 0 => &head[..cause.valid_up_to()],
        Err(cause) => return cause.error_len().map_or(Step::Partial, Step::Bad),
    };
    let len = (valid[0].leading_ones() as usize).max(1);
    Step::Text(len, Sequence::of(&valid[..len]))
}

pub(super) fn decode_utf16(input: &[u8], order: Order) -> Step {
    let unit = |at: usize| input.get(at..at + 2).map(|unit| read_unit(unit, order));
    match (unit(0), unit(2)) {
        (None, _) | (Some(0xd800..0xdc00), None) => Step::Partial,
        (Some(high @ 0xd800..0xdc00), Some(low @ 0xdc00..0xe000)) => {
            Step::character(4, char::from_u32(0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff)))
        }
        (Some(unit), _) => Step::character(2, char::from_u32(unit)),
    }
}

pub(super) fn decode_utf32(input: &[u8], order: Order) -> Step {
    input
        .get(..4)
        .map_or(Step::Partial, |unit| Step::character(4, char::from_u32(read_unit(unit, order))))
}

pub(super) fn encode_utf16(character: char, order: Order) -> Sequence {
    character.encode_utf16(&mut [0; 2]).iter().fold(Sequence::default(), |sequence, unit| {
        sequence.and(&if order == Order::Big { unit.to_be_bytes() } else { unit.to_le_bytes() })
    })
}

pub(super) fn encode_utf32(character: char, order: Order) -> Sequence {
    let unit = u32::from(character);
    Sequence::of(&if order == Order::Big { unit.to_be_bytes() } else { unit.to_le_bytes() })
}

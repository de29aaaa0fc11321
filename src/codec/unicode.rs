//! One character in UTF-8, UTF-16 or UTF-32.

use super::{Codec, Sequence, Step};
use crate::order::Order;

/// A little-endian LF. Read as big-endian it is U+0A00, which is unassigned.
pub(super) const SWAPPED_LF: [u8; 2] = [b'\n', 0];

impl Codec {
    /// Whether this is `utf-16` or `utf-32`, whose order a BOM gives.
    pub fn lacks_order(self) -> bool {
        self == Self::UTF16 || self == Self::UTF32
    }
}

#[inline]
pub(super) fn read_unit(unit: &[u8], order: Order) -> u32 {
    let push = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
    match order {
        Order::Big => unit.iter().fold(0, push),
        Order::Little => unit.iter().rev().fold(0, push),
    }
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

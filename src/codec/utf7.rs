//! One character in UTF-7 (RFC 2152): ASCII, with runs of UTF-16 in base64 after a `+`.

use super::step::{Sequence, Step};

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

fn value(byte: u8) -> Option<u32> {
    match byte {
        b'A'..=b'Z' => Some(u32::from(byte - b'A')),
        b'a'..=b'z' => Some(u32::from(byte - b'a') + 26),
        b'0'..=b'9' => Some(u32::from(byte - b'0') + 52),
        b'+' => Some(62),
        b'/' => Some(63),
        _ => None,
    }
}

/// What is written as it is: only what every mail gateway passes.
fn is_direct(character: char) -> bool {
    character.is_ascii_alphanumeric() || "'(),-./:? \t\r\n".contains(character)
}

/// Whether a run of base64 is open, and the bits of a digit that two units share.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Base64Run {
    is_open: bool,
    bits: u8,
    bit_count: u8,
}

impl Base64Run {
    const OPENED: Self = Self { is_open: true, bits: 0, bit_count: 0 };

    pub fn decode(&mut self, input: &[u8]) -> Step {
        if self.is_open && value(input[0]).is_some() {
            return self.decode_digits(input);
        }
        let was_open = std::mem::take(self).is_open;
        match *input {
            [b'-', ..] if was_open => Step::Text(1, Sequence::default()),
            [b'+'] => Step::Partial,
            [b'+', b'-', ..] => Step::character(2, Some('+')),
            [b'+', next, ..] if value(next).is_some() => {
                *self = Self::OPENED;
                Step::Text(1, Sequence::default())
            }
            [byte, ..] if byte.is_ascii() && byte != b'+' => Step::character(1, Some(byte.into())),
            _ => Step::Bad(1),
        }
    }

    fn decode_digits(&mut self, input: &[u8]) -> Step {
        let (mut len, mut code) = match self.take_unit(input) {
            Ok(unit) => unit,
            Err(step) => return step,
        };
        if (0xd800..0xdc00).contains(&code) {
            let mut after = *self;
            match after.take_unit(&input[len..]) {
                Ok((more, low @ 0xdc00..0xe000)) => {
                    code = 0x10000 + ((code & 0x3ff) << 10 | low & 0x3ff);
                    (*self, len) = (after, len + more);
                }
                Err(Step::Partial) => return Step::Partial,
                _ => {}
            }
        }
        // Bits that are set start another unit, and must not be dropped at the run's end.
        match input.get(len) {
            None if self.bits != 0 => Step::Partial,
            Some(&next) if self.bits != 0 && value(next).is_none() => Step::Bad(len),
            _ => Step::character(len, char::from_u32(code)),
        }
    }

    /// The length of the digits that complete a unit, and the unit.
    fn take_unit(&mut self, input: &[u8]) -> Result<(usize, u32), Step> {
        let (mut bits, mut count, mut len) = (u32::from(self.bits), self.bit_count, 0);
        while count < 16 {
            let digit = value(*input.get(len).ok_or(Step::Partial)?).ok_or(Step::Bad(len))?;
            (bits, count, len) = (bits << 6 | digit, count + 6, len + 1);
        }
        self.keep(bits, count - 16);
        Ok((len, bits >> self.bit_count))
    }

    fn keep(&mut self, bits: u32, bit_count: u8) {
        *self = Self { is_open: true, bits: (bits & ((1 << bit_count) - 1)) as u8, bit_count };
    }

    pub fn encode(&mut self, character: char) -> Sequence {
        if is_direct(character) {
            let byte = character as u8;
            return self.close(byte == b'-' || value(byte).is_some()).and(&[byte]);
        }
        let mut sequence = match (self.is_open, character) {
            (true, _) => Sequence::default(),
            (false, '+') => return Sequence::of(b"+-"),
            (false, _) => Sequence::of(b"+"),
        };
        for &mut unit in character.encode_utf16(&mut [0; 2]) {
            let (bits, mut count) =
                (u32::from(self.bits) << 16 | u32::from(unit), self.bit_count + 16);
            while count >= 6 {
                count -= 6;
                sequence = sequence.and(&[DIGITS[(bits >> count) as usize & 0x3f]]);
            }
            self.keep(bits, count);
        }
        sequence
    }

    /// Ends an open run: with a `-` if `is_marked`, as what follows might pass for a digit.
    pub fn close(&mut self, is_marked: bool) -> Sequence {
        let Self { is_open, bits, bit_count } = std::mem::take(self);
        let last = [DIGITS[usize::from(bits << (6 - bit_count))]];
        Sequence::of(if bit_count > 0 { &last } else { &[] }).and(if is_open && is_marked {
            b"-"
        } else {
            b""
        })
    }
}

//! One number, to its bytes and back.

use super::Dialect;
use crate::error::{Error, Result, error};
use crate::float::{self, DOUBLE, SINGLE};
use crate::order::Order;
use crate::value::{Kind, Value};
use std::fmt::Display;

#[derive(Clone, Copy)]
pub struct Number {
    pub kind: Kind,
    size: u8,
    pub order: Order,
}

impl Number {
    pub fn new(kind: Kind, size: u8, order: Order) -> Self {
        Self { kind, size, order }
    }

    #[inline]
    pub fn size(self) -> usize {
        self.size.into()
    }

    /// The bits of a 64-bit word that this number does not fill.
    #[inline]
    pub fn spare_bits(self) -> u32 {
        64 - 8 * u32::from(self.size)
    }

    /// The least and the greatest value of an integer.
    #[inline]
    pub fn range(self) -> (i128, i128) {
        match self.kind {
            Kind::Int => {
                ((i64::MIN >> self.spare_bits()).into(), (i64::MAX >> self.spare_bits()).into())
            }
            _ => (0, (u64::MAX >> self.spare_bits()).into()),
        }
    }

    /// The bits to store for `value`. Gura refuses what does not fit; Tcl wraps or clamps it.
    #[inline(always)]
    pub fn encode<A>(self, value: Value<A>, dialect: Dialect, letter: u8) -> Result<u64> {
        let integer = match value {
            Value::Float(number) if self.kind == Kind::Float => {
                return self.encode_float(number, dialect, letter);
            }
            Value::Int(number) => i128::from(number),
            Value::Uint(number) => i128::from(number),
            Value::Float(number) if dialect == Dialect::Gura => {
                return self.encode_whole(number, letter);
            }
            other => {
                return Err(other.mismatch(if self.kind == Kind::Float {
                    "a number"
                } else {
                    "an integer"
                }));
            }
        };
        if self.kind == Kind::Float {
            return self.encode_float(float::from_integer(integer), dialect, letter);
        }
        if dialect == Dialect::Gura && !self.holds(integer) {
            return Err(self.misfit(&integer, letter));
        }
        Ok(integer as u64)
    }

    #[inline]
    fn holds(self, integer: i128) -> bool {
        let (least, greatest) = self.range();
        (least..=greatest).contains(&integer)
    }

    fn encode_whole(self, number: f64, letter: u8) -> Result<u64> {
        let mut shortest = zmij::Buffer::new();
        let Some((whole, true)) = float::truncate(number) else {
            return Err(error!(
                Value,
                "{} is not the whole number that '{}' takes",
                shortest.format(number),
                char::from(letter)
            ));
        };
        if !self.holds(whole) {
            return Err(self.misfit(&shortest.format(number), letter));
        }
        Ok(whole as u64)
    }

    #[inline]
    fn encode_float(self, number: f64, dialect: Dialect, letter: u8) -> Result<u64> {
        if self.size == 8 {
            return Ok(number.to_bits());
        }
        let single = DOUBLE.convert(number.to_bits(), SINGLE);
        match dialect {
            _ if SINGLE.magnitude(single) != SINGLE.infinity() => Ok(single),
            Dialect::Tcl => Ok(single - 1),
            Dialect::Gura if DOUBLE.magnitude(number.to_bits()) == DOUBLE.infinity() => Ok(single),
            Dialect::Gura => Err(self.misfit(&zmij::Buffer::new().format(number), letter)),
        }
    }

    #[cold]
    fn misfit(self, value: &dyn Display, letter: u8) -> Error {
        let (letter, (least, greatest)) = (char::from(letter), self.range());
        match self.kind {
            Kind::Float => {
                error!(Range, "{value} does not fit '{letter}' (a single-precision float)")
            }
            _ => error!(Range, "{value} does not fit '{letter}' ({least} to {greatest})"),
        }
    }

    /// Writes `bits` over `bytes`, which has this number's size.
    #[inline(always)]
    pub fn store(self, bits: u64, bytes: &mut [u8]) {
        let word =
            if self.order == Order::Big { (bits << self.spare_bits()).swap_bytes() } else { bits }
                .to_le_bytes();
        match bytes.len() {
            1 => bytes.copy_from_slice(&word[..1]),
            2 => bytes.copy_from_slice(&word[..2]),
            4 => bytes.copy_from_slice(&word[..4]),
            _ => bytes.copy_from_slice(&word),
        }
    }

    /// The value in `bytes`, which has this number's size, widened to 64 bits.
    #[inline(always)]
    pub fn decode(self, bytes: &[u8]) -> (Kind, u64) {
        let word = match *bytes {
            [a] => a.into(),
            [a, b] => u16::from_le_bytes([a, b]).into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            _ => bytes.first_chunk().map_or(0, |&all| u64::from_le_bytes(all)),
        };
        let at_top =
            if self.order == Order::Big { word.swap_bytes() } else { word << self.spare_bits() };
        let bits = match self.kind {
            Kind::Int => (at_top as i64 >> self.spare_bits()) as u64,
            Kind::Float if self.size == 4 => SINGLE.convert(at_top >> 32, DOUBLE),
            _ => at_top >> self.spare_bits(),
        };
        (self.kind, bits)
    }
}

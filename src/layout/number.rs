//! One number, to its bytes and back.

use super::varint::Varint;
use crate::error::{Error, Result, error};
use crate::float::{self, DOUBLE, Format, HALF, SINGLE};
use crate::order::Order;
use crate::value::{Kind, Value};
use std::fmt::{self, Display};

#[derive(Clone, Copy, PartialEq)]
pub struct Number {
    pub kind: Kind,
    /// In bits. Past 64, which only Lua has, the rest extend the sign.
    pub width: u8,
    /// The bits of its first byte that earlier fields fill.
    pub lead: u8,
    pub order: Order,
    pub varint: Option<Varint>,
    pub fit: Fit,
    /// Whether an integer takes a float that is whole.
    pub takes_floats: bool,
    /// 0 in the wire dialect.
    pub letter: u8,
}

/// What packing makes of a value that is out of range.
#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    Refuse,
    /// An integer wraps, and a float clamps.
    Wrap,
    /// An unsigned integer also takes what the signed one does, and a float becomes infinite.
    Cast,
    /// Anything but nil, zero and emptiness is 1, when unpacked too.
    Truth,
}

impl Number {
    /// One of `size` whole bytes.
    pub fn new(kind: Kind, size: usize, order: Order, letter: u8) -> Self {
        let (width, fit) = (8 * size as u8, Fit::Refuse);
        Self { kind, width, lead: 0, order, varint: None, fit, takes_floats: true, letter }
    }

    /// The bytes that it touches, unless it is a varint.
    #[inline]
    pub fn size(self) -> usize {
        (usize::from(self.lead) + usize::from(self.width)).div_ceil(8)
    }

    /// The bytes that `count` of them complete, unless it is a varint.
    #[inline]
    pub fn span(self, count: usize) -> usize {
        let bits = count as u128 * u128::from(self.width) + u128::from(self.lead);
        usize::try_from(bits / 8).unwrap_or(usize::MAX)
    }

    #[inline]
    pub fn is_integer(self) -> bool {
        self.kind != Kind::Float
    }

    #[inline]
    pub fn is_whole_bytes(self) -> bool {
        self.varint.is_none() && (self.lead | self.width).is_multiple_of(8)
    }

    /// The bits of a 64-bit word that this number does not fill.
    #[inline]
    pub fn spare_bits(self) -> u32 {
        64u32.saturating_sub(self.width.into())
    }

    /// The least and the greatest integer that it takes.
    #[inline]
    pub fn range(self) -> (i128, i128) {
        let spare = self.spare_bits();
        match (self.fit, self.kind) {
            (Fit::Wrap, _) => (i64::MIN.into(), u64::MAX.into()),
            (_, Kind::Int) => ((i64::MIN >> spare).into(), (i64::MAX >> spare).into()),
            (Fit::Cast, _) => ((i64::MIN >> spare).into(), (u64::MAX >> spare).into()),
            _ => (0, (u64::MAX >> spare).into()),
        }
    }

    #[inline]
    pub fn holds(self, integer: i128) -> bool {
        let (least, greatest) = self.range();
        (least..=greatest).contains(&integer)
    }

    /// The integer that `bits` from this number stand for.
    #[inline]
    pub fn integer(self, bits: u64) -> i128 {
        if self.kind == Kind::Int { bits.cast_signed().into() } else { bits.into() }
    }

    /// The bits to store for `value`.
    #[inline(always)]
    pub fn encode<A>(self, value: Value<A>) -> Result<u64> {
        let integer = match value {
            _ if self.fit == Fit::Truth => return Ok(is_true(value).into()),
            Value::Float(number) if self.kind == Kind::Float => return self.encode_float(number),
            Value::Int(number) => i128::from(number),
            Value::Uint(number) => i128::from(number),
            Value::Float(number) if self.takes_floats => return self.encode_whole(number),
            other if self.kind == Kind::Float => return Err(other.mismatch("a number")),
            other => return Err(other.mismatch("an integer")),
        };
        if self.kind == Kind::Float {
            return self.encode_float(float::from_integer(integer));
        }
        if self.holds(integer) { Ok(integer as u64) } else { Err(self.misfit(&{ integer })) }
    }

    fn encode_whole(self, number: f64) -> Result<u64> {
        let mut shortest = zmij::Buffer::new();
        let Some((whole, true)) = float::truncate(number) else {
            let number = shortest.format(number);
            return Err(error!(Value, "{number} is not the whole number that {self} takes"));
        };
        if !self.holds(whole) || (self.fit == Fit::Cast && whole > i64::MAX.into()) {
            return Err(self.misfit(&shortest.format(number)));
        }
        Ok(whole as u64)
    }

    #[inline]
    fn encode_float(self, number: f64) -> Result<u64> {
        let (wide, format) = (number.to_bits(), float_format(self.size()));
        if format == DOUBLE {
            return Ok(wide);
        }
        let narrow = self.without_payload(DOUBLE.convert(wide, format));
        match self.fit {
            _ if format.magnitude(narrow) != format.infinity() => Ok(narrow),
            Fit::Wrap => Ok(narrow - 1),
            Fit::Refuse if DOUBLE.magnitude(wide) != DOUBLE.infinity() => {
                Err(self.misfit(&zmij::Buffer::new().format(number)))
            }
            _ => Ok(narrow),
        }
    }

    /// Python's half floats have one NaN of each sign.
    #[inline]
    fn without_payload(self, bits: u64) -> u64 {
        let is_nan = self.letter == b'e' && HALF.magnitude(bits) > HALF.infinity();
        if is_nan { bits & HALF.sign() | HALF.nan() } else { bits }
    }

    #[cold]
    fn misfit(self, value: &dyn Display) -> Error {
        let (least, greatest) = self.range();
        if self.kind == Kind::Float {
            let precision = if self.width == 16 { "half" } else { "single" };
            return error!(Range, "{value} does not fit {self} (a {precision}-precision float)");
        }
        error!(Range, "{value} does not fit {self} ({least} to {greatest})")
    }

    /// Writes `bits` at the start of `out`, if given, and returns the bytes that they complete. A bit
    /// field is added to what is there.
    #[inline]
    pub fn write(self, bits: u64, out: Option<&mut [u8]>) -> usize {
        if let Some(varint) = self.varint {
            let (bytes, len) = varint.write(bits);
            out.into_iter().for_each(|out| out[..len].copy_from_slice(&bytes[..len]));
            return len;
        }
        if let Some(out) = out {
            let (size, kept) = (self.size(), if self.is_whole_bytes() { 0 } else { 0xff });
            let all = (self.integer(bits) as u128 & self.mask()) << self.shift();
            for (index, byte) in out[..size].iter_mut().enumerate() {
                let rank = if self.order == Order::Big { size - 1 - index } else { index };
                *byte = *byte & kept | (all >> (8 * rank)) as u8;
            }
        }
        self.span(1)
    }

    /// The number that starts `bytes`, as 64 bits of its kind, and the bytes that it completes.
    /// `NEED_MORE` if it is cut.
    #[inline]
    pub fn read(self, bytes: &[u8]) -> Result<(u64, usize)> {
        if let Some(varint) = self.varint {
            return varint.read(bytes);
        }
        let all = self.load(bytes.get(..self.size()).ok_or(Error::NEED_MORE)?);
        let spare = self.spare_bits();
        let bits = match self.kind {
            Kind::Int => (((all as i64) << spare) >> spare).cast_unsigned(),
            Kind::Float if spare > 0 => {
                float_format(self.size()).convert(self.without_payload(all as u64), DOUBLE)
            }
            _ if self.fit == Fit::Truth => (all != 0).into(),
            _ => all as u64,
        };
        if self.width > 64 && self.integer(bits) as u128 & self.mask() != all {
            return Err(error!(Range, "the {}-byte integer is past 64 bits", self.size()));
        }
        Ok((bits, self.span(1)))
    }

    /// The bits as they are stored in `bytes`, which has this number's size.
    #[inline]
    pub fn load(self, bytes: &[u8]) -> u128 {
        let join = |all: u128, &byte: &u8| all << 8 | u128::from(byte);
        let all = match self.order {
            Order::Big => bytes.iter().fold(0, join),
            Order::Little => bytes.iter().rev().fold(0, join),
        };
        all >> self.shift() & self.mask()
    }

    /// The item of a list that follows this one.
    #[inline]
    pub fn next(self) -> Self {
        Self { lead: if self.varint.is_some() { 0 } else { (self.lead + self.width) % 8 }, ..self }
    }

    /// How many bits below it, in the bytes that it touches, are not its own.
    #[inline]
    pub fn shift(self) -> u8 {
        if self.order == Order::Big { (8 - self.next().lead) % 8 } else { self.lead }
    }

    #[inline]
    fn mask(self) -> u128 {
        u128::MAX >> (128 - self.width)
    }
}

/// As the spec has it.
impl Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self.varint, self.kind) {
            _ if self.letter != 0 => write!(out, "'{}'", char::from(self.letter)),
            (Some(varint), _) => out.write_str(varint.word()),
            (_, Kind::Int) => write!(out, "i{}", self.width),
            (_, Kind::Float) => write!(out, "f{}", self.width),
            _ => write!(out, "u{}", self.width),
        }
    }
}

/// The format that has `size` bytes.
#[inline]
pub fn float_format(size: usize) -> Format {
    match size {
        2 => HALF,
        4 => SINGLE,
        _ => DOUBLE,
    }
}

fn is_true<A>(value: Value<A>) -> bool {
    match value {
        Value::Nil => false,
        Value::Int(number) => number != 0,
        Value::Uint(number) => number != 0,
        Value::Float(number) => DOUBLE.magnitude(number.to_bits()) != 0,
        Value::Text(bytes) | Value::Bytes(bytes) => !bytes.is_empty(),
        Value::List(items) => !items.is_empty(),
    }
}

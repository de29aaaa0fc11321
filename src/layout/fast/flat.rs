//! The fast path for a header: a short, fixed run of numbers, each read or written as one 64-bit
//! word with no branch on its size. Anything unusual is left to the plain packer.

use crate::error::Result;
use crate::float::{DOUBLE, SINGLE};
use crate::layout::number::Number;
use crate::layout::{Dialect, Field, Form, STAR};
use crate::limits::RESULT_SIZE;
use crate::order::Order;
use crate::value::{Argument, Collector, Kind};

const WORD: usize = 8;
const LONGEST: usize = 128;

pub struct Flat {
    reads: Vec<Read>,
    writes: Vec<Write>,
    len: usize,
    /// Set if the numbers are all integers in this byte order.
    uniform: Option<Order>,
}

struct Read {
    number: Number,
    /// Where the word that holds the number starts.
    offset: u8,
    /// Takes the number to the bottom of the word.
    shift: u8,
    mask: u64,
    /// The number's top bit if it is signed, else 0.
    sign: u64,
}

struct Write {
    number: Number,
    offset: u8,
    spare_bits: u8,
    /// The integers that need no closer look are `least..=least + span`.
    least: i64,
    span: u64,
}

impl Flat {
    pub fn new(fields: &[Field], len: usize, dialect: Dialect) -> Result<Option<Self>> {
        let is_flat = |field: &Field| {
            field.count != STAR && matches!(field.form, Form::Numbers(_) | Form::Skip)
        };
        if len > LONGEST || !fields.iter().all(is_flat) {
            return Ok(None);
        }
        let mut flat = Self { reads: Vec::new(), writes: Vec::new(), len, uniform: None };
        let first = fields.iter().find_map(|field| match field.form {
            Form::Numbers(number) if number.size() > 1 => Some(number.order),
            _ => None,
        });
        let first = first.unwrap_or(Order::Little);
        let mut cursor = 0;
        for field in fields {
            let next = field.move_cursor(cursor, field.count, len);
            if let Form::Numbers(mut number) = field.form {
                // A single byte reads the same in either order, so it need not make the layout mixed.
                if number.size() == 1 {
                    number.order = first;
                }
                (cursor..next)
                    .step_by(number.size())
                    .try_for_each(|offset| flat.push(number, offset, dialect))?;
            }
            cursor = next;
        }
        let is_like_first =
            |read: &Read| read.number.kind != Kind::Float && read.number.order == first;
        flat.uniform = flat.reads.iter().all(is_like_first).then_some(first);
        Ok(Some(flat))
    }

    fn push(&mut self, number: Number, offset: usize, dialect: Dialect) -> Result<()> {
        let word_offset = offset.min(self.len.saturating_sub(WORD));
        let before = 8 * (offset - word_offset) as u8;
        let spare_bits = number.spare_bits() as u8;
        let mask = u64::MAX >> spare_bits;
        let (least, greatest) = if dialect == Dialect::Gura {
            number.range()
        } else {
            (i64::MIN.into(), i64::MAX.into())
        };
        self.reads.try_reserve(1)?;
        self.writes.try_reserve(1)?;
        self.reads.push(Read {
            number,
            offset: word_offset as u8,
            shift: if number.order == Order::Big { spare_bits - before } else { before },
            mask,
            sign: if number.kind == Kind::Int { mask ^ mask >> 1 } else { 0 },
        });
        let span = (greatest.min(i64::MAX.into()) - least) as u64;
        self.writes.push(Write {
            number,
            offset: offset as u8,
            spare_bits,
            least: least as i64,
            span,
        });
        Ok(())
    }

    /// Each number, with its offset.
    pub fn numbers(&self) -> impl ExactSizeIterator<Item = (usize, Number)> + Clone {
        self.writes.iter().map(|write| (write.offset.into(), write.number))
    }

    /// Unpacks `data`, which has exactly the layout's length.
    #[inline(always)]
    pub fn unpack(&self, data: &[u8], out: &mut impl Collector) -> Result<()> {
        let mut padded = [0; WORD];
        let data = if data.len() < WORD {
            crate::sink::copy(&mut padded, data);
            &padded
        } else {
            data
        };
        let reads = self.reads.iter();
        match self.uniform {
            Some(Order::Little) => {
                out.numbers(false, reads.map(|read| read.integer(data, Order::Little)))
            }
            Some(Order::Big) => {
                out.numbers(false, reads.map(|read| read.integer(data, Order::Big)))
            }
            None => out.numbers(false, reads.map(|read| read.any(data))),
        }
    }

    /// Gives the packed bytes to `then`, unless some value needs the plain packer.
    #[inline(always)]
    pub fn pack<A: Argument, T>(&self, args: &[A], then: impl FnOnce(&[u8]) -> T) -> Option<T> {
        if args.len() != self.writes.len() || self.len > RESULT_SIZE.get() {
            return None;
        }
        // Each word's spare bytes are zeros, which the next word overwrites or padding keeps.
        let mut bytes = [0; LONGEST + WORD];
        match self.uniform {
            Some(Order::Little) => self.write(args, Some(Order::Little), &mut bytes),
            Some(Order::Big) => self.write(args, Some(Order::Big), &mut bytes),
            None => self.write(args, None, &mut bytes),
        }?;
        Some(then(&bytes[..self.len]))
    }

    #[inline(always)]
    fn write<A: Argument>(
        &self,
        args: &[A],
        uniform: Option<Order>,
        bytes: &mut [u8; LONGEST + WORD],
    ) -> Option<()> {
        for (write, arg) in self.writes.iter().zip(args) {
            let bits = if uniform.is_some() { write.integer(arg) } else { write.any(arg) }?;
            let word = write.word(bits, uniform.unwrap_or(write.number.order));
            bytes[usize::from(write.offset) % LONGEST..][..WORD]
                .copy_from_slice(&word.to_le_bytes());
        }
        Some(())
    }
}

impl Read {
    #[inline(always)]
    fn integer(&self, data: &[u8], order: Order) -> (Kind, u64) {
        let offset = usize::from(self.offset);
        let word = data
            .get(offset..offset + WORD)
            .and_then(|word| word.try_into().ok())
            .unwrap_or_default();
        let word =
            if order == Order::Big { u64::from_be_bytes(word) } else { u64::from_le_bytes(word) };
        (self.number.kind, ((word >> self.shift & self.mask) ^ self.sign).wrapping_sub(self.sign))
    }

    #[inline(always)]
    fn any(&self, data: &[u8]) -> (Kind, u64) {
        match self.integer(data, self.number.order) {
            (Kind::Float, bits) if self.number.size() == 4 => {
                (Kind::Float, SINGLE.convert(bits, DOUBLE))
            }
            whole => whole,
        }
    }
}

impl Write {
    #[inline(always)]
    fn integer(&self, arg: &impl Argument) -> Option<u64> {
        arg.small_integer()
            .filter(|number| number.wrapping_sub(self.least) as u64 <= self.span)
            .map(|number| number as u64)
    }

    #[inline(always)]
    fn any(&self, arg: &impl Argument) -> Option<u64> {
        if self.number.kind != Kind::Float {
            return self.integer(arg);
        }
        match arg.float()? {
            number if self.number.size() == 8 => Some(number.to_bits()),
            number => Some(DOUBLE.convert(number.to_bits(), SINGLE))
                .filter(|&single| SINGLE.magnitude(single) < SINGLE.infinity()),
        }
    }

    #[inline(always)]
    fn word(&self, bits: u64, order: Order) -> u64 {
        if order == Order::Big {
            (bits << self.spare_bits).swap_bytes()
        } else {
            bits << self.spare_bits >> self.spare_bits
        }
    }
}

//! Two hexadecimal digits to a byte.

use super::digits::{HEX_DIGITS, NO_DIGIT, PART_LEN, digit_values, is_space};
use super::fast;
use super::reading::{Checks, Groups, invalid, lone, poll_at, read};
use crate::error::Result;
use crate::poll::Meter;
use crate::simd::Cpu;
use crate::sink::{LEAST_ROOM, Sink};

static VALUES: [u8; 256] = digit_values(&[HEX_DIGITS, b"0123456789ABCDEF"]);

#[inline(always)]
pub fn encode(bytes: &[u8], out: &mut impl Sink) -> Result<()> {
    let len = bytes.len() * 2;
    let Some(room) = out.spare(len.min(LEAST_ROOM), len.min(PART_LEN)) else {
        return encode_in_parts(bytes, out);
    };
    let (lent, (part, rest)) = (room.len(), bytes.split_at(room.len() / 2));
    put_digits(part, room);
    out.keep(lent, part.len() * 2);
    if rest.is_empty() { Ok(()) } else { encode_in_parts(rest, out) }
}

#[inline(never)]
fn encode_in_parts(mut bytes: &[u8], out: &mut impl Sink) -> Result<()> {
    let mut meter = Meter::default();
    while let before @ 1.. = bytes.len() {
        out.lend(PART_LEN.min(before * 2), |room| {
            let part;
            (part, bytes) = bytes.split_at(room.len() / 2);
            put_digits(part, room);
            part.len() * 2
        })?;
        meter.spend(before - bytes.len())?;
    }
    Ok(())
}

#[inline(always)]
fn put_digits(bytes: &[u8], room: &mut [u8]) {
    if fast::encode_hex(Cpu::best(), bytes, room).is_none() {
        encode_plainly(bytes, room);
    }
}

#[inline(never)]
fn encode_plainly(bytes: &[u8], room: &mut [u8]) {
    // Arithmetic, not a table, so that the loop becomes vector code.
    let digit = |value: u8| value + if value < 10 { b'0' } else { b'a' - 10 };
    for (pair, byte) in room.as_chunks_mut().0.iter_mut().zip(bytes) {
        *pair = [digit(byte >> 4), digit(byte & 0xf)];
    }
}

#[inline(always)]
pub fn decode(text: &[u8], checks: Checks, out: &mut impl Sink) -> Result<()> {
    read(Reader { text, at: 0, checks }, text.len() / 2, out)
}

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
    checks: Checks,
}

impl Groups for Reader<'_> {
    #[inline(always)]
    fn run(&mut self, room: &mut [u8]) -> usize {
        let rest = &self.text[self.at..];
        let len =
            fast::decode_hex(Cpu::best(), rest, room).unwrap_or_else(|| decode_pairs(rest, room));
        self.at += 2 * len;
        len
    }

    #[inline]
    fn group(&mut self, room: &mut [u8; 3]) -> Result<usize> {
        let Some(high) = self.next_digit()? else { return Ok(0) };
        let high_at = self.at - 1;
        match self.next_digit()? {
            Some(low) => room[0] = high << 4 | low,
            None if self.checks.drops_nothing => return Err(lone("hexadecimal digit", high_at)),
            None => return Ok(0),
        }
        Ok(1)
    }

    #[inline(always)]
    fn left(&self) -> usize {
        self.text.len() - self.at
    }
}

impl Reader<'_> {
    #[inline(always)]
    fn next_digit(&mut self) -> Result<Option<u8>> {
        while let Some(&byte) = self.text.get(self.at) {
            self.at += 1;
            match VALUES[usize::from(byte)] {
                NO_DIGIT if !self.checks.is_strict && is_space(byte) => poll_at(self.at)?,
                NO_DIGIT => return Err(invalid("hexadecimal digit", self.text, self.at - 1)),
                value => return Ok(Some(value)),
            }
        }
        Ok(None)
    }
}

/// Decodes for as long as there are only digits, and returns the number of bytes written.
fn decode_pairs(text: &[u8], bytes: &mut [u8]) -> usize {
    let values = text.as_chunks::<2>().0.iter().map(|pair| pair.map(|at| VALUES[usize::from(at)]));
    let digits = values.take_while(|[high, low]| high | low != NO_DIGIT);
    digits.zip(bytes).map(|([high, low], byte)| *byte = high << 4 | low).count()
}

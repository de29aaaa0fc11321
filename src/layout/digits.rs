//! Tcl's strings of binary and hex digits.

use crate::error::{Quoted, Result, error};

#[derive(Clone, Copy)]
pub struct Digits {
    /// The bits in a digit: 1 or 4.
    pub bits: u8,
    /// Whether a byte's first digit is its most significant.
    pub high_first: bool,
}

impl Digits {
    #[inline]
    pub fn per_byte(self) -> usize {
        if self.bits == 1 { 8 } else { 2 }
    }

    pub fn check(self, text: &[u8]) -> Result<()> {
        let (bad, base) = match self.bits {
            1 => (text.iter().position(|byte| !matches!(byte, b'0' | b'1')), "binary"),
            _ => (text.iter().position(|&byte| !IS_HEX[usize::from(byte)]), "hex"),
        };
        bad.map_or(Ok(()), |at| {
            Err(error!(
                Value,
                "{} at offset {at} is not a {base} digit",
                Quoted::first_character(&text[at..])
            ))
        })
    }

    /// Packs checked digits into `bytes`, and zeros after them.
    pub fn pack(self, text: &[u8], bytes: &mut [u8]) {
        match self.bits {
            1 => self.pack_by::<8>(text, bytes),
            _ => self.pack_by::<2>(text, bytes),
        }
    }

    /// Fills `text` with the first digits of `bytes`.
    pub fn unpack(self, bytes: &[u8], text: &mut [u8]) {
        match self.bits {
            1 => self.unpack_by::<8>(bytes, text),
            _ => self.unpack_by::<2>(bytes, text),
        }
    }

    fn pack_by<const PER_BYTE: usize>(self, text: &[u8], bytes: &mut [u8]) {
        // Letters, and no figures, have bit 6 set.
        let value = |digit: u8| (digit & 15) + 9 * (digit >> 6);
        let join = |digits: &[u8]| {
            digits.iter().enumerate().fold(0, |byte, (index, &digit)| {
                byte | value(digit) << self.shift::<PER_BYTE>(index)
            })
        };
        let (whole, part) = text.as_chunks::<PER_BYTE>();
        let (filled, rest) = bytes.split_at_mut(whole.len());
        for (byte, digits) in filled.iter_mut().zip(whole) {
            *byte = join(digits);
        }
        if let [next, padding @ ..] = rest {
            *next = join(part);
            padding.fill(0);
        }
    }

    fn unpack_by<const PER_BYTE: usize>(self, bytes: &[u8], text: &mut [u8]) {
        let split = |byte: u8, digits: &mut [u8]| {
            for (index, digit) in digits.iter_mut().enumerate() {
                let value = byte >> self.shift::<PER_BYTE>(index) & ((1 << (8 / PER_BYTE)) - 1);
                *digit = value + if value < 10 { b'0' } else { b'a' - 10 };
            }
        };
        let (whole, part) = text.as_chunks_mut::<PER_BYTE>();
        if let Some(&byte) = bytes.get(whole.len()) {
            split(byte, part);
        }
        for (digits, &byte) in whole.iter_mut().zip(bytes) {
            split(byte, digits);
        }
    }

    #[inline(always)]
    fn shift<const PER_BYTE: usize>(self, index: usize) -> usize {
        8 / PER_BYTE * if self.high_first { PER_BYTE - 1 - index } else { index }
    }
}

/// A table, since a mix of figures and letters defeats the branch predictor.
static IS_HEX: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = (byte as u8).is_ascii_hexdigit();
        byte += 1;
    }
    table
};

//! From base64 to bytes.

use crate::armor::digits::{Alphabet, NO_DIGIT, STANDARD, is_space, join_sextets};
use crate::armor::fast;
use crate::armor::reading::{Checks, Groups, invalid, lone, poll_at, read};
use crate::error::{Error, Result, error};
use crate::simd::Cpu;
use crate::sink::Sink;

const DIGIT: &str = "base64 character";

/// With no checks, this skips whatever is no digit, and all that follows the padding.
#[inline(always)]
pub fn decode(text: &[u8], alphabet: &Alphabet, checks: Checks, out: &mut impl Sink) -> Result<()> {
    read(Reader { text, at: 0, alphabet, checks }, text.len().div_ceil(4) * 3, out)
}

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
    alphabet: &'a Alphabet,
    checks: Checks,
}

impl Groups for Reader<'_> {
    #[inline(always)]
    fn run(&mut self, room: &mut [u8]) -> usize {
        let (rest, skips_line_ends) = (&self.text[self.at..], !self.checks.is_strict);
        let padded = if skips_line_ends { without(b'\r', without(b'\n', rest)) } else { rest };
        let digits = without(b'=', without(b'=', padded));
        let (read, written) =
            fast::decode_base64(Cpu::best(), self.alphabet, digits, skips_line_ends, room)
                .unwrap_or_else(|| decode_groups(self.alphabet, digits, room));
        // A short last group stands if it is as an encoder writes it. The plain path judges others.
        let (odd, padding) = (written % 3, padded.len() - digits.len());
        let last = self.alphabet.values[usize::from(digits.last().copied().unwrap_or(0))];
        let spare_bits = last & (0x03_0f_00 >> (8 * odd)) as u8;
        if (read == digits.len()) & (spare_bits == 0) & ((padding == 0) | (odd + padding == 3)) {
            self.at = self.text.len();
            return written;
        }
        self.at += read - odd - usize::from(odd > 0);
        written - odd
    }

    #[inline(always)]
    fn group(&mut self, room: &mut [u8; 3]) -> Result<usize> {
        let (mut digits, mut count, mut last_at) = ([0; 4], 0, 0);
        while let Some(&byte) = self.text.get(self.at).filter(|_| count < 4) {
            let value = match self.alphabet.values[usize::from(byte)] {
                NO_DIGIT if byte == b'=' && count > usize::from(self.is_careful()) => break,
                NO_DIGIT => self.stray_value(byte)?,
                value => value,
            };
            if value != NO_DIGIT {
                (digits[count], last_at) = (value, self.at);
                count += 1;
            }
            poll_at(self.at)?;
            self.at += 1;
        }
        *room = join_sextets(digits);
        match count {
            4 => return Ok(3),
            0 => return Ok(0),
            _ if !self.is_careful() => self.at = self.text.len(),
            1 => return Err(lone(DIGIT, last_at)),
            _ if self.checks.drops_nothing && room[count - 1] != 0 => {
                return Err(spare_bits(last_at));
            }
            _ => self.pass_padding(4 - count)?,
        }
        Ok(count - 1)
    }

    #[inline(always)]
    fn left(&self) -> usize {
        self.text.len() - self.at
    }
}

impl Reader<'_> {
    #[inline(always)]
    fn is_careful(&self) -> bool {
        self.checks.is_strict || self.checks.drops_nothing
    }

    #[inline(always)]
    fn allows_as_space(&self, byte: u8) -> bool {
        !self.checks.is_strict && is_space(byte)
    }

    /// What a byte outside the alphabet counts as: `NO_DIGIT` if it is skipped.
    #[inline(always)]
    fn stray_value(&self, byte: u8) -> Result<u8> {
        match byte {
            _ if self.allows_as_space(byte) => Ok(NO_DIGIT),
            _ if self.is_careful() => Err(invalid(DIGIT, self.text, self.at)),
            // Tcl reads a `=` that opens a group as a zero.
            b'=' => Ok(0),
            // To skip `+` and `/` in the other alphabet would garble all that follows.
            _ => Ok(STANDARD.values[usize::from(byte)]),
        }
    }

    /// Passes the `missing` signs of a short group, which only the text's end may cut.
    #[inline(always)]
    fn pass_padding(&mut self, mut missing: usize) -> Result<()> {
        while let Some(&byte) = self.text.get(self.at) {
            match byte {
                b'=' if missing > 0 => missing -= 1,
                _ if self.allows_as_space(byte) => poll_at(self.at)?,
                _ if missing > 0 => return Err(invalid(DIGIT, self.text, self.at)),
                _ if self.checks.is_strict => return Err(after_padding(self.at - 1)),
                _ => break,
            }
            self.at += 1;
        }
        Ok(())
    }
}

/// `text`, less its last byte if that is `byte`. Padding is as good as random, so this has no branch on it.
#[inline(always)]
fn without(byte: u8, text: &[u8]) -> &[u8] {
    match text.last() {
        Some(&last) => &text[..text.len() - usize::from(last == byte)],
        None => text,
    }
}

/// Decodes for as long as there are only digits, and returns the lengths read and written.
fn decode_groups(alphabet: &Alphabet, text: &[u8], bytes: &mut [u8]) -> (usize, usize) {
    let values = text
        .as_chunks::<4>()
        .0
        .iter()
        .map(|group| group.map(|at| alphabet.values[usize::from(at)]));
    let groups = values.take_while(|[a, b, c, d]| a | b | c | d != NO_DIGIT);
    let count = groups
        .zip(bytes.as_chunks_mut().0)
        .map(|(digits, bytes)| *bytes = join_sextets(digits))
        .count();
    (4 * count, 3 * count)
}

#[cold]
fn spare_bits(offset: usize) -> Error {
    error!(Encoding at offset, "the {DIGIT} at offset {offset} has bits of a byte that is missing")
}

#[cold]
fn after_padding(offset: usize) -> Error {
    error!(Encoding at offset, "text follows the base64 padding at offset {offset}")
}

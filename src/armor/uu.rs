//! The lines of a uuencoded body: a digit for the number of bytes, then four digits for each three.

use super::digits::{is_space, join_sextets, with_line_ends};
use super::reading::{Checks, invalid, poll_at};
use crate::error::{Error, Quoted, Result, error};
use crate::poll::Meter;
use crate::sink::Sink;
use std::ops::Range;

/// About what decoding a line takes, in the meter's units.
const LINE_COST: usize = 40;

pub struct Encoder<'a> {
    bytes: &'a [u8],
    bytes_a_line: usize,
    line_end: &'a str,
    padded: bool,
    /// The length of the text.
    pub len: usize,
}

impl<'a> Encoder<'a> {
    /// A `line_len` of 0 means the usual 61. Unless it is `padded`, the last group has only the
    /// digits that it needs.
    pub fn new(bytes: &'a [u8], line_len: usize, line_end: &'a str, padded: bool) -> Result<Self> {
        let bytes_a_line = match line_len {
            0 => 45,
            5..=85 => (line_len - 1) / 4 * 3,
            _ => return Err(error!(Range, "a line length of {line_len} is not within 5 to 85")),
        };
        if !line_end.bytes().take_while(|&byte| byte != b'\n').all(is_gap) {
            let shown = Quoted(line_end.as_bytes());
            return Err(error!(Value, "the line end {shown} would be read back as data"));
        }
        let lines = bytes.len().div_ceil(bytes_a_line);
        let len = with_line_ends(lines + digit_count(bytes.len(), padded), lines, line_end)?;
        Ok(Self { bytes, bytes_a_line, line_end, padded, len })
    }

    pub fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        write_in_place(out, self.len, |mut text| {
            let mut meter = Meter::default();
            for line in self.bytes.chunks(self.bytes_a_line) {
                meter.spend(line.len() + self.line_end.len())?;
                let (digits, rest) = text.split_at_mut(1 + digit_count(line.len(), self.padded));
                digits[0] = digit(line.len() as u32);
                encode_groups(line, &mut digits[1..]);
                let (line_end, rest) = rest.split_at_mut(self.line_end.len());
                line_end.copy_from_slice(self.line_end.as_bytes());
                text = rest;
            }
            Ok(self.len)
        })
    }
}

fn digit_count(len: usize, padded: bool) -> usize {
    if padded { len.div_ceil(3) * 4 } else { len + len.div_ceil(3) }
}

/// The digit for the low six bits. Zero is a backquote, since mailers strip spaces.
#[inline]
fn digit(bits: u32) -> u8 {
    b'!' + (bits.wrapping_sub(1) & 0x3f) as u8
}

fn encode_groups(bytes: &[u8], text: &mut [u8]) {
    let digits = |[a, b, c]: [u8; 3]| {
        let bits = u32::from_be_bytes([0, a, b, c]);
        [bits >> 18, bits >> 12, bits >> 6, bits].map(digit)
    };
    let (groups, last) = bytes.as_chunks();
    let (whole, last_text) = text.split_at_mut(groups.len() * 4);
    for (text, &group) in whole.as_chunks_mut().0.iter_mut().zip(groups) {
        *text = digits(group);
    }
    let last = digits(std::array::from_fn(|at| last.get(at).copied().unwrap_or(0)));
    last_text.iter_mut().zip(last).for_each(|(place, digit)| *place = digit);
}

#[inline]
fn is_digit(byte: u8) -> bool {
    (b' '..=b'`').contains(&byte)
}

#[inline]
fn value(digit: u8) -> u8 {
    digit.wrapping_sub(b' ') & 0x3f
}

/// White space that is no digit.
fn is_gap(byte: u8) -> bool {
    is_space(byte) && !is_digit(byte)
}

/// Lets `fill` write up to `room` bytes at the end of `out`, and keeps as many as it says it wrote.
fn write_in_place(
    out: &mut Vec<u8>,
    room: usize,
    fill: impl FnOnce(&mut [u8]) -> Result<usize>,
) -> Result<()> {
    let start = out.len();
    out.fill(0, room)?;
    let written = fill(&mut out[start..])?;
    out.truncate(start + written);
    Ok(())
}

pub fn decode(text: &[u8], checks: Checks, out: &mut Vec<u8>) -> Result<()> {
    let start = out.len();
    if checks.is_strict || !checks.drops_nothing {
        decode_as_tcl(text, checks.is_strict, out)?;
    }
    if checks.drops_nothing {
        out.truncate(start);
        out.make_room(text.len() / 4 * 3)?;
        let (mut at, mut meter) = (0, Meter::default());
        while at < text.len() {
            let len = memchr::memchr2(b'\n', b'\r', &text[at..]).unwrap_or(text.len() - at);
            decode_line(text, at..at + len, out)?;
            at += len + 1;
            meter.spend(len + LINE_COST)?;
        }
    }
    Ok(())
}

/// Digits that a line lacks are spaces, which mailers drop, unless it writes zero as a backquote.
fn decode_line(text: &[u8], line: Range<usize>, out: &mut Vec<u8>) -> Result<()> {
    // The count's own digit, and those of the 63 bytes that it can stand for.
    let (mut values, mut count) = ([0; 1 + 84], 0);
    for (at, &byte) in line.clone().zip(&text[line.clone()]) {
        poll_at(at)?;
        match is_digit(byte) {
            true if count <= digit_count(values[0].into(), true) => {
                values[count] = value(byte);
                count += 1;
            }
            true if value(byte) == 0 => {}
            false if is_gap(byte) => {}
            _ => return Err(invalid("uuencode character", text, at)),
        }
    }
    let len = usize::from(values[0]);
    let is_short = len > 0 && count <= digit_count(len, false);
    if is_short && (line.end == text.len() || text[line.clone()].contains(&b'`')) {
        return Err(cut_short(line.end));
    }
    let groups = values[1..].as_chunks().0;
    let bytes: [[u8; 3]; 21] = std::array::from_fn(|at| join_sextets(groups[at]));
    out.put(&bytes.as_flattened()[..len])
}

fn decode_as_tcl(text: &[u8], strict: bool, out: &mut Vec<u8>) -> Result<()> {
    write_in_place(out, text.len().div_ceil(4) * 3, |bytes| {
        let (mut reader, mut written) = (Reader { text, at: 0, strict }, 0);
        let mut meter = Meter::default();
        while let Some(mut wanted) = reader.line_start()? {
            meter.spend(LINE_COST)?;
            // Even an empty line reads a group, and a line cut short still gives one.
            loop {
                // Never the line's last group, whose ending needs a closer look.
                let groups =
                    reader.plain_groups(wanted.saturating_sub(1) / 3, &mut bytes[written..]);
                (written, wanted) = (written + 3 * groups, wanted - 3 * groups);
                if groups > 0 && reader.at == text.len() {
                    break;
                }
                let group = join_sextets(reader.group()?.map(value));
                bytes[written..written + 3].copy_from_slice(&group);
                written += wanted.min(3);
                wanted = wanted.saturating_sub(3);
                if wanted == 0 || reader.at == text.len() {
                    break;
                }
            }
            if wanted > 0 && strict {
                return Err(cut_short(text.len()));
            }
            reader.line_end()?;
        }
        Ok(written)
    })
}

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
    strict: bool,
}

impl Reader<'_> {
    fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = *self.text.get(self.at).filter(|&&byte| wanted(byte))?;
        self.at += 1;
        Some(byte)
    }

    fn invalid(&self) -> Error {
        invalid("uuencode character", self.text, self.at - 1)
    }

    /// The number of bytes on the next line.
    fn line_start(&mut self) -> Result<Option<usize>> {
        while let Some(byte) = self.next_if(|_| true) {
            if is_digit(byte) {
                return Ok(Some(value(byte).into()));
            } else if self.strict || !is_gap(byte) {
                return Err(self.invalid());
            }
            poll_at(self.at)?;
        }
        Ok(None)
    }

    /// Decodes up to `most` groups for as long as there are only digits, and returns their number.
    fn plain_groups(&mut self, most: usize, bytes: &mut [u8]) -> usize {
        const EACH: u32 = 0x0101_0101;
        let groups = self.text[self.at..].as_chunks().0.iter().take(most);
        let values = groups.map(|&group| u32::from_be_bytes(group).wrapping_sub(0x20 * EACH));
        // A byte below the digits has wrapped, and one above them overflows here.
        let valid =
            values.take_while(|&four| (four | four.wrapping_add(0x3f * EACH)) & (0x80 * EACH) == 0);
        let count = valid
            .zip(bytes.as_chunks_mut().0)
            .map(|(four, bytes)| *bytes = join_sextets((four & (0x3f * EACH)).to_be_bytes()))
            .count();
        self.at += 4 * count;
        count
    }

    /// The next four digits. Where the text ends, Tcl takes the byte last skipped and then NULs.
    fn group(&mut self) -> Result<[u8; 4]> {
        let mut group = [0; 4];
        for place in &mut group {
            while let Some(byte) = self.next_if(|_| true) {
                *place = byte;
                match byte {
                    _ if is_digit(byte) => break,
                    b'\n' if self.strict => return Err(cut_short(self.at - 1)),
                    _ if self.strict && !is_gap(byte) => return Err(self.invalid()),
                    _ => poll_at(self.at)?,
                }
            }
        }
        Ok(group)
    }

    /// Passes what lies before the next digit, up to an LF.
    fn line_end(&mut self) -> Result<()> {
        while let Some(byte) = self.next_if(|byte| !is_digit(byte)) {
            if byte == b'\n' {
                break;
            } else if self.strict || !is_gap(byte) {
                return Err(self.invalid());
            }
            poll_at(self.at)?;
        }
        Ok(())
    }
}

#[cold]
fn cut_short(offset: usize) -> Error {
    error!(Truncated at offset, "a uuencoded line ends too soon, at offset {offset}")
}

//! Bytes as printable text: hex, base64 and uuencode, wrapped and checked as Tcl 8.6 does it.

pub mod base64;
pub mod hex;
pub mod uu;

use crate::error::{Error, Quoted, Result, error};
use crate::limits::RESULT_SIZE;
use crate::sink::Sink;

/// In a table of digits' values, a byte that is no digit.
const NO_DIGIT: u8 = 0xff;

/// The value of each byte as a digit of `alphabets`, which all count from 0.
const fn digit_values(mut alphabets: &[&[u8]]) -> [u8; 256] {
    let mut values = [NO_DIGIT; 256];
    while let [alphabet, others @ ..] = alphabets {
        let mut value = 0;
        while value < alphabet.len() {
            values[alphabet[value] as usize] = value as u8;
            value += 1;
        }
        alphabets = others;
    }
    values
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The three bytes that four digits of six bits stand for.
#[inline]
fn join_sextets(digits: [u8; 4]) -> [u8; 3] {
    let bits = digits.iter().fold(0, |bits, &digit| bits << 6 | u32::from(digit));
    let [_, bytes @ ..] = bits.to_be_bytes();
    bytes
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

/// The length of `text_len` bytes with `count` line ends, if the limit allows so many.
fn with_line_ends(text_len: usize, count: usize, line_end: &str) -> Result<usize> {
    let added = count.saturating_mul(line_end.len());
    Ok(RESULT_SIZE.check("the length of the line ends", added)?.saturating_add(text_len))
}

#[cold]
fn invalid(what: &str, text: &[u8], offset: usize) -> Error {
    let rest = &text[offset..text.len().min(offset + 4)];
    let character = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let shown = Quoted(&rest[..character.map_or(1, char::len_utf8)]);
    error!(Encoding at offset, "invalid {what} {shown} at offset {offset}")
}

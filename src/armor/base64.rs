//! Base64 with the standard alphabet.

use super::{NO_DIGIT, digit_values, invalid, join_sextets, with_line_ends, write_in_place};
use crate::error::{Error, Result, error};
use base64_simd::{Out, STANDARD, STANDARD_NO_PAD};

const VALUES: [u8; 256] =
    digit_values(&[b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"]);

pub struct Encoder<'a> {
    bytes: &'a [u8],
    line_len: usize,
    line_end: &'a str,
    /// How many line ends there are: one between each two lines.
    breaks: usize,
    /// The length of the text.
    pub len: usize,
}

impl<'a> Encoder<'a> {
    /// A `line_len` of 0 means one line.
    pub fn new(bytes: &'a [u8], line_len: usize, line_end: &'a str) -> Result<Self> {
        let digits = bytes.len().div_ceil(3) * 4;
        let breaks = digits.saturating_sub(1).checked_div(line_len).unwrap_or(0);
        Ok(Self {
            bytes,
            line_len,
            line_end,
            breaks,
            len: with_line_ends(digits, breaks, line_end)?,
        })
    }

    pub fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        let Self { bytes, line_len, line_end, breaks, len } = *self;
        write_in_place(out, len, |text| {
            // The digits go at the end, and each line but the last then moves down to its place.
            let mut from = breaks * line_end.len();
            let _ = STANDARD.encode(bytes, Out::from_slice(&mut text[from..]));
            let mut to = 0;
            while to < from {
                text.copy_within(from..from + line_len, to);
                text[to + line_len..][..line_end.len()].copy_from_slice(line_end.as_bytes());
                from += line_len;
                to += line_len + line_end.len();
            }
            Ok(len)
        })
    }
}

/// Unless it is strict, this skips whatever is no digit, and all that follows the padding.
pub fn decode(text: &[u8], strict: bool, out: &mut Vec<u8>) -> Result<()> {
    write_in_place(out, text.len().div_ceil(4) * 3, |bytes| {
        let mut at = decode_unbroken(text, bytes);
        let mut written = at / 4 * 3;
        loop {
            let groups = decode_groups(&text[at..], &mut bytes[written..]);
            (at, written) = (at + 4 * groups, written + 3 * groups);
            let (digits, count) = next_group(text, &mut at, strict)?;
            let len = count.saturating_sub(1);
            bytes[written..][..len].copy_from_slice(&join_sextets(digits)[..len]);
            written += len;
            if count < 4 {
                return if strict {
                    check_ending(text, at, count).map(|()| written)
                } else {
                    Ok(written)
                };
            }
        }
    })
}

/// Decodes all but the last group if that is only digits, and returns the length of what it read.
fn decode_unbroken(text: &[u8], bytes: &mut [u8]) -> usize {
    let body = &text[..text.len().saturating_sub(1) / 4 * 4];
    STANDARD_NO_PAD.decode(body, Out::from_slice(bytes)).map_or(0, |_| body.len())
}

/// Decodes for as long as there are only digits, and returns the number of groups.
fn decode_groups(text: &[u8], bytes: &mut [u8]) -> usize {
    let values =
        text.as_chunks::<4>().0.iter().map(|group| group.map(|at| VALUES[usize::from(at)]));
    let groups = values.take_while(|[a, b, c, d]| a | b | c | d != NO_DIGIT);
    groups.zip(bytes.as_chunks_mut().0).map(|(digits, bytes)| *bytes = join_sextets(digits)).count()
}

/// The next four digits and their number, which is less at the padding or the end.
fn next_group(text: &[u8], at: &mut usize, strict: bool) -> Result<([u8; 4], usize)> {
    let (mut digits, mut count) = ([0; 4], 0);
    while let Some(&byte) = text.get(*at).filter(|_| count < 4) {
        match (VALUES[usize::from(byte)], byte) {
            (_, b'=') if count > usize::from(strict) => break,
            (NO_DIGIT, _) if strict => return Err(invalid_at(text, *at)),
            // Tcl reads a `=` that opens a group as a zero.
            (_, b'=') => count += 1,
            (NO_DIGIT, _) => {}
            (value, _) => {
                digits[count] = value;
                count += 1;
            }
        }
        *at += 1;
    }
    Ok((digits, count))
}

/// Checks what follows a last group of `count` digits, which ends at `at`.
fn check_ending(text: &[u8], at: usize, count: usize) -> Result<()> {
    let padding = text[at..].iter().take(4 - count).take_while(|&&byte| byte == b'=').count();
    let end = at + padding;
    if count == 1 {
        Err(
            error!(Encoding at at - 1, "a lone base64 character at offset {} ends the text", at - 1),
        )
    } else if end == text.len() {
        Ok(())
    } else if count + padding < 4 {
        Err(invalid_at(text, end))
    } else {
        Err(error!(Encoding at end - 1, "text follows the base64 padding at offset {}", end - 1))
    }
}

fn invalid_at(text: &[u8], offset: usize) -> Error {
    invalid("base64 character", text, offset)
}

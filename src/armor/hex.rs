//! Two hexadecimal digits to a byte.

use super::{NO_DIGIT, digit_values, invalid, is_space, write_in_place};
use crate::error::Result;

const VALUES: [u8; 256] = digit_values(&[b"0123456789abcdef", b"0123456789ABCDEF"]);

pub fn encode(bytes: &[u8], out: &mut Vec<u8>) -> Result<()> {
    // Arithmetic, not a table, so that the loop becomes vector code.
    let digit = |value: u8| value + if value < 10 { b'0' } else { b'a' - 10 };
    write_in_place(out, bytes.len() * 2, |text| {
        for (pair, byte) in text.as_chunks_mut().0.iter_mut().zip(bytes) {
            *pair = [digit(byte >> 4), digit(byte & 0xf)];
        }
        Ok(text.len())
    })
}

/// Drops a last digit that has no partner.
pub fn decode(text: &[u8], strict: bool, out: &mut Vec<u8>) -> Result<()> {
    write_in_place(out, text.len() / 2, |bytes| {
        let (mut at, mut written) = (0, 0);
        loop {
            let pairs = decode_pairs(&text[at..], &mut bytes[written..]);
            (at, written) = (at + 2 * pairs, written + pairs);
            let Some(high) = next_digit(text, &mut at, strict)? else { return Ok(written) };
            let Some(low) = next_digit(text, &mut at, strict)? else { return Ok(written) };
            bytes[written] = high << 4 | low;
            written += 1;
        }
    })
}

/// Decodes for as long as there are only digits, and returns the number of bytes written.
fn decode_pairs(text: &[u8], bytes: &mut [u8]) -> usize {
    let values = text.as_chunks::<2>().0.iter().map(|pair| pair.map(|at| VALUES[usize::from(at)]));
    let digits = values.take_while(|[high, low]| high | low != NO_DIGIT);
    digits.zip(bytes).map(|([high, low], byte)| *byte = high << 4 | low).count()
}

fn next_digit(text: &[u8], at: &mut usize, strict: bool) -> Result<Option<u8>> {
    while let Some(&byte) = text.get(*at) {
        *at += 1;
        match VALUES[usize::from(byte)] {
            NO_DIGIT if !strict && is_space(byte) => {}
            NO_DIGIT => return Err(invalid("hexadecimal digit", text, *at - 1)),
            value => return Ok(Some(value)),
        }
    }
    Ok(None)
}

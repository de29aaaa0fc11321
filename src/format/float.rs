//! `%f`, `%e`, `%g`, `%a`, and their capitals.

use super::digits::Digits;
use super::spec::Spec;
use super::{Field, Formatter};
use crate::error::Result;
use crate::value::{Argument, Value};
use std::io::{Cursor, Write};

/// No double has a digit other than 0 past this many decimal places.
const MOST_PLACES: usize = 1074;

impl<A: Argument> Formatter<'_, A> {
    pub(super) fn float(&mut self, spec: &Spec, value: Value<A>) -> Result<()> {
        let number = match value {
            Value::Float(number) => number,
            Value::Int(number) => number as f64,
            Value::Uint(number) => number as f64,
            other => return Err(other.mismatch("a number")),
        };
        let sign = spec.sign(number.is_sign_negative());
        if number.is_finite() {
            let write = if spec.letter.eq_ignore_ascii_case(&b'a') {
                Self::hexadecimal
            } else {
                Self::decimal
            };
            return write(self, spec, sign, number.abs());
        }
        let body = match (number.is_nan(), spec.letter.is_ascii_uppercase()) {
            (true, true) => b"NAN",
            (true, false) => b"nan",
            (false, true) => b"INF",
            (false, false) => b"inf",
        };
        self.number(spec, false, Field { prefix: sign.as_slice(), body, ..Field::default() })
    }

    /// The standard library rounds exactly, ties to even.
    fn decimal(&mut self, spec: &Spec, sign: Option<u8>, number: f64) -> Result<()> {
        let mut buffer = [0; 310 + MOST_PLACES + 8];
        let precision = spec.precision.unwrap_or(6);
        let (places, scientific) = match spec.letter.to_ascii_lowercase() {
            b'f' => (precision, false),
            b'e' => (precision, true),
            _ => general_form(
                precision.max(1),
                print(&mut buffer, number, precision.max(1) - 1, true).1,
            ),
        };
        let (mut len, power) = print(&mut buffer, number, places, scientific);
        let mut trailing_zeros = places.saturating_sub(MOST_PLACES);
        if places == 0 && spec.alternate {
            buffer[len] = b'.';
            len += 1;
        }
        let mut body = &buffer[..len];
        if places > 0 && spec.letter.eq_ignore_ascii_case(&b'g') && !spec.alternate {
            trailing_zeros = 0;
            while let [rest @ .., b'0'] = body {
                body = rest;
            }
            body = body.strip_suffix(b".").unwrap_or(body);
        }
        let mut suffix = Digits::new();
        if scientific {
            suffix.push_exponent(in_case_of(spec, b'e'), power);
        }
        let field = Field {
            prefix: sign.as_slice(),
            leading_zeros: 0,
            body,
            trailing_zeros,
            suffix: suffix.as_bytes(),
        };
        self.number(spec, spec.zeros, field)
    }

    fn hexadecimal(&mut self, spec: &Spec, sign: Option<u8>, number: f64) -> Result<()> {
        const ALL_PLACES: usize = 13;
        let (mantissa, exponent) = decompose(number);
        let needed = ALL_PLACES.saturating_sub(mantissa.trailing_zeros() as usize / 4);
        let precision = spec.precision.unwrap_or(needed);
        let places = precision.min(ALL_PLACES);
        let dropped = 4 * (ALL_PLACES - places);
        let (kept, below) = (mantissa >> dropped, mantissa << (63 - dropped) << 1);
        let kept = kept + u64::from(below | kept & 1 > 1 << 63);

        let mut body = Digits::new();
        for place in 0..=places {
            if place == places && (places > 0 || spec.alternate) {
                body.push(b".");
            }
            body.push_radix(kept >> (4 * place) & 15, 4, spec.letter == b'A');
        }
        let (mut prefix, mut suffix) = (Digits::new(), Digits::new());
        prefix.push(&[b'0', in_case_of(spec, b'x')]);
        prefix.push(sign.as_slice());
        suffix.push_exponent(in_case_of(spec, b'p'), if mantissa == 0 { 0 } else { exponent + 52 });
        let (prefix, body, suffix) = (prefix.as_bytes(), body.as_bytes(), suffix.as_bytes());
        self.number(
            spec,
            spec.zeros,
            Field { prefix, leading_zeros: 0, body, trailing_zeros: precision - places, suffix },
        )
    }
}

/// A finite float's magnitude, as `mantissa * 2^exponent`.
#[inline(always)]
pub fn decompose(number: f64) -> (u64, i32) {
    let fraction = number.to_bits() & ((1 << 52) - 1);
    match (number.to_bits() >> 52) as i32 & 0x7ff {
        0 => (fraction, -1074),
        biased => (fraction | 1 << 52, biased - 1075),
    }
}

/// How `%g` shows `count` digits whose first is worth 10^`power`: the decimal places, and whether
/// with an exponent.
#[inline(always)]
pub fn general_form(count: usize, power: i32) -> (usize, bool) {
    if power < -4 || usize::try_from(power).is_ok_and(|power| power >= count) {
        (count - 1, true)
    } else {
        ((count - 1).saturating_add_signed(-power as isize), false)
    }
}

#[inline(always)]
pub fn in_case_of(spec: &Spec, letter: u8) -> u8 {
    if spec.letter.is_ascii_uppercase() { letter.to_ascii_uppercase() } else { letter }
}

/// Prints up to `MOST_PLACES` places, and returns their length and the exponent that goes with them.
fn print(buffer: &mut [u8], number: f64, places: usize, scientific: bool) -> (usize, i32) {
    let places = places.min(MOST_PLACES);
    let mut cursor = Cursor::new(&mut *buffer);
    if scientific {
        write!(cursor, "{number:.places$e}")
    } else {
        write!(cursor, "{number:.places$}")
    }
    .expect("the buffer holds any double");
    let len = cursor.position() as usize;
    let text = str::from_utf8(&buffer[..len]).unwrap_or_default();
    text.rsplit_once('e')
        .map_or((len, 0), |(digits, power)| (digits.len(), power.parse().unwrap_or(0)))
}

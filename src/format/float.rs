//! `%f`, `%e`, `%g`, `%a`, and their capitals.

use super::decimal;
use super::digits::{Digits, POWERS_OF_TEN};
use super::spec::Spec;
use super::{Field, Formatter};
use crate::error::Result;
use crate::sink::Sink;
use crate::value::{Argument, Value};
use std::io::{Cursor, Write};

/// No double has a digit other than 0 past this many decimal places.
const MOST_PLACES: usize = 1074;

impl<A: Argument, S: Sink> Formatter<'_, A, S> {
    #[inline(always)]
    pub(super) fn float(&mut self, spec: &Spec, value: Value<A>) -> Result<()> {
        let number = match value {
            Value::Float(number) => number,
            Value::Int(number) => number as f64,
            Value::Uint(number) => number as f64,
            other => return Err(other.mismatch("a number")),
        };
        let mut digits = Digits::new();
        if !number.is_finite() || push_short(&mut digits, spec, number).is_none() {
            return self.rare_float(spec, number);
        }
        let negative = number.is_sign_negative();
        if spec.zeros {
            let sign = spec.sign(negative);
            return self.number(
                spec,
                true,
                Field { prefix: sign.as_slice(), body: digits.as_bytes(), ..Field::default() },
            );
        }
        digits.push_if(
            negative | spec.plus.is_some(),
            if negative { b'-' } else { spec.plus.unwrap_or(0) },
        );
        self.aligned(spec, digits.as_bytes(), digits.as_bytes().len())
    }

    #[inline(never)]
    fn rare_float(&mut self, spec: &Spec, number: f64) -> Result<()> {
        let sign = spec.sign(number.is_sign_negative());
        if number.is_finite() {
            let write = if spec.letter.eq_ignore_ascii_case(&b'a') {
                Self::hexadecimal
            } else {
                Self::long_decimal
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

    /// Any precision and magnitude, by the standard library's exact arithmetic.
    fn long_decimal(&mut self, spec: &Spec, sign: Option<u8>, number: f64) -> Result<()> {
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
            suffix.push_exponent(in_case_of(spec, b'e'), power, 2);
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
        let (mantissa, exponent) = decimal::decompose(number);
        let needed = ALL_PLACES.saturating_sub(mantissa.trailing_zeros() as usize / 4);
        let precision = spec.precision.unwrap_or(needed);
        let places = precision.min(ALL_PLACES);
        let dropped = 4 * (ALL_PLACES - places);
        let (kept, below) = (mantissa >> dropped, mantissa << (63 - dropped) << 1);
        let kept = kept + u64::from(below | kept & 1 > 1 << 63);

        let mut body = Digits::new();
        for place in 0..=places {
            body.push_if(place == places && (places > 0 || spec.alternate), b'.');
            body.push_radix(kept >> (4 * place) & 15, 4, spec.letter == b'A');
        }
        let (mut prefix, mut suffix) = (Digits::new(), Digits::new());
        prefix.push(in_case_of(spec, b'x'));
        prefix.push(b'0');
        prefix.push_if(sign.is_some(), sign.unwrap_or(0));
        suffix.push_exponent(
            in_case_of(spec, b'p'),
            if mantissa == 0 { 0 } else { exponent + 52 },
            1,
        );
        let (prefix, body, suffix) = (prefix.as_bytes(), body.as_bytes(), suffix.as_bytes());
        self.number(
            spec,
            spec.zeros,
            Field { prefix, leading_zeros: 0, body, trailing_zeros: precision - places, suffix },
        )
    }
}

/// Pushes a finite number's magnitude, if 128-bit arithmetic can round it.
#[inline(always)]
fn push_short(digits: &mut Digits, spec: &Spec, number: f64) -> Option<()> {
    let precision = spec.precision.unwrap_or(6);
    let (whole, fraction, places) = match spec.letter.to_ascii_lowercase() {
        b'f' => decimal::fixed(number, precision)
            .map(|(whole, fraction)| (whole, fraction, precision))?,
        b'a' => return None,
        letter => {
            let count = if letter == b'e' { precision.saturating_add(1) } else { precision.max(1) };
            let (mut all, power) = decimal::significant(number, count)?;
            let (mut places, scientific) =
                if letter == b'e' { (precision, true) } else { general_form(count, power) };
            if letter == b'g' && !spec.alternate {
                while places > 0 && all % 10 == 0 {
                    (all, places) = (all / 10, places - 1);
                }
            }
            if scientific {
                digits.push_exponent(in_case_of(spec, b'e'), power, 2);
            }
            POWERS_OF_TEN
                .get(places)
                .map_or((0, all, places), |scale| (all / scale, all % scale, places))
        }
    };
    digits.push_padded(fraction, places);
    digits.push_if(places > 0 || spec.alternate, b'.');
    digits.push_decimal(whole);
    Some(())
}

/// How `%g` shows `count` digits whose first is worth 10^`power`: the decimal places, and whether
/// with an exponent.
#[inline(always)]
fn general_form(count: usize, power: i32) -> (usize, bool) {
    if power < -4 || usize::try_from(power).is_ok_and(|power| power >= count) {
        (count - 1, true)
    } else {
        ((count - 1).saturating_add_signed(-power as isize), false)
    }
}

#[inline(always)]
fn in_case_of(spec: &Spec, letter: u8) -> u8 {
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

//! `%d`, `%i`, `%u`, `%o`, `%x`, `%X`, `%b` and `%B`.

use super::digits::Digits;
use super::spec::Spec;
use super::{Field, Formatter};
use crate::error::{Result, error};
use crate::value::{Argument, Value};

/// The value as an integer. A float is truncated, and must then fit 64 bits.
pub fn whole<A>(value: Value<A>, signed: bool) -> Result<i128> {
    match value {
        Value::Int(number) => Ok(number.into()),
        Value::Uint(number) => Ok(number.into()),
        Value::Float(number) => truncate(number, signed),
        other => Err(other.mismatch("a number")),
    }
}

fn truncate(number: f64, signed: bool) -> Result<i128> {
    let greatest = if signed { i128::from(i64::MAX) } else { u64::MAX.into() };
    if number.is_nan() || !(i64::MIN.into()..=greatest).contains(&(number as i128)) {
        return Err(error!(
            Range,
            "{} does not fit a 64-bit integer",
            zmij::Buffer::new().format(number)
        ));
    }
    Ok(number as i128)
}

impl<A: Argument> Formatter<'_, A> {
    pub(super) fn integer(&mut self, spec: &Spec, value: Value<A>) -> Result<()> {
        let signed = matches!(spec.letter, b'd' | b'i');
        let number = whole(value, signed)?;
        let kept = (number as u64) << spec.dropped_bits;
        let (negative, magnitude) = if !signed {
            (false, kept >> spec.dropped_bits)
        } else if spec.dropped_bits == 0 {
            (number < 0, number.unsigned_abs() as u64)
        } else {
            ((kept as i64) < 0, (kept as i64 >> spec.dropped_bits).unsigned_abs())
        };

        let mut digits = Digits::new();
        match spec.letter {
            _ if magnitude == 0 && spec.precision == Some(0) => {}
            b'x' | b'X' => digits.push_radix(magnitude, 4, spec.letter == b'X'),
            b'o' => digits.push_radix(magnitude, 3, false),
            b'b' | b'B' => digits.push_radix(magnitude, 1, false),
            _ => digits.push_decimal(magnitude),
        }
        let body = digits.as_bytes();
        let mut leading_zeros = spec.precision.unwrap_or(0).saturating_sub(body.len());
        let (sign, radix) = (spec.sign(negative), [b'0', spec.letter]);
        let mut prefix = if signed { sign.as_slice() } else { &[] };
        if spec.alternate {
            match spec.letter {
                b'o' if body != b"0" => leading_zeros = leading_zeros.max(1),
                b'x' | b'X' | b'b' | b'B' if magnitude != 0 => prefix = &radix,
                _ => {}
            }
        }
        self.number(
            spec,
            spec.zeros && spec.precision.is_none(),
            Field { prefix, leading_zeros, body, ..Field::default() },
        )
    }
}

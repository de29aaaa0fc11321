//! `%f`, `%e`, `%g`, `%a`, and their capitals. No instruction here is a floating-point one, so the
//! host's rounding mode and traps change nothing.

use super::exact::{self, Cut, Decimal, Scratch};
use super::fast::{self, Moves, POWERS_OF_TEN};
use super::integer::{commas, grouped, whole_digits};
use super::output::{Output, Prefix};
use super::spec::Spec;
use crate::error::Result;
use crate::float::DOUBLE;

/// No double has a digit other than 0 past this many decimal places. More count as padding.
const MOST_PLACES: usize = 1074;

/// A finite magnitude, `mantissa * 2^exponent`.
#[derive(Clone, Copy)]
pub struct Finite {
    pub mantissa: u128,
    pub exponent: i32,
    /// The hex digits that `%a` puts after the point, if it shows the whole mantissa.
    pub hex_places: usize,
}

/// Writes the double that has these bits.
#[inline(always)]
pub fn double(out: &mut Output<impl Moves>, spec: &Spec, bits: u64) -> Result<()> {
    let sign = Prefix::sign(spec, bits & DOUBLE.sign() != 0);
    if DOUBLE.magnitude(bits) >= DOUBLE.infinity() {
        return special(out, spec, sign, DOUBLE.magnitude(bits) > DOUBLE.infinity());
    }
    let (mantissa, exponent) = DOUBLE.split(bits);
    let precision = spec.precision.unwrap_or(6);
    let parts = match spec.letter.to_ascii_lowercase() {
        b'f' => fast::fixed(mantissa, exponent, precision).map(|(whole, fraction)| Parts {
            whole,
            fraction,
            places: precision,
            power: None,
        }),
        b'e' => fast::significant(mantissa, exponent, precision.saturating_add(1))
            .map(|(digits, power)| Parts::scientific(digits, precision, power)),
        b'g' => Parts::general(spec, mantissa, exponent, precision.max(1)),
        _ => None,
    };
    match parts {
        Some(parts) => parts.write(out, spec, sign),
        None => out.aside(|out| any_double(out, *spec, sign, mantissa, exponent)),
    }
}

#[inline(never)]
fn any_double(
    out: &mut Output,
    spec: Spec,
    sign: Prefix,
    mantissa: u64,
    exponent: i32,
) -> Result<()> {
    finite::<40, 800>(
        out,
        &spec,
        sign,
        Finite { mantissa: mantissa.into(), exponent, hex_places: 13 },
    )
}

/// Writes any number whose bits fit in `LIMBS` times 32, and that has under `DIGITS` significant ones.
#[inline(always)]
pub fn finite<const LIMBS: usize, const DIGITS: usize>(
    out: &mut Output,
    spec: &Spec,
    sign: Prefix,
    number: Finite,
) -> Result<()> {
    if spec.letter.eq_ignore_ascii_case(&b'a') {
        return hexadecimal(out, spec, sign, number);
    }
    decimal(out, spec, sign, number, Scratch { limbs: &mut [0; LIMBS], digits: &mut [0; DIGITS] })
}

#[inline(always)]
pub fn special(
    out: &mut Output<impl Moves>,
    spec: &Spec,
    sign: Prefix,
    is_nan: bool,
) -> Result<()> {
    #[cold]
    fn write(out: &mut Output, spec: Spec, sign: Prefix, word: [u8; 3]) -> Result<()> {
        let after = out.open(&spec, sign, word.len(), false)?;
        out.put(&word.map(|letter| spec.in_case(letter)));
        out.close(after);
        Ok(())
    }
    out.aside(|out| write(out, *spec, sign, if is_nan { *b"nan" } else { *b"inf" }))
}

/// A rounded number whose digits fit in words.
struct Parts {
    whole: u64,
    /// With an exponent, all the digits are here.
    fraction: u64,
    places: usize,
    power: Option<i32>,
}

impl Parts {
    #[inline(always)]
    fn scientific(digits: u64, places: usize, power: i32) -> Self {
        Self { whole: 0, fraction: digits, places, power: Some(power) }
    }

    #[inline(always)]
    fn general(spec: &Spec, mantissa: u64, exponent: i32, count: usize) -> Option<Self> {
        let (digits, power) = fast::significant(mantissa, exponent, count)?;
        let (places, is_scientific) = general_form(count, power);
        let mut parts = Self::scientific(digits, places, power);
        if !is_scientific {
            // The whole part is the number's own, or one more, so this needs no division.
            let scale = POWERS_OF_TEN[places.min(POWERS_OF_TEN.len() - 1)];
            let whole = mantissa << exponent.clamp(0, 63) >> (-exponent).clamp(0, 63);
            let whole = whole + u64::from(digits - whole * scale >= scale);
            parts = Self { whole, fraction: digits - whole * scale, places, power: None };
        }
        if !spec.alternate {
            (parts.fraction, parts.places) = fast::without_last_zeros(parts.fraction, places);
        }
        Some(parts)
    }

    #[inline(always)]
    fn write(self, out: &mut Output<impl Moves>, spec: &Spec, sign: Prefix) -> Result<()> {
        let Self { whole, fraction, places, power } = self;
        let has_point = places > 0 || spec.alternate;
        let after_whole = usize::from(has_point) + places;
        let after;
        if let Some(power) = power {
            let exponent = Exponent::new(spec, b'e', power);
            after = out.open(spec, sign, 1 + after_whole + exponent.len, spec.zeros)?;
            out.piece(
                1 + after_whole,
                #[inline(always)]
                move |target| {
                    // Plain stores, as the first digit is read back at once.
                    fast::decimal(&mut target[usize::from(has_point)..], fraction);
                    if let [first, second, ..] = target {
                        (*first, *second) = (*second, b'.');
                    }
                },
            );
            exponent.write(out);
        } else {
            let len = fast::decimal_len(whole);
            after = out.open(spec, sign, len + commas(spec, len) + after_whole, spec.zeros)?;
            whole_digits(out, spec, whole, len);
            if has_point {
                out.byte(b'.');
            }
            out.decimal(fraction, places);
        }
        out.close(after);
        Ok(())
    }
}

/// A letter, a sign and digits, of which `%e` wants two.
#[derive(Clone, Copy, Default)]
struct Exponent {
    /// The first is the lowest.
    bytes: u64,
    len: usize,
}

impl Exponent {
    #[inline(always)]
    fn new(spec: &Spec, letter: u8, power: i32) -> Self {
        let magnitude = power.unsigned_abs();
        let (digits, len) = if letter == b'e' && magnitude < 100 {
            (u64::from(magnitude / 10 + ((magnitude % 10) << 8) + 0x3030), 2)
        } else {
            let len = fast::decimal_len(magnitude.into());
            (fast::eight_digits(magnitude) >> (64 - 8 * len), len)
        };
        let sign = std::hint::select_unpredictable(power < 0, b'-', b'+');
        Self {
            bytes: u64::from(spec.in_case(letter)) | u64::from(sign) << 8 | digits << 16,
            len: len + 2,
        }
    }

    #[inline(always)]
    fn write(self, out: &mut Output<impl Moves>) {
        let moves = out.moves;
        out.piece(
            self.len,
            #[inline(always)]
            move |target| moves.store(target, self.bytes),
        );
    }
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

#[inline(never)]
fn decimal(
    out: &mut Output,
    spec: &Spec,
    sign: Prefix,
    number: Finite,
    scratch: Scratch,
) -> Result<()> {
    let (letter, precision) = (spec.letter.to_ascii_lowercase(), spec.precision.unwrap_or(6));
    let cut = match letter {
        b'f' => Cut::Places(precision),
        b'e' => Cut::Significant(precision.saturating_add(1)),
        _ => Cut::Significant(precision.max(1)),
    };
    let Decimal { digits, point } = exact::round(number.mantissa, number.exponent, cut, scratch);
    let power = point as i32 - 1;
    let (mut places, is_scientific) = if letter == b'g' {
        general_form(precision.max(1), power)
    } else {
        (precision, letter == b'e')
    };
    let point = if is_scientific { 1 } else { point };
    let (whole, fraction) = digits.split_at(digits.len().min(point.max(0) as usize));
    let (whole_len, first_zeros) = (point.max(1) as usize, point.min(0).unsigned_abs());
    if letter == b'g' && !spec.alternate {
        places = first_zeros + fraction.len();
    }
    let has_point = places > 0 || spec.alternate;
    let exponent =
        if is_scientific { Exponent::new(spec, b'e', power) } else { Exponent::default() };

    out.allow("the width or precision", places.saturating_sub(MOST_PLACES))?;
    let others = whole_len + commas(spec, whole_len) + usize::from(has_point) + exponent.len;
    let after = out.open(spec, sign, places.saturating_add(others), spec.zeros)?;
    if spec.grouped {
        grouped(out, whole, whole_len);
    } else {
        out.put(whole);
        out.zeros(whole_len - whole.len())?;
    }
    if has_point {
        out.byte(b'.');
    }
    out.zeros(first_zeros)?;
    out.put(fraction);
    out.zeros(places - first_zeros - fraction.len())?;
    exponent.write(out);
    out.close(after);
    Ok(())
}

#[inline(always)]
fn hexadecimal(
    out: &mut Output<impl Moves>,
    spec: &Spec,
    sign: Prefix,
    number: Finite,
) -> Result<()> {
    let Finite { mantissa, exponent, hex_places } = number;
    let needed = hex_places.saturating_sub(mantissa.trailing_zeros() as usize / 4);
    let precision = spec.precision.unwrap_or(needed);
    let places = precision.min(hex_places);
    let dropped = 4 * (hex_places - places);
    let (kept, below) = (mantissa >> dropped, mantissa << (127 - dropped) << 1);
    let mut kept = kept + u128::from(below | kept & 1 > 1 << 127);
    let mut power = if mantissa == 0 { 0 } else { exponent + 4 * hex_places as i32 };
    // The x87's format has four bits before the point, which rounding can overflow.
    if kept >> (4 * places) > 15 {
        (kept, power) = (kept >> 4, power + 4);
    }
    let (has_point, exponent) = (precision > 0 || spec.alternate, Exponent::new(spec, b'p', power));

    out.allow("the width or precision", precision - places)?;
    let len = precision.saturating_add(1 + usize::from(has_point) + exponent.len);
    let after = out.open(spec, sign.with_radix(spec.in_case(b'x')), len, spec.zeros)?;
    out.radix::<4>(spec, (kept >> (4 * places)) as u64, 1);
    if has_point {
        out.byte(b'.');
    }
    out.radix::<4>(spec, (kept >> 64) as u64, places.saturating_sub(16));
    out.radix::<4>(spec, kept as u64, places.min(16));
    out.zeros(precision - places)?;
    exponent.write(out);
    out.close(after);
    Ok(())
}

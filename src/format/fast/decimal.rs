//! Rounds a double, `mantissa * 2^exponent`, to decimal digits exactly, in 128-bit integers. Each function gives `None`
//! where those are not enough to be sure.

use super::powers::{POWERS_OF_TEN, power_of_ten};

/// The whole part, and the fraction rounded to `places` digits.
#[inline(always)]
pub fn fixed(mantissa: u64, exponent: i32, places: usize) -> Option<(u64, u64)> {
    let scale = *POWERS_OF_TEN.get(places)?;
    if exponent >= 0 {
        return (exponent <= 11).then(|| (mantissa << exponent, 0));
    }
    let shift = exponent.unsigned_abs();
    let (whole, fraction, below) = if shift < 64 {
        let product = u128::from(mantissa << (64 - shift)) * u128::from(scale);
        (mantissa >> shift, (product >> 64) as u64, product << 64)
    } else if shift < 128 {
        let product = u128::from(mantissa) * u128::from(scale);
        (0, (product >> shift) as u64, product << (128 - shift))
    } else {
        return Some((0, 0));
    };
    let last_is_odd = if places == 0 { whole } else { fraction } & 1;
    // The low bit of `below` is clear, so setting it tips only an exact tie.
    let fraction = fraction + u64::from(below | u128::from(last_is_odd) > 1 << 127);
    Some(if fraction == scale { (whole + 1, 0) } else { (whole, fraction) })
}

/// The first `count` digits, rounded, and the power of ten of the first.
#[inline(always)]
pub fn significant(mantissa: u64, exponent: i32, count: usize) -> Option<(u64, i32)> {
    if count > 18 {
        return None;
    }
    if mantissa == 0 {
        return Some((0, 0));
    }
    let leading_bit = exponent + mantissa.ilog2() as i32;
    let mantissa = mantissa << mantissa.leading_zeros();

    // 78913 / 2^18 is log10(2). The guess is right, or one too low.
    let guess = (leading_bit * 78_913) >> 18;
    let (next, next_scale) = power_of_ten(guess + 1);
    let power =
        guess + i32::from((next_scale == leading_bit) & (u128::from(mantissa) << 64 >= next));

    let (bits, scale) = power_of_ten(count as i32 - 1 - power);
    let mantissa = u128::from(mantissa);
    let product = mantissa * (bits >> 64) + ((mantissa * (bits & u128::from(u64::MAX))) >> 64);
    // The product is the scaled number times 2^(64 + shift), too small by under 4.
    let shift = (62 - leading_bit - scale) as u32;
    let (high, low) = ((product >> 64) as u64, product as u64);
    let (digits, below) = (high >> shift, high << (64 - shift) | low >> shift);
    const HALF: u64 = 1 << 63;
    if below.wrapping_sub(HALF - 4) <= 4 {
        return None;
    }
    let digits = digits + u64::from(below > HALF);
    Some(if digits == POWERS_OF_TEN[count] {
        (POWERS_OF_TEN[count - 1], power + 1)
    } else {
        (digits, power)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::float::DOUBLE;

    /// The floats around every power of two and of ten, with a seeded mantissa for each exponent.
    fn samples() -> impl Iterator<Item = f64> {
        let tens = (-323..=308).map(|power| format!("1e{power}").parse::<f64>().unwrap().to_bits());
        let twos = (1..2047).map(|biased| biased << 52).chain((0..52).map(|bit| 1 << bit));
        let mixed = (0..2047u64)
            .map(|biased| biased << 52 | (biased + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 12);
        tens.chain(twos)
            .chain(mixed)
            .flat_map(|bits| [bits - 1, bits, bits + 1])
            .map(f64::from_bits)
    }

    #[test]
    fn significant_digits_equal_the_standard_library() {
        let (mut sure, mut unsure) = (0, 0);
        for (number, count) in
            samples().flat_map(|number| (1..=18).map(move |count| (number, count)))
        {
            let (mantissa, exponent) = DOUBLE.split(number.to_bits());
            let Some((digits, power)) = significant(mantissa, exponent, count) else {
                unsure += 1;
                continue;
            };
            sure += 1;
            assert_eq!(
                format!("{digits:0count$}e{power}"),
                format!("{number:.*e}", count - 1).replace('.', "")
            );
        }
        assert!(unsure * 100 < sure, "{unsure} unsure");
    }

    #[test]
    fn fixed_digits_equal_the_standard_library() {
        for number in samples().filter(|&number| number < 1.8e19) {
            for places in 0..=19 {
                let (mantissa, exponent) = DOUBLE.split(number.to_bits());
                let (whole, fraction) = fixed(mantissa, exponent, places).unwrap();
                let text = if places == 0 {
                    whole.to_string()
                } else {
                    format!("{whole}.{fraction:0places$}")
                };
                assert_eq!(text, format!("{number:.places$}"));
            }
        }
    }
}

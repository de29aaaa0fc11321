//! Conversions of floats in integer arithmetic. The host's rounding mode, flush-to-zero and traps
//! govern the processor's own, so these give what its default environment would.

/// One of IEEE 754's binary formats. Its numbers are passed as their bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Format {
    exponent_bits: u32,
    fraction_bits: u32,
}

pub const HALF: Format = Format { exponent_bits: 5, fraction_bits: 10 };
pub const SINGLE: Format = Format { exponent_bits: 8, fraction_bits: 23 };
pub const DOUBLE: Format = Format { exponent_bits: 11, fraction_bits: 52 };

impl Format {
    #[inline]
    pub const fn sign(self) -> u64 {
        1 << (self.exponent_bits + self.fraction_bits)
    }

    #[inline]
    pub const fn infinity(self) -> u64 {
        self.sign() - (1 << self.fraction_bits)
    }

    /// The NaN with no sign and no payload.
    #[inline]
    pub const fn nan(self) -> u64 {
        self.infinity() | 1 << (self.fraction_bits - 1)
    }

    #[inline]
    pub const fn magnitude(self, bits: u64) -> u64 {
        bits & (self.sign() - 1)
    }

    /// The power of two that the last bit of a subnormal stands for.
    #[inline]
    const fn least_exponent(self) -> i32 {
        2 - (1 << (self.exponent_bits - 1)) - self.fraction_bits as i32
    }

    /// A finite number's magnitude, as `significand` times two to the `exponent`.
    #[inline]
    pub const fn split(self, bits: u64) -> (u64, i32) {
        let above_least = (self.magnitude(bits) >> self.fraction_bits).saturating_sub(1);
        let significand = self.magnitude(bits) - (above_least << self.fraction_bits);
        (significand, self.least_exponent() + above_least as i32)
    }

    /// The number nearest to `significand` times two to the `exponent`, with ties to even, or
    /// infinity. A caller that has dropped bits other than zeros sets the lowest of the 64.
    #[inline]
    pub fn nearest(self, significand: u64, exponent: i32) -> u64 {
        if significand == 0 {
            return 0;
        }
        let zeros = significand.leading_zeros();
        let top = i64::from(exponent) + 63 - i64::from(zeros);
        let above_least = top - i64::from(self.fraction_bits) - i64::from(self.least_exponent());
        let dropped = i64::from(63 - self.fraction_bits) - above_least.min(0);
        let (all, dropped) = (u128::from(significand << zeros), dropped.min(66) as u32);
        let rounded = (all + (1 << (dropped - 1)) - 1 + (all >> dropped & 1)) >> dropped;
        // The leading bit, and any carry from rounding, add to the exponent.
        let scale = above_least.clamp(0, (1 << self.exponent_bits) - 1) as u64;
        ((scale << self.fraction_bits) + rounded as u64).min(self.infinity())
    }

    /// The nearest number in another format. A NaN comes out quiet, with the top of its payload.
    #[inline(always)]
    pub fn convert(self, bits: u64, to: Self) -> u64 {
        let (sign, magnitude) =
            (if bits & self.sign() == 0 { 0 } else { to.sign() }, self.magnitude(bits));
        sign | self.convert_normal(magnitude, to).unwrap_or_else(|| self.convert_any(magnitude, to))
    }

    /// Converts zero, or a magnitude that is normal in both formats.
    #[inline(always)]
    fn convert_normal(self, magnitude: u64, to: Self) -> Option<u64> {
        let (narrow, wide) =
            if self.fraction_bits < to.fraction_bits { (self, to) } else { (to, self) };
        let (extra, least) = (wide.fraction_bits - narrow.fraction_bits, 1 << narrow.fraction_bits);
        let bias =
            ((1 << wide.exponent_bits) - (1 << narrow.exponent_bits)) << (wide.fraction_bits - 1);
        let is_normal = |bits: u64| (least..narrow.infinity()).contains(&bits);
        if self == narrow && is_normal(magnitude) {
            return Some((magnitude << extra) + bias);
        }
        let scaled = magnitude.wrapping_sub(bias);
        if self != narrow && is_normal(scaled >> extra) {
            return Some((scaled + (1 << (extra - 1)) - 1 + (scaled >> extra & 1)) >> extra);
        }
        (magnitude == 0).then_some(0)
    }

    #[cold]
    fn convert_any(self, magnitude: u64, to: Self) -> u64 {
        match magnitude.checked_sub(self.infinity()) {
            None => {
                let (significand, exponent) = self.split(magnitude);
                to.nearest(significand, exponent)
            }
            Some(0) => to.infinity(),
            Some(payload) => {
                to.nan() | payload << (64 - self.fraction_bits) >> (64 - to.fraction_bits)
            }
        }
    }
}

/// `integer as f64`, for one that fits `i64` or `u64`.
#[inline]
pub fn from_integer(integer: i128) -> f64 {
    let sign = if integer < 0 { DOUBLE.sign() } else { 0 };
    f64::from_bits(sign | DOUBLE.nearest(integer.unsigned_abs() as u64, 0))
}

/// `number` without its fraction, and whether it had none. `None` for a NaN. What is past 64 bits,
/// infinity included, stays past them, but is not exact.
#[inline]
pub fn truncate(number: f64) -> Option<(i128, bool)> {
    let bits = number.to_bits();
    let (significand, exponent) = DOUBLE.split(bits);
    let fixed_point = u128::from(significand) << 53 >> (-exponent).clamp(0, 53);
    let whole = ((fixed_point >> 53) << exponent.clamp(0, 64)) as i128;
    let whole = if bits & DOUBLE.sign() == 0 { whole } else { -whole };
    (DOUBLE.magnitude(bits) <= DOUBLE.infinity()).then_some((whole, fixed_point << 75 == 0))
}

//! `%Lf` and its kin, in each format that C's `long double` has.

use super::float::{self, Finite};
use super::output::{Output, Prefix};
use super::spec::Spec;
use crate::error::Result;

#[derive(Clone, Copy)]
pub enum LongDouble {
    Double(u64),
    /// The x87's 80 bits, which spell out the mantissa's leading one.
    Extended(u128),
    Quadruple(u128),
}

impl LongDouble {
    /// From its bytes in memory, with zeros after them.
    pub fn new(bytes: [u8; 16], mantissa_bits: i32) -> Self {
        match mantissa_bits {
            64 => Self::Extended(u128::from_ne_bytes(bytes)),
            113 => Self::Quadruple(u128::from_ne_bytes(bytes)),
            _ => Self::Double(u64::from_ne_bytes(std::array::from_fn(|at| bytes[at]))),
        }
    }

    #[inline(never)]
    pub fn write(self, out: &mut Output, spec: Spec) -> Result<()> {
        const BIAS: i32 = 16383;
        const NOT_FINITE: i32 = 0x7fff;
        let (bits, stored_bits, fraction_bits) = match self {
            Self::Double(bits) => return float::double(out, &spec, bits),
            Self::Extended(bits) => (bits, 64, 63),
            Self::Quadruple(bits) => (bits, 112, 112),
        };
        let sign = Prefix::sign(&spec, bits >> stored_bits >> 15 != 0);
        let (biased, stored) =
            ((bits >> stored_bits) as i32 & NOT_FINITE, bits & ((1 << stored_bits) - 1));
        let fraction = stored & ((1 << fraction_bits) - 1);
        if biased == NOT_FINITE {
            return float::special(out, &spec, sign, fraction != 0);
        }
        let number = Finite {
            mantissa: stored | u128::from(biased != 0) << fraction_bits,
            exponent: biased.max(1) - BIAS - fraction_bits,
            hex_places: fraction_bits as usize / 4,
        };
        // Most numbers need only a little of the stack.
        if number.exponent.abs() < 900 {
            float::finite::<40, 800>(out, &spec, sign, number)
        } else {
            write_extreme(out, &spec, sign, number)
        }
    }
}

#[inline(never)]
fn write_extreme(out: &mut Output, spec: &Spec, sign: Prefix, number: Finite) -> Result<()> {
    float::finite::<524, 11_600>(out, spec, sign, number)
}

//! Tables of the powers of ten, worked out while compiling.

/// Those that fit 64 bits.
pub const POWERS_OF_TEN: [u64; 20] = {
    let mut powers = [1; 20];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

const LEAST: i32 = -324;
const GREATEST: i32 = 342;
const COUNT: usize = (GREATEST - LEAST + 1) as usize;

/// 10^`exponent` as `(bits, scale)`: it is `bits / 2^127 * 2^scale`, too small by under 2 in `bits`.
#[inline(always)]
pub fn power_of_ten(exponent: i32) -> (u128, i32) {
    // 217706 / 2^16 is log2(10), near enough for these exponents.
    (LEADING_BITS[(exponent - LEAST) as usize], (exponent * 217_706) >> 16)
}

static LEADING_BITS: [u128; COUNT] = {
    let mut table = [0; COUNT];
    let (mut rising, mut falling) = (Wide::ONE, Wide::ONE);
    let mut step = 0;
    while step <= GREATEST {
        table[(step - LEAST) as usize] = rising.leading_bits();
        if -step >= LEAST {
            table[(-step - LEAST) as usize] = falling.leading_bits();
        }
        (rising, falling) = (rising.scaled(5, 8), falling.scaled(4, 5));
        step += 1;
    }
    table
};

/// The leading 192 bits of a number, in 32-bit limbs from the top. The 64 spare bits absorb the
/// error of some 340 truncations.
#[derive(Clone, Copy)]
struct Wide([u64; 6]);

impl Wide {
    const ONE: Self = Self([1 << 31, 0, 0, 0, 0, 0]);

    /// Multiplies by a fraction between 1/2 and 1, and by 2 if that keeps the top bit set.
    const fn scaled(self, numerator: u64, denominator: u64) -> Self {
        let plain = self.times(numerator, denominator);
        if plain.0[0] >> 31 == 1 { plain } else { self.times(2 * numerator, denominator) }
    }

    const fn times(mut self, numerator: u64, denominator: u64) -> Self {
        let mut carry = 0;
        let mut limb = self.0.len();
        while limb > 0 {
            limb -= 1;
            let product = self.0[limb] * numerator + carry;
            (self.0[limb], carry) = (product & 0xffff_ffff, product >> 32);
        }
        while limb < self.0.len() {
            let dividend = carry << 32 | self.0[limb];
            (self.0[limb], carry) = (dividend / denominator, dividend % denominator);
            limb += 1;
        }
        self
    }

    const fn leading_bits(self) -> u128 {
        ((self.0[0] << 32 | self.0[1]) as u128) << 64 | (self.0[2] << 32 | self.0[3]) as u128
    }
}

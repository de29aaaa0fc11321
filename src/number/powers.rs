//! The leading bits of the powers of ten that a double can need.

const LEAST: i64 = -342;
const COUNT: usize = 342 + 309;

/// Ten to the `exponent` is at least `significand` times two to the `scale`, and less than
/// `significand + 1` times that. It gives the two, with the top bit of the significand set.
#[inline(always)]
pub fn of_ten(exponent: i64) -> Option<(u64, i32)> {
    /// The base 2 logarithm of ten, with 16 bits after the point.
    const LOG: i32 = 217_706;
    let significand = *SIGNIFICANDS.get(usize::try_from(exponent - LEAST).ok()?)?;
    Some((significand, ((exponent as i32 * LOG) >> 16) - 63))
}

/// Powers of ten have the significands of powers of five, which are worked out in 1024 bits.
static SIGNIFICANDS: [u64; COUNT] = {
    let mut significands = [0; COUNT];
    let (mut rising, mut falling) = ([0; 16], [0; 16]);
    (rising[1], falling[15]) = (1, 1 << 63);
    let (middle, mut step) = (-LEAST as usize, 0);
    while step <= middle {
        significands[middle - step] = leading_bits(&falling);
        if middle + step < COUNT {
            significands[middle + step] = leading_bits(&rising);
        }
        let (mut limb, mut carry, mut remainder) = (0, 0, 0);
        while limb < 16 {
            let product = rising[limb] as u128 * 5 + carry;
            let dividend = remainder << 64 | falling[15 - limb] as u128;
            (rising[limb], carry) = (product as u64, product >> 64);
            (falling[15 - limb], remainder) = ((dividend / 5) as u64, dividend % 5);
            limb += 1;
        }
        step += 1;
    }
    significands
};

const fn leading_bits(limbs: &[u64; 16]) -> u64 {
    let mut top = 15;
    while limbs[top] == 0 {
        top -= 1;
    }
    let pair = (limbs[top] as u128) << 64 | limbs[top - 1] as u128;
    (pair << pair.leading_zeros() >> 64) as u64
}

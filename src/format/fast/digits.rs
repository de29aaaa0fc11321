//! An integer's digits, eight at a time. A word's lowest byte is its first digit.

use super::powers::POWERS_OF_TEN;

const ZEROS: u64 = 0x3030_3030_3030_3030;

#[inline(always)]
pub fn decimal_len(value: u64) -> usize {
    let value = value | 1;
    // 1233 / 4096 is log10(2), near enough for 64 bits.
    let guess = (((value.ilog2() + 1) * 1233) >> 12) as usize;
    guess + usize::from(value >= POWERS_OF_TEN[guess])
}

/// Fills `target` with `value` and zeros before it.
#[inline(always)]
pub fn decimal(target: &mut [u8], value: u64) {
    const EIGHT: u64 = POWERS_OF_TEN[8];
    let len = target.len();
    if len <= 8 {
        return store(target, last(eight_digits(value as u32), len));
    }
    let mut high = value / EIGHT;
    if len > 16 {
        target[..8]
            .copy_from_slice(&last(eight_digits((high / EIGHT) as u32), len - 16).to_le_bytes());
        high %= EIGHT;
        target[len - 16..len - 8].copy_from_slice(&eight_digits(high as u32).to_le_bytes());
    } else {
        target[..8].copy_from_slice(&last(eight_digits(high as u32), len - 8).to_le_bytes());
    }
    target[len - 8..].copy_from_slice(&eight_digits((value % EIGHT) as u32).to_le_bytes());
}

/// Fills `target` with the last digits of `value`, of `BITS` bits each. `ten` is that digit's letter,
/// and `store` does as [`store`].
#[inline(always)]
pub fn radix<const BITS: usize>(
    target: &mut [u8],
    mut value: u64,
    ten: u8,
    store: impl FnOnce(&mut [u8], u64),
) {
    let len = target.len();
    if len <= 8 {
        return store(target, last(eight_in_radix::<BITS>(value, ten), len));
    }
    let first = eight_in_radix::<BITS>(value >> (BITS * (len - 8)), ten);
    target[..8].copy_from_slice(&first.to_le_bytes());
    for digits in target[1..].as_rchunks_mut().1.iter_mut().rev() {
        (*digits, value) = (eight_in_radix::<BITS>(value, ten).to_le_bytes(), value >> (8 * BITS));
    }
}

/// The last `len` of eight digits.
#[inline(always)]
fn last(digits: u64, len: usize) -> u64 {
    digits.wrapping_shr(64 - 8 * len as u32)
}

#[inline(always)]
pub fn store(target: &mut [u8], word: u64) {
    let len = target.len();
    let from = |at: usize| word.wrapping_shr(8 * at as u32);
    if len >= 4 {
        target[..4].copy_from_slice(&(word as u32).to_le_bytes());
        target[len - 4..].copy_from_slice(&(from(len - 4) as u32).to_le_bytes());
    } else if len > 0 {
        (target[0], target[len / 2], target[len - 1]) =
            (word as u8, from(len / 2) as u8, from(len - 1) as u8);
    }
}

/// Splits a value below 10^8 into halves, then quarters, then digits, dividing all lanes at once.
#[inline(always)]
pub fn eight_digits(value: u32) -> u64 {
    let halves = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let quarters = hundreds | (halves - hundreds * 100) << 16;
    let tens = ((quarters * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (quarters - tens * 10) << 8 | ZEROS
}

#[inline(always)]
fn eight_in_radix<const BITS: usize>(value: u64, ten: u8) -> u64 {
    // Moves the low half of each lane's digits to the lane's upper half.
    let split = |word: u64, digits: usize, lanes: u64| {
        let mask = ((1 << (digits * BITS)) - 1) * lanes;
        (word >> (digits * BITS)) & mask | (word & mask) << (8 * digits)
    };
    let digits = split(split(split(value, 4, 1), 2, 0x1_0000_0001), 1, 0x1_0001_0001_0001);
    let letters =
        if BITS < 4 { 0 } else { (digits + 0x0606_0606_0606_0606) >> 4 & 0x0101_0101_0101_0101 };
    digits + ZEROS + letters * u64::from(ten - b'9' - 1)
}

/// Drops up to `places` zeros from the end of `value`, and returns it with the places left.
#[inline(always)]
pub fn without_last_zeros(mut value: u64, mut places: usize) -> (u64, usize) {
    if !value.is_multiple_of(10) {
        return (value, places);
    }
    if value == 0 {
        return (0, 0);
    }
    for step in [16, 8, 4, 2, 1] {
        if places >= step && value.is_multiple_of(POWERS_OF_TEN[step]) {
            (value, places) = (value / POWERS_OF_TEN[step], places - step);
        }
    }
    (value, places)
}

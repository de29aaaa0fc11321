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

/// Writes `value` in `len` digits, which are enough and no more than 24, and overwrites 24 bytes at most.
#[inline(always)]
pub fn decimal(room: &mut [u8], value: u64, len: usize) {
    const EIGHT: u64 = POWERS_OF_TEN[8];
    if len <= 8 {
        return store_last(room, eight_digits(value as u32), len);
    }
    let (mut high, first_len) = (value / EIGHT, (len - 1) % 8 + 1);
    let mut last_at = first_len;
    if len > 16 {
        store_last(room, eight_digits((high / EIGHT) as u32), first_len);
        high %= EIGHT;
        store_last(&mut room[first_len..], eight_digits(high as u32), 8);
        last_at += 8;
    } else {
        store_last(room, eight_digits(high as u32), first_len);
    }
    store_last(&mut room[last_at..], eight_digits((value % EIGHT) as u32), 8);
}

/// Starts `room` with the last `len` of eight digits.
#[inline(always)]
pub fn store_last(room: &mut [u8], digits: u64, len: usize) {
    room[..8].copy_from_slice(&digits.wrapping_shr(64 - 8 * len as u32).to_le_bytes());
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

/// The last eight digits of `value`, of `BITS` bits each. `ten` is the letter for that digit.
#[inline(always)]
pub fn eight_in_radix<const BITS: usize>(value: u64, ten: u8) -> u64 {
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

//! A number's text on the stack, built from its last character to its first.

/// Room for 64 binary digits, or any float that the fast paths take, and for `push_padded` to
/// spill in front of them.
const CAPACITY: usize = 80;

pub const POWERS_OF_TEN: [u64; 20] = {
    let mut powers = [1; 20];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

pub struct Digits {
    buffer: [u8; CAPACITY],
    start: usize,
}

impl Digits {
    #[inline(always)]
    pub fn new() -> Self {
        Self { buffer: [0; CAPACITY], start: CAPACITY }
    }

    #[inline(always)]
    pub fn as_bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.push_if(true, byte);
    }

    /// Does not branch, as signs are hard to predict.
    #[inline(always)]
    pub fn push_if(&mut self, wanted: bool, byte: u8) {
        self.buffer[self.start - 1] = byte;
        self.start -= usize::from(wanted);
    }

    #[inline(always)]
    pub fn push_decimal(&mut self, value: u64) {
        self.push_padded(value, decimal_len(value));
    }

    /// Pushes `value` as `len` decimal digits: enough to hold it, and at most 24.
    #[inline(always)]
    pub fn push_padded(&mut self, value: u64, len: usize) {
        const EIGHT: u64 = POWERS_OF_TEN[8];
        let end = self.start;
        if len <= 8 {
            self.store(end, value);
        } else {
            self.store(end, value % EIGHT);
            if len <= 16 {
                self.store(end - 8, value / EIGHT);
            } else {
                self.store(end - 8, value / EIGHT % EIGHT);
                self.store(end - 16, value / (EIGHT * EIGHT));
            }
        }
        self.start = end - len;
    }

    /// Pushes `value` in the base whose digits have `bits` bits.
    #[inline(always)]
    pub fn push_radix(&mut self, mut value: u64, bits: u32, upper: bool) {
        let alphabet = if upper { b"0123456789ABCDEF" } else { b"0123456789abcdef" };
        loop {
            self.push(alphabet[(value & ((1 << bits) - 1) & 15) as usize]);
            value >>= bits;
            if value == 0 {
                return;
            }
        }
    }

    /// Pushes an exponent: its letter, its sign, and at least `least_len` digits.
    #[inline(always)]
    pub fn push_exponent(&mut self, letter: u8, exponent: i32, least_len: usize) {
        let magnitude = u64::from(exponent.unsigned_abs());
        self.push_padded(magnitude, decimal_len(magnitude).clamp(least_len, 8));
        self.push(if exponent < 0 { b'-' } else { b'+' });
        self.push(letter);
    }

    #[inline(always)]
    fn store(&mut self, end: usize, value: u64) {
        self.buffer[end - 8..end].copy_from_slice(&eight_digits(value));
    }
}

#[inline(always)]
fn decimal_len(value: u64) -> usize {
    let value = value | 1;
    // 1233 / 4096 is log10(2), near enough for 64 bits.
    let guess = (((value.ilog2() + 1) * 1233) >> 12) as usize;
    guess + usize::from(value >= POWERS_OF_TEN[guess])
}

/// Splits a value below 10^8 into halves, then quarters, then digits, dividing all lanes at once.
#[inline(always)]
fn eight_digits(value: u64) -> [u8; 8] {
    let value = value as u32;
    let halves = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let quarters = hundreds | (halves - hundreds * 100) << 16;
    let tens = ((quarters * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | (quarters - tens * 10) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_equal_the_standard_library_at_every_boundary() {
        let edges = POWERS_OF_TEN.into_iter().chain((0..64).map(|bit| 1 << bit));
        let near_edges = edges.flat_map(|edge| [edge - 1, edge, edge + 1]);
        for value in near_edges.chain((0..10_000).map(|half| half * 10_001)).chain([u64::MAX]) {
            let mut digits = Digits::new();
            digits.push_decimal(value);
            assert_eq!(digits.as_bytes(), value.to_string().as_bytes());
        }
    }
}

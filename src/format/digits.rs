//! A number's text on the stack, built from its last character to its first.

/// Room for 64 binary digits.
const CAPACITY: usize = 64;

pub struct Digits {
    buffer: [u8; CAPACITY],
    start: usize,
}

impl Digits {
    pub fn new() -> Self {
        Self { buffer: [0; CAPACITY], start: CAPACITY }
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    pub fn push(&mut self, text: &[u8]) {
        self.start -= text.len();
        self.buffer[self.start..][..text.len()].copy_from_slice(text);
    }

    pub fn push_decimal(&mut self, value: u64) {
        self.push(itoa::Buffer::new().format(value).as_bytes());
    }

    /// Pushes `value` in the base whose digits have `bits` bits.
    pub fn push_radix(&mut self, value: u64, bits: u32, upper: bool) {
        let alphabet = if upper { b"0123456789ABCDEF" } else { b"0123456789abcdef" };
        for shift in (0..=(value | 1).ilog2()).step_by(bits as usize) {
            self.push(&[alphabet[(value >> shift) as usize % (1 << bits)]]);
        }
    }

    /// Pushes an exponent: its letter, its sign and its digits, of which `%e` wants two.
    pub fn push_exponent(&mut self, letter: u8, exponent: i32) {
        self.push_decimal(exponent.unsigned_abs().into());
        if letter.eq_ignore_ascii_case(&b'e') && exponent.abs() < 10 {
            self.push(b"0");
        }
        self.push(&[letter, if exponent < 0 { b'-' } else { b'+' }]);
    }
}

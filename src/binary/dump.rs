//! The hex dump.

use crate::error::Result;
use crate::poll::Meter;
use crate::sink::Sink;

const BYTES_A_LINE: usize = 16;
const ASCII_COLUMN: usize = BYTES_A_LINE * 3 + 1;

/// The length of the dump of `len` bytes.
pub fn dump_len(len: usize) -> usize {
    len.div_ceil(BYTES_A_LINE).saturating_mul(ASCII_COLUMN + 1).saturating_add(len)
}

pub fn dump(bytes: &[u8], upper_case: bool, out: &mut impl Sink) -> Result<()> {
    let digits = if upper_case { b"0123456789ABCDEF" } else { b"0123456789abcdef" };
    let mut meter = Meter::default();
    for chunk in bytes.chunks(BYTES_A_LINE) {
        meter.spend(2 * BYTES_A_LINE)?;
        let mut line = [b' '; ASCII_COLUMN + BYTES_A_LINE + 1];
        for (at, &byte) in chunk.iter().enumerate() {
            line[at * 3] = digits[usize::from(byte >> 4)];
            line[at * 3 + 1] = digits[usize::from(byte & 15)];
            line[ASCII_COLUMN + at] = if matches!(byte, b' '..=b'~') { byte } else { b'.' };
        }
        line[ASCII_COLUMN + chunk.len()] = b'\n';
        out.put(&line[..=ASCII_COLUMN + chunk.len()])?;
    }
    Ok(())
}

//! The vector kernels. Each may use all its room as scratch, and leaves the rest to the plain path.

mod base64;
mod hex;

use super::digits::Alphabet;
use crate::simd::{Cpu, vectorize};

/// Encodes all of `bytes`, or nothing.
#[inline(always)]
pub fn encode_hex(cpu: Cpu, bytes: &[u8], room: &mut [u8]) -> Option<()> {
    vectorize!(cpu, [avx2], simd(bytes, room) => hex::encode(simd, bytes, room))?
}

/// Decodes for as long as there are only digits, and returns the number of bytes written.
#[inline(always)]
pub fn decode_hex(cpu: Cpu, text: &[u8], room: &mut [u8]) -> Option<usize> {
    vectorize!(cpu, [avx2], simd(text, room) => hex::decode(simd, text, room))?
}

/// Returns the number of groups written. A last group is filled with zeros.
#[inline(always)]
pub fn encode_base64(cpu: Cpu, alphabet: &Alphabet, bytes: &[u8], room: &mut [u8]) -> usize {
    vectorize!(cpu, [avx2, sse4], simd(alphabet, bytes, room) => base64::encode(simd, alphabet, bytes, room)).unwrap_or(0)
}

/// Writes lines of whole groups with their ends, never the last line, and returns their number.
pub fn encode_base64_lines(
    cpu: Cpu,
    alphabet: &Alphabet,
    bytes: &[u8],
    line_len: usize,
    line_end: &[u8],
    room: &mut [u8],
) -> usize {
    vectorize!(cpu, [avx2], simd => base64::encode_lines(simd, alphabet, bytes, line_len, line_end, room))
        .unwrap_or(0)
}

/// Decodes whole groups for as long as there are only digits, and perhaps line ends between groups.
/// Returns the lengths read and written.
#[inline(always)]
pub fn decode_base64(
    cpu: Cpu,
    alphabet: &Alphabet,
    text: &[u8],
    skips_line_ends: bool,
    room: &mut [u8],
) -> Option<(usize, usize)> {
    vectorize!(cpu, [avx2, sse4], simd(alphabet, text, room, skips_line_ends) => base64::decode(simd, alphabet, text, skips_line_ends, room))
}

//! The vector kernels. Each may use all its room as scratch, and leaves the rest to the plain path.

mod base64;
#[cfg(target_arch = "x86_64")]
mod base64_avx512;
mod base64_lanes;
mod hex;

pub use base64::Lines;

use super::digits::Alphabet;
use crate::simd::{Cpu, vectorize, x86_only};
use base64_lanes::Lanes;

/// Runs a base64 kernel on the widest blocks that the processor has.
macro_rules! on_blocks {
    ($cpu:expr, $blocks:ident($alphabet:ident $(, $moved:ident)*) => $kernel:expr) => {{
        x86_only! {
            if $cpu.has_avx512() {
                return vectorize!($cpu, [avx512], simd($alphabet $(, $moved)*) => {
                    let $blocks = base64_avx512::Wide::new(simd, $alphabet);
                    $kernel
                });
            }
        }
        vectorize!($cpu, [avx2, sse4], simd($alphabet $(, $moved)*) => {
            let $blocks = Lanes::new(simd, $alphabet);
            $kernel
        })
    }};
}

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

/// Returns the lengths read and written.
#[inline(always)]
pub fn encode_base64(
    cpu: Cpu,
    alphabet: &Alphabet,
    bytes: &[u8],
    pads: bool,
    room: &mut [u8],
) -> Option<(usize, usize)> {
    on_blocks!(cpu, blocks(alphabet, bytes, room, pads) => base64::encode(blocks, bytes, pads, room))
}

/// Writes whole lines, and returns the lengths read and written.
#[inline]
pub fn encode_base64_lines(
    cpu: Cpu,
    alphabet: &Alphabet,
    bytes: &[u8],
    lines: &Lines,
    room: &mut [u8],
) -> Option<(usize, usize)> {
    on_blocks!(cpu, blocks(alphabet, bytes, room, lines) => base64::encode_lines(blocks, bytes, lines, room))
}

/// Decodes for as long as there are only digits, and perhaps line ends between groups. It takes a short
/// group only at the end of `text`. Returns the lengths read and written.
#[inline(always)]
pub fn decode_base64(
    cpu: Cpu,
    alphabet: &Alphabet,
    text: &[u8],
    skips_line_ends: bool,
    room: &mut [u8],
) -> Option<(usize, usize)> {
    on_blocks!(cpu, blocks(alphabet, text, room, skips_line_ends) => base64::decode(blocks, text, skips_line_ends, room))
}

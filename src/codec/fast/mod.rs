//! The fast paths. Each converts a run of characters that it is sure of, and stops at any other.

mod iso2022jp;
mod tables;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod utf16_avx2;
mod wide;

use super::iso2022jp::Shift;
use super::{Codec, Family};
use crate::error::Result;
use crate::simd::Cpu;
use crate::sink::Sink;
use tables::{Decoding, Encoding};

/// Where a fast path writes before its output is appended: small enough to stay in the cache.
type Staging = [u8; STAGING_LEN];
const STAGING_LEN: usize = 2048;
/// Up to here there is room for one more character, or eight of ASCII.
const STAGING_FULL: usize = STAGING_LEN - 8;

/// The bytes that a fast path read and wrote.
type Run = (usize, usize);

/// Decodes as much as a fast path will take, and returns its length.
pub(super) fn decode(
    cpu: Cpu,
    codec: Codec,
    shift: &mut Shift,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<usize> {
    match codec.family() {
        _ if input.is_empty() => Ok(0),
        Family::Utf8 => {
            let len = crate::utf8::valid_len(input);
            out.put(&input[..len]).map(|()| len)
        }
        Family::Utf16(order) => {
            staged(input, out, |input, out| wide::decode_utf16(cpu, order, input, out))
        }
        Family::Utf32(order) => {
            staged(input, out, |input, out| wide::decode_utf32(order, input, out))
        }
        Family::Iso2022Jp => Decoding::of(Codec::EUC_JP).map_or(Ok(0), |table| {
            staged(input, out, |input, out| iso2022jp::decode(table, shift, input, out))
        }),
        Family::Legacy(_) => Decoding::of(codec)
            .map_or(Ok(0), |table| staged(input, out, |input, out| table.run(input, out))),
    }
}

/// Encodes as much as a fast path will take, and returns its length.
pub(super) fn encode(
    codec: Codec,
    shift: &mut Shift,
    text: &str,
    out: &mut Vec<u8>,
) -> Result<usize> {
    let text = text.as_bytes();
    match codec.family() {
        _ if text.is_empty() => Ok(0),
        Family::Utf8 => out.put(text).map(|()| text.len()),
        Family::Utf16(order) => staged(text, out, |text, out| wide::encode::<2>(order, text, out)),
        Family::Utf32(order) => staged(text, out, |text, out| wide::encode::<4>(order, text, out)),
        Family::Iso2022Jp => Encoding::of(Codec::EUC_JP).map_or(Ok(0), |table| {
            staged(text, out, |text, out| iso2022jp::encode(table, shift, text, out))
        }),
        Family::Legacy(_) => Encoding::of(codec)
            .map_or(Ok(0), |table| staged(text, out, |text, out| table.run(text, out))),
    }
}

/// Appends what `fast_path` makes of `input` until it takes no more. Returns the length taken.
#[inline]
fn staged(
    input: &[u8],
    out: &mut Vec<u8>,
    mut fast_path: impl FnMut(&[u8], &mut Staging) -> Run,
) -> Result<usize> {
    let mut staging = [0; STAGING_LEN];
    let mut total = 0;
    while total < input.len() {
        let (read, written) = fast_path(&input[total..], &mut staging);
        if read == 0 {
            break;
        }
        out.put(&staging[..written])?;
        total += read;
    }
    Ok(total)
}

/// The first code point of valid UTF-8, and its length.
#[inline(always)]
fn first_code(text: &[u8]) -> Option<(u32, usize)> {
    let join = |high: u32, low: u8| high << 6 | u32::from(low & 0x3f);
    match *text {
        [a @ ..0x80, ..] => Some((a.into(), 1)),
        [a @ ..0xe0, b, ..] => Some((join((a & 0x1f).into(), b), 2)),
        [a @ ..0xf0, b, c, ..] => Some((join(join((a & 0x0f).into(), b), c), 3)),
        [a, b, c, d, ..] => Some((join(join(join((a & 0x07).into(), b), c), d), 4)),
        _ => None,
    }
}

/// How many of eight bytes are ASCII before any other.
#[inline(always)]
fn ascii_len(bytes: [u8; 8]) -> usize {
    (u64::from_le_bytes(bytes) & u64::from_ne_bytes([0x80; 8])).trailing_zeros() as usize / 8
}

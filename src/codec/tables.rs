//! The fast paths of code pages: tables of what the plain path gives, each built on first use.
//!
//! An entry of 0 leaves its character to the plain path, and so does a table that found no memory.

use super::labels::CODEC_COUNT;
use super::{Codec, Legacy, Run, STAGING_LEN, Staging, Step};
use std::sync::OnceLock;

const HIGH_BITS: u64 = u64::from_ne_bytes([0x80; 8]);

/// An entry has up to three bytes of UTF-8, and their number in its top byte.
pub(super) struct Decoding {
    singles: Box<[u32; 0x100]>,
    /// By the first byte less its top bit, and the second.
    pairs: Option<Box<[u32; 0x8000]>>,
}

impl Decoding {
    pub fn of(codec: Codec, legacy: Legacy) -> Option<&'static Self> {
        static TABLES: [OnceLock<Option<Decoding>>; CODEC_COUNT] =
            [const { OnceLock::new() }; CODEC_COUNT];
        TABLES[usize::from(codec.0)].get_or_init(|| Self::build(legacy)).as_ref()
    }

    fn build(legacy: Legacy) -> Option<Self> {
        let entry = |bytes: &[u8]| match legacy.decode(bytes) {
            Step::Text(len, text) if len == bytes.len() && text.len <= 3 => {
                u32::from_le_bytes([text.bytes[0], text.bytes[1], text.bytes[2], text.len as u8])
            }
            _ => 0,
        };
        let pairs = match legacy {
            Legacy::MultiByte(_) => {
                Some(tabulate(|at| entry(&(at as u16 | 0x8000).to_be_bytes()))?)
            }
            _ => None,
        };
        Some(Self { singles: tabulate(|byte| entry(&[byte as u8]))?, pairs })
    }

    pub fn run(&self, input: &[u8], out: &mut Staging) -> Run {
        let (mut read, mut written) = (0, 0);
        while written <= STAGING_LEN - 8
            && let Some(&first) = input.get(read)
        {
            if first.is_ascii()
                && let Some(len) = copy_ascii(&input[read..], &mut out[written..])
            {
                (read, written) = (read + len, written + len);
                continue;
            }
            let (mut entry, mut len) = (self.singles[usize::from(first)], 1);
            if entry == 0
                && let (Some(pairs), Some(&second)) = (&self.pairs, input.get(read + 1))
            {
                (entry, len) = (pairs[usize::from(first & 0x7f) << 8 | usize::from(second)], 2);
            }
            if entry == 0 {
                break;
            }
            out[written..written + 4].copy_from_slice(&entry.to_le_bytes());
            (read, written) = (read + len, written + (entry >> 24) as usize);
        }
        (read, written)
    }
}

/// By code point: one byte or two, the first in the low half.
pub(super) struct Encoding(Box<[u16; 0x10000]>);

impl Encoding {
    pub fn of(codec: Codec, legacy: Legacy) -> Option<&'static Self> {
        static TABLES: [OnceLock<Option<Encoding>>; CODEC_COUNT] =
            [const { OnceLock::new() }; CODEC_COUNT];
        let build = || Self::build(Decoding::of(codec, legacy)?, legacy);
        TABLES[usize::from(codec.0)].get_or_init(build).as_ref()
    }

    /// Asks only about the characters that decoding gives: a miss is slow.
    fn build(decoding: &Decoding, legacy: Legacy) -> Option<Self> {
        let mut table: Box<[u16; 0x10000]> = tabulate(|_| 0)?;
        let pairs = decoding.pairs.iter().flat_map(|pairs| pairs.iter());
        for entry in decoding.singles.iter().chain(pairs).map(|entry| entry.to_le_bytes()) {
            if let Ok(text) = str::from_utf8(&entry[..entry[3].into()])
                && let Some(character) = text.chars().next()
                && let Some(sequence) = legacy.encode(character)
                && sequence.len <= 2
            {
                table[character as usize] =
                    u16::from_le_bytes([sequence.bytes[0], sequence.bytes[1]]);
            }
        }
        Some(Self(table))
    }

    /// `text` is valid UTF-8.
    pub fn run(&self, text: &[u8], out: &mut Staging) -> Run {
        let (mut read, mut written) = (0, 0);
        let bits = |byte: u8, mask: u8| usize::from(byte & mask);
        while written <= STAGING_LEN - 8 {
            let (code, len) = match text[read..] {
                [a @ 0xe0..0xf0, b, c, ..] => {
                    (bits(a, 0x0f) << 12 | bits(b, 0x3f) << 6 | bits(c, 0x3f), 3)
                }
                [a @ 0xc0..0xe0, b, ..] => (bits(a, 0x1f) << 6 | bits(b, 0x3f), 2),
                [a @ ..0x80, ..] => match copy_ascii(&text[read..], &mut out[written..]) {
                    Some(len) => {
                        (read, written) = (read + len, written + len);
                        continue;
                    }
                    None => (a.into(), 1),
                },
                _ => break,
            };
            let entry = self.0[code];
            if entry == 0 {
                break;
            }
            out[written..written + 2].copy_from_slice(&entry.to_le_bytes());
            (read, written) = (read + len, written + 1 + usize::from(entry > 0xff));
        }
        (read, written)
    }
}

/// Copies eight bytes if both sides have them, and returns how many were ASCII before any other.
#[inline]
fn copy_ascii(input: &[u8], out: &mut [u8]) -> Option<usize> {
    let bytes = *input.first_chunk::<8>()?;
    *out.first_chunk_mut()? = bytes;
    Some((u64::from_le_bytes(bytes) & HIGH_BITS).trailing_zeros() as usize / 8)
}

/// Builds on the heap, as the host's stack may be small.
fn tabulate<T, const N: usize>(entry: impl Fn(usize) -> T) -> Option<Box<[T; N]>> {
    let mut table = Vec::new();
    table.try_reserve_exact(N).ok()?;
    table.extend((0..N).map(entry));
    table.try_into().ok()
}

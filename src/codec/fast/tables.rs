//! Code pages, through tables of what the plain path gives, each built on first use.
//!
//! An entry of 0 leaves its character to the plain path, and so does a table that found no memory.

use super::{Run, STAGING_FULL, STAGING_LEN, Staging, ascii_len, first_code};
use crate::codec::labels::CODEC_COUNT;
use crate::codec::{Codec, Family, Legacy, Step};
use std::sync::OnceLock;

type Cache<T> = [OnceLock<Option<T>>; CODEC_COUNT];

fn cached<T>(
    cache: &Cache<T>,
    codec: Codec,
    build: impl FnOnce(Legacy) -> Option<T>,
) -> Option<&T> {
    let Family::Legacy(legacy) = codec.family() else { return None };
    cache[usize::from(codec.0)].get_or_init(|| build(legacy)).as_ref()
}

/// An entry has up to three bytes of UTF-8, and their number in its top byte.
pub(super) struct Decoding {
    singles: Box<[u32; 0x100]>,
    /// By the two bytes as a big-endian number, less the top bit.
    pairs: Option<Box<[u32; 0x8000]>>,
}

impl Decoding {
    pub fn of(codec: Codec) -> Option<&'static Self> {
        static TABLES: Cache<Decoding> = [const { OnceLock::new() }; CODEC_COUNT];
        cached(&TABLES, codec, Self::build)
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

    #[inline(always)]
    pub fn pair(&self, first: u8, second: u8) -> u32 {
        let index = usize::from(u16::from_be_bytes([first, second]) & 0x7fff);
        self.pairs.as_ref().map_or(0, |pairs| pairs[index])
    }

    pub fn run(&self, input: &[u8], out: &mut Staging) -> Run {
        if self.pairs.is_some() { self.run_pairs(input, out) } else { self.run_singles(input, out) }
    }

    /// Takes eight bytes at a time, so that the bounds are checked once for four characters.
    fn run_pairs(&self, input: &[u8], out: &mut Staging) -> Run {
        let (mut read, mut written) = (0, 0);
        'eights: while written <= STAGING_LEN - 32
            && let Some(&eight) = input[read..].first_chunk::<8>()
        {
            if eight[0].is_ascii() {
                out[written..written + 8].copy_from_slice(&eight);
                (read, written) = (read + ascii_len(eight), written + ascii_len(eight));
                continue;
            }
            for (index, &[first, second]) in eight.as_chunks().0.iter().enumerate() {
                let entry = self.pair(first, second);
                if first.is_ascii() || entry == 0 {
                    if index == 0 {
                        break 'eights;
                    }
                    continue 'eights;
                }
                (read, written) = (read + 2, put_entry(entry, out, written));
            }
        }
        while written <= STAGING_FULL {
            let (entry, len) = match input[read..] {
                [first, ..] if self.singles[usize::from(first)] != 0 => {
                    (self.singles[usize::from(first)], 1)
                }
                [first, second, ..] if self.pair(first, second) != 0 => {
                    (self.pair(first, second), 2)
                }
                _ => break,
            };
            (read, written) = (read + len, put_entry(entry, out, written));
        }
        (read, written)
    }

    /// Does not branch on each byte, as the spaces among other letters cannot be predicted.
    fn run_singles(&self, input: &[u8], out: &mut Staging) -> Run {
        let (mut read, mut written) = (0, 0);
        for block in input[..input.len().min(STAGING_LEN / 4)].chunks(16) {
            if let Ok(block) = <[u8; 16]>::try_from(block)
                && block.is_ascii()
            {
                out[written..written + 16].copy_from_slice(&block);
                (read, written) = (read + 16, written + 16);
                continue;
            }
            for &byte in block {
                let entry @ 1.. = self.singles[usize::from(byte)] else { return (read, written) };
                (read, written) = (read + 1, put_entry(entry, out, written));
            }
        }
        (read, written)
    }
}

/// Writes a decoding entry at `at`, and returns where it ends.
#[inline(always)]
pub(super) fn put_entry(entry: u32, out: &mut Staging, at: usize) -> usize {
    out[at..at + 4].copy_from_slice(&entry.to_le_bytes());
    // The mask lets the compiler see how far this can go.
    at + (entry >> 24 & 3) as usize
}

/// By code point: one byte or two, the first in the low half.
pub(super) struct Encoding(Box<[u16; 0x10000]>);

impl Encoding {
    pub fn of(codec: Codec) -> Option<&'static Self> {
        static TABLES: Cache<Encoding> = [const { OnceLock::new() }; CODEC_COUNT];
        cached(&TABLES, codec, |legacy| Self::build(Decoding::of(codec)?, legacy))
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

    #[inline(always)]
    pub fn entry(&self, code: u32) -> u16 {
        self.0.get(code as usize).copied().unwrap_or(0)
    }

    /// `text` is valid UTF-8.
    pub fn run(&self, text: &[u8], out: &mut Staging) -> Run {
        let (mut rest, mut written) = (text, 0);
        while written <= STAGING_FULL {
            if let Some(&eight @ [..0x80, ..0x80, ..]) = rest.first_chunk::<8>() {
                out[written..written + 8].copy_from_slice(&eight);
                (rest, written) = (&rest[ascii_len(eight)..], written + ascii_len(eight));
                continue;
            }
            let Some((code, len)) = first_code(rest) else { break };
            let entry @ 1.. = self.entry(code) else { break };
            out[written..written + 2].copy_from_slice(&entry.to_le_bytes());
            (rest, written) = (&rest[len..], written + 1 + usize::from(entry > 0xff));
        }
        (text.len() - rest.len(), written)
    }
}

/// Builds on the heap, as the host's stack may be small.
fn tabulate<T, const N: usize>(entry: impl Fn(usize) -> T) -> Option<Box<[T; N]>> {
    let mut table = Vec::new();
    table.try_reserve_exact(N).ok()?;
    table.extend((0..N).map(entry));
    table.try_into().ok()
}

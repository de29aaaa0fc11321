//! Stepping through a subject that may not be valid UTF-8.

use crate::utf8::is_continuation;

/// The character that starts `bytes` and its length, unless they are empty or start with a bad byte.
#[inline(always)]
pub fn decode(bytes: &[u8]) -> Option<(char, usize)> {
    let low = |byte: u8| u32::from(byte & 0x3f);
    let (code, least, len) = match *bytes {
        [a @ 0..0x80, ..] => return Some((a.into(), 1)),
        [a @ 0xc2..0xe0, b @ 0x80..0xc0, ..] => (u32::from(a & 0x1f) << 6 | low(b), 0x80, 2),
        [a @ 0xe0..0xf0, b @ 0x80..0xc0, c @ 0x80..0xc0, ..] => {
            (u32::from(a & 0x0f) << 12 | low(b) << 6 | low(c), 0x800, 3)
        }
        [a @ 0xf0..0xf8, b @ 0x80..0xc0, c @ 0x80..0xc0, d @ 0x80..0xc0, ..] => {
            (u32::from(a & 0x07) << 18 | low(b) << 12 | low(c) << 6 | low(d), 0x10000, 4)
        }
        _ => return None,
    };
    char::from_u32(code).filter(|_| code >= least).map(|character| (character, len))
}

/// As [`decode`], for the character that ends `bytes`.
#[inline(always)]
pub fn decode_last(bytes: &[u8]) -> Option<(char, usize)> {
    let len = 1 + bytes.iter().rev().take(4).position(|&byte| !is_continuation(byte))?;
    decode(&bytes[bytes.len() - len..]).filter(|found| found.1 == len)
}

/// Where the character before `at` starts, if there is one. Under `bytes`, each byte is one.
#[inline(always)]
pub fn step_back(subject: &[u8], at: usize, bytes: bool) -> Option<usize> {
    if bytes { at.checked_sub(1) } else { decode_last(&subject[..at]).map(|(_, len)| at - len) }
}

/// `at`, or the end of the character that it lies inside.
#[inline(always)]
pub fn ceil_boundary(subject: &[u8], at: usize) -> usize {
    if !subject.get(at).is_some_and(|&byte| is_continuation(byte)) {
        return at;
    }
    let start = crate::utf8::floor_boundary(subject, at);
    decode(&subject[start..]).map_or(at, |(_, len)| at.max(start + len))
}

/// How many bytes at the end are the start of a character that more could complete.
pub fn cut_character_len(bytes: &[u8]) -> usize {
    let Some(after) = bytes.iter().rev().take(3).position(|&byte| !is_continuation(byte)) else {
        return 0;
    };
    let error = str::from_utf8(&bytes[bytes.len() - 1 - after..]).err();
    if error.is_some_and(|error| error.error_len().is_none()) { after + 1 } else { 0 }
}

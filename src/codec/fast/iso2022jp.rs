//! ISO-2022-JP's ASCII and kanji.

use super::cache::{self, Codes, DOUBLE_CODES, KANJI, put_text};
use crate::codec::cjk::Cjk;
use crate::codec::iso2022jp::{ESCAPE, SHIFT_IN, SHIFT_OUT, Shift};
use crate::codec::unicode::first_code;
use crate::simd::padded_word;

/// Room for an escape sequence and a character, each written in whole words.
const STEP_ROOM: usize = 8;

pub(super) fn decode(shift: &mut Shift, input: &[u8], room: &mut [u8]) -> (usize, usize) {
    let (mut rest, mut written, kanji) = (input, 0, cache::pairs(Cjk::EucJp));
    loop {
        if *shift == Shift::Kanji {
            while let Some((&pair, after)) = rest.split_first_chunk()
                && let code @ 0x2100.. = u16::from_be_bytes(pair)
                && code & 0x8080 == 0
                && let entry @ 1.. = kanji.get(code | 0x80)
                && let Some(place) = room.get_mut(written..written + 4)
            {
                (rest, written) = (after, written + put_text(entry, place, 0));
            }
        } else if *shift == Shift::Ascii {
            while let Some(place) = room.get_mut(written..written + 8) {
                let word = padded_word(rest);
                place.copy_from_slice(&word.to_le_bytes());
                let len = plain_len(word).min(rest.len());
                (rest, written) = (&rest[len..], written + len);
                if len < 8 {
                    break;
                }
            }
        }
        (*shift, rest) = match rest {
            [ESCAPE, b'(', b'B', after @ ..] => (Shift::Ascii, after),
            [ESCAPE, b'$', b'B', after @ ..] => (Shift::Kanji, after),
            _ => return (input.len() - rest.len(), written),
        };
    }
}

/// How many bytes of a little-endian word come before any that is not ASCII, or that shifts.
#[inline(always)]
fn plain_len(word: u64) -> usize {
    const EACH: u64 = u64::MAX / 0xff;
    let escapes = (word ^ (EACH * u64::from(ESCAPE))).wrapping_sub(EACH);
    // SHIFT_OUT differs from SHIFT_IN in its lowest bit.
    let shifts = ((word | EACH) ^ (EACH * u64::from(SHIFT_IN))).wrapping_sub(EACH);
    ((word | escapes | shifts) & (EACH * 0x80)).trailing_zeros() as usize / 8
}

pub(super) fn encode(shift: &mut Shift, text: &[u8], room: &mut [u8]) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    while written + STEP_ROOM <= room.len()
        && let Some((code @ ..0x10000, len)) = first_code(&text[read..])
    {
        let (wanted, escape, entry, entry_len) = match (len, code as u8) {
            (1, ESCAPE | SHIFT_OUT | SHIFT_IN) => break,
            (1, byte) => (Shift::Ascii, b"\x1b(B", byte.into(), 1),
            _ => {
                let entry @ 1.. = DOUBLE_CODES[KANJI].get(code as u16) else { break };
                (Shift::Kanji, b"\x1b$B", entry, 2)
            }
        };
        if std::mem::replace(shift, wanted) != wanted {
            room[written..written + 3].copy_from_slice(escape);
            written += 3;
        }
        room[written..written + 2].copy_from_slice(&entry.to_le_bytes());
        (read, written) = (read + len, written + entry_len);
    }
    (read, written)
}

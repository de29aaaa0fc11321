//! ISO-2022-JP's ASCII and kanji.

use super::cache::{self, Codes, DOUBLE_CODES, KANJI, put_text};
use crate::codec::cjk::Cjk;
use crate::codec::iso2022jp::{ESCAPE, SHIFT_IN, SHIFT_OUT, Shift};
use crate::codec::unicode::first_code;

/// Room for an escape sequence and a character, each written in whole words.
const STEP_ROOM: usize = 8;

pub(super) fn decode(shift: &mut Shift, input: &[u8], room: &mut [u8]) -> (usize, usize) {
    let (mut rest, mut written, kanji) = (input, 0, cache::pairs(Cjk::EucJp));
    while written + STEP_ROOM <= room.len() {
        match (*shift, rest) {
            (Shift::Kanji, [row @ 0x21..=0x7e, cell @ 0x21..=0x7e, after @ ..]) => {
                let entry @ 1.. = kanji.get(u16::from_be_bytes([*row, cell | 0x80])) else { break };
                (rest, written) = (after, put_text(entry, room, written));
            }
            (_, [ESCAPE, b'(', b'B', after @ ..]) => (*shift, rest) = (Shift::Ascii, after),
            (_, [ESCAPE, b'$', b'B', after @ ..]) => (*shift, rest) = (Shift::Kanji, after),
            (_, [ESCAPE | SHIFT_OUT | SHIFT_IN, ..]) => break,
            (Shift::Ascii, [byte @ ..0x80, after @ ..]) => {
                room[written] = *byte;
                (rest, written) = (after, written + 1);
            }
            _ => break,
        }
    }
    (input.len() - rest.len(), written)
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

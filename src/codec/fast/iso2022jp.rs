//! ISO-2022-JP's ASCII and kanji, through EUC-JP's tables.

use super::tables::{Decoding, Encoding, put_entry};
use super::{Run, STAGING_FULL, Staging, first_code};
use crate::codec::Step;
use crate::codec::iso2022jp::{ESCAPE, SHIFT_IN, SHIFT_OUT, Shift};

pub(super) fn decode(table: &Decoding, shift: &mut Shift, input: &[u8], out: &mut Staging) -> Run {
    let (mut rest, mut written) = (input, 0);
    while written <= STAGING_FULL {
        match (*shift, rest) {
            (Shift::Kanji, [row @ 0x21..=0x7e, cell @ 0x21..=0x7e, after @ ..]) => {
                let entry @ 1.. = table.pair(row | 0x80, cell | 0x80) else { break };
                (rest, written) = (after, put_entry(entry, out, written));
            }
            (_, [ESCAPE, ..]) => {
                let Step::Text(len, _) = shift.decode(rest) else { break };
                rest = &rest[len..];
            }
            (_, [SHIFT_OUT | SHIFT_IN, ..]) => break,
            (Shift::Ascii, [byte @ ..0x80, after @ ..]) => {
                out[written] = *byte;
                (rest, written) = (after, written + 1);
            }
            _ => break,
        }
    }
    (input.len() - rest.len(), written)
}

/// `text` is valid UTF-8.
pub(super) fn encode(table: &Encoding, shift: &mut Shift, text: &[u8], out: &mut Staging) -> Run {
    let (mut read, mut written) = (0, 0);
    while written <= STAGING_FULL
        && let Some((code, len)) = first_code(&text[read..])
    {
        let entry = table.entry(code);
        let (wanted, encoded_len) = match entry.to_le_bytes() {
            [0 | ESCAPE | SHIFT_OUT | SHIFT_IN, _] => break,
            [_, 0] if len == 1 => (Shift::Ascii, 1),
            [0xa1..=0xfe, _] => (Shift::Kanji, 2),
            _ => break,
        };
        if *shift != wanted {
            let escape = shift.enter(wanted);
            out[written..written + 8].copy_from_slice(&escape.bytes);
            written += escape.len;
        }
        out[written..written + 2].copy_from_slice(&(entry & 0x7f7f).to_le_bytes());
        (read, written) = (read + len, written + encoded_len);
    }
    (read, written)
}

//! HTML's character references.
//!
//! The names are `htmlize`'s. Its own functions allocate their result in a way that cannot fail.

use super::fast;
use super::notation::reference_for;
use crate::error::Result;
use crate::poll::Meter;
use crate::sink::{self, Sink};
use htmlize::{BARE_ENTITY_MAX_LENGTH, ENTITIES, ENTITY_MAX_LENGTH, ENTITY_MIN_LENGTH};

#[inline(always)]
pub fn escape(text: &[u8], out: &mut impl Sink) -> Result<()> {
    fast::escape_html(text, out).unwrap_or_else(|| plain_escape(text, out))
}

#[inline(never)]
fn plain_escape(text: &[u8], out: &mut impl Sink) -> Result<()> {
    let (mut done, mut meter) = (0, Meter::default());
    for (at, &byte) in text.iter().enumerate() {
        meter.spend(1)?;
        if let Some(reference) = reference_for(byte) {
            out.put(&text[done..at])?;
            out.put(reference)?;
            done = at + 1;
        }
    }
    sink::put_polling(out, &text[done..])
}

/// How many bytes [`escape`] adds.
pub fn added_len(text: &[u8]) -> usize {
    let added = |&byte: &u8| reference_for(byte).map_or(0, |reference| reference.len() - 1);
    fast::added_by_html(text)
        .unwrap_or_else(|| text.iter().map(added).fold(0, usize::saturating_add))
}

pub fn unescape(text: &[u8], out: &mut impl Sink) -> Result<()> {
    let (mut done, mut meter) = (0, Meter::default());
    for at in memchr::memchr_iter(b'&', text) {
        meter.spend(32)?;
        let mut buffer = [0; 4];
        let found = numeric(&text[at..])
            .map(|(len, character)| (len, character.encode_utf8(&mut buffer).as_bytes()))
            .or_else(|| named(&text[at..]));
        if let Some((len, expansion)) = found {
            meter.spend(at + len - done)?;
            sink::put_polling(out, &text[done..at])?;
            out.put(expansion)?;
            done = at + len;
        }
    }
    sink::put_polling(out, &text[done..])
}

/// The length and expansion of the longest name that `text` starts with, its `&` included.
fn named(text: &[u8]) -> Option<(usize, &'static [u8])> {
    // Most references are these, and the table's hash takes longer than all the rest.
    match text {
        [_, b'a', b'm', b'p', b';', ..] => return Some((5, b"&")),
        [_, b'l', b't', b';', ..] => return Some((4, b"<")),
        [_, b'g', b't', b';', ..] => return Some((4, b">")),
        [_, b'q', b'u', b'o', b't', b';', ..] => return Some((6, b"\"")),
        _ => {}
    }
    let letters = text[1..].iter().take(ENTITY_MAX_LENGTH);
    let name_end = 1 + letters.take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let closed = (text.get(name_end) == Some(&b';')).then_some(name_end + 1);
    let bare = (ENTITY_MIN_LENGTH..=name_end.min(BARE_ENTITY_MAX_LENGTH)).rev();
    closed.into_iter().chain(bare).find_map(|len| Some((len, *ENTITIES.get(&text[..len])?)))
}

/// The length and meaning of the `&#…` that `text` starts with.
fn numeric(text: &[u8]) -> Option<(usize, char)> {
    let (start, radix) = match text {
        [_, b'#', b'x' | b'X', ..] => (3, 16),
        [_, b'#', ..] => (2, 10),
        _ => return None,
    };
    let digits = text[start..].iter().map_while(|&byte| char::from(byte).to_digit(radix));
    let (end, code) = digits.fold((start, 0u32), |(end, code), digit| {
        (end + 1, code.saturating_mul(radix).saturating_add(digit))
    });
    let character = match code {
        0 => None,
        0x80..0xa0 => WINDOWS_1252_CONTROLS.chars().nth(code as usize - 0x80),
        _ => char::from_u32(code),
    };
    let len = end + usize::from(text.get(end) == Some(&b';'));
    (end > start).then_some((len, character.unwrap_or(char::REPLACEMENT_CHARACTER)))
}

/// What HTML5 takes the codes 128 to 159 to mean.
const WINDOWS_1252_CONTROLS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sink::collect;

    #[test]
    fn references_read_as_htmlize_reads_them() {
        let names = ENTITIES.keys().map(|name| String::from_utf8(name.to_vec()).unwrap());
        let codes = (0..0x200).chain([0xd800, 0xfffe, 0x10ffff, 0x110000, 1u64 << 40]);
        let numbers = codes.flat_map(|code| [format!("&#{code}"), format!("&#X0{code:x}")]);
        for reference in names.chain(numbers).chain(["&", "&#", "&#x"].map(String::from)) {
            for after in ["", ";", "g;", "&", "é"] {
                let text = format!("&{reference}{after}");
                let ours = collect(|out| unescape(text.as_bytes(), out)).unwrap();
                assert_eq!(ours, htmlize::unescape(&text).as_bytes(), "{text}");
            }
        }
    }
}

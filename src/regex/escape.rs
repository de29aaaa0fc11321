//! Turning text into a pattern that matches only that text.

use super::options::Dialect;
use crate::error::Result;
use crate::sink::Sink;
use crate::{unicode, utf8};

/// Appends the pattern. Outside POSIX's dialects, it means the same inside a class, and where white
/// space is ignored.
pub fn escape(text: &[u8], dialect: Dialect, bytes: bool, out: &mut Vec<u8>) -> Result<()> {
    let special = match dialect {
        Dialect::Posix => r"\.+*?()|[{^$",
        Dialect::PosixBasic => r"\.*[^$",
        _ if bytes => return text.iter().try_for_each(|&byte| put_byte(byte, out)),
        _ => {
            return utf8::validate(text)?
                .chars()
                .try_for_each(|each| put_character(each, dialect, out));
        }
    };
    // These have no escapes by number, so even under `bytes` only UTF-8 can be spelled.
    utf8::validate(text)?.chars().try_for_each(|each| put(each, special, out))
}

const SPECIAL: &str = r"\.+*?()|[]{}^$#&- ";

fn put_byte(byte: u8, out: &mut Vec<u8>) -> Result<()> {
    match byte {
        b' '..=b'~' => put(byte.into(), SPECIAL, out),
        _ => put_number(byte.into(), false, out),
    }
}

fn put_character(character: char, dialect: Dialect, out: &mut Vec<u8>) -> Result<()> {
    let is_ignorable = unicode::is_space(character) || matches!(character, '\u{200e}' | '\u{200f}');
    if character == ' ' || !(is_ignorable || character.is_control()) {
        return put(character, SPECIAL, out);
    }
    // To Oniguruma, two digits are a byte.
    let last_unbraced = if dialect == Dialect::Oniguruma { '\x7f' } else { '\u{ff}' };
    put_number(character.into(), character > last_unbraced, out)
}

fn put_number(code: u32, braced: bool, out: &mut Vec<u8>) -> Result<()> {
    let (open, digits, close) = if braced { ("\\x{", 4, "}") } else { ("\\x", 2, "") };
    out.put(open.as_bytes())?;
    for place in (0..digits).rev() {
        out.put(&[b"0123456789abcdef"[(code >> (4 * place)) as usize & 15]])?;
    }
    out.put(close.as_bytes())
}

fn put(character: char, special: &str, out: &mut Vec<u8>) -> Result<()> {
    if special.contains(character) {
        out.put(b"\\")?;
    }
    out.put(character.encode_utf8(&mut [0; 4]).as_bytes())
}

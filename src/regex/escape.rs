//! Turning text into a pattern that matches only that text.

use crate::error::Result;
use crate::sink::Sink;
use crate::utf8;

/// Appends the pattern. It means the same inside a class, and where white space is ignored.
pub fn escape(text: &[u8], bytes: bool, out: &mut Vec<u8>) -> Result<()> {
    if bytes {
        return text.iter().try_for_each(|&byte| put(byte.into(), !byte.is_ascii(), out));
    }
    let is_ignorable =
        |c: char| crate::unicode::is_space(c) || matches!(c, '\u{200e}' | '\u{200f}');
    utf8::validate(text)?.chars().try_for_each(|c| put(c, c != ' ' && is_ignorable(c), out))
}

fn put(character: char, by_number: bool, out: &mut Vec<u8>) -> Result<()> {
    if by_number || character.is_control() {
        let code = u32::from(character);
        let (open, digits, close) = if code > 0xff { ("\\x{", 4, "}") } else { ("\\x", 2, "") };
        out.put(open.as_bytes())?;
        for place in (0..digits).rev() {
            out.put(&[b"0123456789abcdef"[(code >> (4 * place)) as usize & 15]])?;
        }
        return out.put(close.as_bytes());
    }
    if "\\.+*?()|[]{}^$#&- ".contains(character) {
        out.put(b"\\")?;
    }
    out.put(character.encode_utf8(&mut [0; 4]).as_bytes())
}

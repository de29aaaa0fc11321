//! Cutting bytes at a separator or at white space.

use super::search::find;

/// White space as C's `isspace` has it. Rust's leaves out the vertical tab.
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn without_leading_space(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.iter().take_while(|&&byte| is_space(byte)).count()..]
}

/// The first piece, and what follows its separator if another piece does. An empty separator
/// stands for runs of white space, which make no empty piece at either end.
pub fn take_piece<'a>(bytes: &'a [u8], separator: &[u8]) -> Option<(&'a [u8], Option<&'a [u8]>)> {
    if !separator.is_empty() {
        return Some(match find(bytes, separator) {
            Some(at) => (&bytes[..at], Some(&bytes[at + separator.len()..])),
            None => (bytes, None),
        });
    }
    let words = without_leading_space(bytes);
    let (word, rest) = words.split_at(words.iter().take_while(|&&byte| !is_space(byte)).count());
    let rest = Some(without_leading_space(rest)).filter(|rest| !rest.is_empty());
    // Empty data holds no separator, so it is its own only piece.
    (!word.is_empty() || bytes.is_empty()).then_some((word, rest))
}

/// The first piece, and all that follows its separator.
pub fn split_once<'a>(bytes: &'a [u8], separator: &[u8]) -> (&'a [u8], &'a [u8]) {
    let (head, tail) = take_piece(bytes, separator).unwrap_or_default();
    (head, tail.unwrap_or_default())
}

//! How many columns of a terminal text takes.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const JOINER: char = '\u{200d}';

pub fn columns(text: &str) -> usize {
    if text.is_ascii() {
        return text.bytes().filter(|byte| !byte.is_ascii_control()).count();
    }
    glyphs(text).map(|(_, columns)| columns).sum()
}

/// The length of the longest start of `text` within `limit` columns. The first glyph that takes
/// any room is always part of it, however wide.
pub fn fitting_len(text: &str, limit: usize) -> usize {
    let (mut len, mut used) = (0, 0);
    for (glyph_len, columns) in glyphs(text) {
        if used > 0 && columns > 0 && used + columns > limit {
            break;
        }
        len += glyph_len;
        used += columns;
    }
    len
}

/// The bytes and columns of each run of characters that is drawn as one.
fn glyphs(mut rest: &str) -> impl Iterator<Item = (usize, usize)> {
    std::iter::from_fn(move || {
        let mut characters = rest.chars();
        let first = characters.next()?;
        let (mut len, mut last) = (first.len_utf8(), first);
        let mut columns = 0;
        if let Some(alone) = first.width() {
            for next in characters {
                let ends_flag = len == 4 && is_flag_letter(first) && is_flag_letter(next);
                if !ends_flag && !joins(last, next) {
                    break;
                }
                len += next.len_utf8();
                last = next;
            }
            columns = if len == first.len_utf8() { alone } else { rest[..len].width() };
        }
        rest = &rest[len..];
        Some((len, columns))
    })
}

fn joins(last: char, next: char) -> bool {
    let is_skin_tone = matches!(next, '\u{1f3fb}'..='\u{1f3ff}');
    next.width() == Some(0)
        || is_picture(last) && is_skin_tone
        || last == JOINER && is_picture(next)
}

fn is_picture(character: char) -> bool {
    matches!(character, '\u{2190}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}')
}

fn is_flag_letter(character: char) -> bool {
    matches!(character, '\u{1f1e6}'..='\u{1f1ff}')
}

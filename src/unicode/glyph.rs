//! The width of a character, and of a run of them that a terminal draws as one.

use super::memo::Memo;
use crate::utf8::{Unit, units};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const JOINER: char = '\u{200d}';

/// The columns that a character adds wherever it stands. `None` if it takes [`first`] to tell.
#[inline(always)]
pub fn added_columns(code: u32) -> Option<usize> {
    static COLUMNS: Memo = Memo::new();
    const DEPENDS: u32 = u32::MAX;
    let derive = |code| match char::from_u32(code) {
        None | Some(JOINER | '\u{fe00}'..='\u{fe0f}') => DEPENDS,
        Some(character) => character.width().unwrap_or(0) as u32 + 1,
    };
    let entry = if code <= 0xffff { COLUMNS.get(code, derive) } else { DEPENDS };
    (entry != DEPENDS).then(|| entry as usize - 1)
}

/// The bytes and columns of the glyph that `text` starts with. A stray byte takes one column, as
/// the sign that a terminal shows for it does.
pub fn first(text: &[u8]) -> (usize, usize) {
    let mut characters = units(text).map_while(Unit::character);
    let Some(first) = characters.next() else { return (1, 1) };
    let (mut len, mut last) = (first.len_utf8(), first);
    let Some(alone) = first.width() else { return (len, 0) };
    for next in characters {
        let ends_flag = len == 4 && is_flag_letter(first) && is_flag_letter(next);
        if !ends_flag && !joins(last, next) {
            break;
        }
        len += next.len_utf8();
        last = next;
    }
    let whole = || str::from_utf8(&text[..len]).map_or(alone, str::width);
    (len, if len == first.len_utf8() { alone } else { whole() })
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

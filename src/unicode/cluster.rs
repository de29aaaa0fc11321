//! Extended grapheme clusters (UAX #29): what a reader takes for one character.

use super::memo::Memo;
use crate::utf8::Unit;
use unicode_segmentation::UnicodeSegmentation;

/// The length of the cluster that `text` starts with. A stray byte is one on its own.
#[inline]
pub fn cluster_len(text: &[u8]) -> usize {
    let Some(first) = Unit::first(text) else { return 0 };
    match Unit::first(&text[first.len..]) {
        Some(next) if !(keeps_apart(first) && keeps_apart(next)) => by_the_rules(text),
        _ => first.len,
    }
}

/// Whether a cluster always ends between this unit and another like it.
#[inline(always)]
fn keeps_apart(unit: Unit) -> bool {
    static APART: Memo = Memo::new();
    let derive = |code| {
        let character = char::from_u32(code).unwrap_or_default();
        // Every rule joins one of these pairs: the consonant is for what links conjuncts.
        let joins = [character, '\n', 'a', 'क'].into_iter().any(|next| {
            let mut pair = [0; 8];
            let len = character.encode_utf8(&mut pair).len();
            next.encode_utf8(&mut pair[len..]);
            by_the_rules(&pair) > len
        });
        1 + u32::from(joins)
    };
    unit.code <= 0xffff && APART.get(unit.code, derive) == 1
}

fn by_the_rules(text: &[u8]) -> usize {
    // Only as much is validated as the cluster turns out to need.
    let mut reach = 16;
    loop {
        let seen = &text[..reach.min(text.len())];
        let valid = seen.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let len = valid.graphemes(true).next().map_or(1, str::len);
        if len < valid.len() || len + 4 <= seen.len() || seen.len() == text.len() {
            return len;
        }
        reach = reach.saturating_mul(2);
    }
}

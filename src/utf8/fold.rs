//! Unicode's simple case folding.

use std::sync::OnceLock;

/// Characters below this take one or two bytes, and are folded through a table.
const TABLE_LEN: usize = 0x800;

/// One character for all those that differ from `character` only in case.
#[inline]
pub fn fold(character: char) -> char {
    static TABLE: OnceLock<[char; TABLE_LEN]> = OnceLock::new();
    match character as usize {
        0..0x80 => character.to_ascii_lowercase(),
        code @ 0x80..TABLE_LEN => TABLE.get_or_init(|| {
            std::array::from_fn(|code| char::from_u32(code as u32).map_or('\0', derive_fold))
        })[code],
        0x3000..0xa000 => character,
        _ => derive_fold(character),
    }
}

fn derive_fold(character: char) -> char {
    fn only(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if mapped.len() == 1 { mapped.next() } else { None }
    }
    match character {
        // Only Turkish pairs it with `I`.
        'ı' => character,
        // Duplicates whose upper case is several characters.
        '\u{1fd3}' => '\u{390}',
        '\u{1fe3}' => '\u{3b0}',
        '\u{fb05}' => '\u{fb06}',
        _ => {
            let upper = only(character.to_uppercase()).unwrap_or(character);
            only(upper.to_lowercase()).unwrap_or(character)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

    #[test]
    fn folding_groups_characters_as_the_regex_tables_do() {
        // Those tables may be of an older Unicode, so only what they assign is compared.
        let HirKind::Class(Class::Unicode(assigned)) =
            regex_syntax::parse(r"\p{Assigned}").unwrap().into_kind()
        else {
            panic!("not a class")
        };
        let members = |class: &ClassUnicode| -> Vec<char> {
            class.iter().flat_map(|range| range.start()..=range.end()).collect()
        };
        for character in members(&assigned) {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            class.case_fold_simple();
            let group = members(&class);
            assert!(group.iter().all(|&other| fold(other) == fold(character)), "{character:?}");
            assert!(group.contains(&fold(character)), "{character:?}");
        }
    }
}

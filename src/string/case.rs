//! Upper and lower case by the full Unicode mappings.

use crate::error::Result;
use crate::sink::Sink;
use crate::utf8;
use std::sync::OnceLock;

/// Characters below this take one or two bytes, and are mapped through a table.
const TABLE_LEN: usize = 0x800;
/// How much is copied before it is mapped in place. A change of length copies the rest again.
const BLOCK_LEN: usize = 256;

/// For each two-byte character, the two bytes that it maps to; 0 if it maps to something else.
type Table = [[u8; 2]; TABLE_LEN];

trait Mapping {
    fn ascii(byte: u8) -> u8;
    fn table() -> &'static Table;
    /// Maps `character`, which lies at `offset` in `text`.
    fn full(character: char, text: &str, offset: usize) -> impl Iterator<Item = char>;
}

struct Upper;
struct Lower;

impl Mapping for Upper {
    #[inline]
    fn ascii(byte: u8) -> u8 {
        byte.to_ascii_uppercase()
    }

    fn table() -> &'static Table {
        static TABLE: OnceLock<Table> = OnceLock::new();
        TABLE.get_or_init(|| tabulate(|character| Mapped::new(character.to_uppercase())))
    }

    fn full(character: char, _: &str, _: usize) -> impl Iterator<Item = char> {
        character.to_uppercase()
    }
}

impl Mapping for Lower {
    #[inline]
    fn ascii(byte: u8) -> u8 {
        byte.to_ascii_lowercase()
    }

    fn table() -> &'static Table {
        static TABLE: OnceLock<Table> = OnceLock::new();
        TABLE.get_or_init(|| {
            let mut table = tabulate(|character| Mapped::new(character.to_lowercase()));
            table['Σ' as usize] = [0; 2];
            table
        })
    }

    fn full(character: char, text: &str, offset: usize) -> impl Iterator<Item = char> {
        let is_final = character == 'Σ' && sigma_ends_word(text, offset);
        if is_final { 'ς' } else { character }.to_lowercase()
    }
}

/// The UTF-8 of the three characters, at most, that one maps to.
struct Mapped([u8; 12], usize);

impl Mapped {
    fn new(characters: impl Iterator<Item = char>) -> Self {
        let mut mapped = Self([0; 12], 0);
        for character in characters {
            mapped.1 += character.encode_utf8(&mut mapped.0[mapped.1..]).len();
        }
        mapped
    }

    fn bytes(&self) -> &[u8] {
        &self.0[..self.1]
    }
}

fn tabulate(map: impl Fn(char) -> Mapped) -> Table {
    std::array::from_fn(|code| {
        let character = char::from_u32(code as u32).unwrap_or_default();
        map(character).bytes().try_into().unwrap_or_default()
    })
}

pub fn upper(text: &str, out: &mut Vec<u8>) -> Result<()> {
    convert::<Upper>(text, out)
}

pub fn lower(text: &str, out: &mut Vec<u8>) -> Result<()> {
    convert::<Lower>(text, out)
}

pub fn capitalize(text: &str, out: &mut Vec<u8>) -> Result<()> {
    let mut rest = text.chars();
    out.put(Mapped::new(rest.next().into_iter().flat_map(char::to_uppercase)).bytes())?;
    out.put(rest.as_str().as_bytes())
}

fn convert<M: Mapping>(text: &str, out: &mut Vec<u8>) -> Result<()> {
    let mut done = 0;
    while done < text.len() {
        let rest = &text.as_bytes()[done..];
        let block = &rest[..utf8::floor_boundary(rest, BLOCK_LEN)];
        let start = out.len();
        out.make_room(block.len())?;
        out.extend(block.iter().map(|&byte| M::ascii(byte)));
        let resized =
            if block.is_ascii() { None } else { map_in_place::<M>(text, done, &mut out[start..]) };
        match resized {
            None => done += block.len(),
            Some((at, len, mapped)) => {
                out.truncate(start + at);
                out.put(mapped.bytes())?;
                done += at + len;
            }
        }
    }
    Ok(())
}

/// Maps the non-ASCII characters of `block`, a copy of `text` from `offset`. It stops at the first
/// whose length changes, and gives its place in the block, its length and its mapping.
fn map_in_place<M: Mapping>(
    text: &str,
    offset: usize,
    block: &mut [u8],
) -> Option<(usize, usize, Mapped)> {
    let table = M::table();
    let source = &text.as_bytes()[offset..][..block.len()];
    for (chunk_number, chunk) in source.chunks(64).enumerate() {
        // Going by a mask keeps the spaces between words from being mispredicted branches.
        let mut leads = utf8::multibyte_leads(chunk);
        while leads != 0 {
            let at = chunk_number * 64 + leads.trailing_zeros() as usize;
            leads &= leads - 1;
            if source[at] < 0xe0 {
                let code = usize::from(source[at] & 0x1f) << 6 | usize::from(source[at + 1] & 0x3f);
                if table[code] != [0; 2] {
                    block[at..at + 2].copy_from_slice(&table[code]);
                    continue;
                }
            } else if starts_caseless(source[at]) {
                continue;
            }
            let character = text[offset + at..].chars().next()?;
            let (len, mapped) =
                (character.len_utf8(), Mapped::new(M::full(character, text, offset + at)));
            if mapped.bytes().len() != len {
                return Some((at, len, mapped));
            }
            block[at..at + len].copy_from_slice(mapped.bytes());
        }
    }
    None
}

/// Whether no character with this first byte has case: Indic scripts, Thai, kana, Han and Hangul.
#[inline]
fn starts_caseless(lead: u8) -> bool {
    matches!(lead, 0xe0 | 0xe3..=0xe9 | 0xeb..=0xee)
}

/// Unicode's Final_Sigma: a cased letter precedes the `Σ` at `offset`, and none follows.
fn sigma_ends_word(text: &str, offset: usize) -> bool {
    let before = text[..offset].chars().rev().find_map(counts_as_cased);
    before == Some(true) && text[offset..].chars().skip(1).find_map(counts_as_cased) != Some(true)
}

/// `None` for a character that Final_Sigma looks past, such as an accent.
fn counts_as_cased(character: char) -> Option<bool> {
    // The standard library has both properties, but shows them only in how it lowers a sigma.
    // Asking it allocates, so a sigma's usual neighbours are listed.
    let makes_final =
        |letter| String::from_iter([letter, character, 'Σ']).to_lowercase().ends_with('ς');
    match character {
        'A'..='Z' | 'a'..='z' | 'Α'..='Ρ' | 'Σ'..='ώ' => Some(true),
        'Ά' | 'Έ'..='Ί' | 'Ό' | 'Ύ'..='ΐ' => Some(true),
        '\'' | '.' | ':' | '^' | '`' => None,
        '\0'..='\x7f' => Some(false),
        _ if makes_final(' ') => Some(true),
        _ if makes_final('A') => None,
        _ => Some(false),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sink::collect;

    fn check(text: &str) {
        assert!(collect(|out| upper(text, out)).unwrap() == text.to_uppercase().as_bytes());
        assert!(collect(|out| lower(text, out)).unwrap() == text.to_lowercase().as_bytes());
    }

    #[test]
    fn every_character_maps_as_the_standard_library_says() {
        check(&('\0'..=char::MAX).collect::<String>());
        let beside_sigma = |other| ['A', other, 'Σ', ' ', other, 'Σ', ' ', 'A', 'Σ', other, ' '];
        check(&('\0'..'\u{3000}').flat_map(beside_sigma).collect::<String>());
    }

    #[test]
    fn blocks_may_end_anywhere() {
        for len in 0..2 * BLOCK_LEN + 8 {
            for middle in ["я", "ŉ", "İ", "ﬁ", "Σ", "Σ\u{301}a", "𐐨", "日", "ⱥȺ"] {
                check(&("a".repeat(len) + middle + " Zz"));
                check(&("Ж".repeat(len / 2) + middle));
            }
        }
    }
}

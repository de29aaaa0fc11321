//! Ignoring case, for a character and for a set.

use super::cells;
use super::low::Low;
use super::set::Set;
use crate::error::Result;
use crate::regex::store::push;
use crate::unicode;

#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub enum Case {
    #[default]
    Exact,
    /// Only A to Z have another case.
    Ascii,
    /// By simple folding. Never in a tree of bytes.
    Unicode,
}

/// The only characters beyond ASCII that fold into it.
pub const KELVIN: char = '\u{212a}';
pub const LONG_S: char = 'ſ';

/// Each of the first 256 characters that has a case beyond them, with that case.
const CROSSINGS: [(u8, char); 7] = [
    (b'k', KELVIN),
    (b's', LONG_S),
    (0xb5, 'Μ'),
    (0xb5, 'μ'),
    (0xdf, 'ẞ'),
    (0xe5, '\u{212b}'),
    (0xff, 'Ÿ'),
];

/// Writes every character that equals `character` ignoring case, itself first, and counts them.
#[inline]
pub fn cases(character: char, case: Case, out: &mut [char; 4]) -> usize {
    out[0] = character;
    if case == Case::Unicode && !character.is_ascii() {
        return wide_cases(character, out);
    }
    if case == Case::Exact || !character.is_ascii_alphabetic() {
        return 1;
    }
    out[1] = char::from(character as u8 ^ 0x20);
    out[2] = match (case, character) {
        (Case::Unicode, 'k' | 'K') => KELVIN,
        (Case::Unicode, 's' | 'S') => LONG_S,
        _ => return 2,
    };
    3
}

fn wide_cases(character: char, out: &mut [char; 4]) -> usize {
    let mut count = 1;
    unicode::case_partners(character..=character, |other| {
        if count < out.len() && !out[..count].contains(&other) {
            out[count] = other;
            count += 1;
        }
    });
    count
}

/// In a word of bits, the capitals lie 32 below their small letters.
fn both_cases(bits: u64, capitals: u64) -> u64 {
    bits | (bits & capitals) << 32 | bits >> 32 & capitals
}

fn fold_low(Low([controls, ascii, symbols, latin]): Low, case: Case) -> Low {
    let (Low([_, capitals, ..]), Low([.., accented])) =
        const { (Low::of(b"AZ"), Low::of(b"\xc0\xd6\xd8\xde")) };
    let latin = if case == Case::Unicode { both_cases(latin, accented) } else { latin };
    Low([controls, both_cases(ascii, capitals), symbols, latin])
}

/// Whether folding `set` has to visit each cased character in its stretches.
pub fn folds_slowly(set: &Set) -> bool {
    let mates = set.uniform_cells().map(|cells| cells & cells::CASE_MATES);
    !matches!(mates, Some(0 | cells::CASE_MATES))
}

/// Adds the other cases of what `set` holds. Unless `may_cross`, none leads into or out of ASCII.
pub fn fold(mut set: Set, case: Case, may_cross: bool) -> Result<Set> {
    if case == Case::Exact {
        return Ok(set);
    }
    set.low = fold_low(set.low, case);
    if case == Case::Ascii {
        return Ok(set);
    }
    let crossings = &CROSSINGS[if may_cross { 0 } else { 2 }..];
    for &(low, high) in crossings {
        if set.contains(high) {
            set.low.add(low, low);
        }
    }
    set.low = fold_low(set.low, case);
    let mut more = Vec::new();
    for &(low, high) in crossings {
        if set.low.contains(low) && !set.contains(high) {
            push(&mut more, (high.into(), high.into()))?;
        }
    }
    if folds_slowly(&set) {
        add_high_cases(&set, &mut more)?;
    }
    if more.is_empty() { Ok(set) } else { set.or(Set::of_unsorted(&mut more)?) }
}

fn add_high_cases(set: &Set, more: &mut Vec<(u32, u32)>) -> Result<()> {
    let mut outcome = Ok(0);
    for (first, last) in set.stretches().map(|stretch| stretch.into_inner()) {
        let first = char::from_u32(first).unwrap_or('\u{e000}');
        let last = char::from_u32(last).unwrap_or('\u{d7ff}');
        unicode::case_partners(first..=last, |other| {
            if outcome.is_ok()
                && other > 'ÿ'
                && ![KELVIN, LONG_S].contains(&other)
                && !set.contains(other)
            {
                let mut all = ['\0'; 4];
                let count = wide_cases(other, &mut all);
                if all[1..count].iter().any(|&mate| set.contains(mate)) {
                    outcome = push(more, (other.into(), other.into()));
                }
            }
        });
    }
    outcome.map(drop)
}

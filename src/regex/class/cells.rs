//! Unicode's general categories, a few of them cut finer. Every dialect's `\w`, `\s` and POSIX
//! classes are unions of these cells, so they take one word and no table of their own.

use super::low::Low;
use icu_properties::props::{Alphabetic, BinaryProperty, EnumeratedProperty, GeneralCategory};

/// A set of cells.
pub type Cells = u64;

const fn cell(category: GeneralCategory) -> Cells {
    1 << category as u32
}

pub const ALL: Cells = !0;

const ALPHABETIC_MN: Cells = 1 << 32;
const ALPHABETIC_MC: Cells = 1 << 33;
const ALPHABETIC_SO: Cells = 1 << 34;
/// U+200C and U+200D.
pub const JOINERS: Cells = 1 << 35;
/// U+180E, which was once a space.
pub const VOWEL_SEPARATOR: Cells = 1 << 36;
/// U+061C and U+2066 to U+2069, which PCRE2 does not count as printing.
pub const ISOLATES: Cells = 1 << 37;
pub const NO_BREAK_SPACES: Cells = 1 << 38;

pub const LU: Cells = cell(GeneralCategory::UppercaseLetter);
pub const LL: Cells = cell(GeneralCategory::LowercaseLetter);
pub const LT: Cells = cell(GeneralCategory::TitlecaseLetter);
const LM: Cells = cell(GeneralCategory::ModifierLetter);
const LO: Cells = cell(GeneralCategory::OtherLetter);
pub const MN: Cells = cell(GeneralCategory::NonspacingMark) | ALPHABETIC_MN;
pub const MC: Cells = cell(GeneralCategory::SpacingMark) | ALPHABETIC_MC;
pub const ME: Cells = cell(GeneralCategory::EnclosingMark);
pub const ND: Cells = cell(GeneralCategory::DecimalNumber);
pub const NL: Cells = cell(GeneralCategory::LetterNumber);
const NO: Cells = cell(GeneralCategory::OtherNumber);
pub const PC: Cells = cell(GeneralCategory::ConnectorPunctuation);
const PD: Cells = cell(GeneralCategory::DashPunctuation);
const PS: Cells = cell(GeneralCategory::OpenPunctuation);
const PE: Cells = cell(GeneralCategory::ClosePunctuation);
const PI: Cells = cell(GeneralCategory::InitialPunctuation);
const PF: Cells = cell(GeneralCategory::FinalPunctuation);
const PO: Cells = cell(GeneralCategory::OtherPunctuation);
pub const SM: Cells = cell(GeneralCategory::MathSymbol);
const SC: Cells = cell(GeneralCategory::CurrencySymbol);
const SK: Cells = cell(GeneralCategory::ModifierSymbol);
const SO: Cells = cell(GeneralCategory::OtherSymbol) | ALPHABETIC_SO;
pub const ZS: Cells = cell(GeneralCategory::SpaceSeparator) | NO_BREAK_SPACES;
pub const CC: Cells = cell(GeneralCategory::Control);
pub const CF: Cells = cell(GeneralCategory::Format) | JOINERS | VOWEL_SEPARATOR | ISOLATES;
pub const CN: Cells = cell(GeneralCategory::Unassigned);

pub const CASED_LETTER: Cells = LU | LL | LT;
pub const LETTER: Cells = CASED_LETTER | LM | LO;
pub const MARK: Cells = MN | MC | ME;
pub const NUMBER: Cells = ND | NL | NO;
pub const PUNCTUATION: Cells = PC | PD | PS | PE | PI | PF | PO;
pub const SYMBOL: Cells = SM | SC | SK | SO;
/// U+2028 and U+2029.
pub const LINE_SEPARATORS: Cells =
    cell(GeneralCategory::LineSeparator) | cell(GeneralCategory::ParagraphSeparator);
pub const SEPARATOR: Cells = ZS | LINE_SEPARATORS;
pub const ALPHABETIC: Cells = LETTER | NL | ALPHABETIC_MN | ALPHABETIC_MC | ALPHABETIC_SO;
/// The cells between which a change of case may lead. Elsewhere it stays in its cell.
pub const CASE_MATES: Cells = CASED_LETTER | ALPHABETIC_MN;

/// The cells of the first 256 characters, which spares a pattern 256 look-ups for each class.
const LATIN_1: [(Cells, Low); 20] = [
    (CC, Low::of(b"\0\x1f\x7f\x9f")),
    (ZS & !NO_BREAK_SPACES, Low::of(b"  ")),
    (NO_BREAK_SPACES, Low::of(b"\xa0\xa0")),
    (LU, Low::of(b"AZ\xc0\xd6\xd8\xde")),
    (LL, Low::of(b"az\xb5\xb5\xdf\xf6\xf8\xff")),
    (LO, Low::of(b"\xaa\xaa\xba\xba")),
    (ND, Low::of(b"09")),
    (NO, Low::of(b"\xb2\xb3\xb9\xb9\xbc\xbe")),
    (PC, Low::of(b"__")),
    (PD, Low::of(b"--")),
    (PS, Low::of(b"(([[{{")),
    (PE, Low::of(b"))]]}}")),
    (PI, Low::of(b"\xab\xab")),
    (PF, Low::of(b"\xbb\xbb")),
    (PO, Low::of(b"!#%'**,,./:;?@\\\\\xa1\xa1\xa7\xa7\xb6\xb7\xbf\xbf")),
    (SM, Low::of(b"++<>||~~\xac\xac\xb1\xb1\xd7\xd7\xf7\xf7")),
    (SC, Low::of(b"$$\xa2\xa5")),
    (SK, Low::of(b"^^``\xa8\xa8\xaf\xaf\xb4\xb4\xb8\xb8")),
    (SO & !ALPHABETIC_SO, Low::of(b"\xa6\xa6\xa9\xa9\xae\xae\xb0\xb0")),
    (cell(GeneralCategory::Format), Low::of(b"\xad\xad")),
];

pub const fn low(cells: Cells) -> Low {
    let (mut low, mut index) = (Low::NONE, 0);
    while index < LATIN_1.len() {
        if cells & LATIN_1[index].0 != 0 {
            low = low.or(LATIN_1[index].1);
        }
        index += 1;
    }
    low
}

/// The cells of the categories in one of ICU's masks.
pub fn of_categories(mask: u32) -> Cells {
    let whole = |cells, parts| if cells & parts != 0 { cells | parts } else { cells };
    [MN, MC, SO, ZS, CF].into_iter().fold(mask.into(), whole)
}

#[inline]
pub fn contain(cells: Cells, character: char) -> bool {
    let category = GeneralCategory::for_char(character);
    let found = match (category, character) {
        (GeneralCategory::NonspacingMark, _) => alphabetic_part(cells, MN, character),
        (GeneralCategory::SpacingMark, _) => alphabetic_part(cells, MC, character),
        (GeneralCategory::OtherSymbol, _) => alphabetic_part(cells, SO, character),
        (GeneralCategory::SpaceSeparator, '\u{a0}' | '\u{2007}' | '\u{202f}') => NO_BREAK_SPACES,
        (GeneralCategory::Format, '\u{200c}' | '\u{200d}') => JOINERS,
        (GeneralCategory::Format, '\u{180e}') => VOWEL_SEPARATOR,
        (GeneralCategory::Format, '\u{61c}' | '\u{2066}'..='\u{2069}') => ISOLATES,
        _ => cell(category),
    };
    cells & found != 0
}

/// The part of `category` that `character` lies in, looked up only if `cells` tells them apart.
fn alphabetic_part(cells: Cells, category: Cells, character: char) -> Cells {
    if cells & category == category || cells & category == 0 {
        category
    } else if Alphabetic::for_char(character) {
        category & ALPHABETIC
    } else {
        category & !ALPHABETIC
    }
}

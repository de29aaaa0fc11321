//! Plainer spellings of accented letters, quotes and common signs, for `//TRANSLIT`.

use super::page::split_mark;
use super::step::Sequence;

/// Each character of the first text is spelled as the second.
#[rustfmt::skip]
const SPELLINGS: &[(&str, &str)] = &[
    ("\u{200b}\u{2060}\u{2061}\u{2062}\u{2063}\u{feff}", ""),
    ("\u{a0}\u{202f}\u{205f}\u{3000}", " "), ("⅟", " 1/ "), ("½", " 1/2 "), ("⅓", " 1/3 "),
    ("¼", " 1/4 "), ("⅕", " 1/5 "), ("⅙", " 1/6 "), ("⅛", " 1/8 "), ("⅔", " 2/3 "),
    ("⅖", " 2/5 "), ("¾", " 3/4 "), ("⅗", " 3/5 "), ("⅜", " 3/8 "), ("⅘", " 4/5 "),
    ("⅚", " 5/6 "), ("⅝", " 5/8 "), ("⅞", " 7/8 "), ("¡¬", "!"), ("‼", "!!"), ("≠", "!="),
    ("⁉", "!?"), ("“”‟", "\""), ("⁊", "&"), ("´ʼ‘’‛", "'"), ("˝", "''"), ("ŉ", "'n"),
    ("©", "(C)"), ("®", "(R)"), ("™", "(TM)"), ("∗", "*"), ("†┌┐└┘├┤┬┴┼", "+"), ("±", "+-"),
    ("¸‚", ","), ("„", ",,"), ("\u{ad}‐‑‒–―−─", "-"), ("—", "--"), ("→", "->"), ("·․", "."),
    ("‥", ".."), ("…", "..."), ("÷⁄∕", "/"), ("⁰", "0"), ("¹", "1"), ("²", "2"), ("³", "3"),
    ("‹", "<"), ("←", "<-"), ("↔", "<->"), ("«≪", "<<"), ("⇐≤", "<="), ("⇔", "<=>"), ("⇒", "=>"),
    ("›", ">"), ("≥", ">="), ("»≫", ">>"), ("¿", "?"), ("⁈", "?!"), ("⁇", "??"), ("Æ", "AE"),
    ("₡", "C="), ("₠", "CE"), ("₢", "Cr"), ("ÐĐ", "D"), ("₫", "Dong"), ("€", "EUR"), ("₣", "Fr."),
    ("£", "GBP"), ("₾", "GEL"), ("₯", "GRD"), ("Ħ", "H"), ("Ⅰ", "I"), ("Ⅱ", "II"), ("Ⅲ", "III"),
    ("Ĳ", "IJ"), ("₪", "ILS"), ("₹", "INR"), ("Ⅳ", "IV"), ("Ⅸ", "IX"), ("¥", "JPY"), ("₩", "KRW"),
    ("₸", "KZT"), ("ĿŁ", "L"), ("₤", "L."), ("Ŋ", "N"), ("№", "No"), ("Ø", "O"), ("Œ", "OE"),
    ("₱", "PHP"), ("₧", "Pts"), ("₽", "RUB"), ("₨", "Rs"), ("ẞ", "SS"), ("Ŧ", "T"), ("Þ", "TH"),
    ("₺", "TL"), ("₴", "UAH"), ("Ⅴ", "V"), ("Ⅵ", "VI"), ("Ⅶ", "VII"), ("Ⅷ", "VIII"), ("Ⅹ", "X"),
    ("Ⅺ", "XI"), ("Ⅻ", "XII"), ("ˆ", "^"), ("‵", "`"), ("‶", "``"), ("‷", "```"), ("ª", "a"),
    ("æ", "ae"), ("¢", "c"), ("ðđ", "d"), ("ƒ", "f"), ("ﬀ", "ff"), ("ﬃ", "ffi"), ("ﬄ", "ffl"),
    ("ﬁ", "fi"), ("ﬂ", "fl"), ("ħ", "h"), ("ıⁱ", "i"), ("ĳ", "ij"), ("ŀł", "l"), ("ŋ", "n"),
    ("ºø•◦", "o"), ("œ", "oe"), ("ĸ", "q"), ("ſ", "s"), ("ß", "ss"), ("ﬅﬆ", "st"), ("ŧ", "t"),
    ("þ", "th"), ("μ", "u"), ("×", "x"), ("¦∣│", "|"), ("˜∼", "~"), ("µ", "μ"),
];

/// A spelling of `character` that is one step plainer, and may be empty. It may need another step.
pub(super) fn plainer(character: char) -> Option<Sequence> {
    /// What crosses a sign out, so that dropping it would say the opposite.
    const NEGATION: char = '\u{338}';
    let code = u32::from(character);
    let other = match character {
        '\u{300}'..='\u{36f}' | '\u{20d0}'..='\u{20f0}' | '\u{fe00}'..='\u{fe0f}' => {
            return Some(Sequence::default());
        }
        '\u{2000}'..='\u{2006}' | '\u{2008}'..='\u{200a}' => ' ',
        '\u{2074}'..='\u{2079}' | '\u{2080}'..='\u{2089}' => char::from_digit(code & 0xf, 10)?,
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(code - 0xfee0)?,
        _ => match SPELLINGS.iter().find(|(characters, _)| characters.contains(character)) {
            Some((_, spelling)) => return Some(Sequence::of(spelling.as_bytes())),
            None => match split_mark(character)? {
                (base, mark @ '\u{300}'..='\u{36f}') if mark != NEGATION => base,
                _ => return None,
            },
        },
    };
    Some(Sequence::utf8(other))
}

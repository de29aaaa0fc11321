//! The case of single characters.

use super::memo::Memo;
use crate::utf8::{Unit, units};
use icu_casemap::options::TitlecaseOptions;
use icu_casemap::{CaseMapper, CaseMapperBorrowed, ClosureSink};
use icu_locale_core::LanguageIdentifier;
use icu_properties::CodePointSetData;
use icu_properties::props::{CaseIgnorable, Cased, ChangesWhenCasemapped};
use std::fmt;
use std::ops::RangeInclusive;
use writeable::Writeable;

const MAPPER: CaseMapperBorrowed = CaseMapper::new();
static NO_LANGUAGE: LanguageIdentifier = LanguageIdentifier::UNKNOWN;

/// Simple case folding: one character for all those that differ from `character` only in case.
#[inline]
pub fn fold(character: char) -> char {
    char::from_u32(fold_code(character.into())).unwrap_or(character)
}

/// [`fold`] for the code of a [`Unit`].
#[inline(always)]
pub fn fold_code(code: u32) -> u32 {
    static FOLDED: Memo = Memo::new();
    FOLDED.get(code, |code| char::from_u32(code).map_or(code, |it| MAPPER.simple_fold(it).into()))
}

/// Reports each character that folds like one of `characters`, other than that one itself.
pub fn case_partners(characters: RangeInclusive<char>, mut report: impl FnMut(char)) {
    struct Closure<F>(F);
    impl<F: FnMut(char)> ClosureSink for Closure<F> {
        fn add_char(&mut self, other: char) {
            self.0(other);
        }
        fn add_string(&mut self, _: &str) {}
    }
    let mut visit = |character: char| {
        let alike = |other| {
            if other != character && fold(other) == fold(character) {
                report(other);
            }
        };
        MAPPER.add_case_closure_to(character, &mut Closure(alike));
    };
    let (first, last) = (u32::from(*characters.start()), u32::from(*characters.end()));
    if last.saturating_sub(first) < 64 {
        return characters.for_each(visit);
    }
    for cased in CodePointSetData::new::<ChangesWhenCasemapped>().iter_ranges() {
        let shared = first.max(*cased.start())..=last.min(*cased.end());
        shared.filter_map(char::from_u32).for_each(&mut visit);
    }
}

/// A full case mapping, by which one character may become three.
#[derive(Clone, Copy, PartialEq)]
pub enum Mapping {
    Upper,
    Lower,
    Fold,
    Title,
}

/// The most bytes that one character maps to.
pub const LONGEST_MAPPED: usize = 12;

#[derive(Default)]
struct Mapped {
    room: [u8; LONGEST_MAPPED],
    len: usize,
}

impl fmt::Write for Mapped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.len + text.len();
        self.room.get_mut(self.len..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.len = end;
        Ok(())
    }
}

impl Mapping {
    /// Writes what `unit`, which lies at `offset` in `text`, maps to, and gives the length of that.
    /// The rest of `room` stays as it was.
    #[inline(never)]
    pub fn write(self, unit: Unit, text: &[u8], offset: usize, room: &mut [u8]) -> usize {
        let changes = || CodePointSetData::new::<ChangesWhenCasemapped>().contains32(unit.code);
        let (short, mapped) = (self.short(unit.code), &mut Mapped::default());
        let bytes = match unit.character() {
            _ if short[3] > 0 => &short[..short[3].into()],
            Some(character) if changes() => {
                let is_final = self.needs_context(character) && sigma_ends_word(text, offset);
                *mapped = self.alone(if is_final { 'ς' } else { character });
                &mapped.room[..mapped.len]
            }
            _ => &text[offset..][..unit.len],
        };
        crate::sink::copy(room, bytes);
        bytes.len()
    }

    fn needs_context(self, character: char) -> bool {
        self == Self::Lower && character == 'Σ'
    }

    fn alone(self, character: char) -> Mapped {
        let (mut mapped, mut room) = (Mapped::default(), [0; 4]);
        let text = &*character.encode_utf8(&mut room);
        let written = match self {
            Self::Upper => MAPPER.uppercase(text, &NO_LANGUAGE).write_to(&mut mapped),
            Self::Lower => MAPPER.lowercase(text, &NO_LANGUAGE).write_to(&mut mapped),
            Self::Fold => MAPPER.fold(text).write_to(&mut mapped),
            Self::Title => MAPPER
                .titlecase_segment_with_only_case_data(
                    text,
                    &NO_LANGUAGE,
                    TitlecaseOptions::default(),
                )
                .write_to(&mut mapped),
        };
        debug_assert!(written.is_ok());
        mapped
    }

    /// What a character maps to: up to three bytes, then their number. That is 0 where it takes
    /// [`Self::write`] to tell.
    #[inline(always)]
    pub fn short(self, code: u32) -> [u8; 4] {
        static MAPPED: [Memo; 4] = [const { Memo::new() }; 4];
        const NOT_SHORT: u32 = 1;
        let derive = move |code| {
            let character = char::from_u32(code).filter(|&it| !self.needs_context(it));
            let mapped = character.map(|it| self.alone(it)).filter(|mapped| mapped.len < 4);
            mapped.map_or(NOT_SHORT, |Mapped { room, len }| {
                u32::from_le_bytes([room[0], room[1], room[2], len as u8])
            })
        };
        if code <= 0xffff { MAPPED[self as usize].get(code, derive) } else { NOT_SHORT }
            .to_le_bytes()
    }
}

/// Unicode's Final_Sigma: a cased letter precedes the `Σ` at `offset`, and none follows.
fn sigma_ends_word(text: &[u8], offset: usize) -> bool {
    // `None` for a character that the rule looks past, such as an accent.
    let is_cased = |Unit { code, .. }| {
        let counts = !CodePointSetData::new::<CaseIgnorable>().contains32(code);
        counts.then(|| CodePointSetData::new::<Cased>().contains32(code))
    };
    units(&text[..offset]).rev().find_map(is_cased) == Some(true)
        && units(&text[offset..]).skip(1).find_map(is_cased) != Some(true)
}

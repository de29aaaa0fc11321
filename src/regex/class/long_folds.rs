//! The characters that fold to two or three, as `ß` does to `ss`.

use super::shared::boxed;
use crate::error::Result;
use crate::regex::store::push;
use crate::unicode;
use icu_casemap::{CaseMapper, ClosureSink};
use icu_properties::CodePointSetData;
use icu_properties::props::ChangesWhenCasemapped;
use once_cell::race::OnceBox;

#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub struct LongFold {
    /// The third is NUL if there are two.
    padded: [char; 3],
    pub character: char,
}

impl LongFold {
    pub fn folded(&self) -> &[char] {
        &self.padded[..if self.padded[2] == '\0' { 2 } else { 3 }]
    }
}

/// Takes the one string in a character's closure, which is its folding.
struct Folding(Option<[char; 3]>);

impl ClosureSink for Folding {
    fn add_char(&mut self, _: char) {}

    fn add_string(&mut self, text: &str) {
        let mut characters = text.chars().map(unicode::fold);
        let padded = std::array::from_fn(|_| characters.next().unwrap_or('\0'));
        *self = Self(Some(padded).filter(|[_, second, _]| *second != '\0'));
    }
}

/// All of them, in the order of what they fold to.
pub fn long_folds() -> Result<&'static [LongFold]> {
    static ALL: OnceBox<[Vec<LongFold>; 1]> = OnceBox::new();
    let [all] = ALL.get_or_try_init(|| {
        let mut all = Vec::new();
        let cased = CodePointSetData::new::<ChangesWhenCasemapped>().iter_ranges().flatten();
        for character in cased.filter_map(char::from_u32) {
            let mut folding = Folding(None);
            CaseMapper::new().add_case_closure_to(character, &mut folding);
            if let Folding(Some(padded)) = folding {
                push(&mut all, LongFold { padded, character })?;
            }
        }
        all.sort_unstable();
        boxed(all)
    })?;
    Ok(all)
}

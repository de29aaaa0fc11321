//! A class, as tables that test one character quickly.

use crate::regex::unit;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// A class with more ranges than this beyond ASCII gets a bitmap of the first plane.
const FEW_RANGES: usize = 4;
const PLANE_WORDS: usize = 0x10000 / 64;

/// What a byte says about the character that it starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Lead {
    Outside,
    /// The byte is a whole member.
    Member,
    /// It starts a longer character, which may be a member.
    Wide,
}

pub struct Set {
    pub leads: [Lead; 256],
    plane: Option<Box<[u64]>>,
    wide_ranges: Box<[ClassUnicodeRange]>,
}

fn wide_ranges(class: &ClassUnicode) -> &[ClassUnicodeRange] {
    &class.ranges()[class.ranges().partition_point(|range| range.end().is_ascii())..]
}

/// The memory that the set of `class` takes.
pub fn set_size(class: &ClassUnicode) -> usize {
    let wide = wide_ranges(class);
    size_of::<Set>() + size_of_val(wide) + if wide.len() > FEW_RANGES { 8 * PLANE_WORDS } else { 0 }
}

impl Set {
    pub fn new(class: &ClassUnicode, bytes: bool) -> Self {
        let mut leads = [Lead::Outside; 256];
        let last_single = if bytes { 0xff } else { 0x7f };
        for range in class.iter() {
            (range.start() as usize..=last_single.min(range.end() as usize))
                .for_each(|byte| leads[byte] = Lead::Member);
        }
        let wide = if bytes { &[] } else { wide_ranges(class) };
        let lead_of = |character: char| {
            usize::from(character.max('\u{80}').encode_utf8(&mut [0; 4]).as_bytes()[0])
        };
        for range in wide {
            leads[lead_of(range.start())..=lead_of(range.end())].fill(Lead::Wide);
        }
        Self {
            leads,
            plane: (wide.len() > FEW_RANGES).then(|| first_plane(wide)),
            wide_ranges: wide.into(),
        }
    }

    /// Whether it holds `character`, which is not ASCII.
    #[inline(always)]
    pub fn holds_wide(&self, character: char) -> bool {
        if let Some(word) = self.plane.as_ref().and_then(|plane| plane.get(character as usize / 64))
        {
            return word >> (character as usize % 64) & 1 != 0;
        }
        let index = self.wide_ranges.partition_point(|range| range.end() < character);
        self.wide_ranges.get(index).is_some_and(|range| range.start() <= character)
    }

    /// The end of the member at `at`, if there is one.
    #[inline(always)]
    pub fn step(&self, subject: &[u8], at: usize) -> Option<usize> {
        let lead = self.leads[usize::from(*subject.get(at)?)];
        if lead == Lead::Member {
            return Some(at + 1);
        } else if lead == Lead::Outside {
            return None;
        }
        let (character, len) = unit::decode(&subject[at..])?;
        self.holds_wide(character).then_some(at + len)
    }

    /// The end of the members from `at` on, and how many they are. It takes at most `most`.
    #[inline(always)]
    pub fn take(&self, subject: &[u8], mut at: usize, most: usize) -> (usize, usize) {
        let mut count = 0;
        while count < most
            && let Some(next) = self.step(subject, at)
        {
            (at, count) = (next, count + 1);
        }
        (at, count)
    }

    /// The end of all the members from `at` on.
    #[inline(always)]
    pub fn take_all(&self, subject: &[u8], mut at: usize) -> usize {
        while let Some(next) = self.step(subject, at) {
            at = next;
        }
        at
    }
}

fn first_plane(ranges: &[ClassUnicodeRange]) -> Box<[u64]> {
    let mut plane = vec![0; PLANE_WORDS];
    for range in ranges {
        let (first, last) = (range.start() as usize, range.end() as usize);
        for (index, word) in plane.iter_mut().enumerate().take(last / 64 + 1).skip(first / 64) {
            let below = first.saturating_sub(64 * index);
            let above = (64 * index + 63).saturating_sub(last);
            *word |= u64::MAX << below & u64::MAX >> above;
        }
    }
    plane.into()
}

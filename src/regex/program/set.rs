//! A class as the engines test it. A character of two bytes or more is called wide.

use super::byte_set::ByteSet;
use super::members::Members;
use crate::regex::class::{Case, ClassId, Classes, Wide, cases};
use crate::regex::unit;
use std::ops::Range;

/// What decides about wide characters.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Class(ClassId),
    /// A character in its cases. One that has fewer than four repeats.
    Cases([char; 4]),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Set {
    /// The members that take one byte.
    pub bytes: ByteSet,
    /// As [`ByteSet::ascii_columns`].
    pub columns: [u8; 16],
    /// Every byte past ASCII is a member by itself.
    pub has_high_bytes: bool,
    /// Some are, but not all.
    pub has_some_high_bytes: bool,
    pub wide: Wide,
    pub source: Source,
}

impl Set {
    pub fn new(bytes: ByteSet, wide: Wide, source: Source) -> Self {
        let has_high_bytes = bytes | ByteSet::ASCII == ByteSet::ALL;
        let has_some_high_bytes = !has_high_bytes && bytes.meets(!ByteSet::ASCII);
        let columns = bytes.ascii_columns();
        Self { bytes, columns, has_high_bytes, has_some_high_bytes, wide, source }
    }

    pub fn of_bytes(bytes: ByteSet) -> Self {
        Self::new(bytes, Wide::None, Source::Cases(['\0'; 4]))
    }

    pub fn of_class(classes: &Classes, class: ClassId, is_bytes: bool) -> Self {
        let low = ByteSet { words: classes.low(class) };
        if is_bytes {
            Self::new(low, Wide::None, Source::Class(class))
        } else {
            Self::new(low & ByteSet::ASCII, classes.wide(class), Source::Class(class))
        }
    }

    pub fn of_cases(all: [char; 4], is_bytes: bool) -> Self {
        let (mut bytes, mut wide) = (ByteSet::EMPTY, Wide::None);
        for character in all {
            if is_bytes || character.is_ascii() {
                bytes.add(character as u8);
            } else {
                wide = Wide::Some;
            }
        }
        Self::new(bytes, wide, Source::Cases(all))
    }

    /// `character` in its cases, for [`Source::Cases`].
    pub fn cases_of(character: char, case: Case) -> [char; 4] {
        let mut all = [character; 4];
        if case != Case::Exact {
            let count = cases(character, case, &mut all);
            all[count..].fill(character);
        }
        all
    }

    /// The bytes that wide members may start with.
    pub fn leads(&self, classes: &Members) -> ByteSet {
        let leads = match (self.wide, self.source) {
            (Wide::None, _) => 0,
            (_, Source::Class(class)) => classes.leads(class),
            (_, Source::Cases(all)) => {
                ByteSet::of(&all.map(|one| one.encode_utf8(&mut [0; 4]).as_bytes()[0])).words[3]
            }
        };
        ByteSet { words: [0, 0, 0, leads] }
    }

    pub fn first_bytes(&self, classes: &Members) -> ByteSet {
        self.bytes | self.leads(classes)
    }

    /// Whether the two may have a member in common.
    pub fn meets(&self, other: &Self, classes: &Members) -> bool {
        let may_meet = match (self.source, other.source) {
            (Source::Class(one), Source::Class(other)) => classes.classes.may_meet(one, other),
            _ => true,
        };
        self.bytes.meets(other.bytes) || may_meet && self.leads(classes).meets(other.leads(classes))
    }

    /// Whether it is certain that `other` has all its members.
    pub fn is_within(&self, other: &Self, classes: &Members) -> bool {
        let is_within = match (self.source, other.source) {
            (Source::Class(inner), Source::Class(outer)) => classes.classes.is_within(inner, outer),
            _ => false,
        };
        !self.bytes.meets(!other.bytes) && (self.wide == Wide::None || is_within)
    }

    #[inline(always)]
    pub fn has_wide(&self, classes: &Members, character: char) -> bool {
        match (self.wide, &self.source) {
            (Wide::None, _) => false,
            (Wide::All, _) => true,
            (Wide::Some, &Source::Class(class)) => {
                classes.contains(class, classes.table(class), character.into())
            }
            (Wide::Some, Source::Cases(all)) => all.contains(&character),
        }
    }

    /// The end of the member at `at`, if there is one.
    #[inline(always)]
    pub fn after(&self, classes: &Members, subject: &[u8], at: usize) -> Option<usize> {
        let byte = *subject.get(at)?;
        if self.bytes.has(byte) {
            Some(at + 1)
        } else if byte.is_ascii() || self.wide == Wide::None {
            None
        } else {
            self.wide_len(classes, &subject[at..]).map(|len| at + len)
        }
    }

    /// The start of the member that ends at `at`, if there is one.
    #[inline(always)]
    pub fn before(&self, classes: &Members, subject: &[u8], at: usize) -> Option<usize> {
        let byte = *subject.get(at.wrapping_sub(1))?;
        if self.bytes.has(byte) {
            Some(at - 1)
        } else if byte.is_ascii() || self.wide == Wide::None {
            None
        } else {
            self.last_wide_len(classes, &subject[..at]).map(|len| at - len)
        }
    }

    #[inline(never)]
    fn wide_len(&self, classes: &Members, text: &[u8]) -> Option<usize> {
        let (character, len) = unit::decode(text)?;
        self.has_wide(classes, character).then_some(len)
    }

    #[inline(never)]
    fn last_wide_len(&self, classes: &Members, text: &[u8]) -> Option<usize> {
        let (character, len) = unit::decode_last(text)?;
        self.has_wide(classes, character).then_some(len)
    }

    /// The end of up to `most` members from `at` on, and how many they are.
    #[inline(never)]
    pub fn take(
        &self,
        classes: &Members,
        subject: &[u8],
        at: usize,
        most: usize,
    ) -> (usize, usize) {
        match (self.wide, self.source) {
            (Wide::Some, Source::Class(class))
                if subject.get(at).is_some_and(|byte| !byte.is_ascii()) =>
            {
                let table = classes.table(class);
                let known = table.map_or(0, |it| Members::count_triples(it, &subject[at..], most));
                let has = |one: char| classes.contains(class, table, one.into());
                let (end, more) = self.take_while(subject, at + 3 * known, most - known, has);
                (end, known + more)
            }
            _ => self.take_while(subject, at, most, |one| self.has_wide(classes, one)),
        }
    }

    #[inline(always)]
    fn take_while(
        &self,
        subject: &[u8],
        mut at: usize,
        most: usize,
        has_wide: impl Fn(char) -> bool,
    ) -> (usize, usize) {
        let mut count = 0;
        while count < most
            && let Some(&byte) = subject.get(at)
        {
            match unit::decode(&subject[at..]) {
                Some((character, len)) if len > 1 && has_wide(character) => at += len,
                _ if self.bytes.has(byte) => at += 1,
                _ => break,
            }
            count += 1;
        }
        (at, count)
    }

    /// The end of the first `min` of the `count` members in `taken`.
    #[inline(always)]
    pub fn floor(
        &self,
        classes: &Members,
        subject: &[u8],
        taken: Range<usize>,
        count: usize,
        min: u32,
    ) -> usize {
        if count == taken.len() || min == 0 {
            taken.start + min as usize
        } else {
            self.take(classes, subject, taken.start, min as usize).0
        }
    }
}

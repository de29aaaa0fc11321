//! A class, as tables that test characters quickly.

use super::ascii_run::{AsciiRanges, BLOCK};
use crate::regex::unit;
use crate::simd::Cpu;
use crate::utf8::is_continuation;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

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
    ascii: Option<AsciiRanges>,
    /// A bit for each character, up to the last member in the first plane.
    plane: Box<[u64]>,
    /// The ranges that reach beyond that plane.
    beyond: Box<[ClassUnicodeRange]>,
}

fn plane_words(class: &ClassUnicode) -> usize {
    class.ranges().last().map_or(0, |range| (range.end() as usize).min(0xffff) / 64 + 1)
}

/// The most memory that the set of `class` takes.
pub fn set_size(class: &ClassUnicode) -> usize {
    size_of::<Set>() + size_of_val(class.ranges()) + 8 * plane_words(class)
}

impl Set {
    pub fn new(class: &ClassUnicode, bytes: bool, cpu: Cpu) -> Self {
        let mut leads = [Lead::Outside; 256];
        let lead_of =
            |character: char| character.max('\u{80}').encode_utf8(&mut [0; 4]).as_bytes()[0];
        for range in class.iter() {
            let last_single = (range.end() as usize).min(if bytes { 0xff } else { 0x7f });
            (range.start() as usize..=last_single).for_each(|byte| leads[byte] = Lead::Member);
            if !bytes && !range.end().is_ascii() {
                for lead in lead_of(range.start())..=lead_of(range.end()) {
                    leads[usize::from(lead)] = Lead::Wide;
                }
            }
        }
        let ascii = class.iter().take_while(|range| range.start().is_ascii());
        Self {
            leads,
            ascii: AsciiRanges::new(
                ascii.map(|range| (range.start() as u8, range.end().min('\x7f') as u8)),
                cpu,
            ),
            plane: first_plane(class),
            beyond: class.iter().copied().filter(|range| range.end() > '\u{ffff}').collect(),
        }
    }

    #[inline(always)]
    pub fn holds(&self, character: char) -> bool {
        if character <= '\u{ffff}' {
            return self.bit(character as usize / 64, character as u8);
        }
        let index = self.beyond.partition_point(|range| range.end() < character);
        self.beyond.get(index).is_some_and(|range| range.start() <= character)
    }

    #[inline(always)]
    fn bit(&self, word: usize, last_byte: u8) -> bool {
        self.plane.get(word).is_some_and(|word| word >> (last_byte % 64) & 1 != 0)
    }

    /// The end of the member at `at`, if there is one.
    #[inline(always)]
    pub fn step(&self, subject: &[u8], at: usize) -> Option<usize> {
        let first = usize::from(*subject.get(at)?);
        let lead = self.leads[first];
        if lead == Lead::Member {
            Some(at + 1)
        } else if lead == Lead::Outside {
            None
        } else if first < 0xe0 {
            let last = *subject.get(at + 1)?;
            (is_continuation(last) && self.bit(first % 32, last)).then_some(at + 2)
        } else if first < 0xf0 {
            let (middle, last) = (*subject.get(at + 1)?, *subject.get(at + 2)?);
            // Below word 32 the form is overlong. The surrogates' bits are clear.
            let word = first % 16 * 64 + usize::from(middle % 64);
            (is_continuation(middle) && is_continuation(last) && word >= 32 && self.bit(word, last))
                .then_some(at + 3)
        } else {
            self.holds_first(&subject[at..]).then_some(at + 4)
        }
    }

    #[inline(never)]
    fn holds_first(&self, text: &[u8]) -> bool {
        unit::decode(text).is_some_and(|(character, _)| self.holds(character))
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
        if let Some(ascii) = &self.ascii
            && subject.len() >= BLOCK
            && subject.get(at).is_some_and(u8::is_ascii)
        {
            loop {
                // Near the end, the block overlaps what has been read.
                let block_start = at.min(subject.len() - BLOCK);
                let Some(block) = subject[block_start..].first_chunk() else { break };
                let len = (ascii.members(block) >> (at - block_start)).trailing_ones() as usize;
                at += len;
                if len < BLOCK {
                    break;
                }
            }
        }
        while let Some(next) = self.step(subject, at) {
            at = next;
        }
        at
    }
}

fn first_plane(class: &ClassUnicode) -> Box<[u64]> {
    let mut plane = vec![0; plane_words(class)];
    for range in class.iter() {
        let (first, last) = (range.start() as usize, range.end() as usize);
        for (index, word) in plane.iter_mut().enumerate().take(last / 64 + 1).skip(first / 64) {
            let below = first.saturating_sub(64 * index);
            let above = (64 * index + 63).saturating_sub(last);
            *word |= u64::MAX << below & u64::MAX >> above;
        }
    }
    plane.iter_mut().take(0xe000 / 64).skip(0xd800 / 64).for_each(|surrogates| *surrogates = 0);
    plane.into()
}

//! Sorts characters into letters: those that the program cannot tell apart share one.

use crate::error::{Error, Result};
use crate::regex::class::{Case, Wide};
use crate::regex::program::{ByteSet, Program, Step};
use crate::regex::store::{append, filled, memory, push};
use crate::regex::tree::{Edge, Look};
use crate::unicode::fold;

pub type Letter = u16;

/// Beyond either end of the subject; the same, where that is not a line's.
pub const EDGE: Letter = 0;
pub const EDGE_IN_LINE: Letter = 1;
/// An LF that ends the subject; the same, where the end is not a line's.
pub const LAST_LF: Letter = 2;
pub const LAST_LF_IN_LINE: Letter = 3;
pub const BAD_BYTE: Letter = 4;
/// In [`Alphabet::of_byte`]: the whole character decides.
pub const WIDE: Letter = Letter::MAX;

const MOST_LETTERS: usize = 2048;
const MOST_SETS_BEHIND: usize = 32;
/// Later characters are too rare for a place in the table.
const TABLE_END: usize = 0x2_0000;

/// One of a letter's characters.
#[derive(Clone, Copy)]
pub struct Example {
    bytes: [u8; 4],
    len: u8,
    /// What a step that looks behind could learn from it, and the first letter that tells the same.
    traits: u64,
    pub context: Letter,
}

impl Example {
    pub fn text(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }
}

pub struct Alphabet {
    pub of_byte: [Letter; 256],
    /// For each wide character up to the last that was met. `EDGE` is for one that was not.
    pub of_wide: Vec<Letter>,
    pub examples: Vec<Example>,
    pub has_last_lf: bool,
    sets_behind: Vec<u32>,
    sees_lines: bool,
    sees_bad_bytes: bool,
    /// What tells wide characters apart: sets, and the folded characters of literals, in order.
    wide_sets: Vec<u32>,
    literals: Vec<char>,
    /// For each letter from `first_wide` on, what those say of it.
    signatures: Vec<u32>,
    first_wide: usize,
}

impl Alphabet {
    pub fn new(program: &Program) -> Result<Self> {
        let mut alphabet = Self {
            of_byte: [WIDE; 256],
            of_wide: Vec::new(),
            examples: Vec::new(),
            has_last_lf: false,
            sets_behind: Vec::new(),
            sees_lines: false,
            sees_bad_bytes: false,
            wide_sets: Vec::new(),
            literals: Vec::new(),
            signatures: Vec::new(),
            first_wide: 0,
        };
        let apart = alphabet.survey(program)?;
        for text in [&b""[..], b"", b"\n", b"\n", b"\xff"] {
            alphabet.add(program, text)?;
        }
        let singles = if program.bytes { ByteSet::ALL } else { ByteSet::ASCII };
        let mut parts = filled(singles & !apart, 1)?;
        for set in &program.code.sets {
            for index in 0..parts.len() {
                if parts[index].meets(set.bytes) && parts[index].meets(!set.bytes) {
                    let outside = parts[index] & !set.bytes;
                    parts[index] = parts[index] & set.bytes;
                    push(&mut parts, outside)?;
                }
            }
        }
        for part in
            parts.into_iter().chain((apart & singles).bytes().map(|byte| ByteSet::of(&[byte])))
        {
            let Some(first) = part.bytes().next() else { continue };
            let letter = alphabet.add(program, &[first])?;
            part.bytes().for_each(|byte| alphabet.of_byte[usize::from(byte)] = letter);
        }
        alphabet.first_wide = alphabet.examples.len();
        Ok(alphabet)
    }

    /// Notes what the steps test, and gives the bytes that they name.
    fn survey(&mut self, program: &Program) -> Result<ByteSet> {
        let mut named = ByteSet::of(b"\r\n");
        for &step in &program.code.steps {
            match step {
                Step::Byte(byte) => named.add(byte),
                Step::Text { text, case } => {
                    let text = text.of(&program.text);
                    named |= ByteSet::of(text);
                    for byte in text.iter().filter(|_| case != Case::Exact) {
                        named |=
                            ByteSet::of(&[byte.to_ascii_lowercase(), byte.to_ascii_uppercase()]);
                    }
                    let characters = str::from_utf8(text).unwrap_or_default().chars();
                    for character in
                        characters.filter(|one| case == Case::Unicode || !one.is_ascii())
                    {
                        push(&mut self.literals, fold(character))?;
                    }
                }
                Step::Look(Look::LastLineEnd | Look::LastWholeLineEnd) => self.has_last_lf = true,
                Step::Look(Look::End | Look::FinalLineEnd | Look::SearchStart) => {}
                Step::Look(_) => self.sees_lines = true,
                Step::Word { set, .. } | Step::Peek { set, behind: true, .. } => {
                    self.sees_bad_bytes |= matches!(step, Step::Word { edge: Edge::Neither, .. });
                    if !self.sets_behind.contains(&set)
                        && push(&mut self.sets_behind, set)? as usize >= MOST_SETS_BEHIND
                    {
                        return Err(Error::NONE);
                    }
                }
                _ => {}
            }
        }
        self.literals.sort_unstable();
        self.literals.dedup();
        for (index, _) in (0..).zip(&program.code.sets).filter(|(_, set)| set.wide == Wide::Some) {
            push(&mut self.wide_sets, index)?;
        }
        Ok(named)
    }

    fn add(&mut self, program: &Program, text: &[u8]) -> Result<Letter> {
        let letter = self.examples.len() as Letter;
        if self.examples.len() == MOST_LETTERS {
            return Err(Error::NONE);
        }
        let line = [letter == EDGE, letter == EDGE_IN_LINE, text == b"\n", text == b"\r"];
        let is_in = |&set: &u32| program.code.set(set).after(&program.classes, text, 0).is_some();
        let traits = (line.into_iter().map(|is_so| is_so && self.sees_lines))
            .chain([letter == BAD_BYTE && self.sees_bad_bytes])
            .chain(self.sets_behind.iter().map(is_in))
            .fold(0, |traits, is_so| traits << 1 | u64::from(is_so));
        let same = self.examples.iter().find(|other| other.traits == traits);
        let context = same.map_or(letter, |other| other.context);
        let mut example = Example { bytes: [0; 4], len: text.len() as u8, traits, context };
        example.bytes[..text.len()].copy_from_slice(text);
        push(&mut self.examples, example).map(|_| letter)
    }

    /// Whether the character before a position can matter.
    pub fn looks_behind(&self) -> bool {
        self.sees_lines || !self.sets_behind.is_empty()
    }

    /// It may add a letter. It fails if they would be too many.
    pub fn of_character(&mut self, program: &Program, character: char) -> Result<Letter> {
        let code = character as usize;
        if let Some(&letter) = self.of_wide.get(code).filter(|&&letter| letter != EDGE) {
            return Ok(letter);
        }
        let (start, len) = (self.signatures.len(), 1 + self.wide_sets.len().div_ceil(32));
        self.signatures.try_reserve(len)?;
        let is_named = self.literals.binary_search(&fold(character)).is_ok();
        append(&mut self.signatures, &[if is_named { code as u32 } else { 0 }])?;
        for sets in self.wide_sets.chunks(32) {
            let has = |&set: &u32| program.code.set(set).has_wide(&program.classes, character);
            self.signatures.push(sets.iter().fold(0, |bits, set| bits << 1 | u32::from(has(set))));
        }
        let (known, signature) = self.signatures.split_at(start);
        let letter = match known.chunks(len).position(|other| other == signature) {
            Some(index) => Ok((self.first_wide + index) as Letter),
            None => self.add(program, character.encode_utf8(&mut [0; 4]).as_bytes()),
        };
        self.signatures.truncate(len * (self.examples.len() - self.first_wide));
        if code < TABLE_END {
            let len = self.of_wide.len().max((code | 0xff) + 1);
            self.of_wide.try_reserve_exact(len - self.of_wide.len())?;
            self.of_wide.resize(len, EDGE);
            self.of_wide[code] = letter?;
        }
        letter
    }

    pub fn memory(&self) -> usize {
        memory(&self.of_wide)
            + memory(&self.examples)
            + memory(&self.signatures)
            + memory(&self.literals)
            + memory(&self.sets_behind)
            + memory(&self.wide_sets)
    }
}

//! Reads one message into a struct. All its parts are found and checked before any is written.

#![allow(unsafe_code)]

mod part;
mod taps;

use super::cold_path;
use super::run::{push, runs};
use super::text::{is_any_utf8, is_utf8};
use crate::codec::Codec;
use crate::error::Result;
use crate::layout::field::Field;
use crate::layout::pace::BYTE_STRETCH;
use crate::layout::place::Place;
use crate::layout::terminator;
use crate::layout::varint::Varint;
use crate::limits::RESULT_SIZE;
use crate::memory::holds;
use crate::simd::*;
use part::{Named, Other, Part, Tail};
use std::cell::Cell;
use taps::WORD;

const MOST_PARTS: usize = 12;

pub struct Reader {
    cpu: Cpu,
    parts: Vec<Part>,
    /// At least `WORD`.
    struct_size: usize,
    /// The same if the message is one simple part, and else more than any struct has.
    simple_size: usize,
}
holds!(Reader: parts; each parts);

/// Where a part lies in the data.
#[derive(Clone, Copy, Default)]
struct Found {
    /// The bytes of the data from its run on, and from its tail on.
    left: usize,
    left_at_tail: usize,
    /// The tail's length, or its number.
    tail: u64,
}

impl Reader {
    pub fn new(
        fields: &[Field],
        places: &[Place],
        struct_size: usize,
        cpu: Cpu,
    ) -> Result<Option<Self>> {
        let (mut parts, mut named, struct_size) = (Vec::new(), Vec::new(), struct_size.max(WORD));
        for run in runs(fields) {
            let mut part = Part::new(&run, fields, places, struct_size)?;
            for (_, field, offset, _) in run.each(fields).filter(|(_, it, ..)| it.slot.is_some()) {
                push(&mut named, Named { field, part: parts.len(), offset })?;
            }
            if let Some(field) = fields.get(run.fields.end) {
                push(&mut named, Named { field, part: parts.len(), offset: run.len })?;
                if part.end_with(field, places, &parts, &named).is_none() {
                    return Ok(None);
                }
            }
            if parts.len() == MOST_PARTS {
                return Ok(None);
            }
            push(&mut parts, part)?;
        }
        let is_simple = matches!(&parts[..], [only] if only.is_simple());
        let simple_size = if is_simple { struct_size } else { usize::MAX };
        Ok(Some(Self { cpu, parts, struct_size, simple_size }))
    }

    /// Whether the record of a fixed layout in `data` would unpack.
    pub fn accepts(&self, data: &[u8]) -> bool {
        find(&self.parts, data, false, &Default::default()).is_some()
    }

    /// Returns the bytes used. If `is_open`, more may follow `data`.
    #[inline(always)]
    pub fn read(&self, data: &[u8], is_open: bool, target: &mut [u8]) -> Option<usize> {
        if target.len() >= self.simple_size {
            // Within this much, no length can be past the limit.
            let (data, target) = (&data[..data.len().min(RESULT_SIZE.get())], target.as_mut_ptr());
            // SAFETY: there is one simple part, and `target` has the struct's size.
            let used = unsafe {
                let part = self.parts.get_unchecked(0);
                vectorize!(self.cpu, [avx2, sse4], simd(part, data, target) => read_simple(simd, part, data, target))?
            };
            if used.is_some() {
                return used;
            }
            cold_path();
        }
        if target.len() < self.struct_size {
            return self.read_narrow(data, is_open, target);
        }
        let parts = &self.parts;
        // SAFETY: `target` has the struct's size.
        unsafe {
            vectorize!(self.cpu, [avx2, sse4], simd(parts, data, is_open, target) => read_any(simd, parts, data, is_open, target))?
        }
    }

    #[inline(never)]
    fn read_narrow(&self, data: &[u8], is_open: bool, target: &mut [u8]) -> Option<usize> {
        let mut word = padded_word(target).to_le_bytes();
        let used = self.read(data, is_open, word.get_mut(..self.struct_size)?)?;
        crate::sink::copy(target, &word[..target.len()]);
        Some(used)
    }
}

/// With no call to make, this keeps all in registers.
///
/// # Safety
/// `target` is a struct of the size that the part was made for.
#[inline(always)]
unsafe fn read_simple<S: Simd>(
    simd: S,
    part: &Part,
    data: &[u8],
    target: *mut u8,
) -> Option<usize> {
    if data.len() < WORD || data.len() < part.reach {
        cold_path();
        return None;
    }
    let mut end = part.len;
    if part.has_slice {
        let number = if part.is_counted {
            // SAFETY: `data` has a word and the part's reach.
            part.counter.within(unsafe { word_at(data, part.counter.offset) })
        } else {
            let (number, len) = Varint::short_uleb(data.get(end..)?)?;
            end += len;
            number
        };
        let tail = data.get(end..)?.get(..part.scale.undivided_len(number)?)?;
        // SAFETY: the caller's contract.
        unsafe { store_slice(part, tail.as_ptr(), tail.len(), target) };
        end += tail.len();
    }
    // SAFETY: both have their sizes.
    part.taps.iter().for_each(|tap| unsafe { tap.run(simd, data.as_ptr(), target) });
    Some(end)
}

/// # Safety
/// `target` has the size of the struct that the parts were made for.
#[inline(always)]
unsafe fn read_any<S: Simd>(
    simd: S,
    parts: &[Part],
    data: &[u8],
    is_open: bool,
    target: &mut [u8],
) -> Option<usize> {
    let found = Default::default();
    let (used, end) = (find(parts, data, is_open, &found)?, data.as_ptr_range().end);
    for (part, found) in parts.iter().zip(&found) {
        let Found { left, left_at_tail, tail } = found.get();
        if !part.taps.is_empty() {
            let padded;
            let run = if left >= WORD {
                end.wrapping_sub(left)
            } else {
                cold_path();
                padded = padded_word(&data[data.len() - left..]).to_le_bytes();
                padded.as_ptr()
            };
            // SAFETY: the run has a word, and `find` saw its reach.
            part.taps.iter().for_each(|tap| unsafe { tap.run(simd, run, target.as_mut_ptr()) });
        }
        if !part.others.is_empty() {
            cold_path();
            store_others(part, &data[data.len() - left..], target);
        }
        if part.has_slice {
            // SAFETY: the caller's contract.
            unsafe {
                store_slice(
                    part,
                    end.wrapping_sub(left_at_tail),
                    tail as usize,
                    target.as_mut_ptr(),
                )
            };
        } else if let Tail::Varint(_) = part.tail {
            target[part.place.offset..][..WORD].copy_from_slice(&tail.to_ne_bytes());
        }
    }
    Some(used)
}

/// # Safety
/// `bytes` has a word at `at`.
#[inline(always)]
unsafe fn word_at(bytes: &[u8], at: usize) -> u64 {
    // SAFETY: the caller's contract.
    u64::from_le_bytes(unsafe { bytes.as_ptr().add(at).cast::<[u8; WORD]>().read() })
}

/// # Safety
/// The part has a slice, and `target` is its struct.
#[inline(always)]
unsafe fn store_slice(part: &Part, start: *const u8, len: usize, target: *mut u8) {
    let words = [start.expose_provenance(), len];
    // SAFETY: the member lies in the struct, and has a slice's size.
    unsafe { target.add(part.place.offset).cast::<[usize; 2]>().write_unaligned(words) }
}

#[inline(never)]
fn store_others(part: &Part, run: &[u8], target: &mut [u8]) {
    for other in &part.others {
        match *other {
            Other::Move(step) => step.run(run, target),
            Other::Convert { place, number, offset, count } => {
                place.store_numbers(number, &run[offset..], count, target);
            }
        }
    }
}

#[inline(never)]
fn are_texts_good(part: &Part, run: &[u8]) -> bool {
    let is_good = |text| is_utf8(text) || is_any_utf8(Codec::UTF8.before_nul(text));
    part.texts.iter().all(|text| is_good(&run[text.clone()]))
}

/// Checks the message, fills `found` for each part, and returns where the message ends.
#[inline(always)]
fn find(
    parts: &[Part],
    data: &[u8],
    is_open: bool,
    found: &[Cell<Found>; MOST_PARTS],
) -> Option<usize> {
    let mut rest = data;
    for (part, own) in parts.iter().zip(found) {
        let run = rest;
        rest = run.get(part.len..).filter(|_| run.len() >= part.reach)?;
        let word = |at: usize| {
            if run.len() < WORD {
                cold_path();
                return padded_word(run);
            }
            // SAFETY: each word that a part names lies within its reach, or is its first.
            unsafe { word_at(run, at) }
        };
        if part.needs_checks {
            part.literals.iter().all(|it| word(it.offset) & it.mask == it.word).then_some(())?;
            (part.texts.is_empty() || are_texts_good(part, run)).then_some(())?;
        }
        let (left_at_tail, tail);
        if part.is_counted {
            let len = part.scale.len(part.counter.within(word(part.counter.offset)))?;
            (left_at_tail, tail, rest) = (rest.len(), len as u64, rest.get(len..)?);
        } else if let Tail::None = part.tail {
            (left_at_tail, tail) = (0, 0);
        } else {
            (left_at_tail, tail, rest) = pass_tail(part, data, rest, is_open, found)?;
        }
        own.set(Found { left: run.len(), left_at_tail, tail });
        if part.is_text {
            is_utf8(run.get(run.len() - left_at_tail..)?.get(..tail as usize)?).then_some(())?;
        }
    }
    // The plain path has the verdict on lengths that may be past the limit.
    Some(data.len() - rest.len()).filter(|&used| used <= RESULT_SIZE.get())
}

/// Gives the bytes left where the tail starts, its length or its number, and what follows it.
#[inline(never)]
fn pass_tail<'a>(
    part: &Part,
    data: &'a [u8],
    mut rest: &'a [u8],
    is_open: bool,
    found: &[Cell<Found>],
) -> Option<(usize, u64, &'a [u8])> {
    let mut trailer = 0;
    let len = match part.tail {
        Tail::None | Tail::Counted => return None,
        Tail::CountedByVarint(varint) => {
            let (number, len) = varint.read(rest).ok()?;
            rest = rest.get(len..)?;
            part.scale.len(number)?
        }
        Tail::CountedEarlier { part: earlier, by_tail } => {
            let Found { left, tail, .. } = found.get(earlier)?.get();
            let word = || data.get(data.len() - left + part.counter.offset..).map(padded_word);
            part.scale.len(if by_tail { tail } else { part.counter.within(word()?) })?
        }
        Tail::Rest(unit) => {
            Some(rest.len()).filter(|len| !is_open && (unit == 1 || len.is_multiple_of(unit)))?
        }
        Tail::Until(unit) => {
            trailer = part.end.len();
            terminator::find(&rest[..rest.len().min(BYTE_STRETCH)], &part.end, unit)?
        }
        Tail::Varint(varint) => {
            let (number, len) = varint.read(rest).ok()?;
            return Some((0, number, rest.get(len..)?));
        }
        Tail::Align(alignment) => {
            let end = (data.len() - rest.len()).checked_next_multiple_of(alignment)?;
            return Some((0, 0, data.get(end..)?));
        }
    };
    Some((rest.len(), len as u64, rest.get(len..)?.get(trailer..)?))
}

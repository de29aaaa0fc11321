//! The four normal forms (UAX #15), in no memory.
//!
//! ICU4X does the work, unless some character has so many marks that it would allocate, and abort
//! if it could not. Such text is normalised here, by reading each run of marks more than once.

use super::memo::Memo;
use crate::error::Result;
use crate::poll::{self, Meter, STRIDE};
use crate::sink::Sink;
use crate::utf8::{self, Unit};
use icu_normalizer::properties::{
    CanonicalCombiningClassMapBorrowed, CanonicalCompositionBorrowed,
};
use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use std::cell::{Cell, RefCell};
use std::fmt;
use std::iter;

#[derive(Clone, Copy)]
pub struct Form {
    pub composed: bool,
    pub compatible: bool,
}

/// A stray byte is copied, and nothing combines across it.
pub fn normalize(form: Form, mut text: &[u8], out: &mut dyn Sink) -> Result<()> {
    const PART_LEN: usize = STRIDE / 8;
    while text.len() > PART_LEN {
        let (mut len, mut meter) = (utf8::unit_start(text, PART_LEN), Meter::default());
        while let Some(unit) = Unit::first(&text[len..]).filter(|&unit| may_join_backwards(unit)) {
            len += unit.len;
            meter.spend(64)?;
        }
        poll::ask()?;
        normalize_part(form, &text[..len], out)?;
        text = &text[len..];
    }
    normalize_part(form, text, out)
}

/// False only where text can be cut before `unit`, and each side normalised alone.
fn may_join_backwards(unit: Unit) -> bool {
    let first = unit.character().and_then(|character| decomposed(character, true).next());
    // Vowels and final consonants of the Indic scripts, Hangul and their kin compose though they are no marks.
    first.is_some_and(|first| {
        class_of(first) != 0 || matches!(first, '\u{900}'..'\u{1100}' | '\u{1160}'..'\u{1c00}' | '\u{11000}'..'\u{17000}')
    })
}

fn normalize_part(form: Form, mut text: &[u8], out: &mut dyn Sink) -> Result<()> {
    if text.is_ascii() {
        return out.put(text);
    }
    while !text.is_empty() {
        let valid = simdutf8::compat::from_utf8(text)
            .or_else(|cause| simdutf8::compat::from_utf8(&text[..cause.valid_up_to()]))
            .unwrap_or_default();
        if has_crowd(valid) { rereading(form, valid, out) } else { by_icu(form, valid, out) }?;
        let (stray, rest) = text[valid.len()..].split_at(usize::from(valid.len() < text.len()));
        out.put(stray)?;
        text = rest;
    }
    Ok(())
}

fn decomposer(compatible: bool) -> DecomposingNormalizerBorrowed<'static> {
    match compatible {
        true => const { DecomposingNormalizerBorrowed::new_nfkd() },
        false => const { DecomposingNormalizerBorrowed::new_nfd() },
    }
}

fn class_of(character: char) -> u8 {
    const { CanonicalCombiningClassMapBorrowed::new() }.get_u8(character)
}

fn by_icu(form: Form, text: &str, out: &mut dyn Sink) -> Result<()> {
    struct Writer<'a> {
        out: &'a mut dyn Sink,
        outcome: Result<()>,
    }
    impl fmt::Write for Writer<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.outcome = self.out.put(text.as_bytes());
            self.outcome.map_err(|_| fmt::Error)
        }
    }
    let mut writer = Writer { out, outcome: Ok(()) };
    // Its only failure is the writer's.
    let _ = match (form.composed, form.compatible) {
        (true, true) => {
            const { ComposingNormalizerBorrowed::new_nfkc() }.normalize_to(text, &mut writer)
        }
        (true, false) => {
            const { ComposingNormalizerBorrowed::new_nfc() }.normalize_to(text, &mut writer)
        }
        (false, compatible) => decomposer(compatible).normalize_to(text, &mut writer),
    };
    writer.outcome
}

/// Whether a character and its marks may decompose to more than ICU4X holds on the stack.
fn has_crowd(text: &str) -> bool {
    const MOST_HELD: u32 = 17;
    /// Twice the length of a character's decomposition, and one more if that starts with a mark.
    static SIZES: Memo = Memo::new();
    let derive = |code| {
        let mut parts = decomposed(char::from_u32(code).unwrap_or_default(), true).peekable();
        u32::from(parts.peek().is_some_and(|&first| class_of(first) != 0))
            + 2 * parts.count() as u32
    };
    let mut held = 0;
    text.chars().any(|character| {
        let size = SIZES.get(character.into(), derive);
        held = held * (size % 2) + size / 2;
        held > MOST_HELD
    })
}

fn decomposed(character: char, compatible: bool) -> impl Iterator<Item = char> + Clone {
    // The longest is that of U+FDFA.
    let mut parts = ['\0'; 18];
    let decomposer = decomposer(compatible);
    let found = decomposer.normalize_iter(iter::once(character));
    let count = parts.iter_mut().zip(found).map(|(place, part)| *place = part).count();
    parts.into_iter().take(count)
}

fn rereading(form: Form, text: &str, out: &mut dyn Sink) -> Result<()> {
    let mut put = |character: char| out.put(character.encode_utf8(&mut [0; 4]).as_bytes());
    let compose = |starter: Option<char>, next| {
        const { CanonicalCompositionBorrowed::new() }
            .compose(starter.filter(|_| form.composed)?, next)
    };
    // Once the host says stop, every pass over the text ends at once.
    let (meter, outcome) = (RefCell::new(Meter::default()), Cell::new(Ok(())));
    let goes_on = |_: &char| {
        outcome.set(outcome.get().and_then(|()| meter.borrow_mut().spend(64)));
        outcome.get().is_ok()
    };
    let mut rest = text.chars().take_while(goes_on).flat_map(|it| decomposed(it, form.compatible));
    let mut starter = None;
    loop {
        // Each mark is taken into the starter, unless one of its class was left before it.
        let absorb = |mut starter: Option<char>, leave: &mut dyn FnMut(char) -> Result<()>| {
            let mut left_class = 0;
            for mark in ordered_marks(&rest) {
                match compose(starter, mark).filter(|_| class_of(mark) != left_class) {
                    Some(composed) => starter = Some(composed),
                    None => left_class = leave(mark).map(|()| class_of(mark))?,
                }
            }
            Result::Ok((starter, left_class != 0))
        };
        let (composed, leaves_marks) = absorb(starter, &mut |_| Ok(()))?;
        if leaves_marks {
            composed.map_or(Ok(()), &mut put)?;
            absorb(starter, &mut put)?;
        }
        let pending = composed.filter(|_| !leaves_marks);
        let next = rest.find(|&character| class_of(character) == 0);
        let joined = next.and_then(|next| compose(pending, next));
        pending.filter(|_| joined.is_none()).map_or(Ok(()), &mut put)?;
        starter = joined.or(next);
        if starter.is_none() {
            return outcome.get();
        }
    }
}

/// The marks that `rest` starts with, sorted by class: one pass for each of the few dozen classes.
fn ordered_marks(rest: &(impl Iterator<Item = char> + Clone)) -> impl Iterator<Item = char> {
    let marks = || rest.clone().take_while(|&character| class_of(character) != 0);
    let after = move |done: &u8| marks().map(class_of).filter(|class| class > done).min();
    iter::successors(after(&0), after)
        .flat_map(move |class| marks().filter(move |&it| class_of(it) == class))
}

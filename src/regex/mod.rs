//! Regular expressions.

mod escape;
mod matches;
mod template;

pub use escape::escape;
pub use matches::Matches;
pub use template::{Template, check_growth};

use crate::error::{Quoted, Result, error};
use regex_automata::{Anchored, Input, PatternID, meta, util::syntax};

/// The offset in both slots of a group that took no part.
pub const UNSET: usize = usize::MAX;

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub ignore_case: bool,
    pub multiline: bool,
    pub dot_all: bool,
    pub extended: bool,
    pub bytes: bool,
    pub linear: bool,
}

pub struct Regex {
    automaton: meta::Regex,
    bytes: bool,
}

impl Regex {
    pub fn new(pattern: &[u8], options: Options) -> Result<Self> {
        let _ = options.linear;
        let syntax = syntax::Config::new()
            .case_insensitive(options.ignore_case)
            .multi_line(options.multiline)
            .crlf(options.multiline)
            .dot_matches_new_line(options.dot_all)
            .ignore_whitespace(options.extended)
            .unicode(!options.bytes)
            .utf8(false);
        let automaton = meta::Builder::new()
            .syntax(syntax)
            .configure(meta::Config::new().utf8_empty(false))
            .build(crate::utf8::validate(pattern)?)
            .map_err(|cause| error!(Syntax, "pattern: {cause}"))?;
        Ok(Self { automaton, bytes: options.bytes })
    }

    pub fn is_bytes(&self) -> bool {
        self.bytes
    }

    pub fn group_count(&self) -> usize {
        self.automaton.captures_len()
    }

    pub fn group_name(&self, index: usize) -> Option<&[u8]> {
        self.automaton.group_info().to_name(PatternID::ZERO, index).map(str::as_bytes)
    }

    pub fn group_index(&self, name: &[u8]) -> Option<usize> {
        self.automaton.group_info().to_index(PatternID::ZERO, str::from_utf8(name).ok()?)
    }

    pub fn check_group(&self, index: usize) -> Result<usize> {
        let last = self.group_count() - 1;
        if index > last {
            return Err(error!(Range, "no group {index}: the pattern's last is {last}"));
        }
        Ok(index)
    }

    pub fn named_group(&self, name: &[u8]) -> Result<usize> {
        self.group_index(name).ok_or_else(|| error!(Argument, "no group is named {}", Quoted(name)))
    }

    pub fn find(
        &self,
        subject: &[u8],
        from: usize,
        anchored: bool,
        slots: &mut [usize],
    ) -> Result<bool> {
        if from > subject.len() {
            return Err(error!(
                Range,
                "offset {from} is past the subject's {} bytes",
                subject.len()
            ));
        }
        let anchored = if anchored { Anchored::Yes } else { Anchored::No };
        let mut found = self.automaton.create_captures();
        self.automaton
            .search_captures(&Input::new(subject).range(from..).anchored(anchored), &mut found);
        for (slot, offset) in slots.iter_mut().zip(found.slots()) {
            *slot = offset.map_or(UNSET, |offset| offset.get());
        }
        Ok(found.is_match())
    }
}

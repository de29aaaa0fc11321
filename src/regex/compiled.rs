//! A compiled pattern.

use super::backtrack::Budget;
use super::choose::Engines;
use super::names::Names;
use super::options::Options;
use super::program::compile;
use super::query::{Query, UNSET};
use super::store::Span;
use super::syntax;
use crate::error::{Quoted, Result, error};
use crate::limits::REGEX_SIZE;

pub struct Regex {
    pub(super) engines: Engines,
    names: Names,
}

/// The groups that have one name.
#[derive(Clone, Copy)]
pub struct Namesakes<'a> {
    groups: &'a [(Span, u32)],
    last_wins: bool,
}

impl Namesakes<'_> {
    pub fn indexes(self) -> impl DoubleEndedIterator<Item = usize> {
        self.groups.iter().map(|&(_, group)| group as usize)
    }

    /// The one that the name means in a match.
    pub fn index_in(self, slots: &[usize]) -> usize {
        let mut set = self.indexes().filter(|&group| slots[2 * group] != UNSET);
        let winner = if self.last_wins { set.next_back() } else { set.next() };
        winner.unwrap_or(self.groups[0].1 as usize)
    }
}

impl Regex {
    pub fn new(pattern: &[u8], options: Options) -> Result<Self> {
        let max_size = REGEX_SIZE.get().min(isize::MAX as usize);
        let mut tree = syntax::parse(pattern, options, max_size)?;
        let program = compile(&mut tree, max_size, options.linear)?;
        let names = Names::new(tree.names, &program.text);
        Ok(Self { engines: Engines::new(program), names })
    }

    #[inline]
    pub fn is_bytes(&self) -> bool {
        self.engines.program.bytes
    }

    /// The heap that it holds now, but for what other threads are searching with.
    pub fn memory(&self) -> usize {
        self.engines.memory() + self.names.memory()
    }

    /// Counts group 0, the whole match.
    #[inline]
    pub fn group_count(&self) -> usize {
        self.engines.program.group_slots / 2
    }

    pub fn group_name(&self, index: usize) -> Option<&[u8]> {
        self.names.of_group(&self.engines.program.text, index)
    }

    pub fn groups_named(&self, name: &[u8]) -> Option<Namesakes<'_>> {
        let program = &self.engines.program;
        let groups = self.names.groups(&program.text, name);
        (!groups.is_empty())
            .then_some(Namesakes { groups, last_wins: program.rules.last_name_wins })
    }

    /// The group that `name` means in the match that `slots` hold.
    pub fn named_group(&self, name: &[u8], slots: &[usize]) -> Result<usize> {
        let index = self.groups_named(name).map(|groups| groups.index_in(slots));
        index.ok_or_else(|| error!(Argument, "no group is named {}", Quoted(name)))
    }

    #[inline]
    pub fn check_group(&self, index: usize) -> Result<usize> {
        let last = self.group_count() - 1;
        if index > last {
            return Err(error!(Range, "no group {index}: the pattern's last is {last}"));
        }
        Ok(index)
    }

    /// Finds the first match from `query.from` on, and fills `slots` with the start and end of
    /// each group, for as many groups as they have room for. That may be none, and at most all.
    #[inline]
    pub fn find(&self, query: Query, slots: &mut [usize]) -> Result<bool> {
        let Query { subject, from, flags } = query;
        let Some(len) = subject.len().checked_sub(from) else {
            return Err(error!(
                Range,
                "offset {from} is past the subject's {} bytes",
                subject.len()
            ));
        };
        let from = self.engines.program.boundary(subject, from);
        if flags.anchored && from != query.from {
            return Ok(false);
        }
        self.engines.search(&Query { from, ..query }, &mut Budget::new(len), slots)
    }
}

//! Regular expressions: one parser, and two engines that `search` chooses between.

mod automaton;
mod backtrack;
mod escape;
mod literals;
mod matches;
mod pool;
mod search;
mod syntax;
mod template;
mod tree;
mod unit;

#[cfg(test)]
mod tests;

pub use escape::escape;
pub use matches::Matches;
pub use template::{Template, check_growth};

use crate::error::{Quoted, Result, error};
use crate::limits::{REGEX_BACKTRACK, REGEX_SIZE};
use crate::simd::Cpu;
use automaton::Automaton;
use backtrack::{Flat, Program};
use literals::Literals;
use pool::Pool;
use search::Scratch;
use std::collections::BTreeMap;

/// The offset in both slots of a group that took no part.
pub const UNSET: usize = usize::MAX;

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub ignore_case: bool,
    pub multiline: bool,
    pub dot_all: bool,
    pub extended: bool,
    pub bytes: bool,
    /// Refuses a pattern that needs backtracking.
    pub linear: bool,
}

#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub subject: &'a [u8],
    pub from: usize,
    /// The match must start at `from`.
    pub anchored: bool,
}

/// What has the last word on a pattern.
enum Engine {
    Literals(Box<Literals>),
    Automaton(Automaton),
    Backtracker,
}

pub struct Regex {
    program: Program,
    flat: Option<Flat>,
    engine: Engine,
    scratch: Pool<Scratch>,
    backtrack_limit: usize,
    indexes: BTreeMap<Box<[u8]>, usize>,
    /// One for each group, and empty if it has no name.
    names: Vec<Box<[u8]>>,
}

impl Regex {
    pub fn new(pattern: &[u8], options: Options) -> Result<Self> {
        let max_size = REGEX_SIZE.get().min(isize::MAX as usize);
        let tree = syntax::parse(pattern, options, max_size)?;
        if tree.expanded_size(&tree.root) > max_size {
            return Err(REGEX_SIZE.exceeded("the compiled pattern's size", max_size));
        }
        let engine = match Literals::new(&tree.root, Cpu::best()) {
            Some(literals) => Engine::Literals(Box::new(literals)),
            None if tree.needs_backtracking => Engine::Backtracker,
            None => Engine::Automaton(Automaton::new(&tree, max_size)?),
        };
        let (program, flat) = Program::new(&tree, Cpu::best());
        let mut names = vec![Box::default(); tree.group_count];
        tree.names.iter().for_each(|(name, &index)| names[index] = name.clone());
        Ok(Self {
            program,
            flat,
            engine,
            scratch: Pool::default(),
            backtrack_limit: REGEX_BACKTRACK.get(),
            indexes: tree.names,
            names,
        })
    }

    /// Roughly the bytes that it holds.
    pub fn memory(&self) -> usize {
        const CACHES: usize = 32 << 10;
        let engine = match &self.engine {
            Engine::Automaton(automaton) => automaton.memory,
            _ => 0,
        };
        CACHES + engine + size_of_val(&*self.program.steps) + size_of_val(&*self.program.sets)
    }

    #[inline]
    pub fn is_bytes(&self) -> bool {
        self.program.bytes
    }

    /// Counts group 0, the whole match.
    #[inline]
    pub fn group_count(&self) -> usize {
        self.names.len()
    }

    pub fn group_name(&self, index: usize) -> Option<&[u8]> {
        self.names.get(index).map(|name| &**name).filter(|name| !name.is_empty())
    }

    pub fn group_index(&self, name: &[u8]) -> Option<usize> {
        self.indexes.get(name).copied()
    }

    #[inline]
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
}

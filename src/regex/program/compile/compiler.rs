//! The program as it is being written, and the slots and sets that it has used.

use crate::error::{Error, Result};
use crate::limits::REGEX_SIZE;
use crate::poll::Meter;
use crate::regex::class::{Case, ClassId};
use crate::regex::program::facts::Facts;
use crate::regex::program::set::{Set, Source};
use crate::regex::program::steps::{Code, NO_INDEX, Step};
use crate::regex::store::{Span, append, push};
use crate::regex::tree::{Node, NodeId, Tree};
use crate::regex::unit;

pub fn too_large(max_size: usize) -> Error {
    REGEX_SIZE.exceeded("the compiled pattern's size", max_size)
}

/// Where in the pattern the compiler is.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// Every match passes here once.
    pub is_certain: bool,
    pub is_backward: bool,
    /// It is inside a look-around.
    pub is_looking: bool,
    /// How many levels of trees of words lie around it.
    pub levels: u8,
}

pub struct Compiler<'a> {
    pub tree: &'a Tree,
    pub facts: &'a [Facts],
    pub whole: Facts,
    pub max_size: usize,
    pub code: Code,
    pub lists: Vec<u32>,
    /// The set of each class that has one yet.
    pub class_sets: Vec<u32>,
    /// For each group: `None` unless it is called, and else its first step, once it has one.
    pub entries: Vec<Option<u32>>,
    pub free_slots: Vec<u32>,
    /// Enclosures share their slots with nothing else, as nothing undoes a change to those.
    pub free_marks: Vec<u32>,
    pub slot_count: u32,
    pub place: Place,
    /// The product of the enclosing loops' bases.
    pub counts: u32,
    /// A reference or a condition on groups has come.
    pub has_read_groups: bool,
    pub allows_memo: bool,
    pub is_linear: bool,
    pub meter: Meter,
}

impl Compiler<'_> {
    pub fn here(&self) -> u32 {
        self.code.steps.len() as u32
    }

    #[inline]
    pub fn emit(&mut self, step: Step) -> Result<()> {
        if self.code.steps.len() > self.max_size / size_of::<Step>() {
            return Err(too_large(self.max_size));
        }
        self.meter.spend(32)?;
        push(&mut self.code.steps, step).map(drop)
    }

    /// Leaves room for a step whose target is not known yet.
    pub fn reserve(&mut self) -> Result<u32> {
        self.emit(Step::Fail).map(|()| self.here() - 1)
    }

    pub fn patch(&mut self, index: u32, step: Step) {
        self.code.steps[index as usize] = step;
    }

    /// Puts at `index` a choice between `inside` and whatever is compiled next.
    pub fn fork(&mut self, index: u32, inside: u32, greedy: bool) {
        let (first, second) = if greedy { (inside, self.here()) } else { (self.here(), inside) };
        self.patch(index, Step::Fork { first, second, guard: NO_INDEX, is_last_resort: false });
    }

    /// Lends a slot that no enclosing construct is using.
    pub fn with_slot(&mut self, compile: impl FnOnce(&mut Self, u32) -> Result<()>) -> Result<()> {
        let slot = self.free_slots.pop().unwrap_or_else(|| self.new_slots(1));
        compile(self, slot)?;
        push(&mut self.free_slots, slot).map(drop)
    }

    pub fn new_slots(&mut self, count: u32) -> u32 {
        self.slot_count += count;
        self.slot_count - count
    }

    /// Compiles what a match may pass any number of times.
    pub fn uncertain(&mut self, compile: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let outer = self.place;
        self.place.is_certain = false;
        compile(self)?;
        self.place = outer;
        Ok(())
    }

    pub fn groups(&mut self, list: Span) -> Result<Span> {
        self.has_read_groups = true;
        append(&mut self.lists, self.tree.list(list))
    }

    pub fn last_character(&self, text: &[u8]) -> Option<(char, usize)> {
        if self.tree.bytes {
            text.last().map(|&byte| (byte.into(), 1))
        } else {
            unit::decode_last(text)
        }
    }

    pub fn class_set(&mut self, class: ClassId) -> Result<u32> {
        if self.class_sets[class as usize] == NO_INDEX {
            let set = Set::of_class(&self.tree.classes, class, self.tree.bytes);
            self.class_sets[class as usize] = self.add_set(set)?;
        }
        Ok(self.class_sets[class as usize])
    }

    pub fn character_set(&mut self, character: char, case: Case) -> Result<u32> {
        const RECENT: usize = 64;
        let all = Set::cases_of(character, case);
        let mut recent = self.code.sets.iter().enumerate().rev().take(RECENT);
        match recent.find(|(_, set)| set.source == Source::Cases(all)) {
            Some((index, _)) => Ok(index as u32),
            None => self.add_set(Set::of_cases(all, self.tree.bytes)),
        }
    }

    pub fn add_set(&mut self, set: Set) -> Result<u32> {
        if self.code.sets.len() > self.max_size / size_of::<Set>() {
            return Err(too_large(self.max_size));
        }
        push(&mut self.code.sets, set)
    }

    /// The set that a node amounts to, if it matches one character.
    #[inline(never)]
    pub fn as_set(&mut self, id: NodeId) -> Result<Option<u32>> {
        match self.tree.node(id) {
            Node::Class(class) => self.class_set(class).map(Some),
            Node::Literal { text, case } => match self.last_character(text.of(&self.tree.text)) {
                Some((only, len)) if len == text.len as usize => {
                    self.character_set(only, case).map(Some)
                }
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }
}

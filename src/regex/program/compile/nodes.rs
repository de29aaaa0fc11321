//! Compiles characters, sequences, alternatives and groups.

use super::compiler::Compiler;
use crate::error::Result;
use crate::regex::class::Case;
use crate::regex::program::facts::Facts;
use crate::regex::program::steps::{NO_INDEX, Step};
use crate::regex::store::{Span, append};
use crate::regex::tree::{Greed, Node, NodeId};

const MOST_TARGETS: usize = 8;

impl Compiler<'_> {
    pub fn node(&mut self, id: NodeId) -> Result<()> {
        let tree = self.tree;
        match tree.node(id) {
            Node::Concat(items) if self.place.is_backward => {
                tree.list(items).iter().rev().try_for_each(|&item| self.node(item))
            }
            Node::Concat(items) => self.sequence(tree.list(items)),
            Node::Alternation(many)
                if many.len as usize > MOST_TARGETS && !self.place.is_backward =>
            {
                self.many_alternatives(tree.list(many))
            }
            Node::Alternation(branches) => self.alternation(tree.list(branches), &mut Self::node),
            Node::Group { index, body } => self.callable(index, |this| this.group(index, body)),
            Node::Repeat { min, max, greed, body } => self.repeat(min, max, greed, body),
            Node::Atomic(body) => self.atomic(body, |this| this.node(body)),
            Node::Around { behind, negated, body } => self.around(behind, negated, body),
            Node::Conditional { condition, branches } => {
                self.uncertain(|this| this.conditional(condition, tree.list(branches)))
            }
            leaf => self.leaf(leaf),
        }
    }

    // Not inlined, to keep the frames that recursion stacks up small.
    #[inline(never)]
    fn leaf(&mut self, node: Node) -> Result<()> {
        let step = match node {
            Node::Literal { text, case } => return self.literal(text, case),
            Node::Class(class) if self.place.is_backward => Step::Before(self.class_set(class)?),
            Node::Class(class) => Step::One(self.class_set(class)?),
            Node::Look(look) => Step::Look(look),
            Node::Word { edge, word } => Step::Word { edge, set: self.class_set(word)? },
            Node::Reference { groups, case } => {
                Step::Reference { groups: self.groups(groups)?, case }
            }
            Node::Call { group, at } => Step::Call { group, target: at },
            Node::Keep => Step::Save(0),
            Node::Fail => Step::Fail,
            Node::Skip => Step::Skip,
            _ => return Ok(()),
        };
        self.emit(step)
    }

    pub fn literal(&mut self, text: Span, case: Case) -> Result<()> {
        let mut rest = text.of(&self.tree.text);
        while self.place.is_backward {
            let Some((character, len)) = self.last_character(rest) else { return Ok(()) };
            let set = self.character_set(character, case)?;
            self.emit(Step::Before(set))?;
            rest = &rest[..rest.len() - len];
        }
        let may_have_cases =
            |byte: &u8| byte.is_ascii_alphabetic() || case == Case::Unicode && !byte.is_ascii();
        let case =
            if case != Case::Exact && rest.iter().any(may_have_cases) { case } else { Case::Exact };
        self.emit(match (rest, case) {
            (&[byte], Case::Exact) => Step::Byte(byte),
            _ => Step::Text { text, case },
        })
    }

    /// A class that comes again and again, as in `\d\d`, becomes one run.
    pub fn sequence(&mut self, items: &[NodeId]) -> Result<()> {
        let tree = self.tree;
        let is_same_class = |a: &NodeId, b: &NodeId| matches!((tree.node(*a), tree.node(*b)), (Node::Class(a), Node::Class(b)) if a == b);
        items.chunk_by(is_same_class).try_for_each(|same| match *same {
            [only] => self.node(only),
            _ => self.repeat(same.len() as u32, same.len() as u32, Greed::Greedy, same[0]),
        })
    }

    pub fn alternation<T: Copy>(
        &mut self,
        branches: &[T],
        compile: &mut dyn FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        if let [only] = *branches {
            return compile(self, only);
        }
        let (outer, mut rest) = (self.place, branches);
        self.place.is_certain = false;
        // Until the end is known, each jump to it holds the place of the jump before.
        let mut last_exit = NO_INDEX;
        while !rest.is_empty() {
            let count = if rest.len() > MOST_TARGETS { MOST_TARGETS - 1 } else { rest.len() };
            let (switch, mut targets) = (self.reserve()?, [0; MOST_TARGETS + 1]);
            for index in 0..count {
                targets[index] = self.here();
                compile(self, rest[index])?;
                if index + 1 < rest.len() {
                    self.emit(Step::Jump(last_exit))?;
                    last_exit = self.here() - 1;
                }
            }
            (targets[count], rest) = (self.here(), &rest[count..]);
            let step = match targets[..count + usize::from(!rest.is_empty())] {
                [first, second] => {
                    Step::Fork { first, second, guard: NO_INDEX, is_last_resort: false }
                }
                ref all => Step::Switch { targets: append(&mut self.lists, all)?, guard: NO_INDEX },
            };
            self.patch(switch, step);
        }
        while let Some(&Step::Jump(earlier)) = self.code.steps.get(last_exit as usize) {
            self.patch(last_exit, Step::Jump(self.here()));
            last_exit = earlier;
        }
        self.place = outer;
        Ok(())
    }

    pub fn callable(
        &mut self,
        group: u32,
        compile: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.entries.get(group as usize) != Some(&Some(NO_INDEX)) {
            return compile(self);
        }
        self.entries[group as usize] = Some(self.here());
        compile(self)?;
        self.emit(Step::Return(group))
    }

    fn group(&mut self, group: u32, body: NodeId) -> Result<()> {
        let is_read_only_later = self.place.is_certain
            && !self.has_read_groups
            && !self.facts[body as usize].has(Facts::REFERENCE);
        if is_read_only_later || !self.whole.has(Facts::REFERENCE | Facts::CALL) {
            let save = if self.place.is_certain { Step::Put } else { Step::Save };
            self.emit(save(2 * group))?;
            self.node(body)?;
            return self.emit(save(2 * group + 1));
        }
        self.with_slot(|this, noted| {
            this.emit(Step::Save(noted))?;
            if this.tree.rules.open_group_is_unset {
                this.emit(Step::Unset(group))?;
            }
            this.node(body)?;
            this.emit(Step::Close { group, noted })
        })
    }
}

//! Compiles atomic groups, look-arounds and conditionals.

use super::compiler::Compiler;
use crate::error::Result;
use crate::regex::program::facts::Facts;
use crate::regex::program::steps::{Enclosure, NO_INDEX, Step};
use crate::regex::store::push;
use crate::regex::tree::{Condition, Node, NodeId, UNBOUNDED};

impl Compiler<'_> {
    /// Gives the place of the `Enter`, whose `otherwise` is still to be set.
    fn enclose(
        &mut self,
        kind: Enclosure,
        body: NodeId,
        compile: impl FnOnce(&mut Self, u32) -> Result<()>,
    ) -> Result<u32> {
        self.allows_memo &= !self.facts[body as usize].has(Facts::SKIP);
        let enter = self.reserve()?;
        let mark = match kind {
            Enclosure::Around { sets_all_groups: true, .. } => self.new_slots(4),
            _ => self.free_marks.pop().unwrap_or_else(|| self.new_slots(3)),
        };
        self.uncertain(|this| compile(this, mark))?;
        self.patch(enter, Step::Enter { kind, mark, leave: self.here(), otherwise: NO_INDEX });
        self.emit(Step::Leave { kind, mark })?;
        push(&mut self.free_marks, mark)?;
        Ok(enter)
    }

    fn otherwise_here(&mut self, test: u32) {
        let here = self.here();
        if let Step::Enter { otherwise, .. }
        | Step::IfCaptured { otherwise, .. }
        | Step::IfCalled { otherwise, .. } = &mut self.code.steps[test as usize]
        {
            *otherwise = here;
        }
    }

    pub fn atomic(
        &mut self,
        body: NodeId,
        compile: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.enclose(Enclosure::Atomic, body, |this, _| compile(this)).map(drop)
    }

    pub fn around(&mut self, behind: bool, negated: bool, body: NodeId) -> Result<()> {
        if let Some(set) = self.as_set(body)? {
            return self.emit(Step::Peek { set, behind, negated });
        }
        let (tree, facts) = (self.tree, self.facts[body as usize]);
        let branches = match tree.node(body) {
            Node::Alternation(branches) => tree.list(branches),
            _ => std::slice::from_ref(&body),
        };
        let varies = |&branch: &NodeId| {
            let Facts { min, max, .. } = self.facts[branch as usize];
            min != max || max == UNBOUNDED
        };
        let varies = behind && branches.iter().any(varies);
        // If only its success matters, reading backward gives the same answer in one try.
        let is_backward = varies && !facts.has(!Facts::SEARCH_START);
        let tries_starts = varies && !is_backward;
        let has_groups = !negated && facts.has(Facts::GROUP | Facts::KEEP);
        self.is_linear &= !tries_starts && !has_groups;
        let sets_all_groups =
            has_groups && !self.place.is_looking && !facts.has(Facts::OPTIONAL_GROUP | Facts::KEEP);
        let kind = Enclosure::Around { negated, has_groups, sets_all_groups, tries_starts };
        let enter = self.enclose(kind, body, |this, mark| {
            (this.place.is_backward, this.place.is_looking) = (is_backward, true);
            if !behind || is_backward {
                return this.node(body);
            }
            this.alternation(branches, &mut |this, branch| {
                let Facts { min, max, .. } = this.facts[branch as usize];
                this.emit(Step::Back { min, max })?;
                this.node(branch)
            })?;
            if tries_starts { this.emit(Step::Arrive(mark + 1)) } else { Ok(()) }
        })?;
        if negated {
            self.otherwise_here(enter);
        }
        Ok(())
    }

    pub fn conditional(&mut self, condition: Condition, branches: &[NodeId]) -> Result<()> {
        let (test, otherwise) = (self.here(), NO_INDEX);
        match condition {
            Condition::Matches(body) => self.atomic(body, |this| this.node(body))?,
            Condition::Captured(groups) => {
                let groups = self.groups(groups)?;
                self.emit(Step::IfCaptured { groups, otherwise })?;
            }
            Condition::Called(groups) => {
                let groups = self.groups(groups)?;
                self.emit(Step::IfCalled { groups, otherwise })?;
            }
        }
        self.node(branches[0])?;
        let jump = self.reserve()?;
        self.otherwise_here(test);
        self.node(branches[1])?;
        self.patch(jump, Step::Jump(self.here()));
        Ok(())
    }
}

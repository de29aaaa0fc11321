//! Finds the runs that gain nothing by giving characters back, as `\d+` does in `\d+:`.

use super::program::{Greed, Run, Step};
use crate::regex::tree::{Look, Tree};
use crate::regex::unit;
use regex_syntax::hir::ClassUnicode;

/// How many steps after a run are examined.
const HORIZON: usize = 12;
/// How many ranges are compared in all, so that compiling a huge pattern stays quick.
const EFFORT: usize = 1 << 20;

pub fn mark_possessive_runs(steps: &mut [Step], tree: &Tree, word: Option<&ClassUnicode>) {
    let mut effort = EFFORT;
    for index in 0..steps.len() {
        let Step::Run(run @ Run { greed: Greed::Greedy, .. }) = steps[index] else { continue };
        let mut sequel = Sequel { steps, tree, word, run, horizon: HORIZON, effort: &mut effort };
        if run.more == 0 || sequel.needs_nothing_back(index + 1) {
            steps[index] = Step::Run(Run { greed: Greed::Possessive, ..run });
        }
    }
}

struct Sequel<'a> {
    steps: &'a [Step],
    tree: &'a Tree,
    word: Option<&'a ClassUnicode>,
    run: Run,
    horizon: usize,
    effort: &'a mut usize,
}

impl Sequel<'_> {
    /// Whether the steps from `index` either cannot fail, or must fail before a member of the run.
    fn needs_nothing_back(&mut self, index: usize) -> bool {
        if self.horizon == 0 {
            return false;
        }
        self.horizon -= 1;
        let tree = self.tree;
        match self.steps[index] {
            Step::Match | Step::Look(Look::End) => true,
            Step::Save(_) | Step::Close { .. } => self.needs_nothing_back(index + 1),
            Step::Jump(target) => self.needs_nothing_back(target),
            Step::Fork { first, second } => {
                self.needs_nothing_back(first) && self.needs_nothing_back(second)
            }
            Step::Literal(ref text) if tree.bytes => !self.holds(text[0].into()),
            Step::Literal(ref text) => {
                unit::decode(text).is_some_and(|(first, _)| !self.holds(first))
            }
            Step::Run(next) => {
                self.shared_with(&tree.classes[next.set])
                    .is_some_and(|shared| shared.ranges().is_empty())
                    && (next.min > 0 || self.needs_nothing_back(index + 1))
            }
            Step::Look(Look::LineEnd) => !self.holds('\n') && !self.holds('\r'),
            Step::Look(Look::Boundary) if self.run.min > 0 => {
                self.word.and_then(|word| self.shared_with(word)).as_ref()
                    == Some(&tree.classes[self.run.set])
            }
            _ => false,
        }
    }

    fn holds(&self, character: char) -> bool {
        let ranges = self.tree.classes[self.run.set].ranges();
        let index = ranges.partition_point(|range| range.end() < character);
        ranges.get(index).is_some_and(|range| range.start() <= character)
    }

    fn shared_with(&mut self, other: &ClassUnicode) -> Option<ClassUnicode> {
        let own = &self.tree.classes[self.run.set];
        *self.effort = self.effort.checked_sub(own.ranges().len() + other.ranges().len())?;
        let mut shared = own.clone();
        shared.intersect(other);
        Some(shared)
    }
}

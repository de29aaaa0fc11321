//! The backtracker's instructions, and their compiler.

use super::flat::Flat;
use super::possess::mark_possessive_runs;
use super::set::Set;
use super::starts::Starts;
use crate::regex::syntax::word_class;
use crate::regex::tree::{Look, Node, Tree, UNBOUNDED};
use crate::simd::Cpu;

#[derive(Clone, Copy, PartialEq)]
pub enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

/// From `min` to `min + more` members of a set.
#[derive(Clone, Copy)]
pub struct Run {
    pub set: usize,
    pub min: usize,
    pub more: usize,
    pub greed: Greed,
}

pub enum Step {
    Literal(Box<[u8]>),
    Run(Run),
    Look(Look),
    /// Puts the position in a slot.
    Save(usize),
    /// Goes on at `first`, and if that fails at `second`.
    Fork {
        first: usize,
        second: usize,
    },
    Jump(usize),
    /// Notes the position in a slot above the groups' own.
    Note(usize),
    /// Ends a pass of a loop, and leaves the loop if it took nothing since `noted`.
    EndPass {
        noted: usize,
        exit: usize,
    },
    /// Ends a group that began at `noted`. Until now, a reference saw its earlier text.
    Close {
        group: usize,
        noted: usize,
    },
    Reference {
        group: usize,
        ignore_case: bool,
    },
    /// Notes how many choices are open.
    Mark(usize),
    /// Forgets the choices opened since the mark.
    Cut(usize),
    /// Returns to a noted position.
    Rewind(usize),
    /// Steps back by `max` characters, and if that fails by fewer, down to `min`.
    Back {
        min: usize,
        max: usize,
    },
    /// Fails unless at a noted position.
    Arrive(usize),
    Fail,
    Match,
}

pub struct Program {
    pub steps: Vec<Step>,
    pub sets: Vec<Set>,
    /// What `\w` holds, if a boundary needs to know.
    pub word: Option<Set>,
    pub starts: Starts,
    /// A run that every match starts with: after a failure, no start inside it can do better.
    pub leading_run: Option<usize>,
    /// The groups' slots. Those for notes and marks follow.
    pub group_slots: usize,
    pub slot_count: usize,
    pub bytes: bool,
}

impl Program {
    /// The program, and its flat form if it has one. The caller has checked the tree's expanded size.
    pub fn new(tree: &Tree, cpu: Cpu) -> (Self, Option<Flat>) {
        let group_slots = 2 * tree.group_count;
        let mut compiler =
            Compiler { tree, steps: Vec::new(), next_slot: group_slots, slot_count: group_slots };
        compiler.node(&tree.root);
        let Compiler { mut steps, slot_count, .. } = compiler;
        steps.push(Step::Match);
        let has_boundary =
            tree.root.any(&|node| matches!(node, Node::Look(Look::Boundary | Look::NoBoundary)));
        let word = has_boundary.then(|| word_class(tree.bytes));
        mark_possessive_runs(&mut steps, tree, word.as_ref());
        let sets: Vec<Set> =
            tree.classes.iter().map(|class| Set::new(class, tree.bytes, cpu)).collect();
        let leading_run = (steps
            .iter()
            .position(|step| !matches!(step, Step::Save(_) | Step::Look(_))))
        .filter(|&index| {
            matches!(steps[index], Step::Run(Run { more: UNBOUNDED, .. }))
                && tree.references.is_empty()
        });
        let program = Self {
            starts: Starts::new(tree, &steps, &sets),
            word: word.as_ref().map(|class| Set::new(class, tree.bytes, cpu)),
            bytes: tree.bytes,
            steps,
            sets,
            leading_run,
            group_slots,
            slot_count,
        };
        let flat = Flat::new(&program, |set| word.as_ref() == Some(&tree.classes[set]));
        (program, flat)
    }
}

struct Compiler<'a> {
    tree: &'a Tree,
    steps: Vec<Step>,
    next_slot: usize,
    slot_count: usize,
}

impl Compiler<'_> {
    fn node(&mut self, node: &Node) {
        match *node {
            Node::Literal(ref text) => self.steps.push(Step::Literal(text.as_slice().into())),
            Node::Class(_) => self.repeat(1, 1, true, node),
            Node::Look(look) => self.steps.push(Step::Look(look)),
            Node::Concat(ref items) => self.sequence(items),
            Node::Alternation(ref branches) => self.alternation(branches, Self::node),
            Node::Group { index, ref body } => self.group(index, body),
            Node::Repeat { min, max, greedy, ref body } => self.repeat(min, max, greedy, body),
            Node::Atomic(ref body) => self.with_slot(|compiler, mark| {
                compiler.steps.push(Step::Mark(mark));
                compiler.node(body);
                compiler.steps.push(Step::Cut(mark));
            }),
            Node::Around { behind, negated, ref body } => self.around(behind, negated, body),
            Node::Reference { index, ignore_case } => {
                self.steps
                    .push(Step::Reference { group: self.tree.references[index], ignore_case });
            }
        }
    }

    /// A class that comes again and again, as in `\d\d`, becomes one run.
    fn sequence(&mut self, items: &[Node]) {
        for same in
            items.chunk_by(|a, b| matches!((a, b), (Node::Class(a), Node::Class(b)) if a == b))
        {
            match same {
                [only] => self.node(only),
                _ => self.repeat(same.len(), same.len(), true, &same[0]),
            }
        }
    }

    /// Lends a slot that no enclosing construct is using.
    fn with_slot(&mut self, compile: impl FnOnce(&mut Self, usize)) {
        self.next_slot += 1;
        self.slot_count = self.slot_count.max(self.next_slot);
        compile(self, self.next_slot - 1);
        self.next_slot -= 1;
    }

    /// Leaves room for a step whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.steps.push(Step::Fail);
        self.steps.len() - 1
    }

    /// Puts at `index` a choice between `inside` and whatever is compiled next.
    fn fork(&mut self, index: usize, inside: usize, greedy: bool) {
        let after = self.steps.len();
        let (first, second) = if greedy { (inside, after) } else { (after, inside) };
        self.steps[index] = Step::Fork { first, second };
    }

    fn alternation(&mut self, branches: &[Node], compile: impl Fn(&mut Self, &Node)) {
        let Some((last, others)) = branches.split_last() else { return };
        let mut exits = Vec::new();
        for branch in others {
            let fork = self.reserve();
            compile(self, branch);
            exits.push(self.reserve());
            self.fork(fork, fork + 1, true);
        }
        compile(self, last);
        for exit in exits {
            self.steps[exit] = Step::Jump(self.steps.len());
        }
    }

    fn group(&mut self, group: usize, body: &Node) {
        if self.tree.references.is_empty() {
            self.steps.push(Step::Save(2 * group));
            self.node(body);
            return self.steps.push(Step::Save(2 * group + 1));
        }
        self.with_slot(|compiler, noted| {
            compiler.steps.push(Step::Note(noted));
            compiler.node(body);
            compiler.steps.push(Step::Close { group, noted });
        });
    }

    fn repeat(&mut self, min: usize, max: usize, greedy: bool, body: &Node) {
        let more = if max == UNBOUNDED { UNBOUNDED } else { max - min };
        if let Node::Class(set) = *body {
            let greed = if greedy { Greed::Greedy } else { Greed::Lazy };
            return self.steps.push(Step::Run(Run { set, min, more, greed }));
        }
        let mut skips = Vec::new();
        let passes = if more == UNBOUNDED { min.max(1) } else { max };
        for pass in 1..=passes {
            if pass > min {
                skips.push(self.reserve());
            }
            if more == UNBOUNDED && pass == passes {
                self.one_or_more(greedy, body)
            } else {
                self.node(body)
            }
        }
        skips.into_iter().for_each(|skip| self.fork(skip, skip + 1, greedy));
    }

    fn one_or_more(&mut self, greedy: bool, body: &Node) {
        let top = self.steps.len();
        if body.may_be_empty() {
            self.with_slot(|compiler, noted| {
                compiler.steps.push(Step::Note(noted));
                compiler.node(body);
                compiler.steps.push(Step::EndPass { noted, exit: compiler.steps.len() + 2 });
            });
        } else {
            self.node(body);
        }
        let again = self.reserve();
        self.fork(again, top, greedy);
    }

    fn around(&mut self, behind: bool, negated: bool, body: &Node) {
        self.with_slot(|compiler, mark| {
            compiler.with_slot(|compiler, noted| {
                compiler.steps.extend([Step::Mark(mark), Step::Note(noted)]);
                let fork = negated.then(|| compiler.reserve());
                if behind {
                    compiler.behind(body);
                    compiler.steps.push(Step::Arrive(noted));
                } else {
                    compiler.node(body);
                }
                compiler.steps.extend([
                    Step::Cut(mark),
                    if negated { Step::Fail } else { Step::Rewind(noted) },
                ]);
                if let Some(fork) = fork {
                    compiler.fork(fork, fork + 1, true);
                }
            });
        });
    }

    /// Each branch steps back by its own length, so they are tried in their order.
    fn behind(&mut self, body: &Node) {
        let branches = if let Node::Alternation(branches) = body {
            branches
        } else {
            std::slice::from_ref(body)
        };
        self.alternation(branches, |compiler, branch| {
            let (min, max) = branch.lengths(compiler.tree.bytes);
            compiler.steps.push(Step::Back { min, max });
            compiler.node(branch);
        });
    }
}

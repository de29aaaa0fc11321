//! A parsed pattern, with its flags applied: what both engines compile.

use regex_syntax::hir::ClassUnicode;
use std::collections::BTreeMap;

/// A repeat's `max`, or a length, that has no bound.
pub const UNBOUNDED: usize = usize::MAX;

pub struct Tree {
    pub root: Node,
    /// Each distinct class once. Under `bytes`, U+0000 to U+00FF stand for bytes.
    pub classes: Vec<ClassUnicode>,
    /// Counts group 0.
    pub group_count: usize,
    pub names: BTreeMap<Box<[u8]>, usize>,
    /// The group that each back-reference means.
    pub references: Vec<usize>,
    pub bytes: bool,
    pub needs_backtracking: bool,
}

pub enum Node {
    Literal(Vec<u8>),
    Class(usize),
    Look(Look),
    Concat(Vec<Node>),
    Alternation(Vec<Node>),
    Group { index: usize, body: Box<Node> },
    Repeat { min: usize, max: usize, greedy: bool, body: Box<Node> },
    Atomic(Box<Node>),
    Around { behind: bool, negated: bool, body: Box<Node> },
    Reference { index: usize, ignore_case: bool },
}

/// A condition on a position.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    Start,
    End,
    /// The end, or before a newline that ends the subject.
    LastLineEnd,
    /// The start, or after a line end that does not end the subject.
    LineStart,
    LineEnd,
    /// The start, or after any line end.
    AfterLineEnd,
    Boundary,
    NoBoundary,
}

impl Node {
    pub fn children(&self) -> &[Node] {
        match self {
            Self::Concat(nodes) | Self::Alternation(nodes) => nodes,
            Self::Group { body, .. }
            | Self::Repeat { body, .. }
            | Self::Atomic(body)
            | Self::Around { body, .. } => std::slice::from_ref(body),
            Self::Literal(_) | Self::Class(_) | Self::Look(_) | Self::Reference { .. } => &[],
        }
    }

    /// Whether this node, or any inside it, passes `test`.
    pub fn any(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    /// The fewest and the most characters that it matches.
    pub fn lengths(&self, bytes: bool) -> (usize, usize) {
        let inner = self.children().iter().map(|child| child.lengths(bytes));
        let sum = |a: (usize, usize), b: (usize, usize)| {
            (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
        };
        match self {
            Self::Literal(text) => {
                let len = if bytes { text.len() } else { crate::utf8::count(text) };
                (len, len)
            }
            Self::Class(_) => (1, 1),
            Self::Look(_) | Self::Around { .. } => (0, 0),
            Self::Reference { .. } => (0, UNBOUNDED),
            Self::Concat(_) | Self::Group { .. } | Self::Atomic(_) => inner.fold((0, 0), sum),
            Self::Alternation(_) => inner.fold((UNBOUNDED, 0), |a, b| (a.0.min(b.0), a.1.max(b.1))),
            Self::Repeat { min, max, .. } => {
                let (fewest, most) = inner.fold((0, 0), sum);
                (fewest.saturating_mul(*min), most.saturating_mul(*max))
            }
        }
    }

    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Literal(_) | Self::Class(_) => false,
            Self::Look(_)
            | Self::Around { .. }
            | Self::Reference { .. }
            | Self::Repeat { min: 0, .. } => true,
            Self::Alternation(branches) => branches.iter().any(Self::may_be_empty),
            _ => self.children().iter().all(Self::may_be_empty),
        }
    }
}

impl Tree {
    /// About how many bytes `node` compiles to, once its repeats are written out.
    pub fn expanded_size(&self, node: &Node) -> usize {
        const STEP: usize = 32;
        let inner = node.children().iter().map(|child| self.expanded_size(child));
        let inner = inner.fold(STEP, usize::saturating_add);
        match node {
            Node::Literal(text) => STEP * text.len(),
            // An automaton copies a class for each use. The backtracker shares it.
            Node::Class(index) if !self.needs_backtracking => {
                STEP * self.classes[*index].ranges().len().max(1)
            }
            Node::Repeat { min, max: UNBOUNDED, .. } => {
                inner.saturating_mul(*min.max(&1)).saturating_add(4 * STEP)
            }
            Node::Repeat { max, .. } => inner.saturating_mul(*max.max(&1)),
            Node::Group { .. } | Node::Atomic(_) | Node::Around { .. } => {
                inner.saturating_add(4 * STEP)
            }
            _ => inner,
        }
    }
}

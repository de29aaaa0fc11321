//! A parsed pattern, with its flags applied: what every dialect's parser makes.
//!
//! Nodes lie in one array, each after its children. So a tree takes few allocations, all of which
//! may fail, and a loop over the array visits it from the leaves up.

use super::class::{Case, ClassId, Classes};
use super::store::{Span, append, push};
use crate::error::Result;

/// A repeat's `max`, or a length, that has no bound.
pub const UNBOUNDED: u32 = u32::MAX;

/// An index in [`Tree::nodes`].
pub type NodeId = u32;

#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    /// Lists of children, and of groups.
    pub lists: Vec<u32>,
    /// Literals and names.
    pub text: Vec<u8>,
    pub classes: Classes,
    /// Counts group 0.
    pub group_count: u32,
    /// Each name with a group that has it, in any order. Either may come more than once.
    pub names: Vec<(Span, u32)>,
    /// Pattern and subject are bytes, for which U+0000 to U+00FF stand in a class.
    pub bytes: bool,
    pub rules: Rules,
}

/// Where the dialects' engines differ. The default is PCRE2's way.
#[derive(Clone, Copy, Default, Debug)]
pub struct Rules {
    /// The longest of the leftmost matches wins.
    pub longest: bool,
    /// What a called group captures outlasts the call.
    pub calls_keep_groups: bool,
    /// A pass that takes nothing ends a loop with a bounded count too.
    pub empty_pass_ends_count: bool,
    /// A reference from inside its group fails, and does not see the group's earlier text.
    pub open_group_is_unset: bool,
    /// A name that several groups have means the last that took part, and not the first. A
    /// reference to it tries each from the last.
    pub last_name_wins: bool,
    /// A look-behind tries its shortest length first, and not its longest.
    pub shortest_behind_first: bool,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Node {
    Empty,
    /// Not empty. It is UTF-8 unless the tree is of bytes.
    Literal {
        text: Span,
        case: Case,
    },
    Class(ClassId),
    Look(Look),
    /// A test of the characters on both sides, of which `word` holds those that make words.
    Word {
        edge: Edge,
        word: ClassId,
    },
    Concat(Span),
    /// Of one branch or more.
    Alternation(Span),
    /// After a branch reset, several have one index.
    Group {
        index: u32,
        body: NodeId,
    },
    Repeat {
        min: u32,
        max: u32,
        greed: Greed,
        body: NodeId,
    },
    Atomic(NodeId),
    Around {
        behind: bool,
        negated: bool,
        body: NodeId,
    },
    /// The text of one of `groups`, which ascend. It fails if none took part.
    Reference {
        groups: Span,
        case: Case,
    },
    /// Runs the first group with this index, or for 0 the pattern. `at` is its offset there.
    Call {
        group: u32,
        at: u32,
    },
    /// `branches` lists two nodes: for when the condition holds, and for when it does not.
    Conditional {
        condition: Condition,
        branches: Span,
    },
    /// `\K`: the match is said to start here.
    Keep,
    Fail,
    /// `(*SKIP)`: on backtracking to here the try fails, and the next one starts here.
    Skip,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Condition {
    /// One of these groups has taken part.
    Captured(Span),
    /// The innermost call is to one of these groups; if they are none, to any.
    Called(Span),
    /// This node matches, as in an atomic group. It is usually a look-around.
    Matches(NodeId),
}

/// A condition on a position. A search may say that the subject's start or end is not a line's.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Look {
    Start,
    End,
    /// The end, or before an LF that ends the subject.
    LastLineEnd,
    /// The same, if the subject's end is a line's.
    LastWholeLineEnd,
    /// `\G`: where the search began.
    SearchStart,
    /// The start, if that is a line's.
    FirstLineStart,
    /// The end, if that is a line's.
    FinalLineEnd,
    /// As `FirstLineStart`, or after a line end that does not end the subject.
    LineStart(Newline),
    /// As `FirstLineStart`, or after any line end.
    AfterLineEnd(Newline),
    /// As `FinalLineEnd`, or before a line end.
    LineEnd(Newline),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Newline {
    Lf,
    /// LF, CR or CRLF, which is never split.
    Any,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Edge {
    Either,
    /// Fails beside a bad byte.
    Neither,
    Start,
    End,
}

impl Tree {
    /// Adds a node whose children have been added.
    #[inline]
    pub fn add(&mut self, node: Node) -> Result<NodeId> {
        push(&mut self.nodes, node)
    }

    #[inline]
    pub fn add_list(&mut self, items: &[u32]) -> Result<Span> {
        append(&mut self.lists, items)
    }

    #[inline]
    pub fn add_text(&mut self, text: &[u8]) -> Result<Span> {
        append(&mut self.text, text)
    }

    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    #[inline(always)]
    pub fn list(&self, list: Span) -> &[u32] {
        list.of(&self.lists)
    }
}

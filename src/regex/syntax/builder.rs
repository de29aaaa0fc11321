//! Builds a tree from the items, bars and parentheses that a dialect reads. Open groups wait on a
//! stack on the heap, so no pattern deepens the native one.

use super::budget::{Budget, NODE_SIZE};
use super::fault::refuse;
use super::flags::Flags;
use super::groups::{Groups, Target, Use};
use super::long_case;
use crate::error::Result;
use crate::regex::class::{Case, ClassId, Set, cells};
use crate::regex::store::{Span, push};
use crate::regex::tree::{Condition, Greed, Node, NodeId, Tree, UNBOUNDED};

#[derive(Clone, Copy, Default)]
pub enum Opening<'a> {
    #[default]
    Plain,
    /// It has no parenthesis of its own, and ends with the group round it.
    Implied,
    Capture(u32),
    Atomic,
    Around {
        behind: bool,
        negated: bool,
    },
    /// Each branch numbers its groups on from `first`. `most` is the count of the longest so far.
    Reset {
        first: u32,
        most: u32,
    },
    Conditional(Test<'a>),
    /// It is only there to be called.
    Define,
    /// Any text in which no match of it starts.
    Absent,
}

#[derive(Clone, Copy)]
pub enum Test<'a> {
    Captured(Target<'a>),
    Called(Target<'a>),
    /// The group that opens next.
    Awaited,
    Matches(NodeId),
}

#[derive(Clone, Copy, Default)]
struct Frame<'a> {
    opening: Opening<'a>,
    /// The parenthesis's offset.
    start: usize,
    outer_flags: Flags,
    /// Where in `items` its finished branches begin, and then the items of the next.
    first_branch: usize,
    first_item: usize,
    /// How deep the nesting in it goes.
    height: usize,
    in_look_around: bool,
    in_look_behind: bool,
}

/// What a repeat would apply to.
#[derive(Clone, Copy, PartialEq)]
pub enum Last {
    Nothing,
    Atom,
    Repeat,
}

pub struct Builder<'a> {
    pub tree: Tree,
    pub groups: Groups<'a>,
    pub budget: Budget,
    pub last: Last,
    /// Caseless text matches what folds to several characters too.
    pub folds_long: bool,
    last_height: usize,
    items: Vec<NodeId>,
    class_index: Vec<ClassId>,
    frame: Frame<'a>,
    outer_frames: Vec<Frame<'a>>,
    /// Where the text that is no node yet begins in the tree's, and where its last character does.
    run_start: usize,
    run_last: usize,
    run_case: Case,
}

impl<'a> Builder<'a> {
    #[inline]
    pub fn new(tree: Tree, max_size: usize) -> Self {
        Self {
            tree,
            groups: Groups::default(),
            budget: Budget::new(max_size),
            last: Last::Nothing,
            folds_long: false,
            last_height: 0,
            items: Vec::new(),
            class_index: Vec::new(),
            frame: Frame::default(),
            outer_frames: Vec::new(),
            run_start: 0,
            run_last: 0,
            run_case: Case::Exact,
        }
    }

    pub fn depth(&self) -> usize {
        self.outer_frames.len()
    }

    pub fn opening(&self) -> Opening<'a> {
        self.frame.opening
    }

    pub fn in_look_around(&self) -> bool {
        self.frame.in_look_around
    }

    pub fn in_look_behind(&self) -> bool {
        self.frame.in_look_behind
    }

    /// How many branches the open group has finished.
    pub fn branch_count(&self) -> usize {
        self.frame.first_item - self.frame.first_branch
    }

    pub fn is_branch_empty(&self) -> bool {
        self.items.len() == self.frame.first_item && self.run_start == self.tree.text.len()
    }

    /// Adds literal text, whose last character takes `last_len` bytes.
    #[inline]
    pub fn text(&mut self, text: &[u8], last_len: usize, case: Case) -> Result<()> {
        if case != self.run_case {
            self.end_run()?;
            self.run_case = case;
        }
        self.tree.add_text(text)?;
        self.run_last = self.tree.text.len() - last_len;
        (self.last, self.last_height) = (Last::Atom, 0);
        Ok(())
    }

    #[inline]
    fn end_run(&mut self) -> Result<()> {
        let end = self.tree.text.len();
        if self.run_start == end { Ok(()) } else { self.add_run(end) }
    }

    /// Makes items of the waiting text up to `end`.
    fn add_run(&mut self, end: usize) -> Result<()> {
        let start = std::mem::replace(&mut self.run_start, end);
        let text = Span { start: start as u32, len: (end - start) as u32 };
        let may_be_cased = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
        let is_caseless =
            self.run_case != Case::Exact && text.of(&self.tree.text).iter().any(may_be_cased);
        let case = if is_caseless { self.run_case } else { Case::Exact };
        if case == Case::Unicode && self.folds_long && !self.frame.in_look_behind {
            return long_case::add_text(&mut self.tree, text, &mut self.items, &mut self.budget);
        }
        self.add_item(Node::Literal { text, case })
    }

    #[inline]
    fn add_item(&mut self, node: Node) -> Result<()> {
        let id = self.node(node)?;
        push(&mut self.items, id).map(drop)
    }

    /// Adds a node that is no item, to be a child of one.
    #[inline]
    pub fn node(&mut self, node: Node) -> Result<NodeId> {
        self.budget.charge(NODE_SIZE)?;
        self.tree.add(node)
    }

    #[inline]
    pub fn atom(&mut self, node: Node) -> Result<()> {
        self.end_run()?;
        (self.last, self.last_height) = (Last::Atom, 0);
        self.add_item(node)
    }

    /// Adds an item that cannot be repeated.
    pub fn anchor(&mut self, node: Node) -> Result<()> {
        self.atom(node)?;
        self.last = Last::Nothing;
        Ok(())
    }

    #[inline]
    pub fn class_id(&mut self, mut set: Set) -> Result<ClassId> {
        if self.tree.bytes {
            set = Set::new(set.low, 0);
        }
        let (size, known) = (size_of::<Set>() + set.memory(), self.tree.classes.len());
        let id = self.tree.classes.add_indexed(set, &mut self.class_index)?;
        self.budget.charge(if id as usize == known { size } else { 0 })?;
        Ok(id)
    }

    pub fn class(&mut self, set: Set) -> Result<()> {
        let id = self.class_id(set)?;
        self.atom(Node::Class(id))
    }

    /// Adds a reference or a call, which was written at `at`.
    pub fn mention(&mut self, node: Node, target: Target<'a>, at: usize) -> Result<()> {
        self.atom(node)?;
        self.note_use(target, at)
    }

    /// Notes that the newest node refers to `target`.
    fn note_use(&mut self, target: Target<'a>, at: usize) -> Result<()> {
        let node = self.tree.nodes.len() as NodeId - 1;
        push(&mut self.groups.uses, Use { node, target, at }).map(drop)
    }

    /// Takes the last item back, to be repeated by what starts at `start`.
    pub fn take_last(&mut self, start: usize) -> Result<NodeId> {
        if self.run_start < self.run_last {
            self.add_run(self.run_last)?;
        }
        self.end_run()?;
        if self.last == Last::Repeat {
            self.last_height += 1;
            self.budget.reach(self.depth() + self.last_height, start)?;
            self.frame.height = self.frame.height.max(self.last_height);
        }
        self.last = Last::Repeat;
        Ok(self.items.pop().unwrap_or_default())
    }

    /// Puts `node` in the place of what [`Self::take_last`] took.
    pub fn put_back(&mut self, node: Node) -> Result<()> {
        self.add_item(node)
    }

    pub fn repeat(&mut self, (min, max): (u32, u32), greed: Greed, start: usize) -> Result<()> {
        let body = self.take_last(start)?;
        self.put_back(Node::Repeat { min, max, greed, body })
    }

    /// Numbers a group that is about to open.
    pub fn capture(&mut self) -> Opening<'a> {
        self.tree.group_count += 1;
        Opening::Capture(self.tree.group_count - 1)
    }

    /// Opens a group at `start`. Closing it gives `outer_flags` back.
    pub fn open(&mut self, opening: Opening<'a>, start: usize, outer_flags: Flags) -> Result<()> {
        self.end_run()?;
        self.budget.reach(self.depth() + 1, start)?;
        let outer = self.frame;
        push(&mut self.outer_frames, outer)?;
        self.frame = Frame {
            opening,
            start,
            outer_flags,
            first_branch: self.items.len(),
            first_item: self.items.len(),
            height: 0,
            in_look_around: outer.in_look_around
                || matches!(opening, Opening::Around { .. } | Opening::Absent),
            in_look_behind: outer.in_look_behind
                || matches!(opening, Opening::Around { behind: true, .. }),
        };
        self.last = Last::Nothing;
        Ok(())
    }

    /// Ends a branch.
    pub fn bar(&mut self) -> Result<()> {
        self.end_run()?;
        self.join(self.frame.first_item, Node::Concat)?;
        self.frame.first_item = self.items.len();
        self.last = Last::Nothing;
        if let Opening::Reset { first, most } = &mut self.frame.opening {
            *most = (*most).max(std::mem::replace(&mut self.tree.group_count, *first));
        }
        Ok(())
    }

    /// Replaces the items from `first` on with one.
    #[inline]
    fn join(&mut self, first: usize, joint: fn(Span) -> Node) -> Result<()> {
        let node = match &self.items[first..] {
            [] => Node::Empty,
            [_] => return Ok(()),
            items => joint(self.tree.add_list(items)?),
        };
        self.items.truncate(first);
        self.add_item(node)
    }

    fn take_branches(&mut self, first: usize) -> Result<NodeId> {
        self.join(first, Node::Alternation)?;
        Ok(self.items.pop().unwrap_or_default())
    }

    /// Closes the open group, and gives the flags that held before it.
    pub fn close(&mut self) -> Result<Flags> {
        self.bar()?;
        let Frame { opening, start, outer_flags, first_branch, height, .. } = self.frame;
        self.frame = self.outer_frames.pop().unwrap_or_default();
        (self.last, self.last_height) = (Last::Atom, height + 1);
        self.frame.height = self.frame.height.max(self.last_height);
        if let Opening::Conditional(test) = opening {
            return self.add_conditional(test, first_branch, start).map(|()| outer_flags);
        }
        let body = self.take_branches(first_branch)?;
        let item = match opening {
            Opening::Capture(index) => self.node(Node::Group { index, body })?,
            Opening::Atomic => self.node(Node::Atomic(body))?,
            Opening::Around { behind, negated } => {
                self.node(Node::Around { behind, negated, body })?
            }
            Opening::Define => {
                self.node(Node::Repeat { min: 0, max: 0, greed: Greed::Greedy, body })?
            }
            Opening::Absent => self.absent(body)?,
            Opening::Reset { most, .. } => {
                self.tree.group_count = most;
                body
            }
            Opening::Plain | Opening::Implied | Opening::Conditional(_) => body,
        };
        if let Opening::Conditional(test @ Test::Awaited) = &mut self.frame.opening {
            (*test, self.last) = (Test::Matches(item), Last::Nothing);
        } else {
            push(&mut self.items, item)?;
        }
        Ok(outer_flags)
    }

    /// As [`Self::close`], for a group that counts as an atom with no nesting in it.
    pub fn close_own(&mut self) -> Result<Flags> {
        let height = self.outer_frames.last().map_or(0, |outer| outer.height);
        let flags = self.close()?;
        (self.frame.height, self.last_height) = (height, 0);
        Ok(flags)
    }

    /// `(?:(?!body).)*`, where the dot is any character.
    fn absent(&mut self, body: NodeId) -> Result<NodeId> {
        let any = Node::Class(self.class_id(Set::of(cells::ALL, b""))?);
        let step =
            [self.node(Node::Around { behind: false, negated: true, body })?, self.node(any)?];
        let step = Node::Concat(self.tree.add_list(&step)?);
        let body = self.node(step)?;
        self.node(Node::Repeat { min: 0, max: UNBOUNDED, greed: Greed::Greedy, body })
    }

    fn add_conditional(&mut self, test: Test<'a>, first_branch: usize, start: usize) -> Result<()> {
        let otherwise = self.take_branches(first_branch + 1)?;
        let then = self.take_branches(first_branch)?;
        let branches = self.tree.add_list(&[then, otherwise])?;
        let (condition, target) = match test {
            Test::Captured(target) => (Condition::Captured(Span::default()), Some(target)),
            Test::Called(target) => (Condition::Called(Span::default()), Some(target)),
            Test::Matches(node) => (Condition::Matches(node), None),
            Test::Awaited => refuse!(start, "the conditional group has no condition"),
        };
        self.add_item(Node::Conditional { condition, branches })?;
        target.map_or(Ok(()), |target| self.note_use(target, start))
    }

    pub fn finish(mut self) -> Result<Tree> {
        if self.depth() > 0 {
            refuse!(self.frame.start, "'(' has no ')'");
        }
        self.bar()?;
        self.tree.root = self.take_branches(0)?;
        if !(self.groups.names.is_empty() && self.groups.uses.is_empty()) {
            self.groups.resolve(&mut self.tree, &mut self.budget)?;
        }
        Ok(self.tree)
    }
}

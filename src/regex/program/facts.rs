//! What can be told of a tree's nodes without running them.

use crate::error::Result;
use crate::regex::store::{filled, push};
use crate::regex::tree::{Condition, Greed, Look, Node, NodeId, Tree, UNBOUNDED};
use crate::utf8::is_continuation;

/// Where every match starts.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Anchor {
    #[default]
    Anywhere,
    LineStart,
    SearchStart,
    SubjectStart,
}

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// The fewest and the most characters that it matches.
    pub min: u32,
    pub max: u32,
    /// How many characters before its start its look-behinds may step.
    pub behind: u32,
    /// How many nodes it has once its repeats are written out.
    pub size: u32,
    pub anchor: Anchor,
    pub ends_at_end: bool,
    pub has: u8,
}

impl Facts {
    pub const GROUP: u8 = 1;
    /// What cannot be read backward, as the order of its tries matters.
    pub const ORDER: u8 = 2;
    pub const REFERENCE: u8 = 4;
    pub const CALL: u8 = 8;
    pub const SKIP: u8 = 16;
    pub const KEEP: u8 = 32;
    pub const SEARCH_START: u8 = 64;
    /// A group that may take no part.
    pub const OPTIONAL_GROUP: u8 = 128;

    pub fn has(&self, any: u8) -> bool {
        self.has & any != 0
    }

    fn with(self, more: u8) -> Self {
        Self { has: self.has | more, ..self }
    }

    fn of_length(min: u32, max: u32) -> Self {
        Self { min, max, size: 1, ..Self::default() }
    }

    fn then(self, next: Self) -> Self {
        let is_first = self.max == 0 && self.anchor == Anchor::Anywhere;
        Self {
            min: self.min.saturating_add(next.min),
            max: self.max.saturating_add(next.max),
            anchor: if is_first { next.anchor } else { self.anchor },
            ends_at_end: next.ends_at_end || self.ends_at_end && next.max == 0,
            has: self.has | next.has,
            ..self.or(next)
        }
    }

    fn or(self, other: Self) -> Self {
        let has = self.has | other.has;
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            behind: self.behind.max(other.behind),
            size: self.size.saturating_add(other.size),
            anchor: if self.anchor == other.anchor { self.anchor } else { Anchor::Anywhere },
            ends_at_end: self.ends_at_end && other.ends_at_end,
            has: has | if has & Self::GROUP != 0 { Self::OPTIONAL_GROUP } else { 0 },
        }
    }

    /// The facts of each node.
    pub fn of(tree: &Tree) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        all.try_reserve_exact(tree.nodes.len())?;
        let mut groups = Vec::new();
        for &node in &tree.nodes {
            if groups.is_empty() && matches!(node, Node::Reference { .. } | Node::Call { .. }) {
                groups = sole_groups(tree)?;
            }
            let facts = Self::of_node(tree, node, &all, &groups);
            push(&mut all, facts)?;
        }
        Ok(all)
    }

    #[inline(always)]
    fn of_node(tree: &Tree, node: Node, earlier: &[Self], groups: &[NodeId]) -> Self {
        let of = |id: &NodeId| earlier[*id as usize];
        let empty = Self::of_length(0, 0);
        let as_long_as = |group: &u32| match earlier.get(groups[*group as usize] as usize) {
            Some(group) => Self::of_length(group.min, group.max),
            None => Self::of_length(0, UNBOUNDED),
        };
        match node {
            Node::Empty | Node::Word { .. } | Node::Fail => empty,
            Node::Literal { text, .. } => {
                let bytes = text.of(&tree.text).iter();
                let len = bytes.filter(|&&byte| tree.bytes || !is_continuation(byte)).count();
                Self::of_length(len as u32, len as u32)
            }
            Node::Class(_) => Self::of_length(1, 1),
            Node::Look(look) => Self {
                anchor: match look {
                    Look::Start | Look::FirstLineStart => Anchor::SubjectStart,
                    Look::SearchStart => Anchor::SearchStart,
                    Look::LineStart(_) | Look::AfterLineEnd(_) => Anchor::LineStart,
                    _ => Anchor::Anywhere,
                },
                has: if look == Look::SearchStart { Self::SEARCH_START } else { 0 },
                ends_at_end: matches!(
                    look,
                    Look::End | Look::FinalLineEnd | Look::LastLineEnd | Look::LastWholeLineEnd
                ),
                ..empty
            },
            Node::Concat(items) => tree.list(items).iter().map(of).fold(empty, Self::then),
            Node::Alternation(branches) => {
                tree.list(branches).iter().map(of).reduce(Self::or).unwrap_or(empty)
            }
            Node::Group { body, .. } => empty.then(of(&body)).with(Self::GROUP),
            Node::Atomic(body) => empty.then(of(&body)).with(Self::ORDER),
            Node::Repeat { min, max, greed, body } => {
                let body = of(&body);
                let passes = if max == UNBOUNDED { min } else { max };
                let is_run = body.size == 1 && body.min == 1 && body.max == 1;
                let facts = Self {
                    min: body.min.saturating_mul(min),
                    max: body.max.saturating_mul(max),
                    size: body.size.saturating_mul(if is_run { 1 } else { passes.max(1) }),
                    ..body
                };
                let facts = if min == 0 { facts.or(empty) } else { empty.then(facts) };
                facts.with(if greed == Greed::Possessive { Self::ORDER } else { 0 })
            }
            Node::Around { behind, body, .. } => {
                let body = of(&body);
                let behind = body.behind.saturating_add(if behind { body.max } else { 0 });
                Self { behind, size: body.size.saturating_add(1), has: body.or(empty).has, ..empty }
            }
            Node::Reference { groups, .. } => {
                let lengths = tree.list(groups).iter().map(as_long_as).reduce(Self::or);
                Self { size: 2, ..lengths.unwrap_or(empty) }.with(Self::REFERENCE)
            }
            Node::Call { group, .. } => Self { size: 2, ..as_long_as(&group) }.with(Self::CALL),
            Node::Conditional { condition, branches } => {
                let test = match condition {
                    Condition::Matches(test) => of(&test).or(empty).with(Self::ORDER),
                    Condition::Captured(_) | Condition::Called(_) => empty.with(Self::REFERENCE),
                };
                test.then(tree.list(branches).iter().map(of).reduce(Self::or).unwrap_or(empty))
            }
            Node::Keep => empty.with(Self::KEEP),
            Node::Skip => empty.with(Self::SKIP),
        }
    }
}

/// For each group its node, or an index past the nodes unless it has exactly one.
fn sole_groups(tree: &Tree) -> Result<Vec<NodeId>> {
    const NONE: NodeId = NodeId::MAX;
    let mut groups = filled(NONE, tree.group_count as usize)?;
    for (id, node) in tree.nodes.iter().enumerate() {
        if let Node::Group { index, .. } = *node {
            let group = &mut groups[index as usize];
            *group = if *group == NONE { id as NodeId } else { NONE - 1 };
        }
    }
    Ok(groups)
}

//! Oniguruma's `(?~…)`: any text that holds no match of the body.

use super::fault::unsupported;
use crate::error::Result;
use crate::regex::class::{Set, cells};
use crate::regex::tree::{Greed, Node, NodeId, Tree, UNBOUNDED};
use crate::utf8;

/// For a body of n characters, `.{n-1}(?:.(?<!body))*|.{0,n-2}`.
pub fn absent(tree: &mut Tree, body: NodeId, start: usize) -> Result<NodeId> {
    let len = fixed_length(tree, body).ok_or_else(|| {
        unsupported(start, "an absent group with more than text and classes of one length")
    })?;
    let Some(head_len) = len.checked_sub(1) else { return tree.add(Node::Fail) };
    let any = Node::Class(tree.classes.add(Set::of(cells::ALL, b""))?);
    let repeat = |tree: &mut Tree, node, min, max| {
        let body = tree.add(node)?;
        tree.add(Node::Repeat { min, max, greed: Greed::Greedy, body })
    };
    let step = [tree.add(any)?, tree.add(Node::Around { behind: true, negated: true, body })?];
    let step = Node::Concat(tree.add_list(&step)?);
    let long = [repeat(tree, any, head_len, head_len)?, repeat(tree, step, 0, UNBOUNDED)?];
    let long = Node::Concat(tree.add_list(&long)?);
    if head_len == 0 {
        return tree.add(long);
    }
    let branches = [tree.add(long)?, repeat(tree, any, 0, head_len - 1)?];
    let branches = tree.add_list(&branches)?;
    tree.add(Node::Alternation(branches))
}

/// How many characters `body` takes, if it is a choice among sequences of text and classes.
fn fixed_length(tree: &Tree, body: NodeId) -> Option<u32> {
    let item = |&id: &NodeId| match tree.node(id) {
        Node::Empty => Some(0),
        Node::Class(_) => Some(1),
        Node::Literal { text, .. } if tree.bytes => Some(text.len),
        Node::Literal { text, .. } => Some(utf8::count(text.of(&tree.text)) as u32),
        _ => None,
    };
    let sequence = |id: &NodeId| match tree.node(*id) {
        Node::Concat(items) => tree.list(items).iter().map(item).sum(),
        _ => item(id),
    };
    let Node::Alternation(branches) = tree.node(body) else { return sequence(&body) };
    tree.list(branches).iter().map(sequence).reduce(|a, b| a.filter(|_| a == b))?
}

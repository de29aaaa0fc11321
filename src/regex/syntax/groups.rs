//! The groups' names, and all that refers to a group. References are resolved last, since a group
//! may come after them.

use super::budget::Budget;
use super::fault::refuse;
use crate::error::{Quoted, Result};
use crate::regex::store::{Span, push};
use crate::regex::tree::{Condition, Node, NodeId, Tree};

#[derive(Clone, Copy)]
pub enum Target<'a> {
    Number(usize),
    Name(&'a [u8]),
    /// Those groups of the name that opened before the reference.
    EarlierName(&'a [u8]),
    /// A name that only one group may have.
    UniqueName(&'a [u8]),
    /// `R` or `R2` in a condition, which asks about calls unless a group has that name.
    NameOrCall(&'a [u8], usize),
}

pub struct Name<'a> {
    pub text: &'a [u8],
    pub group: u32,
    pub at: usize,
    pub may_repeat: bool,
}

pub struct Use<'a> {
    /// A reference, call or conditional, whose groups are yet to be filled in.
    pub node: NodeId,
    pub target: Target<'a>,
    pub at: usize,
}

#[derive(Default)]
pub struct Groups<'a> {
    pub names: Vec<Name<'a>>,
    pub uses: Vec<Use<'a>>,
}

impl Groups<'_> {
    /// Gives `tree` its names and references.
    pub fn resolve(mut self, tree: &mut Tree, budget: &mut Budget) -> Result<()> {
        self.sort_names()?;
        for name in &self.names {
            let text = tree.add_text(name.text)?;
            push(&mut tree.names, (text, name.group))?;
        }
        for each in &self.uses {
            let mut node = tree.node(each.node);
            let (list, is_call) = self.list(each, node, tree)?;
            budget.charge(size_of_val(tree.list(list)))?;
            match &mut node {
                Node::Reference { groups, .. } => *groups = list,
                Node::Call { group, .. } => *group = tree.list(list)[0],
                Node::Conditional { condition, .. } if is_call => {
                    *condition = Condition::Called(list)
                }
                Node::Conditional { condition, .. } => *condition = Condition::Captured(list),
                _ => {}
            }
            tree.nodes[each.node as usize] = node;
        }
        Ok(())
    }

    fn sort_names(&mut self) -> Result<()> {
        self.names.sort_unstable_by_key(|name| (name.group, name.at));
        self.names.dedup_by(|later, first| (later.group, later.text) == (first.group, first.text));
        if let Some([first, later]) = self.names.windows(2).find(|two| two[0].group == two[1].group)
        {
            refuse!(later.at, "group {} is named {} already", first.group, Quoted(first.text));
        }
        self.names.sort_unstable_by_key(|name| (name.text, name.group));
        for two in self.names.windows(2).filter(|two| two[0].text == two[1].text) {
            let later = &two[usize::from(two[1].at > two[0].at)];
            if !later.may_repeat {
                refuse!(later.at, "duplicate group name {}: (?J) allows it", Quoted(later.text));
            }
        }
        Ok(())
    }

    fn named(&self, text: &[u8]) -> &[Name<'_>] {
        let later = &self.names[self.names.partition_point(|name| name.text < text)..];
        &later[..later.partition_point(|name| name.text == text)]
    }

    /// The groups that `each` means, and whether it asks about calls to them.
    fn list(&self, each: &Use, node: Node, tree: &mut Tree) -> Result<(Span, bool)> {
        let is_call = matches!(
            node,
            Node::Call { .. } | Node::Conditional { condition: Condition::Called(_), .. }
        );
        let mut numbered = |index: usize, is_call: bool| {
            if index >= tree.group_count as usize || index == 0 && !is_call {
                refuse!(each.at, "there is no group {index} to refer to");
            }
            Ok((tree.add_list(&[index as u32])?, is_call))
        };
        let (text, before) = match each.target {
            Target::Number(index) => return numbered(index, is_call),
            Target::NameOrCall(text, index) if self.named(text).is_empty() => {
                return if index == 0 {
                    Ok((Span::default(), true))
                } else {
                    numbered(index, true)
                };
            }
            Target::UniqueName(text) if self.named(text).len() > 1 => {
                refuse!(each.at, "a call is to one group, and several are named {}", Quoted(text))
            }
            Target::EarlierName(text) => (text, each.at),
            Target::Name(text) | Target::UniqueName(text) | Target::NameOrCall(text, _) => {
                (text, usize::MAX)
            }
        };
        let mut list = Span { start: tree.lists.len() as u32, len: 0 };
        for name in self.named(text).iter().take_while(|name| name.at < before) {
            push(&mut tree.lists, name.group)?;
            list.len += 1;
        }
        if list.len == 0 {
            refuse!(each.at, "no group is named {}", Quoted(text));
        }
        Ok((list, is_call))
    }
}

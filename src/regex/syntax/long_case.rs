//! Oniguruma's way to ignore case, by which `ß` and `ss` match each other. Such text becomes a
//! choice between its spellings, so that the matchers need only simple folding.

use super::budget::{Budget, NODE_SIZE};
use crate::error::Result;
use crate::regex::class::{Case, LongFold, Set, long_folds};
use crate::regex::store::{Span, push};
use crate::regex::tree::{Node, NodeId, Tree};
use crate::regex::unit::decode;
use crate::unicode;

/// Appends nodes for `text` to `items`: only one, if it is one character.
pub fn add_text(
    tree: &mut Tree,
    text: Span,
    items: &mut Vec<NodeId>,
    budget: &mut Budget,
) -> Result<()> {
    let all = long_folds()?;
    let part = |start: u32, end: u32| Node::Literal {
        text: Span { start, len: end - start },
        case: Case::Unicode,
    };
    let (mut plain, mut at, end) = (text.start, text.start, text.start + text.len);
    while at < end {
        let Some((folds, len)) = find(all, &tree.text[at as usize..end as usize]) else {
            at += 1;
            continue;
        };
        budget.charge(8 * NODE_SIZE)?;
        if plain < at {
            push(items, tree.add(part(plain, at))?)?;
        }
        (plain, at) = (at + len, at + len);
        let written = Span { start: at - len, len };
        let several = match decode(written.of(&tree.text)) {
            Some((_, first_len)) if first_len < len as usize => {
                tree.add(part(written.start, at))?
            }
            _ => spelled_out(tree, &folds[0])?,
        };
        let codes = folds.iter().map(|fold| u32::from(fold.character));
        let id = tree.classes.add(Set::of_ranges(&mut codes.map(|code| code..=code))?)?;
        let branches = [several, tree.add(Node::Class(id))?];
        let branches = tree.add_list(&branches)?;
        push(items, tree.add(Node::Alternation(branches))?)?;
    }
    if plain < end {
        budget.charge(NODE_SIZE)?;
        push(items, tree.add(part(plain, end))?)?;
    }
    Ok(())
}

/// If `text` starts with a long folding, or a character that has one: all characters with that
/// folding, and the length of that start.
fn find<'a>(all: &'a [LongFold], text: &[u8]) -> Option<(&'a [LongFold], u32)> {
    match *text {
        [first, second, ..] if (first | second).is_ascii() => match [first | 0x20, second | 0x20] {
            [b's', b's' | b't'] | [b'f', b'f' | b'i' | b'l'] => {}
            _ => return None,
        },
        [only] if only.is_ascii() => return None,
        _ => {}
    }
    let folding_to = |folded: &[char]| {
        let later = &all[all.partition_point(|fold| fold.folded() < folded)..];
        Some(&later[..later.iter().take_while(|fold| fold.folded() == folded).count()])
            .filter(|folds| !folds.is_empty())
    };
    let (first, first_len) = decode(text)?;
    let (mut folded, mut ends, mut end) = (['\0'; 3], [0; 3], 0);
    for index in 0..3 {
        let Some((character, len)) = decode(&text[end..]) else { break };
        end += len;
        (folded[index], ends[index]) = (unicode::fold(character), end as u32);
    }
    let several =
        [3, 2].into_iter().find_map(|count| Some((folding_to(&folded[..count])?, ends[count - 1])));
    several.or_else(|| {
        let own = all.iter().find(|fold| fold.character == first)?;
        Some((folding_to(own.folded())?, first_len as u32))
    })
}

/// A node for what `fold` folds to. It is of classes, since text may be waiting to become a node.
fn spelled_out(tree: &mut Tree, fold: &LongFold) -> Result<NodeId> {
    let mut nodes = [0; 3];
    for (node, &character) in nodes.iter_mut().zip(fold.folded()) {
        let only = Set::of_unsorted(&mut [(character.into(), character.into())])?;
        let id = tree.classes.add(crate::regex::class::fold(only, Case::Unicode, true)?)?;
        *node = tree.add(Node::Class(id))?;
    }
    let nodes = tree.add_list(&nodes[..fold.folded().len()])?;
    tree.add(Node::Concat(nodes))
}

/// The long foldings of what `set` holds, each once. With `skip_own`, those that a run of its
/// members matches anyway are left out.
pub fn foldings(set: &Set, skip_own: bool) -> Result<Vec<&'static LongFold>> {
    let mut found = Vec::new();
    if set.uniform_cells() == Some(0) && !set.contains('ß') {
        return Ok(found);
    }
    for same in long_folds()?.chunk_by(|a, b| a.folded() == b.folded()) {
        let is_own = || same[0].folded().iter().all(|&character| set.contains(character));
        if same.iter().any(|fold| set.contains(fold.character)) && !(skip_own && is_own()) {
            push(&mut found, &same[0])?;
        }
    }
    Ok(found)
}

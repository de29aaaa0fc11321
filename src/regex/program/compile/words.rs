//! Compiles many alternatives as a tree of their first characters, so that a try tests few.
//!
//! Two that start with different characters cannot both match, so their order does not matter.

use super::compiler::Compiler;
use crate::error::Result;
use crate::regex::class::Case;
use crate::regex::store::{Span, push};
use crate::regex::tree::{Node, NodeId, Tree};
use crate::regex::unit;
use crate::unicode::fold;

/// The compiler recurses for each level, of all the trees around a place together.
const MOST_LEVELS: u8 = 10;

/// An alternative: what is left of the text that it starts with, and the nodes after that.
#[derive(Clone, Copy)]
struct Word<'a> {
    text: Span,
    case: Case,
    rest: &'a [NodeId],
    /// Its place in the pattern.
    rank: usize,
}

impl<'a> Word<'a> {
    fn new(tree: &'a Tree, branch: &'a NodeId, rank: usize) -> Self {
        let nodes = match tree.node(*branch) {
            Node::Concat(items) => tree.list(items),
            _ => std::slice::from_ref(branch),
        };
        match nodes.first().map(|&first| tree.node(first)) {
            Some(Node::Literal { text, case }) => Self { text, case, rest: &nodes[1..], rank },
            _ => Self { text: Span::default(), case: Case::Exact, rest: nodes, rank },
        }
    }

    /// Its first character as it compares, and the length of that.
    fn first(&self, tree: &Tree) -> Option<(char, usize)> {
        let text = self.text.of(&tree.text);
        let (character, len) =
            if tree.bytes { (char::from(*text.first()?), 1) } else { unit::decode(text)? };
        Some(match self.case {
            Case::Exact => (character, len),
            Case::Unicode if !character.is_ascii() => (fold(character), len),
            _ => (character.to_ascii_lowercase(), len),
        })
    }

    fn key(&self, tree: &Tree) -> Option<(char, Case)> {
        self.first(tree).map(|(character, _)| (character, self.case))
    }
}

impl Compiler<'_> {
    #[inline(never)]
    pub fn many_alternatives(&mut self, branches: &[NodeId]) -> Result<()> {
        let mut words = Vec::new();
        words.try_reserve_exact(branches.len())?;
        words.extend(branches.iter().zip(0..).map(|(one, rank)| Word::new(self.tree, one, rank)));
        self.words(&mut words)
    }

    fn words(&mut self, words: &mut [Word]) -> Result<()> {
        let (tree, outer) = (self.tree, self.place);
        let may_share = outer.levels < MOST_LEVELS;
        self.meter.spend(64 * words.len())?;
        let may_swap = |one: &Word, other: &Word| {
            may_share && one.text.len > 0 && other.text.len > 0 && one.case == other.case
        };
        let (mut groups, mut start) = (Vec::new(), 0);
        for some in words.chunk_by_mut(may_swap) {
            some.sort_unstable_by_key(|word| (word.first(tree).map(|first| first.0), word.rank));
            for alike in some.chunk_by(|one, other| one.key(tree) == other.key(tree)) {
                push(&mut groups, (start, start + alike.len()))?;
                start += alike.len();
            }
        }
        self.place.levels = outer.levels.saturating_add(1);
        self.alternation(&groups, &mut |this, (start, end)| this.alike(&mut words[start..end]))?;
        self.place = outer;
        Ok(())
    }

    /// Compiles one word, or several that start with the same character.
    fn alike(&mut self, words: &mut [Word]) -> Result<()> {
        let (tree, Word { text, case, rest, .. }) = (self.tree, words[0]);
        if words.len() == 1 {
            if text.len > 0 {
                self.literal(text, case)?;
            }
            return self.sequence(rest);
        }
        while let Some(key) = words[0].key(tree)
            && words.iter().all(|word| word.key(tree) == Some(key))
        {
            for word in &mut *words {
                let len = word.first(tree).map_or(0, |(_, len)| len as u32);
                word.text = Span { start: word.text.start + len, len: word.text.len - len };
            }
        }
        self.literal(Span { len: text.len - words[0].text.len, ..text }, case)?;
        self.words(words)
    }
}

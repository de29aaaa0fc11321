//! The fast path for a pattern that is one literal, or a choice of a few. It needs no cache.

use super::Query;
use super::tree::Node;
use memchr::memmem::Finder;
use regex_automata::util::prefilter::Prefilter;
use regex_automata::{MatchKind, Span};

/// More bytes of alternatives than this could make a huge table.
const LARGEST_CHOICE: usize = 512;

#[allow(clippy::large_enum_variant, reason = "its owner boxes it")]
pub enum Literals {
    One(Finder<'static>),
    Few(Prefilter),
}

impl Literals {
    pub fn new(root: &Node) -> Option<Self> {
        if let Node::Literal(text) = root {
            return Some(Self::One(Finder::new(text).into_owned()));
        }
        let Node::Alternation(branches) = root else { return None };
        let texts = branches
            .iter()
            .map(|branch| if let Node::Literal(text) = branch { Some(text) } else { None });
        let texts: Vec<_> = texts.collect::<Option<_>>()?;
        if texts.iter().map(|text| text.len()).sum::<usize>() > LARGEST_CHOICE {
            return None;
        }
        Prefilter::new(MatchKind::LeftmostFirst, &texts).filter(Prefilter::is_fast).map(Self::Few)
    }

    /// The start and end of the first match.
    #[inline]
    pub fn find(&self, Query { subject, from, anchored }: Query) -> Option<[usize; 2]> {
        match self {
            Self::One(finder) => {
                let (text, rest) = (finder.needle(), &subject[from..]);
                let start = from
                    + if anchored {
                        rest.starts_with(text).then_some(0)
                    } else {
                        finder.find(rest)
                    }?;
                Some([start, start + text.len()])
            }
            Self::Few(searcher) => {
                let rest = Span { start: from, end: subject.len() };
                let found = if anchored {
                    searcher.prefix(subject, rest)
                } else {
                    searcher.find(subject, rest)
                }?;
                Some([found.start, found.end])
            }
        }
    }
}

//! The fast path for a pattern that is one literal, or a choice of a few. It needs no cache.

#[cfg(target_arch = "x86_64")]
mod avx512;

use super::Query;
use super::tree::Node;
use crate::simd::Cpu;
use memchr::memmem::Finder;
use regex_automata::util::prefilter::Prefilter;
use regex_automata::{MatchKind, Span};

/// More bytes of alternatives than this could make a huge table.
const LARGEST_CHOICE: usize = 512;

pub struct Literals {
    texts: Vec<Box<[u8]>>,
    searcher: Searcher,
}

enum Searcher {
    One(Finder<'static>),
    Few(Prefilter),
    #[cfg(target_arch = "x86_64")]
    Probes(avx512::Probes),
}

impl Literals {
    pub fn new(root: &Node, cpu: Cpu) -> Option<Self> {
        let branches = if let Node::Alternation(branches) = root {
            branches
        } else {
            std::slice::from_ref(root)
        };
        let texts = branches
            .iter()
            .map(|branch| if let Node::Literal(text) = branch { Some(&text[..]) } else { None });
        let texts: Vec<&[u8]> = texts.collect::<Option<_>>()?;
        Some(Self {
            searcher: Searcher::new(&texts, cpu)?,
            texts: texts.into_iter().map(Box::from).collect(),
        })
    }

    /// The start and end of the first match.
    #[inline]
    pub fn find(&self, Query { subject, from, anchored }: Query) -> Option<[usize; 2]> {
        let rest = &subject[from..];
        let [start, end] = match &self.searcher {
            _ if anchored => [0, self.texts.iter().find(|text| rest.starts_with(text))?.len()],
            Searcher::One(finder) => {
                finder.find(rest).map(|start| [start, start + finder.needle().len()])?
            }
            Searcher::Few(few) => {
                few.find(rest, Span::from(0..rest.len())).map(|found| [found.start, found.end])?
            }
            #[cfg(target_arch = "x86_64")]
            Searcher::Probes(probes) => probes.find(rest)?,
        };
        Some([from + start, from + end])
    }
}

impl Searcher {
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    fn new(texts: &[&[u8]], cpu: Cpu) -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        if let Some(probes) = avx512::Probes::new(texts, cpu) {
            return Some(Self::Probes(probes));
        }
        match texts {
            [only] => Some(Self::One(Finder::new(only).into_owned())),
            _ if texts.iter().map(|text| text.len()).sum::<usize>() > LARGEST_CHOICE => None,
            _ => Prefilter::new(MatchKind::LeftmostFirst, texts)
                .filter(Prefilter::is_fast)
                .map(Self::Few),
        }
    }
}

//! The linear-time engine, `regex-automata`, and where its reading of a pattern is not ours.

use super::tree::{Look, Node, Tree, UNBOUNDED};
use super::{Query, UNSET};
use crate::error::{Result, error};
use crate::limits::REGEX_SIZE;
use crate::utf8;
use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::{Anchored, Input, meta};
use regex_syntax::hir::{self, Hir};
use std::ops::Range;

/// To resolve groups the crate allocates, infallibly, a table of its states by their slots.
const LARGEST_GROUP_TABLE: usize = 64 << 20;

pub struct Automaton {
    regex: meta::Regex,
    pub memory: usize,
    /// It skips through a subject by searching for literals.
    pub is_accelerated: bool,
    pub resolves_groups: bool,
    pub has_unicode_boundary: bool,
    starts_anchored: bool,
    has_line_start: bool,
    /// It has `\Z`, which the crate lacks, or a loop that PCRE would leave after an empty pass.
    is_approximate: bool,
}

pub struct Cache {
    engines: meta::Cache,
    slots: Vec<Option<NonMaxUsize>>,
    /// Addresses that the last search read without settling anything. A search that resumes among
    /// them is left to the backtracker: reading them again at each match would be quadratic.
    unsettled: Range<usize>,
}

/// What the automaton can say about the first match.
pub enum Finding {
    None,
    Exact(Range<usize>),
    /// Only that there is none before this offset.
    NotBefore(usize),
}

impl Automaton {
    /// `tree` must not need backtracking.
    pub fn new(tree: &Tree, max_size: usize) -> Result<Self> {
        let hir = lower(tree, &tree.root)?;
        let build = |groups| {
            let config = meta::Config::new()
                .utf8_empty(false)
                .nfa_size_limit(Some(max_size))
                .which_captures(groups)
                .pool_capacity(1);
            meta::Builder::new()
                .configure(config)
                .build_from_hir(&hir)
                .map_err(|_| REGEX_SIZE.exceeded("the compiled pattern's size", max_size))
        };
        // The crate drops the groups in `(a){0}`, and then loses count of the later ones.
        let resolves_groups = tree.expanded_size(&tree.root).saturating_mul(tree.group_count)
            <= LARGEST_GROUP_TABLE
            && !tree.root.any(&|node| matches!(node, Node::Repeat { max: 0, .. }));
        let regex =
            build(if resolves_groups { WhichCaptures::All } else { WhichCaptures::Implicit })?;
        Ok(Self {
            memory: regex.memory_usage(),
            is_accelerated: regex.is_accelerated(),
            regex,
            resolves_groups,
            has_unicode_boundary: hir.properties().look_set().contains_word_unicode(),
            starts_anchored: hir.properties().look_set_prefix().contains(hir::Look::Start),
            has_line_start: tree.root.any(&|node| matches!(node, Node::Look(Look::LineStart))),
            is_approximate: tree.root.any(&|node| match node {
                Node::Repeat { max: UNBOUNDED, body, .. } => body.may_be_empty(),
                _ => matches!(node, Node::Look(Look::LastLineEnd)),
            }),
        })
    }

    pub fn new_cache(&self) -> Box<Cache> {
        let slots = vec![None; 2 * self.regex.captures_len()];
        Box::new(Cache { engines: self.regex.create_cache(), slots, unsettled: 0..0 })
    }

    #[inline]
    pub fn find(&self, cache: &mut Cache, query: Query) -> Finding {
        let Query { subject, from, anchored } = query;
        let base = subject.as_ptr().addr();
        let unsettled = std::mem::take(&mut cache.unsettled);
        let mut unsure = |start: usize, end: usize| {
            cache.unsettled = base + from + 1..base + end;
            Finding::NotBefore(start)
        };
        if unsettled.contains(&(base + from)) {
            return unsure(from, (unsettled.end - base).min(subject.len()));
        }
        let input = Input::new(subject).range(from..).anchored(if anchored {
            Anchored::Yes
        } else {
            Anchored::No
        });
        let found = self.regex.search_with(&mut cache.engines, &input).map(|found| found.range());
        if self.has_unicode_boundary {
            let last_tried = if anchored || self.starts_anchored { from } else { subject.len() };
            let last_tried = found.as_ref().map_or(last_tried, |found| found.start);
            // Looking back from a start, the crate takes stray bytes for part of a character.
            let seen = &subject[utf8::floor_boundary(subject, from.saturating_sub(1))..last_tried];
            if simdutf8::compat::from_utf8(seen).is_err() {
                return unsure(from, found.map_or(last_tried, |found| found.end));
            }
        }
        let Some(found) = found else { return Finding::None };
        // For the crate, a line starts after the last line end too.
        let may_start_no_line = self.has_line_start
            && found.end == subject.len()
            && matches!(subject.last(), Some(b'\n' | b'\r'));
        if self.is_approximate || may_start_no_line {
            unsure(found.start, found.end)
        } else {
            Finding::Exact(found)
        }
    }

    /// Fills `slots` with the groups of the match at `span`.
    pub fn resolve_groups(
        &self,
        cache: &mut Cache,
        subject: &[u8],
        span: Range<usize>,
        slots: &mut [usize],
    ) {
        let len = slots.len().min(cache.slots.len());
        let found = &mut cache.slots[..len];
        found.fill(None);
        self.regex.search_slots_with(
            &mut cache.engines,
            &Input::new(subject).span(span).anchored(Anchored::Yes),
            found,
        );
        for (index, slot) in slots.iter_mut().enumerate() {
            *slot = found.get(index).copied().flatten().map_or(UNSET, |offset| offset.get());
        }
    }
}

fn lower(tree: &Tree, node: &Node) -> Result<Hir> {
    let mut inner = Vec::with_capacity(node.children().len());
    for child in node.children() {
        inner.push(lower(tree, child)?);
    }
    assemble(tree, node, inner)
}

// Not inlined, to keep the frames that recursion stacks up small.
#[inline(never)]
fn assemble(tree: &Tree, node: &Node, inner: Vec<Hir>) -> Result<Hir> {
    let narrow = |count: usize| {
        u32::try_from(count).map_err(|_| REGEX_SIZE.exceeded("a count", u32::MAX as usize))
    };
    Ok(match *node {
        Node::Literal(ref text) => Hir::literal(text.as_slice()),
        Node::Class(index) if tree.bytes => {
            let ranges = tree.classes[index]
                .iter()
                .map(|range| hir::ClassBytesRange::new(range.start() as u8, range.end() as u8));
            Hir::class(hir::Class::Bytes(hir::ClassBytes::new(ranges)))
        }
        Node::Class(index) => Hir::class(hir::Class::Unicode(tree.classes[index].clone())),
        Node::Look(look) => Hir::look(match look {
            Look::Start => hir::Look::Start,
            Look::End => hir::Look::End,
            Look::LastLineEnd => hir::Look::EndLF,
            Look::LineStart | Look::AfterLineEnd => hir::Look::StartCRLF,
            Look::LineEnd => hir::Look::EndCRLF,
            Look::Boundary if tree.bytes => hir::Look::WordAscii,
            Look::Boundary => hir::Look::WordUnicode,
            Look::NoBoundary if tree.bytes => hir::Look::WordAsciiNegate,
            Look::NoBoundary => hir::Look::WordUnicodeNegate,
        }),
        Node::Concat(_) => Hir::concat(inner),
        Node::Alternation(_) => Hir::alternation(inner),
        Node::Group { index, .. } => Hir::capture(hir::Capture {
            index: narrow(index)?,
            name: None,
            sub: Box::new(Hir::concat(inner)),
        }),
        Node::Repeat { min, max, greedy, .. } => Hir::repetition(hir::Repetition {
            min: narrow(min)?,
            max: if max == UNBOUNDED { None } else { Some(narrow(max)?) },
            greedy,
            sub: Box::new(Hir::concat(inner)),
        }),
        Node::Atomic(_) | Node::Around { .. } | Node::Reference { .. } => {
            return Err(error!(Internal, "a bug in weft: an automaton cannot backtrack"));
        }
    })
}

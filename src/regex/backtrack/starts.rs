//! Where a match could start, judging by a byte or a literal.

use super::program::{Run, Step};
use super::set::{Lead, Set};
use crate::regex::tree::{Look, Node, Tree};
use crate::regex::unit;
use memchr::memmem::Finder;

pub struct Starts {
    kind: Kind,
    bytes: bool,
}

enum Kind {
    SubjectStart,
    Anywhere,
    /// At one of these bytes, which repeat if there are fewer than three.
    Few([u8; 3]),
    Table(Box<[bool; 256]>),
    /// After the literal that a look-behind asks for.
    After(Box<Finder<'static>>),
    /// So many characters before this byte.
    Before {
        byte: u8,
        distance: usize,
    },
}

impl Starts {
    pub fn new(tree: &Tree, steps: &[Step], sets: &[Set]) -> Self {
        let mut table = Box::new([false; 256]);
        let may_be_empty = add_first_bytes(&tree.root, sets, &mut table);
        let firsts: Vec<u8> = (0..=u8::MAX).filter(|&byte| table[usize::from(byte)]).collect();
        // Text in one script is full of the same few lead bytes, so those are no reason to scan.
        let kind = if is_anchored(&tree.root) {
            Kind::SubjectStart
        } else if let Some(text) = literal_behind(&tree.root) {
            Kind::After(Box::new(Finder::new(text).into_owned()))
        } else if may_be_empty || firsts.len() == table.len() {
            Kind::Anywhere
        } else if (1..=3).contains(&firsts.len()) && (tree.bytes || firsts.is_ascii()) {
            Kind::Few(std::array::from_fn(|index| firsts[index % firsts.len()]))
        } else {
            before_punctuation(steps).unwrap_or(Kind::Table(table))
        };
        Self { kind, bytes: tree.bytes }
    }

    /// The first possible start from `at` on. `at` may lie inside a character, or past the end.
    #[inline(always)]
    pub fn next(&self, subject: &[u8], at: usize) -> Option<usize> {
        let rest = subject.get(at..)?;
        let skipped = match self.kind {
            Kind::SubjectStart => return (at == 0).then_some(0),
            Kind::Anywhere => {
                return Some(if self.bytes { at } else { unit::ceil_boundary(subject, at) });
            }
            Kind::After(ref finder) => {
                let len = finder.needle().len();
                let earliest = at.saturating_sub(len);
                return Some(earliest + finder.find(&subject[earliest..])? + len);
            }
            Kind::Few([a, b, c]) => memchr::memchr3(a, b, c, rest),
            Kind::Table(ref table) => rest.iter().position(|&byte| table[usize::from(byte)]),
            Kind::Before { byte, distance } => self.first_before(byte, distance, rest),
        };
        Some(at + skipped?)
    }

    fn first_before(&self, byte: u8, distance: usize, text: &[u8]) -> Option<usize> {
        let back = |at: usize, _| unit::step_back(text, at, self.bytes);
        memchr::memchr_iter(byte, text).find_map(|at| (0..distance).try_fold(at, back))
    }
}

/// Punctuation is rarer than most classes, so `\d\d:` is better found by its colon.
fn before_punctuation(steps: &[Step]) -> Option<Kind> {
    const FURTHEST: usize = 16;
    let mut distance = 0;
    for step in steps {
        match *step {
            Step::Save(_) | Step::Look(_) => {}
            Step::Run(Run { min, more: 0, .. }) if min <= FURTHEST - distance => distance += min,
            Step::Literal(ref text) if text[0].is_ascii_punctuation() => {
                return Some(Kind::Before { byte: text[0], distance });
            }
            _ => break,
        }
    }
    None
}

fn literal_behind(root: &Node) -> Option<&[u8]> {
    let Node::Concat(items) = root else { return None };
    let Node::Around { behind: true, negated: false, body } = items.first()? else { return None };
    if let Node::Literal(text) = &**body { Some(text) } else { None }
}

fn is_anchored(node: &Node) -> bool {
    match node {
        Node::Look(look) => *look == Look::Start,
        Node::Concat(_) | Node::Group { .. } | Node::Atomic(_) => {
            node.children().first().is_some_and(is_anchored)
        }
        Node::Alternation(branches) => branches.iter().all(is_anchored),
        _ => false,
    }
}

/// Marks the bytes that `node` may start with, and says whether what follows it may come first.
fn add_first_bytes(node: &Node, sets: &[Set], table: &mut [bool; 256]) -> bool {
    match node {
        Node::Literal(text) => table[usize::from(text[0])] = true,
        Node::Class(index) => {
            table
                .iter_mut()
                .zip(sets[*index].leads)
                .for_each(|(first, lead)| *first |= lead != Lead::Outside);
        }
        Node::Look(_) | Node::Around { .. } => return true,
        Node::Reference { .. } => {
            table.fill(true);
            return true;
        }
        Node::Alternation(branches) => {
            return branches.iter().filter(|branch| add_first_bytes(branch, sets, table)).count()
                > 0;
        }
        Node::Repeat { min, body, .. } => return add_first_bytes(body, sets, table) || *min == 0,
        Node::Concat(_) | Node::Group { .. } | Node::Atomic(_) => {
            return node.children().iter().all(|child| add_first_bytes(child, sets, table));
        }
    }
    false
}

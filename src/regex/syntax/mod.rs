//! Reads a pattern in the syntax that POSIX ERE, PCRE and Oniguruma share, and where they differ
//! as PCRE2 does. What it cannot honour, it refuses by name.

mod bracket;
mod escape;
mod group;
mod named;
mod sequence;

pub use named::word_class;

use super::Options;
use super::tree::{Node, Tree};
use crate::error::{Error, Quoted, Result, error};
use crate::limits::{REGEX_NESTING, REGEX_SIZE};
use crate::utf8;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use std::collections::BTreeMap;
use std::fmt::Display;

/// What a node costs here and in the engines' compilers together, in bytes.
const NODE_SIZE: usize = 256;

/// The flags that a pattern can change as it goes.
#[derive(Clone, Copy, Default)]
struct Flags {
    ignore_case: bool,
    multiline: bool,
    dot_all: bool,
    extended: bool,
    extended_classes: bool,
    named_groups_only: bool,
    lazy: bool,
}

enum Target<'a> {
    Number(usize),
    Name(&'a [u8]),
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    flags: Flags,
    bytes: bool,
    linear: bool,
    /// Between `\Q` and `\E`.
    quoting: bool,
    depth: usize,
    /// The greatest depth in the item being read, counting the repeats stacked on its parts.
    deepest: usize,
    max_depth: usize,
    size: usize,
    max_size: usize,
    classes: BTreeMap<Vec<ClassUnicodeRange>, usize>,
    group_count: usize,
    names: BTreeMap<Box<[u8]>, usize>,
    /// Each with its offset. They are resolved last, as a group may come after its reference.
    references: Vec<(Target<'a>, usize)>,
    needs_backtracking: bool,
}

pub fn parse(text: &[u8], options: Options, max_size: usize) -> Result<Tree> {
    let Options { ignore_case, multiline, dot_all, extended, bytes, linear } = options;
    let mut parser = Parser {
        text,
        at: 0,
        flags: Flags { ignore_case, multiline, dot_all, extended, ..Flags::default() },
        bytes,
        linear,
        quoting: false,
        depth: 0,
        deepest: 0,
        max_depth: REGEX_NESTING.get(),
        size: 0,
        max_size,
        classes: BTreeMap::new(),
        group_count: 1,
        names: BTreeMap::new(),
        references: Vec::new(),
        needs_backtracking: false,
    };
    parser.charge(text.len())?;
    if !bytes {
        utf8::validate(text).map_err(|cause| cause.within(None, format_args!("pattern")))?;
    }
    let root = parser.alternation()?;
    if parser.at < text.len() {
        return Err(malformed(parser.at, "')' closes no group"));
    }
    parser.finish(root)
}

#[cold]
fn malformed(at: usize, cause: impl Display) -> Error {
    error!(Syntax at at, "pattern at offset {at}: {cause}")
}

#[cold]
fn unsupported(at: usize, construct: &str) -> Error {
    malformed(at, format_args!("{construct} is not supported"))
}

fn class_of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

/// The crate's own `negate` leaves U+D7FF and U+E000 in when they end and start two ranges.
fn negated_if(negated: bool, class: ClassUnicode) -> ClassUnicode {
    if !negated {
        return class;
    }
    let mut others = class_of(&[('\0', char::MAX)]);
    others.difference(&class);
    others
}

impl<'a> Parser<'a> {
    fn finish(self, root: Node) -> Result<Tree> {
        let resolve = |(target, at): &(Target, usize)| match *target {
            Target::Number(index) if (1..self.group_count).contains(&index) => Ok(index),
            Target::Number(index) => {
                Err(malformed(*at, format_args!("there is no group {index} to refer to")))
            }
            Target::Name(name) => (self.names.get(name).copied())
                .ok_or_else(|| malformed(*at, format_args!("no group is named {}", Quoted(name)))),
        };
        let references = self.references.iter().map(resolve).collect::<Result<_>>()?;
        let mut classes = vec![ClassUnicode::empty(); self.classes.len()];
        for (ranges, index) in self.classes {
            classes[index] = ClassUnicode::new(ranges);
        }
        let Self { group_count, names, bytes, needs_backtracking, .. } = self;
        Ok(Tree { root, classes, group_count, names, references, bytes, needs_backtracking })
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// What has been read since `start`, for a message.
    fn since(&self, start: usize) -> Quoted<'a> {
        Quoted(&self.text[start..self.at])
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix.as_bytes());
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn peek(&self) -> Option<(char, usize)> {
        match *self.rest().first()? {
            byte if self.bytes || byte.is_ascii() => Some((byte.into(), 1)),
            _ => super::unit::decode(self.rest()),
        }
    }

    fn take(&mut self) -> Option<char> {
        let (character, len) = self.peek()?;
        self.at += len;
        Some(character)
    }

    /// Reads up to `most` digits. A number that overflows reads as a huge one.
    fn number(&mut self, radix: u32, most: usize) -> Option<usize> {
        let start = self.at;
        let digits =
            self.rest().iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
        let value = digits.fold(0usize, |value, digit| {
            self.at += 1;
            value.saturating_mul(radix as usize).saturating_add(digit as usize)
        });
        (self.at > start).then_some(value.min(isize::MAX as usize))
    }

    /// Reads through `close`, and gives what came before it. The construct began at `start`.
    fn until(&mut self, close: u8, start: usize) -> Result<&'a [u8]> {
        let rest = self.rest();
        let len = memchr::memchr(close, rest).ok_or_else(|| {
            malformed(start, format_args!("{} has no '{}'", self.since(start), char::from(close)))
        })?;
        self.at += len + 1;
        Ok(&rest[..len])
    }

    /// Counts memory as it is used, so that a huge pattern is refused before it is built.
    fn charge(&mut self, size: usize) -> Result<()> {
        self.size = self.size.saturating_add(size);
        if self.size > self.max_size {
            return Err(REGEX_SIZE.exceeded("the pattern's size", self.max_size));
        }
        Ok(())
    }

    /// Records that what starts at `start` lies `depth` deep.
    fn reach(&mut self, depth: usize, start: usize) -> Result<()> {
        self.deepest = self.deepest.max(depth);
        if depth > self.max_depth {
            let cause = REGEX_NESTING.exceeded("nesting", self.max_depth);
            return Err(cause.within(Some(start), format_args!("pattern at offset {start}")));
        }
        Ok(())
    }

    fn nested<T>(&mut self, start: usize, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.reach(self.depth, start)?;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn backtracks(&mut self, start: usize, construct: &str) -> Result<()> {
        self.needs_backtracking = true;
        if self.linear {
            return Err(malformed(
                start,
                format_args!("{construct} needs backtracking, which WEFT_REGEX_LINEAR refuses"),
            ));
        }
        Ok(())
    }

    fn class_node(&mut self, mut class: ClassUnicode) -> Result<Node> {
        if self.bytes {
            class.intersect(&class_of(&[('\0', '\u{ff}')]));
        }
        self.charge(2 * size_of_val(class.ranges()))?;
        if let Some(&index) = self.classes.get(class.ranges()) {
            return Ok(Node::Class(index));
        }
        self.charge(super::backtrack::set_size(&class))?;
        self.classes.insert(class.ranges().to_vec(), self.classes.len());
        Ok(Node::Class(self.classes.len() - 1))
    }

    fn literal(&mut self, character: char) -> Result<Node> {
        let mut class = class_of(&[(character, character)]);
        self.fold_case(&mut class)?;
        if class.literal().is_none() {
            return self.class_node(class);
        }
        Ok(Node::Literal(if self.bytes {
            vec![character as u8]
        } else {
            character.to_string().into_bytes()
        }))
    }

    /// Adds the other cases of what `class` holds, if case is ignored.
    fn fold_case(&mut self, class: &mut ClassUnicode) -> Result<()> {
        if !self.flags.ignore_case {
            return Ok(());
        }
        if self.bytes {
            let ascii = class_of(&[('\0', '\x7f')]);
            let mut cases = class.clone();
            cases.intersect(&ascii);
            cases.case_fold_simple();
            cases.intersect(&ascii);
            class.union(&cases);
        } else {
            // Folding visits each character, so a wide range counts for the time that it takes.
            self.charge(class.iter().map(ClassUnicodeRange::len).sum::<usize>() / 8)?;
            class.case_fold_simple();
        }
        Ok(())
    }
}

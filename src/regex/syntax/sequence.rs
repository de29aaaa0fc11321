//! Alternatives, the items in them, and repeats.

use super::{NODE_SIZE, Parser, class_of, malformed, negated_if};
use crate::error::Result;
use crate::regex::tree::{Look, Node, UNBOUNDED};
use crate::regex::unit;

impl Parser<'_> {
    /// Reads up to a closing parenthesis or the end.
    pub(super) fn alternation(&mut self) -> Result<Node> {
        let mut branches = vec![self.sequence()?];
        while self.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(if branches.len() == 1 { branches.remove(0) } else { Node::Alternation(branches) })
    }

    fn sequence(&mut self) -> Result<Node> {
        self.charge(NODE_SIZE)?;
        let mut items = Vec::new();
        loop {
            self.skip_ignored()?;
            if self.rest().first().is_none_or(|byte| !self.quoting && b"|)".contains(byte)) {
                return Ok(if items.len() == 1 { items.remove(0) } else { Node::Concat(items) });
            }
            let deepest_before = std::mem::replace(&mut self.deepest, self.depth);
            let item = self.item()?;
            self.deepest = self.deepest.max(deepest_before);
            match (items.last_mut(), item) {
                (_, None) => {}
                (Some(Node::Literal(text)), Some(Node::Literal(more))) => text.extend(more),
                (_, Some(item)) => {
                    self.charge(NODE_SIZE)?;
                    items.push(item);
                }
            }
        }
    }

    /// Skips comments, `\Q` and `\E`, and white space where that is ignored.
    fn skip_ignored(&mut self) -> Result<()> {
        loop {
            let start = self.at;
            self.skip_quote_marks();
            if self.quoting {
                return Ok(());
            } else if self.eat("(?#") {
                self.until(b')', start)?;
            } else if self.flags.extended {
                match self.take() {
                    Some('#') => {
                        self.at += memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len())
                    }
                    Some(
                        ' '
                        | '\t'..='\r'
                        | '\u{85}'
                        | '\u{200e}'
                        | '\u{200f}'
                        | '\u{2028}'
                        | '\u{2029}',
                    ) => {}
                    Some(other) => self.at -= if self.bytes { 1 } else { other.len_utf8() },
                    None => {}
                }
            }
            if self.at == start {
                return Ok(());
            }
        }
    }

    pub(super) fn skip_quote_marks(&mut self) {
        loop {
            if self.eat("\\E") {
                self.quoting = false;
            } else if !self.quoting && self.eat("\\Q") {
                self.quoting = true;
            } else {
                return;
            }
        }
    }

    /// An atom with its repeats, or nothing for a change of flags.
    fn item(&mut self) -> Result<Option<Node>> {
        let start = self.at;
        if self.bounds()?.is_some() {
            return Err(malformed(
                start,
                format_args!("{} has nothing to repeat", self.since(start)),
            ));
        }
        let atom = if !self.quoting && self.eat("(") {
            self.group(start)?
        } else {
            match self.atom(start)? {
                look @ Node::Look(_) => return Ok(Some(look)),
                atom => Some(atom),
            }
        };
        atom.map(|atom| self.repeats(atom)).transpose()
    }

    // Not inlined, to keep the frames that recursion stacks up small.
    #[inline(never)]
    fn atom(&mut self, start: usize) -> Result<Node> {
        let multiline = self.flags.multiline;
        match self.take().unwrap_or_default() {
            character if self.quoting => self.literal(character),
            '^' => Ok(Node::Look(if multiline { Look::LineStart } else { Look::Start })),
            '$' => Ok(Node::Look(if multiline { Look::LineEnd } else { Look::End })),
            '.' => self.any_character(self.flags.dot_all),
            '[' => self.bracket(start),
            '\\' => self.escape(start),
            character => self.literal(character),
        }
    }

    pub(super) fn any_character(&mut self, line_ends_too: bool) -> Result<Node> {
        let line_ends = class_of(match (line_ends_too, self.flags.multiline) {
            (true, _) => &[],
            (false, false) => &[('\n', '\n')],
            (false, true) => &[('\n', '\n'), ('\r', '\r')],
        });
        self.class_node(negated_if(true, line_ends))
    }

    #[inline(never)]
    fn repeats(&mut self, mut node: Node) -> Result<Node> {
        let mut stacked = false;
        loop {
            self.skip_ignored()?;
            let start = self.at;
            let Some((min, max)) = self.bounds()? else { return Ok(node) };
            self.reach(self.deepest + usize::from(stacked), start)?;
            self.charge(NODE_SIZE)?;
            self.skip_ignored()?;
            let possessive = !self.quoting && self.eat("+");
            let greedy = possessive || (!self.quoting && self.eat("?")) == self.flags.lazy;
            node = Node::Repeat {
                min,
                max,
                greedy,
                body: Box::new(self.class_if_one_character(node)?),
            };
            if possessive {
                self.backtracks(start, "a possessive repeat")?;
                node = Node::Atomic(Box::new(node));
            }
            stacked = true;
        }
    }

    /// The backtracker repeats a class faster than anything else, and in constant memory.
    fn class_if_one_character(&mut self, node: Node) -> Result<Node> {
        let only = match &node {
            Node::Literal(text) if text.len() == 1 => Some(char::from(text[0])),
            Node::Literal(text) if !self.bytes => {
                unit::decode(text).filter(|first| first.1 == text.len()).map(|first| first.0)
            }
            _ => None,
        };
        only.map_or(Ok(node), |only| self.class_node(class_of(&[(only, only)])))
    }

    /// Reads `*`, `+`, `?` or a count in braces, if one is next. Any other brace is a literal.
    fn bounds(&mut self) -> Result<Option<(usize, usize)>> {
        let start = self.at;
        match self.take().filter(|_| !self.quoting) {
            Some('*') => return Ok(Some((0, UNBOUNDED))),
            Some('+') => return Ok(Some((1, UNBOUNDED))),
            Some('?') => return Ok(Some((0, 1))),
            Some('{') => {
                let min = self.number(10, UNBOUNDED);
                let max = if self.eat(",") { self.number(10, UNBOUNDED) } else { min };
                if min.or(max).is_some() && self.eat("}") {
                    let (min, max) = (min.unwrap_or(0), max.unwrap_or(UNBOUNDED));
                    if min > max {
                        return Err(malformed(
                            start,
                            format_args!("the counts in {} are out of order", self.since(start)),
                        ));
                    }
                    return Ok(Some((min, max)));
                }
            }
            _ => {}
        }
        self.at = start;
        Ok(None)
    }
}

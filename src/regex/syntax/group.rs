//! All that starts with a parenthesis, and references to groups.

use super::{Flags, NODE_SIZE, Parser, Target, malformed, unsupported};
use crate::error::{Quoted, Result};
use crate::regex::tree::{Node, UNBOUNDED};

enum Opening {
    Plain,
    Capture(usize),
    Atomic,
    Around {
        behind: bool,
        negated: bool,
    },
    /// The parenthesis has closed already, on flags that hold for the rest of the outer group.
    Flags,
}

impl<'a> Parser<'a> {
    /// Reads on from the parenthesis at `start`.
    pub(super) fn group(&mut self, start: usize) -> Result<Option<Node>> {
        if self.eat("?P=") {
            return self.reference_until(b')', start).map(Some);
        }
        let outer_flags = self.flags;
        let opening = self.opening(start)?;
        if matches!(opening, Opening::Flags) {
            return Ok(None);
        }
        let body = self.nested(start, Self::alternation)?;
        if !self.eat(")") {
            return Err(malformed(start, "'(' has no ')'"));
        }
        self.flags = outer_flags;
        Ok(Some(match opening {
            Opening::Plain | Opening::Flags => body,
            Opening::Capture(index) => Node::Group { index, body: Box::new(body) },
            Opening::Atomic => Node::Atomic(Box::new(body)),
            Opening::Around { behind: true, .. } if body.lengths(self.bytes).1 == UNBOUNDED => {
                return Err(unsupported(start, "a look-behind of unlimited length"));
            }
            Opening::Around { behind, negated } => {
                Node::Around { behind, negated, body: Box::new(body) }
            }
        }))
    }

    #[inline(never)]
    fn opening(&mut self, start: usize) -> Result<Opening> {
        self.charge(NODE_SIZE)?;
        let refused = match self.rest() {
            [b'*', b'a'..=b'z' | b'A'..=b'Z' | b':', ..] => Some("a control verb, (*...),"),
            [b'?', b'(', ..] => Some("a conditional group"),
            [b'?', b'|', ..] => Some("a branch reset group"),
            [b'?', b'~', ..] => Some("an absent group"),
            [b'?', b'C' | b'{', ..] => Some("a callout"),
            [b'?', b'*', ..] | [b'?', b'<', b'*', ..] => Some("non-atomic look-around"),
            [b'?', b'R' | b'&' | b'0'..=b'9', ..]
            | [b'?', b'+' | b'-', b'0'..=b'9', ..]
            | [b'?', b'P', b'>', ..] => Some("recursion, or a subroutine call,"),
            _ => None,
        };
        if let Some(construct) = refused {
            return Err(unsupported(start, construct));
        }
        if !self.eat("?") {
            return Ok(if self.flags.named_groups_only { Opening::Plain } else { self.capture() });
        }
        for (mark, behind, negated) in
            [("=", false, false), ("!", false, true), ("<=", true, false), ("<!", true, true)]
        {
            if self.eat(mark) {
                self.backtracks(start, if behind { "a look-behind" } else { "a look-ahead" })?;
                return Ok(Opening::Around { behind, negated });
            }
        }
        if self.eat(">") {
            self.backtracks(start, "an atomic group").map(|()| Opening::Atomic)
        } else if self.eat("<") || self.eat("P<") {
            self.named_capture(b'>', start)
        } else if self.eat("'") {
            self.named_capture(b'\'', start)
        } else {
            self.inline_flags(start)
        }
    }

    fn capture(&mut self) -> Opening {
        self.group_count += 1;
        Opening::Capture(self.group_count - 1)
    }

    fn named_capture(&mut self, close: u8, start: usize) -> Result<Opening> {
        let at = self.at;
        let name = self.until(close, start)?;
        let text = str::from_utf8(name).unwrap_or_default();
        if !text.starts_with(|c: char| !c.is_numeric())
            || !text.chars().all(regex_syntax::is_word_character)
        {
            let rule = "use letters, digits and '_', and no digit first";
            return Err(malformed(
                at,
                format_args!("{} is not a group name: {rule}", Quoted(name)),
            ));
        }
        if self.names.insert(name.into(), self.group_count).is_some() {
            return Err(malformed(at, format_args!("duplicate group name {}", Quoted(name))));
        }
        Ok(self.capture())
    }

    fn inline_flags(&mut self, start: usize) -> Result<Opening> {
        if self.eat("^") {
            self.flags = Flags { lazy: self.flags.lazy, ..Flags::default() };
        }
        let mut on = true;
        loop {
            let at = self.at;
            match self.take() {
                Some(':') => return Ok(Opening::Plain),
                Some(')') => return Ok(Opening::Flags),
                Some('-') if on => on = false,
                Some('i') => self.flags.ignore_case = on,
                Some('m') => self.flags.multiline = on,
                Some('s') => self.flags.dot_all = on,
                Some('n') => self.flags.named_groups_only = on,
                Some('U') => self.flags.lazy = on,
                Some('x') => {
                    (self.flags.extended, self.flags.extended_classes) = (on, self.eat("x") && on)
                }
                Some('J') => return Err(unsupported(at, "the flag for duplicate names, J,")),
                Some(_) => {
                    return Err(malformed(at, format_args!("unknown flag {}", self.since(at))));
                }
                None => return Err(malformed(start, "'(' has no ')'")),
            }
        }
    }

    /// A reference by name, by number, or by a signed number that counts groups from here.
    pub(super) fn reference_until(&mut self, close: u8, start: usize) -> Result<Node> {
        let at = self.at;
        if let Some(index) = self.group_number()
            && self.take() == Some(close.into())
        {
            return self.reference(Target::Number(index), start);
        }
        self.at = at;
        let name = self.until(close, start)?;
        self.reference(Target::Name(name), start)
    }

    /// Gives 0, which no reference may name, for a signed number that leads nowhere.
    pub(super) fn group_number(&mut self) -> Option<usize> {
        let back = self.eat("-");
        let ahead = !back && self.eat("+");
        Some(match self.number(10, UNBOUNDED)? {
            0 => 0,
            number if back => self.group_count.saturating_sub(number),
            number if ahead => self.group_count - 1 + number,
            number => number,
        })
    }

    pub(super) fn reference(&mut self, target: Target<'a>, start: usize) -> Result<Node> {
        self.backtracks(start, "a back-reference")?;
        self.references.push((target, start));
        Ok(Node::Reference {
            index: self.references.len() - 1,
            ignore_case: self.flags.ignore_case,
        })
    }
}

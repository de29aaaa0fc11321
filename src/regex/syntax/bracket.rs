//! Classes in brackets.

use super::escape::Member;
use super::{Parser, malformed, named, negated_if, unsupported};
use crate::error::{Quoted, Result};
use crate::regex::tree::Node;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// The least that a named class counts for, since even a small one takes long to look up.
const LOOKUP_SIZE: usize = 1024;

/// If `text` follows a `[` and goes on as in `[:alpha:]`, `[.a.]` or `[=a=]`: the mark and name.
fn posix_form(text: &[u8]) -> Option<(u8, &[u8])> {
    let (&mark, rest) = text.split_first().filter(|(mark, _)| b":.=".contains(mark))?;
    // A bracket may be a collating element, but is no part of a class's name.
    let skipped = usize::from(mark != b':');
    let end = skipped + memchr::memchr2(b']', b'[', rest.get(skipped..)?)?;
    rest[..=end].strip_suffix(&[mark, b']']).map(|name| (mark, name))
}

impl Parser<'_> {
    /// Reads on from the bracket at `start`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Node> {
        if posix_form(self.rest()).is_some_and(|(mark, _)| mark == b':') {
            return Err(malformed(start, "a POSIX class goes inside brackets, as in [[:alpha:]]"));
        }
        let class = self.bracketed_class(start)?;
        self.class_node(class)
    }

    fn bracketed_class(&mut self, start: usize) -> Result<ClassUnicode> {
        self.skip_ignored_in_bracket();
        let negated = !self.quoting && self.eat("^");
        let mut class = self.operand(start, false)?;
        while self.eat("&&") {
            self.charge(size_of_val(class.ranges()))?;
            class.intersect(&self.operand(start, true)?);
        }
        self.eat("]");
        Ok(negated_if(negated, class))
    }

    /// Reads members up to `&&` or the closing bracket.
    fn operand(&mut self, start: usize, after_operator: bool) -> Result<ClassUnicode> {
        // Case is folded in the characters written out, and not in named classes.
        let (mut written, mut named) = (Vec::new(), Vec::new());
        let mut is_first = true;
        loop {
            self.skip_ignored_in_bracket();
            if !is_first && self.ends_operand(self.rest()) {
                break;
            }
            let at = self.at;
            let member = if is_first && self.opens_nested_class(after_operator) {
                self.at += 1;
                Member::Class(self.nested(at, |parser| parser.bracketed_class(at))?)
            } else {
                self.member(start)?
            };
            match member {
                Member::Character(first) => written.push(self.range_from(first, at, start)?),
                Member::Class(class) => {
                    self.charge(size_of_val(class.ranges()).max(LOOKUP_SIZE))?;
                    named.extend_from_slice(class.ranges());
                }
            }
            self.charge(2 * size_of::<ClassUnicodeRange>())?;
            is_first = false;
        }
        let mut class = ClassUnicode::new(written);
        self.fold_case(&mut class)?;
        class.union(&ClassUnicode::new(named));
        Ok(class)
    }

    fn ends_operand(&self, rest: &[u8]) -> bool {
        !self.quoting
            && (rest.starts_with(b"]") || rest.starts_with(b"&&") && !rest.starts_with(b"&&]"))
    }

    /// In a bracket `[` is a literal, unless it opens an operand of `&&`.
    fn opens_nested_class(&self, after_operator: bool) -> bool {
        let Some(rest) = self.rest().strip_prefix(b"[") else { return false };
        let before_operator =
            || memchr::memchr(b']', rest).is_some_and(|end| rest[end..].starts_with(b"]&&"));
        !self.quoting && posix_form(rest).is_none() && (after_operator || before_operator())
    }

    fn skip_ignored_in_bracket(&mut self) {
        self.skip_quote_marks();
        while self.flags.extended_classes && !self.quoting && (self.eat(" ") || self.eat("\t")) {
            self.skip_quote_marks();
        }
    }

    /// The range that starts with `first`, read at `at`: itself alone unless a hyphen joins it on.
    fn range_from(&mut self, first: char, at: usize, start: usize) -> Result<ClassUnicodeRange> {
        self.skip_ignored_in_bracket();
        let hyphen = self.at;
        if !self.quoting && self.eat("-") {
            self.skip_ignored_in_bracket();
            if !self.ends_operand(self.rest()) {
                return match self.member(start)? {
                    Member::Character(last) if first <= last => {
                        Ok(ClassUnicodeRange::new(first, last))
                    }
                    Member::Character(_) => Err(malformed(
                        at,
                        format_args!("the range {} is out of order", self.since(at)),
                    )),
                    Member::Class(_) => Err(malformed(
                        at,
                        format_args!("the range {} ends in a class", self.since(at)),
                    )),
                };
            }
            self.at = hyphen;
        }
        Ok(ClassUnicodeRange::new(first, first))
    }

    fn member(&mut self, start: usize) -> Result<Member> {
        let at = self.at;
        match self.take().ok_or_else(|| malformed(start, "'[' has no ']'"))? {
            '\\' if !self.quoting => self.escaped_member(at),
            '[' if !self.quoting => self.posix_member(at),
            character => Ok(Member::Character(character)),
        }
    }

    fn posix_member(&mut self, at: usize) -> Result<Member> {
        let Some((mark, name)) = posix_form(self.rest()) else { return Ok(Member::Character('[')) };
        self.at += 1;
        let first = self.peek();
        self.at += name.len() + 2;
        match (mark, first) {
            (b'.', Some((character, len))) if len == name.len() => {
                return Ok(Member::Character(character));
            }
            (b'.', _) => return Err(unsupported(at, "a collating element")),
            (b'=', _) => return Err(unsupported(at, "an equivalence class")),
            _ => {}
        }
        let (negated, name) = name.strip_prefix(b"^").map_or((false, name), |name| (true, name));
        let class = named::posix(name, self.bytes, self.flags.ignore_case)
            .ok_or_else(|| malformed(at, format_args!("unknown POSIX class {}", Quoted(name))))?;
        Ok(Member::Class(negated_if(negated, class)))
    }
}

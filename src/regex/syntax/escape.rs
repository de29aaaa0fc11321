//! All that starts with a backslash.

use super::{
    Flags, NODE_SIZE, Parser, Target, class_of, malformed, named, negated_if, unsupported,
};
use crate::error::{Quoted, Result};
use crate::regex::tree::{Look, Node, UNBOUNDED};
use regex_syntax::hir::ClassUnicode;

/// What may stand in a bracket as well as outside.
pub enum Member {
    Character(char),
    Class(ClassUnicode),
}

/// An extended grapheme cluster, by the rules of Unicode's annex 29.
const CLUSTER: &str = r"\r\n | [\r\n\p{gcb=Control}] | \p{gcb=Prepend}*
    (?: \p{gcb=L}* (?: \p{gcb=V}+ | \p{gcb=LV} \p{gcb=V}* | \p{gcb=LVT} ) \p{gcb=T}*
      | \p{gcb=L}+ | \p{gcb=T}+ | \p{gcb=RI}{2}
      | \p{ExtPict} (?: \p{gcb=Extend}* \x{200d} \p{ExtPict} )*
      | [^\r\n\p{gcb=Control}] )
    [\p{gcb=Extend}\x{200d}\p{gcb=SpacingMark}]*";
const BYTE_CLUSTER: &str = r"\r\n | [\0-\xff]";

impl Parser<'_> {
    /// Reads on from the backslash at `start`, outside a bracket.
    pub(super) fn escape(&mut self, start: usize) -> Result<Node> {
        let look = match self.take() {
            Some('A') => Look::Start,
            Some('z') => Look::End,
            Some('Z') => Look::LastLineEnd,
            Some('b') => Look::Boundary,
            Some('B') => Look::NoBoundary,
            Some('R') => return self.line_break(),
            Some('X') => return self.cluster(start),
            Some('N') if !self.rest().starts_with(b"{U+") => {
                if matches!(self.rest(), [b'{', b'A'..=b'Z' | b'a'..=b'z', ..]) {
                    return Err(unsupported(start, "a character by name, \\N{...},"));
                }
                return self.any_character(false);
            }
            Some('G') => {
                return Err(unsupported(start, "\\G (search with WEFT_REGEX_ANCHORED instead)"));
            }
            Some('K') => {
                return Err(unsupported(start, "\\K (use a group or a look-behind instead)"));
            }
            Some('C') => {
                return Err(unsupported(start, "\\C (compile with WEFT_REGEX_BYTES instead)"));
            }
            Some(letter @ ('g' | 'k')) => return self.lettered_reference(letter, start),
            _ => return self.reference_or_member(start),
        };
        Ok(Node::Look(look))
    }

    fn lettered_reference(&mut self, letter: char, start: usize) -> Result<Node> {
        match (letter, self.take()) {
            (_, Some('{')) => return self.reference_until(b'}', start),
            ('k', Some('<')) => return self.reference_until(b'>', start),
            ('k', Some('\'')) => return self.reference_until(b'\'', start),
            ('g', Some('<' | '\'')) => {
                return Err(unsupported(start, "recursion, or a subroutine call,"));
            }
            _ => self.at = start + 2,
        }
        match self.group_number() {
            Some(index) if letter == 'g' => self.reference(Target::Number(index), start),
            _ => Err(malformed(start, format_args!("\\{letter} names no group"))),
        }
    }

    fn reference_or_member(&mut self, start: usize) -> Result<Node> {
        self.at = start + 1;
        // From \10 on, digits are octal unless that many groups have opened.
        if let Some(&first @ b'1'..=b'9') = self.rest().first()
            && let Some(index) = self.number(10, UNBOUNDED)
            && (index < self.group_count.max(10) || first >= b'8')
        {
            return self.reference(Target::Number(index), start);
        }
        self.at = start + 1;
        match self.escaped_member(start)? {
            Member::Character(character) => self.literal(character),
            Member::Class(class) => self.class_node(class),
        }
    }

    /// Reads on from the backslash at `start`, as inside a bracket.
    pub(super) fn escaped_member(&mut self, start: usize) -> Result<Member> {
        let letter = self.take().ok_or_else(|| malformed(start, "a backslash ends the pattern"))?;
        let code = match letter {
            'a' => Some(0x07),
            'b' => Some(0x08),
            't' => Some(0x09),
            'n' => Some(0x0a),
            'f' => Some(0x0c),
            'r' => Some(0x0d),
            'e' => Some(0x1b),
            'c' => self
                .take()
                .filter(|c| (' '..='~').contains(c))
                .map(|c| c.to_ascii_uppercase() as usize ^ 0x40),
            '0'..='7' => {
                self.at -= 1;
                self.number(8, 3)
            }
            'o' if self.eat("{") => self.number(8, UNBOUNDED).filter(|_| self.eat("}")),
            'x' | 'u' if self.eat("{") => self.number(16, UNBOUNDED).filter(|_| self.eat("}")),
            'N' if self.eat("{U+") => self.number(16, UNBOUNDED).filter(|_| self.eat("}")),
            'x' => self.number(16, 2),
            'u' => self.number(16, 4).filter(|_| self.at == start + 6),
            'a'..='z' | 'A'..='Z' => return self.lettered_class(letter, start).map(Member::Class),
            _ => return Ok(Member::Character(letter)),
        };
        let shown = self.since(start);
        let code =
            code.ok_or_else(|| malformed(start, format_args!("the escape {shown} is malformed")))?;
        let unit = if self.bytes { "byte" } else { "character" };
        (u32::try_from(code).ok().and_then(char::from_u32))
            .filter(|_| !self.bytes || code <= 0xff)
            .map(Member::Character)
            .ok_or_else(|| malformed(start, format_args!("{shown} is not a {unit}")))
    }

    fn lettered_class(&mut self, letter: char, start: usize) -> Result<ClassUnicode> {
        let class = match letter.to_ascii_lowercase() {
            'p' => self.property(start)?,
            lower => named::lettered(lower, self.bytes).ok_or_else(|| {
                malformed(start, format_args!("unknown escape {}", self.since(start)))
            })?,
        };
        Ok(negated_if(letter.is_ascii_uppercase(), class))
    }

    fn property(&mut self, start: usize) -> Result<ClassUnicode> {
        let name = match self.take() {
            Some('{') => self.until(b'}', start)?,
            _ => &self.text[start + 2..self.at],
        };
        let (negated, name) = name.strip_prefix(b"^").map_or((false, name), |name| (true, name));
        let class = named::property(name, self.flags.ignore_case).ok_or_else(|| {
            malformed(start, format_args!("unknown Unicode property {}", Quoted(name)))
        })?;
        Ok(negated_if(negated, named::narrowed(class, self.bytes)))
    }

    /// `\R`, which never stops between CR and LF.
    fn line_break(&mut self) -> Result<Node> {
        self.charge(6 * NODE_SIZE)?;
        let mut others = named::vertical_space(self.bytes);
        others.difference(&class_of(&[('\r', '\r')]));
        Ok(Node::Alternation(vec![
            Node::Literal(b"\r\n".into()),
            Node::Concat(vec![Node::Literal(b"\r".into()), Node::Look(Look::AfterLineEnd)]),
            self.class_node(others)?,
        ]))
    }

    /// `\X`, read from its own pattern.
    fn cluster(&mut self, start: usize) -> Result<Node> {
        self.backtracks(start, "\\X")?;
        let outer = (self.text, self.at, self.flags, self.max_depth, self.deepest);
        self.text = if self.bytes { BYTE_CLUSTER } else { CLUSTER }.as_bytes();
        (self.at, self.flags, self.max_depth) =
            (0, Flags { extended: true, ..Flags::default() }, UNBOUNDED);
        let body = self.alternation()?;
        (self.text, self.at, self.flags, self.max_depth, self.deepest) = outer;
        Ok(Node::Atomic(Box::new(body)))
    }
}

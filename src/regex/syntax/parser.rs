//! What every dialect reads a pattern with: a place in it, the flags there, and the tree so far.

use super::builder::{Builder, Last, Opening};
use super::fault::{malformed, refuse};
use super::flags::{Flags, ascii};
use super::groups::{Name, Target};
use super::named::{self, Named};
use crate::error::{Quoted, Result};
use crate::regex::class::{Case, KELVIN, LONG_S, Low, Set, cells};
use crate::regex::options::{Dialect, Options};
use crate::regex::store::{Span, push};
use crate::regex::tree::{Edge, Look, Newline, Node};
use crate::regex::unit;

pub struct Parser<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub flags: Flags,
    pub options: Options,
    /// Between `\Q` and `\E`.
    pub quoting: bool,
    pub out: Builder<'a>,
}

/// Reading.
impl<'a> Parser<'a> {
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// What has been read since `start`, for a message.
    pub fn since(&self, start: usize) -> Quoted<'a> {
        Quoted(&self.text[start..self.at])
    }

    #[inline(always)]
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix.as_bytes());
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    /// The character that starts `text`, and its length.
    #[inline]
    pub fn first_of(&self, text: &[u8]) -> Option<(char, usize)> {
        match *text.first()? {
            byte if self.options.bytes || byte.is_ascii() => Some((byte.into(), 1)),
            _ => unit::decode(text),
        }
    }

    #[inline]
    pub fn take(&mut self) -> Option<char> {
        let (character, len) = self.first_of(self.rest())?;
        self.at += len;
        Some(character)
    }

    /// Reads what follows the backslash at `start`.
    pub fn take_escaped(&mut self, start: usize) -> Result<char> {
        self.take().ok_or_else(|| malformed(start, "a backslash ends the pattern"))
    }

    /// Reads up to `most` digits. A number that overflows reads as a huge one.
    pub fn digits(&mut self, radix: u32, most: usize) -> Option<usize> {
        let start = self.at;
        let digits =
            self.rest().iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
        let value = digits.fold(0usize, |value, digit| {
            self.at += 1;
            value.saturating_mul(radix as usize).saturating_add(digit as usize)
        });
        (self.at > start).then_some(value.min(isize::MAX as usize))
    }

    pub fn number(&mut self) -> Option<usize> {
        self.digits(10, usize::MAX)
    }

    /// Reads a group's number, or a signed one that counts groups from here.
    pub fn group_number(&mut self) -> Result<Option<usize>> {
        let (start, count) = (self.at, self.out.tree.group_count as usize);
        let back = self.eat("-");
        let ahead = !back && self.eat("+");
        Ok(Some(match self.number() {
            None => {
                self.at = start;
                return Ok(None);
            }
            Some(number) if !back && !ahead => number,
            Some(number @ 1..) if ahead => count - 1 + number,
            Some(number @ 1..) if number < count => count - number,
            Some(_) => refuse!(start, "there is no group {} to refer to", self.since(start)),
        }))
    }

    /// Reads through `close`, and gives what came before it. The construct began at `start`.
    pub fn until(&mut self, close: u8, start: usize) -> Result<&'a [u8]> {
        let rest = self.rest();
        let Some(len) = rest.iter().position(|&byte| byte == close) else {
            refuse!(start, "{} has no '{}'", self.since(start), char::from(close))
        };
        self.at += len + 1;
        Ok(&rest[..len])
    }

    pub fn skip_line(&mut self) {
        self.at += memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len());
    }

    /// The character that the escape at `start` gives the code of.
    pub fn character_of(&self, code: Option<usize>, start: usize) -> Result<char> {
        let shown = self.since(start);
        let Some(code) = code else { refuse!(start, "the escape {shown} is malformed") };
        let unit = if self.options.bytes { "byte" } else { "character" };
        (u32::try_from(code).ok().and_then(char::from_u32))
            .filter(|_| !self.options.bytes || code <= 0xff)
            .ok_or_else(|| malformed(start, format_args!("{shown} is not a {unit}")))
    }

    /// Checks a count in the repeat at `start` against the dialect's largest.
    pub fn count(&self, count: usize, largest: u32, start: usize) -> Result<u32> {
        match u32::try_from(count) {
            Ok(count) if count <= largest => Ok(count),
            _ => refuse!(start, "a count in {} is over {largest}", self.since(start)),
        }
    }
}

/// Building.
impl<'a> Parser<'a> {
    pub fn is_pcre(&self) -> bool {
        self.options.dialect == Dialect::Pcre
    }

    pub fn ignore_case(&mut self, on: bool) {
        self.flags.case = match (on, self.options.bytes) {
            (false, _) => Case::Exact,
            (true, true) => Case::Ascii,
            (true, false) => Case::Unicode,
        };
    }

    /// Whether named classes of this kind hold ASCII alone.
    pub fn is_ascii(&self, kind: u8) -> bool {
        self.options.bytes || self.flags.ascii & kind != 0
    }

    pub fn named(&self, named: Named, kind: u8) -> Result<Set> {
        named.set(self.options.dialect, self.is_ascii(kind))
    }

    pub fn literal(&mut self, character: char) -> Result<()> {
        let case = match self.flags.case {
            Case::Unicode if self.flags.case_restricted => self.restricted_case(character),
            case => case,
        };
        if self.options.bytes {
            return self.out.text(&[character as u8], 1, case);
        }
        let buffer = &mut [0; 4];
        let text = character.encode_utf8(buffer).as_bytes();
        self.out.text(text, text.len(), case)
    }

    fn restricted_case(&self, character: char) -> Case {
        let is_in_ascii = character.is_ascii() || [KELVIN, LONG_S].contains(&character);
        if is_in_ascii { Case::Ascii } else { Case::Unicode }
    }

    /// Takes the letters and digits that come next, which no dialect gives a meaning, in one step.
    #[inline]
    pub fn plain_text(&mut self) -> Result<bool> {
        let rest = self.rest();
        let len = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        if len == 0 || self.flags.case_restricted {
            return Ok(false);
        }
        self.at += len;
        self.out.text(&rest[..len], 1, self.flags.case).map(|()| true)
    }

    /// Any character but those in `excluded`.
    pub fn any_but(&mut self, excluded: Low) -> Result<()> {
        self.out.class(Set::new(excluded.others(), cells::ALL))
    }

    pub fn look(&mut self, look: Look) -> Result<()> {
        self.out.anchor(Node::Look(look))
    }

    pub fn word_edge(&mut self, edge: Edge) -> Result<()> {
        let word = self.named(Named::Word, ascii::WORD)?;
        self.edge_of(edge, word)
    }

    pub fn edge_of(&mut self, edge: Edge, word: Set) -> Result<()> {
        let word = self.out.class_id(word)?;
        self.out.anchor(Node::Word { edge, word })
    }

    /// Under `bytes`, only PCRE2 gives a class the bytes that stand for its members in Latin-1.
    pub fn for_subject(&self, set: Set) -> Set {
        if self.options.bytes && !self.is_pcre() { named::narrowed(&set) } else { set }
    }

    /// `\R`, which never stops between CR and LF.
    pub fn line_break(&mut self, start: usize) -> Result<()> {
        let mut others = self.for_subject(named::vertical_space());
        others.low = others.low.and(const { Low::of(b"\r\r").others() });
        self.own_group(Opening::Plain, start, |parser| {
            parser.out.text(b"\r\n", 1, Case::Exact)?;
            parser.out.bar()?;
            parser.out.text(b"\r", 1, Case::Exact)?;
            parser.look(Look::AfterLineEnd(Newline::Any))?;
            parser.out.bar()?;
            parser.out.class(others)
        })
    }

    /// Adds a group that the user did not write, so that it does not count as nesting.
    pub fn own_group(
        &mut self,
        opening: Opening<'a>,
        start: usize,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let max_depth = std::mem::replace(&mut self.out.budget.max_depth, usize::MAX);
        self.open(opening, start)?;
        fill(self)?;
        self.flags = self.out.close_own()?;
        self.out.budget.max_depth = max_depth;
        Ok(())
    }

    pub fn open(&mut self, opening: Opening<'a>, start: usize) -> Result<()> {
        self.out.open(opening, start, self.flags)
    }

    /// Closes a group with the parenthesis at `start`.
    pub fn close(&mut self, start: usize) -> Result<()> {
        if self.out.depth() == 0 {
            refuse!(start, "')' closes no group");
        }
        self.flags = self.out.close()?;
        Ok(())
    }

    /// Numbers a group that is about to open, whose name lies at `at`.
    pub fn named_capture(&mut self, text: &'a [u8], at: usize) -> Result<Opening<'a>> {
        let (group, may_repeat) =
            (self.out.tree.group_count, self.flags.duplicate_names || !self.is_pcre());
        push(&mut self.out.groups.names, Name { text, group, at, may_repeat })?;
        Ok(self.out.capture())
    }

    /// Checks that the repeat just read, from `start`, has something before it.
    pub fn check_repeat(&self, start: usize) -> Result<()> {
        if self.out.last == Last::Nothing {
            refuse!(start, "{} has nothing to repeat", self.since(start));
        }
        Ok(())
    }

    pub fn check_linear(&self, start: usize, construct: &str) -> Result<()> {
        if self.options.linear {
            refuse!(start, "{construct} needs backtracking, which WEFT_REGEX_LINEAR refuses");
        }
        Ok(())
    }

    pub fn reference(&mut self, target: Target<'a>, start: usize) -> Result<()> {
        self.check_linear(start, "a back-reference")?;
        let node = Node::Reference { groups: Span::default(), case: self.flags.case };
        self.out.mention(node, target, start)
    }

    pub fn call(&mut self, target: Target<'a>, start: usize) -> Result<()> {
        self.check_linear(start, "recursion, or a subroutine call,")?;
        self.out.mention(Node::Call { group: 0, at: start as u32 }, target, start)
    }

    /// `(*SKIP)`.
    pub fn skip(&mut self, start: usize) -> Result<()> {
        if self.out.in_look_behind() {
            refuse!(start, "(*SKIP) is not supported in a look-behind");
        }
        self.out.anchor(Node::Skip)
    }

    /// `\K`.
    pub fn keep(&mut self, start: usize) -> Result<()> {
        if self.out.in_look_around() {
            refuse!(start, "\\K is not supported in a look-around");
        }
        self.out.anchor(Node::Keep)
    }
}

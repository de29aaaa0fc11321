//! Classes in brackets.

use super::member::escaped_member;
use super::space::skip_ignored_in_bracket;
use crate::error::{Quoted, Result};
use crate::regex::class::{Case, Set, cells};
use crate::regex::store::push;
use crate::regex::syntax::fault::{refuse, unsupported};
use crate::regex::syntax::flags::ascii;
use crate::regex::syntax::members::{Member, Members};
use crate::regex::syntax::named::{self, Named};
use crate::regex::syntax::parser::Parser;
use crate::regex::tree::Edge;

/// A bracket that is still open.
struct Bracket {
    start: usize,
    negated: bool,
    /// What the operands before the last `&&` share.
    shared: Option<Set>,
    members: Members,
    is_empty: bool,
}

/// Reads on from the bracket at `start`.
pub fn bracket(parser: &mut Parser, start: usize) -> Result<()> {
    if let Some((mark, name)) = posix_form(parser, parser.rest()) {
        if mark == b':' {
            refuse!(start, "a POSIX class goes inside brackets, as in [[:alpha:]]");
        } else if parser.is_pcre() {
            return collating(parser, mark, name, start).map(drop);
        }
    }
    for (text, edge) in [("[:<:]]", Edge::Start), ("[:>:]]", Edge::End)] {
        if parser.eat(text) {
            return parser.word_edge(edge);
        }
    }
    let (mut open, mut outer) = (opened(parser, start), Vec::new());
    loop {
        skip_ignored_in_bracket(parser);
        let at = parser.at;
        if open.is_empty && opens_nested_class(parser, open.shared.is_some()) {
            parser.at += 1;
            parser.out.budget.reach(parser.out.depth() + outer.len() + 1, at)?;
            push(&mut outer, std::mem::replace(&mut open, opened(parser, at)))?;
        } else if open.is_empty || !ends_operand(parser) {
            add_member(parser, &mut open)?;
        } else {
            let mut class =
                std::mem::take(&mut open.members).finish(parser.flags, &mut parser.out.budget)?;
            if let Some(shared) = open.shared.take() {
                parser.out.budget.charge(shared.step_count())?;
                class = class.and(shared)?;
            }
            if !parser.eat("]") {
                parser.at += "&&".len();
                (open.shared, open.is_empty) = (Some(class), true);
                continue;
            }
            class = class.negated_if(open.negated)?;
            let Some(next) = outer.pop() else { return parser.out.class(class) };
            open = Bracket { is_empty: false, ..next };
            open.members.add_class(class, &mut parser.out.budget)?;
        }
    }
}

fn opened(parser: &mut Parser, start: usize) -> Bracket {
    skip_ignored_in_bracket(parser);
    let negated = !parser.quoting && parser.eat("^");
    Bracket { start, negated, shared: None, members: Members::default(), is_empty: true }
}

/// If `text` follows a `[` and goes on as in `[:alpha:]`, `[.a.]` or `[=a=]`: the mark and name.
#[inline]
fn posix_form<'a>(parser: &Parser, text: &'a [u8]) -> Option<(u8, &'a [u8])> {
    let (&mark, rest) =
        text.split_first().filter(|(mark, _)| matches!(mark, b':' | b'.' | b'='))?;
    if !parser.is_pcre() {
        // A bracket may be a collating element, but is no part of a class's name.
        let skipped = usize::from(mark != b':');
        let end = skipped + memchr::memchr2(b']', b'[', rest.get(skipped..)?)?;
        return rest[..=end].strip_suffix(&[mark, b']']).map(|name| (mark, name));
    }
    let mut len = 0;
    loop {
        len += match rest[len..] {
            [b'\\', b']' | b'\\', ..] => 2,
            [last, b']', ..] if last == mark => return Some((mark, &rest[..len])),
            [b'[', next, ..] if next == mark => return None,
            [] | [b']', ..] => return None,
            _ => 1,
        };
    }
}

#[inline]
fn ends_operand(parser: &Parser) -> bool {
    match parser.rest() {
        _ if parser.quoting => false,
        [b']', ..] => true,
        [b'&', b'&', rest @ ..] => !parser.is_pcre() && !rest.starts_with(b"]"),
        _ => false,
    }
}

/// In a bracket `[` is a literal, unless it opens an operand of `&&`.
fn opens_nested_class(parser: &Parser, after_operator: bool) -> bool {
    let Some(rest) = parser.rest().strip_prefix(b"[") else { return false };
    let before_operator =
        || memchr::memchr(b']', rest).is_some_and(|end| rest[end..].starts_with(b"]&&"));
    !parser.quoting
        && !parser.is_pcre()
        && posix_form(parser, rest).is_none()
        && (after_operator || before_operator())
}

/// Reads a character, a range or a named class.
fn add_member(parser: &mut Parser, open: &mut Bracket) -> Result<()> {
    let at = parser.at;
    open.is_empty = false;
    let first = match member(parser, open.start)? {
        Member::Character(first) => first,
        Member::Class(_) if parser.is_pcre() && joins_range(parser) => {
            refuse!(at, "the range {} starts with a class", parser.since(at))
        }
        Member::Class(class) => return open.members.add_class(class, &mut parser.out.budget),
    };
    let last = match joins_range(parser).then(|| member(parser, open.start)).transpose()? {
        None => first,
        Some(Member::Character(last)) if first <= last => last,
        Some(Member::Character(_)) => refuse!(at, "the range {} is out of order", parser.since(at)),
        Some(Member::Class(_)) => refuse!(at, "the range {} ends in a class", parser.since(at)),
    };
    open.members.add_range(first.into(), last.into())
}

/// Reads a hyphen, if one is next that has a member after it.
#[inline]
fn joins_range(parser: &mut Parser) -> bool {
    skip_ignored_in_bracket(parser);
    let hyphen = parser.at;
    if parser.quoting || !parser.eat("-") {
        return false;
    }
    skip_ignored_in_bracket(parser);
    let joins = !ends_operand(parser);
    parser.at = if joins { parser.at } else { hyphen };
    joins
}

#[inline]
fn member(parser: &mut Parser, start: usize) -> Result<Member> {
    let at = parser.at;
    match parser.take() {
        None => refuse!(start, "'[' has no ']'"),
        Some('\\') if !parser.quoting => escaped_member(parser, at),
        Some('[') if !parser.quoting => posix_member(parser, at),
        Some(character) => Ok(Member::Character(character)),
    }
}

fn collating(parser: &Parser, mark: u8, name: &[u8], at: usize) -> Result<Member> {
    match (mark, parser.first_of(name)) {
        (b'.', Some((only, len))) if len == name.len() && !parser.is_pcre() => {
            Ok(Member::Character(only))
        }
        (b'.', _) => Err(unsupported(at, "a collating element")),
        _ => Err(unsupported(at, "an equivalence class")),
    }
}

fn posix_member(parser: &mut Parser, at: usize) -> Result<Member> {
    let Some((mark, name)) = posix_form(parser, parser.rest()) else {
        return Ok(Member::Character('['));
    };
    parser.at += name.len() + ":.]".len();
    if mark != b':' {
        return collating(parser, mark, name, at);
    }
    let (negated, name) = name.strip_prefix(b"^").map_or((false, name), |name| (true, name));
    let Some(named) = Named::find(name) else {
        refuse!(at, "unknown POSIX class {}", Quoted(name))
    };
    let is_ascii = parser.is_ascii(ascii::POSIX);
    let class = match named {
        Named::Lower | Named::Upper
            if parser.flags.case != Case::Exact && (is_ascii || !parser.is_pcre()) =>
        {
            let letters = const { Set::of(cells::CASED_LETTER, b"") };
            if is_ascii { named::narrowed(&letters) } else { letters }
        }
        Named::Digit | Named::Xdigit => parser.named(named, ascii::POSIX | ascii::POSIX_DIGITS)?,
        _ => parser.named(named, ascii::POSIX)?,
    };
    class.negated_if(negated).map(Member::Class)
}

//! Classes in brackets, which nest.

use super::member::{class, code, posix_class, stray_byte};
use crate::error::{Quoted, Result};
use crate::regex::class::{Case, Low, Set, cells};
use crate::regex::store::push;
use crate::regex::syntax::builder::Opening;
use crate::regex::syntax::fault::refuse;
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::long_case::foldings;
use crate::regex::syntax::members::{Members, folded};
use crate::regex::syntax::named::{Named, narrowed};
use crate::regex::syntax::parser::Parser;

/// A bracket that is still open.
struct Bracket {
    start: usize,
    negated: bool,
    /// Where a `]` is a member.
    first_member: usize,
    /// What the operands before the last `&&` share.
    shared: Option<Set>,
    members: Members,
    /// It has a range from NUL to beyond ASCII.
    has_range_from_nul: bool,
    /// It has a range of bytes that takes in the first of every character beyond ASCII.
    has_all_leads: bool,
}

enum Member {
    /// It may be one that no character has.
    Code(u32),
    /// `\xff` or the like, which is part of no character.
    Stray(u8),
    Class(Set),
}

/// Reads on from the bracket at `start`.
pub fn bracket(parser: &mut Parser, start: usize) -> Result<()> {
    let (mut open, mut outer) = (opened(parser, start), Vec::new());
    loop {
        let at = parser.at;
        if opens_nested_class(parser) {
            parser.at += 1;
            parser.out.budget.reach(parser.out.depth() + outer.len() + 1, at)?;
            push(&mut outer, std::mem::replace(&mut open, opened(parser, at)))?;
        } else if !ends_operand(parser.rest())
            || at == open.first_member && parser.rest()[0] == b']'
        {
            add_member(parser, &mut open)?;
        } else {
            let budget = &mut parser.out.budget;
            let mut class = std::mem::take(&mut open.members).finish(Flags::default(), budget)?;
            if let Some(shared) = open.shared.take() {
                budget.charge(shared.step_count())?;
                class = class.and(shared)?;
            }
            if parser.eat("&&") {
                open.shared = Some(class);
                continue;
            }
            parser.at += 1;
            let Some(next) = outer.pop() else {
                return add_class(parser, class, &open);
            };
            let mut class = class.negated_if(open.negated)?;
            // Oniguruma miscounts as it negates such a class, and editors' grammars have them.
            if open.negated && open.has_range_from_nul && !parser.options.bytes {
                class = class.or(Set::new(Low::ASCII.others(), cells::ALL))?;
            }
            open = next;
            open.members.add_class(class, &mut parser.out.budget)?;
        }
    }
}

/// Case is ignored once, in the whole class, before the outermost `^` applies.
fn add_class(parser: &mut Parser, class: Set, open: &Bracket) -> Result<()> {
    let Bracket { negated, start, .. } = *open;
    let class = folded(class, parser.flags, &mut parser.out.budget)?;
    // Where such a class has no characters beyond ASCII, Oniguruma tests only their first bytes.
    if negated && open.has_all_leads && class == narrowed(&class) {
        return parser.out.class(narrowed(&class.negated_if(true)?));
    }
    if negated || parser.flags.case != Case::Unicode {
        return parser.out.class(class.negated_if(negated)?);
    }
    let foldings = foldings(&class, matches!(parser.rest(), [b'*' | b'+', ..]))?;
    if foldings.is_empty() {
        return parser.out.class(class);
    }
    parser.own_group(Opening::Plain, start, |parser| {
        parser.out.class(class)?;
        parser.out.folds_long = false;
        for fold in foldings {
            parser.out.bar()?;
            fold.folded().iter().try_for_each(|&character| parser.literal(character))?;
        }
        Ok(())
    })?;
    parser.out.folds_long = true;
    Ok(())
}

fn opened(parser: &mut Parser, start: usize) -> Bracket {
    let negated = parser.eat("^");
    Bracket {
        start,
        negated,
        first_member: parser.at,
        shared: None,
        members: Members::default(),
        has_range_from_nul: false,
        has_all_leads: false,
    }
}

fn ends_operand(rest: &[u8]) -> bool {
    matches!(rest, [b']', ..] | [b'&', b'&', ..])
}

/// If `text` goes on as in `[:alpha:]`, the name.
fn posix_name(text: &[u8]) -> Option<&[u8]> {
    let rest = text.strip_prefix(b"[:")?;
    let mut len = 0;
    loop {
        len += match rest.get(len..)? {
            [b':', b']', ..] => return Some(&rest[..len]),
            [] | [b']', ..] => return None,
            [b'\\', ..] => 2,
            _ => 1,
        };
    }
}

fn opens_nested_class(parser: &Parser) -> bool {
    parser.rest().starts_with(b"[") && posix_name(parser.rest()).is_none()
}

/// Reads a character, a range or a named class.
fn add_member(parser: &mut Parser, open: &mut Bracket) -> Result<()> {
    let at = parser.at;
    let first = member(parser, open.start)?;
    let joins = matches!(parser.rest(), [b'-', rest @ ..] if !ends_operand(rest));
    let last = if joins {
        parser.at += 1;
        if opens_nested_class(parser) {
            refuse!(at, "the range {} ends in a class", parser.since(at));
        }
        Some(member(parser, open.start)?)
    } else {
        None
    };
    open.has_all_leads |= matches!(
        (&first, &last),
        (Member::Code(..0x80) | Member::Stray(..0xc0), Some(Member::Stray(0xc0..)))
    );
    let (first, last) = match (first, last) {
        (Member::Class(class), None) => {
            return open.members.add_class(class, &mut parser.out.budget);
        }
        (Member::Class(_), _) => refuse!(at, "the range {} starts with a class", parser.since(at)),
        (_, Some(Member::Class(_))) => {
            refuse!(at, "the range {} ends in a class", parser.since(at))
        }
        (Member::Stray(_), None | Some(Member::Stray(_))) => return Ok(()),
        (Member::Code(first), None) => (first, first),
        (Member::Code(first), Some(Member::Stray(last))) => {
            (first, if first < 0x80 { 0x7f } else { last.into() })
        }
        (Member::Stray(first), Some(Member::Code(last))) => (first.into(), last),
        (Member::Code(first), Some(Member::Code(last))) => (first, last),
    };
    if first > last {
        refuse!(at, "the range {} is out of order", parser.since(at));
    }
    open.has_range_from_nul |= first == 0 && last > 0x7f;
    if first > char::MAX.into() {
        Ok(())
    } else {
        open.members.add_range(first, last.min(char::MAX.into()))
    }
}

fn member(parser: &mut Parser, start: usize) -> Result<Member> {
    let at = parser.at;
    if let Some(name) = posix_name(parser.rest()) {
        let (negated, bare) = name.strip_prefix(b"^").map_or((false, name), |bare| (true, bare));
        if let Some(named) = Named::find(bare) {
            parser.at += name.len() + "[::]".len();
            return posix_class(parser, named)?.negated_if(negated).map(Member::Class);
        } else if !name.contains(&b':') {
            refuse!(at, "unknown POSIX class {}", Quoted(name));
        }
    }
    if let Some(byte) = stray_byte(parser) {
        return Ok(Member::Stray(byte));
    }
    let letter = match parser.take() {
        None => refuse!(start, "'[' has no ']'"),
        Some('\\') => parser.take_escaped(at)?,
        Some(character) => return Ok(Member::Code(character.into())),
    };
    if let Some(class) = class(parser, letter, at)? {
        return Ok(Member::Class(class));
    }
    Ok(Member::Code(match code(parser, letter, at)? {
        Some(code) if !parser.options.bytes => u32::try_from(code).unwrap_or(u32::MAX),
        code => parser.character_of(code, at)?.into(),
    }))
}

//! Repeats.

use crate::error::Result;
use crate::regex::syntax::builder::Opening;
use crate::regex::syntax::parser::Parser;
use crate::regex::tree::{Greed, Node, UNBOUNDED};

const LARGEST_COUNT: u32 = 100_000;

type Shape = (u32, u32, Greed);

/// Reads on from the `mark` at `start`. A brace without counts is a literal.
pub fn repeat(parser: &mut Parser, mark: char, start: usize) -> Result<()> {
    let (min, max) = match mark {
        '*' => (0, UNBOUNDED),
        '+' => (1, UNBOUNDED),
        '?' => (0, 1),
        _ => return counted(parser, start),
    };
    parser.check_repeat(start)?;
    let greed = match () {
        () if parser.eat("?") => Greed::Lazy,
        () if parser.eat("+") && !ends_look_behind(parser) => Greed::Possessive,
        () => Greed::Greedy,
    };
    apply(parser, (min, max, greed), start)
}

/// In Oniguruma a look-behind cannot read past its end, so its last repeat stops there.
fn ends_look_behind(parser: &Parser) -> bool {
    matches!(parser.out.opening(), Opening::Around { behind: true, .. })
        && matches!(parser.rest(), [b')' | b'|', ..])
}

/// After counts, `+` is another repeat, and so is `?` after a single count.
fn counted(parser: &mut Parser, start: usize) -> Result<()> {
    let min = parser.number();
    let is_range = parser.eat(",");
    let max = if is_range { parser.number() } else { min };
    if min.or(max).is_none() || !parser.eat("}") {
        parser.at = start + 1;
        return parser.literal('{');
    }
    parser.check_repeat(start)?;
    let check = |count| parser.count(count, LARGEST_COUNT, start);
    let (min, max) = (min.map_or(Ok(0), check)?, max.map_or(Ok(UNBOUNDED), check)?);
    let shape = match () {
        () if min > max => (max, min, Greed::Possessive),
        () if is_range && parser.eat("?") => (min, max, Greed::Lazy),
        () => (min, max, Greed::Greedy),
    };
    apply(parser, shape, start)
}

fn apply(parser: &mut Parser, mut shape: Shape, start: usize) -> Result<()> {
    let mut body = parser.out.take_last(start)?;
    if let Node::Repeat { min, max, greed, body: inner } = parser.out.tree.node(body)
        && let Some((outer, kept)) = reduced((min, max, greed), shape)
    {
        shape = outer;
        body = match kept {
            Some((min, max, greed)) => {
                parser.out.node(Node::Repeat { min, max, greed, body: inner })?
            }
            None => inner,
        };
    }
    let (min, max, greed) = shape;
    parser.out.put_back(Node::Repeat { min, max, greed, body })
}

/// Oniguruma simplifies a repeat of a repeat, which may change the match that it prefers and what
/// its groups take. This gives the outer repeat that it leaves, and the inner one if that stays.
fn reduced(inner: Shape, outer: Shape) -> Option<(Shape, Option<Shape>)> {
    use Greed::{Greedy, Lazy, Possessive};
    const ANY: u32 = UNBOUNDED;
    let is_simple = |(min, max, _): Shape| matches!((min, max), (0, 1 | ANY) | (1, ANY));
    if let (min, max, Possessive) = outer {
        return match reduced(inner, (min, max, Greedy))? {
            ((min, max, Greedy), kept) => Some(((min, max, Possessive), kept)),
            _ => None,
        };
    }
    if !is_simple(inner) || !is_simple(outer) {
        return match (inner, outer) {
            ((0 | 1, ANY, Greedy), (min, 2..=LARGEST_COUNT, Greedy)) => {
                Some(((min, min.max(1), Greedy), Some(inner)))
            }
            _ => None,
        };
    }
    let only = |shape| Some((shape, None));
    match (inner, outer) {
        ((.., Possessive), _) => None,
        _ if inner == outer => only(inner),
        ((0, 1, Greedy), (_, ANY, Greedy)) | ((1, ANY, Greedy), (0, _, Greedy)) => {
            only((0, ANY, Greedy))
        }
        ((0, 1, Greedy), (0, _, Lazy)) => only(outer),
        ((0, ANY, Greedy), (0, _, Lazy)) | ((1, ANY, Greedy), (0, ANY, Lazy)) => {
            Some(((0, 1, Lazy), Some((1, ANY, Greedy))))
        }
        ((0, ANY, _), _) | ((1, ANY, Greedy), (1, ANY, Lazy)) | ((0, 1, Lazy), (0, 1, _)) => {
            only(inner)
        }
        ((0, 1, Lazy), _) | ((1, ANY, Lazy), (0, _, Lazy)) => only((0, ANY, Lazy)),
        ((1, ANY, Lazy), (_, ANY, Greedy)) => only(outer),
        _ => None,
    }
}

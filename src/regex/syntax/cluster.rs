//! Extended grapheme clusters, by the rules of Unicode's annex 29. They are read from patterns of
//! their own, in the syntax that Perl and Oniguruma share.

use super::builder::Opening;
use super::flags::Flags;
use super::parser::Parser;
use crate::error::Result;
use crate::regex::options::Dialect;

/// A dialect's way to read the rest of the text.
pub type Reader = fn(&mut Parser) -> Result<()>;

macro_rules! cluster {
    ($($conjunct:literal)?) => {
        concat!(
            r"\r\n | [\r\n\p{gcb=Control}] | \p{gcb=Prepend}* (?:",
            $($conjunct, "|",)?
            r"  \p{gcb=L}* (?: \p{gcb=V}+ | \p{gcb=LV} \p{gcb=V}* | \p{gcb=LVT} ) \p{gcb=T}*
              | \p{gcb=L}+ | \p{gcb=T}+ | \p{gcb=RI}{2}
              | \p{ExtPict} (?: \p{gcb=Extend}* \x{200d} \p{ExtPict} )*
              | [^\r\n\p{gcb=Control}] ) (?:",
            $(r"(?=\p{gcb=Extend})", $conjunct, "|",)?
            r"\p{gcb=Extend} | \x{200d} | \p{gcb=SpacingMark} )*"
        )
    };
}

const CLUSTER: &str = cluster!(r"\p{InCB=Linker} \p{InCB=Extend}* \p{InCB=Consonant}");
/// PCRE2 and Oniguruma part the consonants of an Indic conjunct.
const OLDER_CLUSTER: &str = cluster!();
const BYTE_CLUSTER: &str = r"\r\n | [\x00-\xff]";

const INSIDE: &str = r"(?<=\r) (?=\n)
    | (?<=[^\r\n\p{gcb=Control}]) (?= \p{gcb=Extend} | \x{200d} | \p{gcb=SpacingMark} )
    | (?<=\p{gcb=Prepend}) (?=[^\r\n\p{gcb=Control}])
    | (?<=\p{gcb=L}) (?= \p{gcb=L} | \p{gcb=V} | \p{gcb=LV} | \p{gcb=LVT} )
    | (?= \p{gcb=V} | \p{gcb=T} ) (?<= \p{gcb=LV} | \p{gcb=V} )
    | (?=\p{gcb=T}) (?<= \p{gcb=LVT} | \p{gcb=T} )
    | (?=\p{ExtPict}) (?<= \p{ExtPict} \p{gcb=Extend}* \x{200d} )
    | (?=\p{gcb=RI}) (?<= (?<!\p{gcb=RI}) (?:\p{gcb=RI}{2})* \p{gcb=RI} )";
const BYTE_INSIDE: &str = r"(?<=\r) (?=\n)";

/// `\X`.
pub fn cluster(parser: &mut Parser, start: usize, read: Reader) -> Result<()> {
    let text = match parser.options.dialect {
        _ if parser.options.bytes => BYTE_CLUSTER,
        Dialect::Weft => CLUSTER,
        _ => OLDER_CLUSTER,
    };
    include(parser, text, Opening::Atomic, start, read)
}

/// `\Y`, which holds inside a cluster, or if `negated`, `\y`.
pub fn inside(parser: &mut Parser, negated: bool, start: usize, read: Reader) -> Result<()> {
    let text = if parser.options.bytes { BYTE_INSIDE } else { INSIDE };
    include(parser, text, Opening::Around { behind: false, negated }, start, read)
}

fn include<'a>(
    parser: &mut Parser<'a>,
    text: &'a str,
    opening: Opening<'a>,
    start: usize,
    read: Reader,
) -> Result<()> {
    parser.own_group(opening, start, |parser| {
        let outer = (parser.text, parser.at);
        (parser.text, parser.at) = (text.as_bytes(), 0);
        parser.flags = Flags { extended: true, ..Flags::default() };
        read(parser)?;
        (parser.text, parser.at) = outer;
        Ok(())
    })
}

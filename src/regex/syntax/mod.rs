//! Reads a pattern, in any dialect, into a tree. What it cannot honour, it refuses by name.

mod budget;
mod builder;
mod cluster;
mod fault;
mod flags;
mod groups;
mod long_case;
mod members;
mod named;
mod oniguruma;
mod parser;
mod perl;
mod posix;

use super::options::{Dialect, Options};
use super::tree::Tree;
use crate::error::Result;
use crate::utf8;
use builder::Builder;
use flags::{Flags, ascii};
use parser::Parser;

pub fn parse(text: &[u8], options: Options, max_size: usize) -> Result<Tree> {
    let Options { multiline, dot_all, extended, bytes, .. } = options;
    let ascii = if options.ascii { ascii::ALL } else { 0 };
    let mut parser = Parser {
        text,
        at: 0,
        flags: Flags { multiline, dot_all, extended, ascii, ..Flags::default() },
        options,
        quoting: false,
        out: Builder::new(Tree { group_count: 1, bytes, ..Tree::default() }, max_size),
    };
    parser.ignore_case(options.ignore_case);
    parser.out.budget.charge(text.len())?;
    if !bytes {
        utf8::validate(text).map_err(|cause| cause.within(None, format_args!("pattern")))?;
    }
    match options.dialect {
        Dialect::Weft | Dialect::Pcre => perl::parse(&mut parser)?,
        Dialect::Oniguruma => oniguruma::parse(&mut parser)?,
        Dialect::Posix | Dialect::PosixBasic => posix::parse(&mut parser)?,
    }
    parser.out.finish()
}

//! Each dialect's parser.

mod gura;
mod lua;
mod names;
mod parser;
mod python;
mod tcl;
mod wire;

pub use names::find_name;

use super::field::{Dialect, Field};
use crate::error::Result;
use parser::Parser;

/// Gives the fields, and the indexes of those with names, in the order of the names.
pub fn parse(spec: &[u8], dialect: Dialect) -> Result<(Vec<Field>, Vec<usize>)> {
    let (mut parser, mut names) = (Parser { spec, at: 0, fields: Vec::new() }, Vec::new());
    match dialect {
        Dialect::Gura => gura::parse(&mut parser)?,
        Dialect::Tcl => tcl::parse(&mut parser)?,
        Dialect::Lua => lua::parse(&mut parser)?,
        Dialect::Python => python::parse(&mut parser)?,
        Dialect::Wire => names = wire::parse(&mut parser)?,
    }
    Ok((parser.fields, names))
}

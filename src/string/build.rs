//! Text that may be far longer than what it is made from. Each kind is measured against the size
//! limit first, and written after.

use super::trim::Side;
use crate::error::{Result, error};
use crate::format;
use crate::limits::RESULT_SIZE;
use crate::poll::{self, STRIDE};
use crate::sink::{self, Sink};
use crate::unicode;
use crate::value::Argument;

/// The expected length of some text, and the means to write it.
pub struct Plan<W> {
    pub len: usize,
    pub write: W,
}

pub trait Writer: FnOnce(&mut Vec<u8>) -> Result<()> {}
impl<W: FnOnce(&mut Vec<u8>) -> Result<()>> Writer for W {}

pub fn repeat(text: &str, count: usize) -> Result<Plan<impl Writer>> {
    let len = text.len().saturating_mul(count);
    if count > 1 {
        RESULT_SIZE.check("the repeated string", len)?;
    }
    Ok(Plan { len, write: move |out: &mut Vec<u8>| put_repeated(text, count, out) })
}

fn put_repeated(text: &str, count: usize, out: &mut Vec<u8>) -> Result<()> {
    let (start, len) = (out.len(), text.len().saturating_mul(count));
    if len > 0 {
        out.make_room(len)?;
        sink::put_polling(out, text.as_bytes())?;
    }
    while out.len() - start < len {
        let written = out.len() - start;
        let from = written % text.len();
        let count = (written - from).min(len - written).min(STRIDE);
        if count == STRIDE {
            poll::ask()?;
        }
        out.extend_from_within(start + from..start + from + count);
    }
    Ok(())
}

/// Pads `text` to `columns`, against the given side or between both.
pub fn align(text: &str, columns: usize, fill: &str, side: Side) -> Result<Plan<impl Writer>> {
    let fill = if fill.is_empty() { " " } else { fill };
    let fill_columns = unicode::columns_polling(fill.as_bytes())?;
    if fill_columns == 0 {
        return Err(error!(Value, "the fill takes no columns"));
    }
    let missing = columns.saturating_sub(unicode::columns_polling(text.as_bytes())?);
    let before = match side {
        Side::Left => 0,
        Side::Right => missing,
        Side::Both => missing / 2,
    };
    // Whole fills on the outside, and spaces for what is left.
    let parts = |columns| (columns / fill_columns, columns % fill_columns);
    let (before, after) = (parts(before), parts(missing - before));
    let padding = fill.len().saturating_mul(before.0 + after.0).saturating_add(before.1 + after.1);
    let len = RESULT_SIZE.check("the padding", padding)?.saturating_add(text.len());
    let write = move |out: &mut Vec<u8>| {
        put_repeated(fill, before.0, out)?;
        out.fill(b' ', before.1)?;
        sink::put_polling(out, text.as_bytes())?;
        out.fill(b' ', after.1)?;
        put_repeated(fill, after.0, out)
    };
    Ok(Plan { len, write })
}

pub fn join<A: Argument>(separator: &str, values: &[A]) -> Result<Plan<impl Writer>> {
    let separator = separator.as_bytes();
    let write = move |out: &mut Vec<u8>| format::join(separator, values, out);
    Ok(Plan { len: format::joined_len(separator, values)?, write })
}

//! Decoding: kernels take runs of whole groups, and the plain path takes what lies between them.

use crate::error::{Error, Quoted, Result, error};
use crate::sink::Sink;

#[derive(Clone, Copy)]
pub struct Checks {
    /// Tcl's `-strict`.
    pub is_strict: bool,
    pub drops_nothing: bool,
}

/// A place in a text of digits.
pub(super) trait Groups {
    /// Decodes as many groups as a kernel takes, and returns the length written.
    fn run(&mut self, room: &mut [u8]) -> usize;

    /// Decodes one group, and returns the length written.
    fn group(&mut self, room: &mut [u8; 3]) -> Result<usize>;

    fn is_done(&self) -> bool;
}

/// With this much room to spare, kernels take a text to its very end.
const SLACK: usize = 32;

/// Decodes a text that gives at most `most` bytes.
#[inline(always)]
pub(super) fn read(mut groups: impl Groups, most: usize, out: &mut impl Sink) -> Result<()> {
    out.make_room(most + SLACK)?;
    let mut result = Ok(());
    while result.is_ok() && !groups.is_done() {
        out.lend(most + SLACK, |room| {
            fill(&mut groups, room).unwrap_or_else(|error| {
                result = Err(error);
                0
            })
        })?;
    }
    result
}

#[inline(always)]
fn fill(groups: &mut impl Groups, room: &mut [u8]) -> Result<usize> {
    let mut written = 0;
    loop {
        let len = groups.run(&mut room[written..]);
        written += len;
        // Among frequent gaps a kernel is slower than none.
        for _ in 0..if len < 8 { 64 } else { 1 } {
            match room[written..].first_chunk_mut() {
                Some(place) if !groups.is_done() => written += groups.group(place)?,
                _ => return Ok(written),
            }
        }
        if groups.is_done() {
            return Ok(written);
        }
    }
}

#[cold]
pub(super) fn invalid(what: &str, text: &[u8], offset: usize) -> Error {
    let rest = &text[offset..text.len().min(offset + 4)];
    let character = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let shown = Quoted(&rest[..character.map_or(1, char::len_utf8)]);
    error!(Encoding at offset, "invalid {what} {shown} at offset {offset}")
}

#[cold]
pub(super) fn lone(what: &str, offset: usize) -> Error {
    error!(Encoding at offset, "a lone {what} at offset {offset} ends the text")
}

//! Decoding: kernels take runs of whole groups, and the plain path takes what lies between them.

use super::digits::PART_LEN;
use crate::error::{Error, Quoted, Result, error};
use crate::poll::{self, Meter, STRIDE};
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

    /// The length of the text that is still to be read.
    fn left(&self) -> usize;
}

/// With this much room to spare, kernels take a text to its very end.
const SLACK: usize = 32;

/// Decodes a text that gives at most `most` bytes.
#[inline(always)]
pub(super) fn read(mut groups: impl Groups, most: usize, out: &mut impl Sink) -> Result<()> {
    out.make_room(most + SLACK)?;
    let wanted = PART_LEN.min(most + SLACK);
    if let Some(room) = out.spare(0, wanted) {
        let (lent, written) = (room.len(), groups.run(room));
        out.keep(lent, written);
    }
    if groups.left() == 0 { Ok(()) } else { read_on(groups, wanted, out) }
}

#[inline(never)]
fn read_on(mut groups: impl Groups, wanted: usize, out: &mut impl Sink) -> Result<()> {
    let (mut result, mut meter) = (Ok(()), Meter::default());
    while let before @ 1.. = groups.left() {
        out.lend(wanted, |room| {
            fill(&mut groups, room).unwrap_or_else(|error| {
                result = Err(error);
                0
            })
        })?;
        result?;
        meter.spend(before - groups.left())?;
    }
    Ok(())
}

/// For each byte that is skipped: a run of those fills no room, however long it is.
#[inline(always)]
pub(super) fn poll_at(offset: usize) -> Result<()> {
    if offset % STRIDE == STRIDE - 1 { poll::ask() } else { Ok(()) }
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
                Some(place) if groups.left() > 0 => written += groups.group(place)?,
                _ => return Ok(written),
            }
        }
        if groups.left() == 0 {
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

//! Converting into room of a fixed size, which is what everything else is built on.

use crate::error::Result;
use crate::sink::Sink;

/// What becomes of bad bytes, and of a character that a codec lacks.
#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    Refuse,
    Replace,
    Skip,
}

/// Why a conversion went no further.
#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    /// All is read, but for the start of a character whose rest may come.
    Done,
    /// The next character does not fit.
    Full,
    /// This many bytes do not decode.
    Bad(u8),
    /// The text ends within a character.
    Cut,
    Lacks(char),
}

/// The room past `written` may have been used as scratch.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub read: usize,
    pub written: usize,
    pub stop: Stop,
}

/// A byte seldom becomes more than this many.
const GROWTH: usize = 4;
/// With this much room to spare, vector kernels take a text to its very end.
pub(super) const SLACK: usize = 128;

/// Lends `run` room in `out` until it stops for another reason. Returns the length that it read.
#[inline(always)]
pub(super) fn drive(
    input: &[u8],
    out: &mut impl Sink,
    mut run: impl FnMut(&[u8], &mut [u8]) -> Progress,
) -> Result<(usize, Stop)> {
    let (mut read, mut stop) = (0, Stop::Full);
    while stop == Stop::Full {
        let rest = &input[read..];
        out.lend(rest.len().saturating_mul(GROWTH).saturating_add(SLACK), |room| {
            let progress = run(rest, room);
            (read, stop) = (read + progress.read, progress.stop);
            progress.written
        })?;
    }
    Ok((read, stop))
}

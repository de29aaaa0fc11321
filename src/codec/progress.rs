//! Converting into room of a fixed size, which is what everything else is built on.

use crate::error::Result;
use crate::poll;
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

/// The host is polled between parts of this length.
const PART_LEN: usize = 64 << 10;

/// Lends `run` room in `out` until it stops for another reason, and returns the length that it read.
/// `run` gets a part of the input, and whether that reaches its end.
#[inline(always)]
pub(super) fn drive(
    input: &[u8],
    out: &mut impl Sink,
    mut run: impl FnMut(&[u8], bool, &mut [u8]) -> Progress,
) -> Result<(usize, Stop)> {
    let (mut read, mut stop, mut polled) = (0, Stop::Full, 0);
    loop {
        let rest = &input[read..];
        let (part, is_all) = (&rest[..rest.len().min(PART_LEN)], rest.len() <= PART_LEN);
        out.lend(
            part.len() * GROWTH + SLACK,
            #[inline(always)]
            |room| {
                let progress = run(part, is_all, room);
                (read, stop) = (read + progress.read, progress.stop);
                progress.written
            },
        )?;
        match stop {
            Stop::Full => {}
            // The part's end may have cut a character, which an encoder takes for bad bytes.
            Stop::Done | Stop::Bad(0) if !is_all && input.len() - read < rest.len() => {}
            _ => return Ok((read, stop)),
        }
        if read - polled >= PART_LEN / 2 {
            poll::ask()?;
            polled = read;
        }
    }
}

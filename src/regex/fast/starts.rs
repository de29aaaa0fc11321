//! Moving on to the next start that is worth a try.

use super::prefilter::Prefilter;
use super::runs::RunKernels;
use crate::error::Result;
use crate::poll::{self, STRIDE};
use crate::regex::program::{Anchor, Code, Program};
use crate::regex::query::Starts;

/// Takes that start out of `starts`, which the prefilter refills.
#[inline(always)]
pub fn next_start<K: RunKernels>(
    kernels: K,
    (program, code): (&Program, &Code),
    prefilter: Option<&Prefilter>,
    subject: &[u8],
    starts: &mut Starts,
    is_partial: bool,
) -> Result<Option<usize>> {
    let mut start = starts.first;
    let mut next_poll = start.saturating_add(STRIDE);
    loop {
        if start > starts.last {
            starts.first = start;
            let Some(prefilter) = prefilter else { return Ok(None) };
            let Some(more) = prefilter.starts(subject, start, is_partial)? else { return Ok(None) };
            Starts { first: start, last: starts.last } = more;
        }
        let Some(&byte) = subject.get(start) else { break };
        if start >= next_poll {
            poll::ask()?;
            next_poll = start + STRIDE;
        }
        if program.anchor == Anchor::LineStart
            && !matches!(subject.get(start.wrapping_sub(1)), None | Some(b'\n' | b'\r'))
        {
            let rest = &subject[start..starts.last.min(subject.len()).min(next_poll)];
            start += 1 + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            continue;
        }
        match &code.idle {
            Some(idle) if !idle.bytes.has(byte) => break,
            Some(idle) if start < starts.last && program.anchor != Anchor::LineStart => {
                let limit = next_poll.min(starts.last + 1);
                start = kernels.skip(idle, subject, start, limit);
                if start < limit {
                    break;
                }
            }
            None if program.boundary(subject, start) == start => break,
            _ => start += 1,
        }
    }
    starts.first = start + 1;
    Ok(Some(start))
}

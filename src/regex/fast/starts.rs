//! Moving on to the next start that is worth a try.

use super::prefilter::Prefilter;
use super::runs::RunKernels;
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
) -> Option<usize> {
    let mut start = starts.first;
    loop {
        if start > starts.last {
            starts.first = start;
            Starts { first: start, last: starts.last } =
                prefilter?.starts(subject, start, is_partial)?;
        }
        let Some(&byte) = subject.get(start) else { break };
        if program.anchor == Anchor::LineStart
            && !matches!(subject.get(start.wrapping_sub(1)), None | Some(b'\n' | b'\r'))
        {
            let rest = &subject[start..starts.last.min(subject.len())];
            start += 1 + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            continue;
        }
        match &code.idle {
            Some(idle) if start < starts.last && program.anchor != Anchor::LineStart => {
                start = kernels.skip(idle, subject, start, starts.last + 1);
                if start <= starts.last {
                    break;
                }
            }
            Some(idle) if !idle.bytes.has(byte) => break,
            None if program.boundary(subject, start) == start => break,
            _ => start += 1,
        }
    }
    starts.first = start + 1;
    Some(start)
}

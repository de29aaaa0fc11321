//! What a match takes on its way to a step, and so how far before that it can have begun.

use super::runs::{Plain, RunKernels, Vectors};
use crate::error::Result;
use crate::poll::STRIDE;
use crate::regex::class::{Case, Wide};
use crate::regex::program::{Anchor, ByteSet, Enclosure, Program, Set, Step};
use crate::regex::store::filled;
use crate::regex::tree::UNBOUNDED;
use crate::simd::{Cpu, vectorize};

/// What a match takes before some step.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    pub min: usize,
    pub max: usize,
    pub bytes: ByteSet,
    /// The step is inside a look-behind, so many bytes before the match.
    pub behind: usize,
}

/// The bytes that a prefix may hold, as the kernels need them.
pub struct Reach {
    bytes: Set,
    cpu: Cpu,
}

impl Reach {
    pub fn new(bytes: ByteSet, cpu: Cpu) -> Self {
        // The kernel takes all bytes past ASCII alike.
        let high = if bytes.meets(!ByteSet::ASCII) { !ByteSet::ASCII } else { ByteSet::EMPTY };
        Self { bytes: Set::of_bytes(bytes | high), cpu }
    }

    /// That of a whole match, if it ends with the subject and may start anywhere.
    pub fn from_the_end(program: &Program, cpu: Cpu) -> Option<Self> {
        let taken = program.code.steps.iter().map(|step| taken_by(program, step).bytes);
        (program.ends_at_end && program.anchor != Anchor::SubjectStart && program.max_len > 16)
            .then(|| Self::new(taken.fold(ByteSet::EMPTY, |all, bytes| all | bytes), cpu))
    }

    /// Goes back from `end` over those bytes, to `floor` at most.
    #[inline(never)]
    pub fn walk_back(&self, subject: &[u8], floor: usize, end: usize) -> usize {
        let set = &self.bytes;
        vectorize!(self.cpu, [avx2], simd(set, subject, floor, end) => Vectors(simd).skip_back(set, subject, floor, end))
            .unwrap_or_else(|| Plain.skip_back(set, subject, floor, end))
    }

    /// The first start from `from` on of a match that ends with `subject`, or before its last byte.
    #[inline(always)]
    pub fn first_start(&self, subject: &[u8], from: usize) -> usize {
        let end = subject.len().saturating_sub(1).max(from);
        let near = from.max(end.saturating_sub(STRIDE));
        Some(self.walk_back(subject, near, end)).filter(|&first| first > near).unwrap_or(from)
    }
}

/// Calls `visit` with the steps that every match passes and that may begin a needle, and with what
/// comes before the first time, until it returns false.
pub fn for_each_certain_step(
    program: &Program,
    mut visit: impl FnMut(u32, Prefix) -> Result<bool>,
) -> Result<()> {
    let steps = &program.code.steps;
    // The fewest and the most bytes on the way to each step.
    let mut lengths = filled((usize::MAX, 0), steps.len())?;
    lengths[0] = (0, 0);
    let (mut bytes, mut bypassed_until, mut has_loop) = (ByteSet::EMPTY, 0, false);
    for (index, step) in (0..).zip(steps) {
        let (min, max) = lengths[index as usize];
        if min == usize::MAX {
            continue;
        }
        let begins_needle = match step {
            Step::Run(run) => run.min > 0 || index == 0,
            Step::Byte(_)
            | Step::Text { .. }
            | Step::One(_)
            | Step::Enter { kind: Enclosure::Around { negated: false, .. }, .. }
            | Step::Fork { .. }
            | Step::Switch { .. } => true,
            _ => index == 0,
        };
        let prefix = Prefix { min, max: if has_loop { usize::MAX } else { max }, bytes, behind: 0 };
        if let Some((inner, behind)) =
            needle_behind(program, index).filter(|_| prefix.max == 0 && index >= bypassed_until)
            && !visit(inner, Prefix { behind, ..prefix })?
        {
            break;
        }
        if index >= bypassed_until && begins_needle && !visit(index, prefix)? {
            break;
        }
        let taken = taken_by(program, step);
        bytes |= taken.bytes;
        program.for_each_next(index, |next| {
            has_loop |= next <= index;
            bypassed_until = bypassed_until.max(next);
            let (fewest, most) = &mut lengths[next as usize];
            *fewest = min.saturating_add(taken.min).min(*fewest).min(usize::MAX / 2);
            *most = max.saturating_add(taken.max).max(*most);
        });
    }
    Ok(())
}

/// If the step at `index` looks behind for so many bytes: the step that reads them, and how many.
fn needle_behind(program: &Program, index: u32) -> Option<(u32, usize)> {
    match program.code.steps[index as usize..] {
        [Step::Peek { set, behind: true, negated: false }, ..]
            if program.code.set(set).wide == Wide::None =>
        {
            Some((index, 1))
        }
        [
            Step::Enter { kind: Enclosure::Around { negated: false, .. }, .. },
            Step::Back { .. },
            Step::Text { text, case: Case::Exact | Case::Ascii },
            Step::Leave { .. },
            ..,
        ] => Some((index + 2, text.len as usize)),
        _ => None,
    }
}

fn taken_by(program: &Program, step: &Step) -> Prefix {
    let members = |set, min: u32, max: u32| {
        let set = program.code.set(set);
        let (longest, bytes) = match set.wide {
            Wide::None => (1, set.bytes),
            _ => (4, set.first_bytes(&program.classes) | ByteSet::CONTINUATIONS),
        };
        let max =
            if max == UNBOUNDED { usize::MAX } else { (max as usize).saturating_mul(longest) };
        Prefix { min: min as usize, max, bytes, behind: 0 }
    };
    match *step {
        Step::Byte(byte) => Prefix { min: 1, max: 1, bytes: ByteSet::of(&[byte]), behind: 0 },
        Step::Text { text, case } => {
            let (text, len) = (text.of(&program.text), text.len as usize);
            let mut bytes = ByteSet::of(text);
            for byte in text.iter().filter(|_| case != Case::Exact) {
                bytes |= ByteSet::of(&[byte.to_ascii_lowercase(), byte.to_ascii_uppercase()]);
            }
            match case {
                Case::Unicode => {
                    Prefix { min: len / 3, max: 3 * len, bytes: bytes | !ByteSet::ASCII, behind: 0 }
                }
                _ => Prefix { min: len, max: len, bytes, behind: 0 },
            }
        }
        Step::One(set) => members(set, 1, 1),
        Step::Run(run) => members(run.set, run.min, run.max),
        Step::Reference { .. } | Step::Call { .. } => {
            Prefix { min: 0, max: usize::MAX, bytes: ByteSet::ALL, behind: 0 }
        }
        _ => Prefix::default(),
    }
}

//! Rules out starts without trying them.
//!
//! Some steps lie on the path of every match. The prefilter takes the one whose next bytes are
//! cheapest to find, and from each place that holds them works out where a match could have begun.

use super::frequency::{ALWAYS, Frequencies};
use super::needles::{DEPTH, Needle, Walker};
use super::probes::{Finder, Probes};
use super::runs::{Plain, RunKernels, Vectors};
use crate::error::Result;
use crate::poll::{self, STRIDE};
use crate::regex::class::{Case, Wide};
use crate::regex::program::{Anchor, ByteSet, Enclosure, Program, Run, Set, Step};
use crate::regex::query::Starts;
use crate::regex::store::{copied, filled};
use crate::regex::tree::UNBOUNDED;
use crate::simd::{Cpu, vectorize};

const MOST_STEPS_COMPARED: usize = 10;
/// In the units of [`Probes::cost`]: a try, and all the tries for a needle that lies further in.
const COST_OF_A_HIT: u64 = 200;
const COST_OF_AN_INNER_HIT: u64 = 350;
/// Each byte that a prefix could hold before that needle.
const COST_OF_A_START: u64 = 8;
/// No other step could do much better than this.
const LOWEST_COST: u64 = ALWAYS / 4;
/// What going without costs.
const HIGHEST_COST: u64 = 25 * ALWAYS;
/// Where there is one start, only a needle that most short subjects lack can save anything.
const MOST_HITS_IF_ANCHORED: u64 = ALWAYS / 1000;

/// What a match takes before some step.
#[derive(Clone, Copy, Default)]
struct Prefix {
    min: usize,
    max: usize,
    bytes: ByteSet,
    /// The step is inside a look-behind, so many bytes before the match.
    behind: usize,
}

pub struct Prefilter {
    finder: Finder,
    prefix: Prefix,
    prefix_bytes: Set,
    cpu: Cpu,
}

impl Prefilter {
    /// `sample` is like the subjects to come.
    pub fn new(program: &Program, sample: &[u8], cpu: Cpu) -> Result<Option<Self>> {
        // Trying fewer starts would meet fewer skips.
        if program.has_skip || program.anchor == Anchor::SearchStart {
            return Ok(None);
        }
        let is_anchored = program.anchor == Anchor::SubjectStart;
        let (frequencies, mut walker) = (Frequencies::new(sample), Walker::default());
        let mut best: Option<(Vec<Needle>, Probes, Prefix)> = None;
        let (mut least, mut compared) = (HIGHEST_COST, 0);
        for_each_certain_step(program, |step, prefix| {
            let is_common = match program.code.steps[step as usize] {
                Step::One(set) | Step::Run(Run { set, .. }) => {
                    frequencies.of(program.code.set(set).bytes) > ALWAYS / 3
                }
                _ => false,
            };
            if is_anchored && prefix.max != usize::MAX || is_common && compared > 0 {
                return Ok(true);
            }
            if walker.walk(program, step, prefix.behind > 0)? {
                let probes = Probes::choose(&walker.needles, &frequencies);
                let each =
                    if prefix.max == prefix.min { COST_OF_A_HIT } else { COST_OF_AN_INNER_HIT };
                let reach = ALWAYS / (ALWAYS - frequencies.of(prefix.bytes).min(ALWAYS - 1));
                let starts =
                    (probes.hits * reach.min((prefix.max - prefix.min) as u64)).min(ALWAYS);
                let cost = probes.cost + each * probes.hits + COST_OF_A_START * starts;
                if cost < least && (!is_anchored || probes.hits < MOST_HITS_IF_ANCHORED) {
                    (least, best) = (cost, Some((copied(&walker.needles)?, probes, prefix)));
                }
            }
            compared += 1;
            Ok(compared < MOST_STEPS_COMPARED && least > LOWEST_COST)
        })?;
        Ok(best.map(|(needles, probes, prefix)| {
            // The kernel takes all bytes past ASCII alike.
            let high =
                if prefix.bytes.meets(!ByteSet::ASCII) { !ByteSet::ASCII } else { ByteSet::EMPTY };
            let finder = Finder::new(&needles, probes, cpu);
            Self { finder, prefix, prefix_bytes: Set::of_bytes(prefix.bytes | high), cpu }
        }))
    }

    /// The first starts from `from` on that may match. If more of the subject may come, those
    /// whose needle it may bring are among them.
    #[inline(always)]
    pub fn starts(&self, subject: &[u8], from: usize, is_partial: bool) -> Result<Option<Starts>> {
        let Prefix { min, max, behind, .. } = self.prefix;
        let mut next = from.saturating_add(min).saturating_sub(behind);
        let mut pause = next.saturating_add(STRIDE);
        loop {
            let stretch = &subject[..subject.len().min(pause.saturating_add(DEPTH))];
            let found = self.finder.find(stretch, next);
            if stretch.len() < subject.len() && found.is_none_or(|found| found >= pause) {
                poll::ask()?;
                (next, pause) = (next.max(pause), pause + STRIDE);
                continue;
            }
            let found = found.filter(|found| found + behind <= subject.len());
            let undecided = subject.len().saturating_sub(DEPTH);
            let (needle, last) = match found {
                Some(found) if !is_partial || found < undecided => {
                    (found + behind, found + behind - min)
                }
                _ if is_partial && from <= subject.len() => (undecided.max(from), subject.len()),
                _ => return Ok(None),
            };
            let floor = from.max(needle.saturating_sub(max));
            let first = if floor == last { last } else { self.walk_back(subject, floor, needle) };
            if first <= last {
                return Ok(Some(Starts { first, last }));
            }
            next = needle + 1;
        }
    }

    /// Goes back from `end` over bytes that a prefix may hold.
    #[inline(never)]
    fn walk_back(&self, subject: &[u8], floor: usize, end: usize) -> usize {
        let set = &self.prefix_bytes;
        vectorize!(self.cpu, [avx2], simd(set, subject, floor, end) => Vectors(simd).skip_back(set, subject, floor, end))
            .unwrap_or_else(|| Plain.skip_back(set, subject, floor, end))
    }
}

/// Calls `visit` with the steps that every match passes and that may begin a needle, and with what
/// comes before the first time, until it returns false.
fn for_each_certain_step(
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

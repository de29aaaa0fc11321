//! Rules out starts without trying them.
//!
//! Some steps lie on the path of every match. The prefilter takes the one whose next bytes are
//! cheapest to find, and from each place that holds them works out where a match could have begun.

use super::frequency::{ALWAYS, Frequencies};
use super::needles::{DEPTH, Needle, Walker};
use super::prefix::{Prefix, Reach, for_each_certain_step};
use super::probes::{Finder, Probes};
use crate::error::Result;
use crate::poll::{self, STRIDE};
use crate::regex::program::{Anchor, Program, Run, Step};
use crate::regex::query::Starts;
use crate::regex::store::copied;
use crate::simd::Cpu;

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

pub struct Prefilter {
    finder: Finder,
    prefix: Prefix,
    reach: Reach,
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
        Ok(best.map(|(needles, probes, prefix)| Self {
            finder: Finder::new(&needles, probes, cpu),
            prefix,
            reach: Reach::new(prefix.bytes, cpu),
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
            let first =
                if floor == last { last } else { self.reach.walk_back(subject, floor, needle) };
            if first <= last {
                return Ok(Some(Starts { first, last }));
            }
            next = needle + 1;
        }
    }
}

//! Rewrites a program so that it makes fewer choices.

use crate::error::Result;
use crate::poll::Meter;
use crate::regex::class::{Case, Wide};
use crate::regex::program::{ByteSet, Code, Enclosure, Guard, NO_INDEX, Program, Run, Set, Step};
use crate::regex::store::{copied, push};
use crate::regex::tree::{Edge, Greed, UNBOUNDED};

/// How many steps are examined after one fork or run, and in all beyond a few for each step.
const HORIZON: usize = 512;
const EFFORT: usize = 1 << 16;
const MOST_GUARDS: usize = 256;
/// How many of the latest guards or sets are searched for one that can be shared.
const RECENT: usize = 32;

pub fn tune(program: &Program) -> Result<Code> {
    let plain = &program.code;
    let mut effort = EFFORT + 8 * plain.steps.len();
    let idle = program.idle_bytes(effort);
    let code =
        Code { steps: copied(&plain.steps)?, sets: copied(&plain.sets)?, guards: Vec::new(), idle };
    let mut tuner = Tuner { program, code, effort: &mut effort };
    let mut meter = Meter::default();
    for (index, &step) in plain.steps.iter().enumerate() {
        meter.spend(64)?;
        tuner.code.steps[index] = match step {
            Step::Fork { first, second, .. } => {
                let is_last_resort = !program.rules.longest && cannot_fail(plain, second);
                Step::Fork { first, second, guard: tuner.guard(&[first, second])?, is_last_resort }
            }
            Step::Switch { targets, .. } => {
                Step::Switch { targets, guard: tuner.guard(program.list(targets))? }
            }
            Step::Run(run) if run.greed != Greed::Possessive => {
                Step::Run(tuner.run(run, index as u32 + 1)?)
            }
            _ => step,
        };
    }
    let mut code = tuner.code;
    for index in 0..code.steps.len() {
        if let Step::One(set) = code.steps[index]
            && matches!(code.steps[index + 1], Step::Jump(_) | Step::Fork { .. })
        {
            meter.spend(256)?;
            code.steps[index] = as_loop(program, &mut code, index as u32, set)?;
        }
    }
    Ok(code)
}

fn cannot_fail(code: &Code, from: u32) -> bool {
    let next = |&index: &u32| match code.steps[index as usize] {
        Step::Put(_) | Step::Save(_) => Some(index + 1),
        Step::Jump(target) => Some(target),
        _ => None,
    };
    std::iter::successors(Some(from), next)
        .take(8)
        .any(|index| matches!(code.steps[index as usize], Step::Match))
}

/// The step at `index` takes one of `set`. Some members after that may have no other way than through
/// it again, as in `(?:[^"\\]|\\.)*"` or `(?:(?!end).)*end`, and can then be taken at once.
fn as_loop(program: &Program, code: &mut Code, index: u32, set: u32) -> Result<Step> {
    let members = *code.set(set);
    let (all, leads) = (members.first_bytes(&program.classes), members.leads(&program.classes));
    let looping = leading_to(program, code, (index + 1, index), all, 6);
    let (greed, filler) = (Greed::Possessive, NO_INDEX);
    let run = Run { set, min: 1, max: UNBOUNDED, filler, second: None, greed, leads: false };
    if looping == all {
        return Ok(Step::Run(run));
    } else if looping == ByteSet::EMPTY {
        return Ok(Step::One(set));
    }
    let wide = if leads.meets(!looping) { Wide::None } else { members.wide };
    let filler = shared(&mut code.sets, Set::new(members.bytes & looping, wide, members.source))?;
    Ok(Step::Run(Run { max: 1, filler, ..run }))
}

/// Those of `bytes` before which the only way from one step leads to another within `horizon` steps,
/// and changes nothing.
fn leading_to(
    program: &Program,
    code: &Code,
    (from, to): (u32, u32),
    bytes: ByteSet,
    horizon: u32,
) -> ByteSet {
    if from == to || bytes == ByteSet::EMPTY {
        return bytes;
    } else if horizon == 0 {
        return ByteSet::EMPTY;
    }
    let through = |next, bytes| leading_to(program, code, (next, to), bytes, horizon - 1);
    let through_one_of = |targets: &[u32], guard| {
        let (mut sole, all) = ([ByteSet::EMPTY; 8], u8::MAX >> (8 - targets.len()));
        for byte in bytes.bytes() {
            let viable = code.viable(guard, Some(&byte)) & all;
            if viable.is_power_of_two() {
                sole[viable.trailing_zeros() as usize].add(byte);
            }
        }
        let each = targets.iter().zip(sole).map(|(&target, bytes)| through(target, bytes));
        each.fold(ByteSet::EMPTY, |found, more| found | more)
    };
    match code.steps[from as usize] {
        Step::Jump(target) => through(target, bytes),
        Step::Fork { first, second, guard, .. } => through_one_of(&[first, second], guard),
        Step::Switch { targets, guard } => through_one_of(program.list(targets), guard),
        Step::Peek { set, behind: false, negated: true } => {
            through(from + 1, bytes & !code.set(set).first_bytes(&program.classes))
        }
        Step::Enter { kind: Enclosure::Around { negated: true, .. }, leave, .. } => {
            let refused = program.first_bytes(from + 1, &mut 64).unwrap_or(ByteSet::ALL);
            through(leave + 1, bytes & !refused)
        }
        _ => ByteSet::EMPTY,
    }
}

struct Tuner<'a> {
    program: &'a Program,
    code: Code,
    effort: &'a mut usize,
}

/// The index of `item`, which is added unless one of the latest is the same.
fn shared<T: PartialEq>(items: &mut Vec<T>, item: T) -> Result<u32> {
    match items.iter().enumerate().rev().take(RECENT).find(|(_, other)| **other == item) {
        Some((index, _)) => Ok(index as u32),
        None => push(items, item),
    }
}

impl Tuner<'_> {
    fn first_bytes(&mut self, from: u32) -> Option<ByteSet> {
        let granted = HORIZON.min(*self.effort);
        let mut left = granted;
        let first = self.program.first_bytes(from, &mut left);
        *self.effort -= granted - left;
        first
    }

    fn guard(&mut self, targets: &[u32]) -> Result<u32> {
        if self.code.guards.len() == MOST_GUARDS {
            return Ok(NO_INDEX);
        }
        let (mut guard, mut always): (Guard, u8) = ([0; 256], 0);
        for (place, &target) in targets.iter().enumerate() {
            match self.first_bytes(target) {
                Some(first) => {
                    first.bytes().for_each(|byte| guard[usize::from(byte)] |= 1 << place)
                }
                None => always |= 1 << place,
            }
        }
        shared(&mut self.code.guards, guard.map(|viable| viable | always))
    }

    fn run(&mut self, run: Run, next: u32) -> Result<Run> {
        let possessive = Run { greed: Greed::Possessive, ..run };
        if run.greed == Greed::Greedy && self.needs_nothing_back(run, next, &mut 24) {
            return Ok(possessive);
        }
        let Some(follow) = self.first_bytes(next) else { return Ok(run) };
        let set = self.program.code.set(run.set);
        let wide =
            if follow.meets(set.leads(&self.program.classes)) { Wide::None } else { set.wide };
        let filler = Set::new(set.bytes & !follow, wide, set.source);
        if filler == *set {
            return Ok(possessive);
        }
        let is_note = |step: &&Step| matches!(step, Step::Put(_) | Step::Save(_));
        let second =
            match self.program.code.steps[next as usize..].iter().find(|step| !is_note(step)) {
                Some(Step::Text { text, case: Case::Exact }) => {
                    text.of(&self.program.text).get(1).copied()
                }
                _ => None,
            };
        Ok(Run { filler: shared(&mut self.code.sets, filler)?, second, ..run })
    }

    /// Whether the steps from `index` on either cannot fail, or must fail before a member of `run`.
    /// It recurses no deeper than `horizon`.
    fn needs_nothing_back(&self, run: Run, index: u32, horizon: &mut u32) -> bool {
        let Some(less) = horizon.checked_sub(1) else { return false };
        *horizon = less;
        let program = self.program;
        let (set, classes) = (program.code.set(run.set), &program.classes);
        let mut from = |next| self.needs_nothing_back(run, next, horizon);
        match program.code.steps[index as usize] {
            Step::Match | Step::Leave { .. } => true,
            Step::Put(_)
            | Step::Save(_)
            | Step::Close { .. }
            | Step::BeginCount(_)
            | Step::EndCount(_) => from(index + 1),
            Step::Jump(target) | Step::AddCount(target) => from(target),
            Step::TestCount { exit, .. } => from(index + 1) && from(exit),
            Step::Fork { first, second, .. } => from(first) && from(second),
            Step::One(other) => !set.meets(program.code.set(other), classes),
            Step::Run(other) => {
                !set.meets(program.code.set(other.set), classes)
                    && (other.min > 0 || from(index + 1))
            }
            // Between two members of the run there is no edge.
            Step::Word { edge: Edge::Either | Edge::Start | Edge::End, set: word }
                if run.min > 0 && set.is_within(program.code.set(word), classes) =>
            {
                true
            }
            Step::Peek { set: other, behind: false, negated: true }
                if set.is_within(program.code.set(other), classes) =>
            {
                true
            }
            _ => (program.first_bytes(index, &mut 32))
                .is_some_and(|first| !first.meets(set.first_bytes(classes))),
        }
    }
}

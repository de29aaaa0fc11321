//! Moves all the paths of a state over one letter.

use super::alphabet::{Alphabet, EDGE, EDGE_IN_LINE, LAST_LF, LAST_LF_IN_LINE, Letter};
use super::states::*;
use crate::error::{Error, Result};
use crate::regex::memo::{Column, Memo};
use crate::regex::program::{Code, Program, Step};
use crate::regex::query::{Query, SearchFlags, UNSET};
use crate::regex::store::{filled, memory, push};
use crate::regex::tree::{Greed, UNBOUNDED};

/// A state that takes more steps than this to build is too large to be worth keeping.
const MOST_WORK: usize = 1 << 19;

/// A path on its way to a step that reads.
#[derive(Clone, Copy)]
struct Pending {
    path: Path,
    /// How many of the enclosing loops' passes have taken nothing yet.
    empty_passes: u16,
    /// It has taken the letter, and only waits for its turn.
    has_moved: bool,
}

/// A subject made of the examples of the letters on both sides of `at`.
struct Scene<'a> {
    program: &'a Program,
    code: &'a Code,
    query: Query<'a>,
    at: usize,
    next: &'a [u8],
}

pub struct Mover {
    /// The paths that have moved, in order.
    pub moved: Vec<Path>,
    pending: Vec<Pending>,
    /// For each step, the last round in which a plain path was there before moving, and after.
    rounds: Vec<[u32; 2]>,
    round: u32,
    /// The same for the other paths.
    seen: Memo,
    /// The steps that the latest move took.
    pub work: usize,
}

impl Mover {
    pub fn new(program: &Program) -> Result<Self> {
        let steps = &program.code.steps;
        Ok(Self {
            moved: Vec::new(),
            pending: Vec::new(),
            rounds: filled([0; 2], steps.len())?,
            round: 0,
            seen: Memo::default(),
            work: 0,
        })
    }

    pub fn memory(&self) -> usize {
        memory(&self.moved) + memory(&self.pending) + memory(&self.rounds) + self.seen.memory()
    }

    /// Gives the next state's head, with its paths in `moved`; or the entry that ends the scan.
    pub fn advance(
        &mut self,
        (program, code): (&Program, &Code),
        alphabet: &Alphabet,
        (head, paths): (Head, &[Path]),
        letter: Letter,
    ) -> Result<std::result::Result<Head, u32>> {
        let [before, next] = [head.context, letter].map(|one| &alphabet.examples[usize::from(one)]);
        let is_end = matches!(letter, EDGE | EDGE_IN_LINE);
        let (mut subject, at) = ([b' '; 9], before.text().len());
        subject[..at].copy_from_slice(before.text());
        subject[at..][..next.text().len()].copy_from_slice(next.text());
        let len = at
            + next.text().len()
            + usize::from(!is_end && !matches!(letter, LAST_LF | LAST_LF_IN_LINE));
        let flags = SearchFlags {
            anchored: false,
            not_bol: head.context == EDGE_IN_LINE,
            not_eol: matches!(letter, EDGE_IN_LINE | LAST_LF_IN_LINE),
        };
        let from = if head.flags & IS_SEARCH_START != 0 { at } else { UNSET };
        let query = Query { subject: &subject[..len], from, flags };
        let scene = Scene { program, code, query, at, next: next.text() };
        self.begin_round();

        let (oldest, younger) = paths.split_at(head.oldest as usize);
        let mut flags = head.flags & (TAKES_NO_STARTS | STOPS_EARLY);
        let mut has_matched = self.move_all(&scene, oldest)?;
        let mut oldest = self.moved.len();
        let mut is_sure = true;
        if !has_matched {
            (has_matched, is_sure) = (self.move_all(&scene, younger)?, false);
        }
        if !has_matched && flags & TAKES_NO_STARTS == 0 {
            is_sure = self.moved.is_empty();
            has_matched = self.move_all(&scene, &[Path::default()])?;
            if is_sure {
                (flags, oldest) = (flags | FRESH, self.moved.len());
            }
        }
        if has_matched && (!is_sure || program.has_enclosures) {
            return Ok(Err(OVER | UNSURE | flags & FRESH));
        } else if has_matched {
            flags |= MATCHED | TAKES_NO_STARTS;
        }
        let is_stuck = self.moved.is_empty() && flags & TAKES_NO_STARTS != 0;
        if is_end || is_stuck || has_matched && flags & STOPS_EARLY != 0 {
            return Ok(Err(OVER | flags & (FRESH | MATCHED)));
        }
        Ok(Ok(Head { flags, context: next.context, oldest: oldest as u32 }))
    }

    fn begin_round(&mut self) {
        if self.round == u32::MAX {
            self.rounds.fill([0; 2]);
            self.round = 0;
        }
        (self.round, self.work) = (self.round + 1, 0);
        self.moved.clear();
        self.seen.clear();
    }

    /// Says whether one of them has matched. Unless the longest match wins, that drops the rest.
    fn move_all(&mut self, scene: &Scene, paths: &[Path]) -> Result<bool> {
        let mut has_matched = false;
        for &path in paths {
            self.pending.clear();
            self.postpone(Pending { path, empty_passes: 0, has_moved: false })?;
            while let Some(pending) = self.pending.pop() {
                self.work += 1;
                if self.work > MOST_WORK {
                    return Err(Error::NONE);
                } else if !self.is_new(pending)? {
                    continue;
                } else if pending.has_moved {
                    push(&mut self.moved, pending.path)?;
                } else if !matches!(scene.code.steps[pending.path.step as usize], Step::Match) {
                    self.take_step(scene, pending)?;
                } else if scene.program.rules.longest {
                    has_matched = true;
                } else {
                    return Ok(true);
                }
            }
        }
        Ok(has_matched)
    }

    #[inline]
    fn is_new(&mut self, Pending { path, empty_passes, has_moved }: Pending) -> Result<bool> {
        let Path { step, taken, counts } = path;
        if taken == 0 && counts == 0 && empty_passes == 0 {
            let round = &mut self.rounds[step as usize][usize::from(has_moved)];
            return Ok(std::mem::replace(round, self.round) != self.round);
        }
        self.seen
            .add(Column { step, counts, empty_passes, level: has_moved.into() }, taken as usize)
    }

    /// What is postponed last is followed first.
    #[inline]
    fn postpone(&mut self, pending: Pending) -> Result<()> {
        push(&mut self.pending, pending).map(drop)
    }

    fn take_step(&mut self, scene: &Scene, pending: Pending) -> Result<()> {
        let Scene { program, code, ref query, at, next } = *scene;
        let Pending { path: Path { step, taken, counts }, empty_passes, .. } = pending;
        let to = |step| Pending { path: Path { step, taken: 0, counts }, ..pending };
        let counting = |step, counts| Pending { path: Path { step, taken: 0, counts }, ..pending };
        let moved = |mut step: u32, taken| {
            // Paths that only differ until their next test should make one state.
            loop {
                step = match code.steps[step as usize] {
                    Step::Jump(target) => target,
                    Step::Put(_) | Step::Save(_) => step + 1,
                    _ => break,
                };
            }
            Pending { path: Path { step, taken, counts }, empty_passes: 0, has_moved: true }
        };
        let is_member = |set| code.set(set).after(&program.classes, next, 0).is_some();
        let only_if = |holds: bool, then| [holds.then_some(then), None];
        let in_order = match code.steps[step as usize] {
            Step::Byte(byte) => only_if(next == [byte], moved(step + 1, 0)),
            Step::Text { text, case } => {
                let rest = &text.of(&program.text)[taken as usize..];
                let len = program.character(rest).map_or(1, |(_, len)| len);
                let then = if len == rest.len() {
                    moved(step + 1, 0)
                } else {
                    moved(step, taken + len as u32)
                };
                only_if(program.repeats(&rest[..len], next, case).is_ok(), then)
            }
            Step::One(set) => only_if(is_member(set), moved(step + 1, 0)),
            Step::Run(run) => {
                let more = (taken < run.max && is_member(run.set)).then(|| match run.max {
                    UNBOUNDED => moved(step, run.min.min(taken + 1)),
                    _ if taken + 1 == run.max => moved(step + 1, 0),
                    _ => moved(step, taken + 1),
                });
                let exit = (taken >= run.min).then(|| to(step + 1));
                match run.greed {
                    Greed::Greedy => [more, exit],
                    Greed::Lazy => [exit, more],
                    Greed::Possessive => [more.or(exit), None],
                }
            }
            Step::Look(look) => only_if(look.holds(query, at), to(step + 1)),
            Step::Word { edge, set } => {
                only_if(program.is_at_edge(edge, code.set(set), query.subject, at), to(step + 1))
            }
            Step::Peek { set, behind, negated } => only_if(
                program.is_beside(code.set(set), behind, query.subject, at) != negated,
                to(step + 1),
            ),
            Step::Fork { first, second, guard, .. } => {
                let viable = code.viable(guard, next.first());
                [(viable & 1 != 0).then(|| to(first)), (viable & 2 != 0).then(|| to(second))]
            }
            Step::Switch { targets, guard } => {
                let viable = code.viable(guard, next.first());
                let targets = program.list(targets).iter().enumerate().rev();
                return (targets.filter(|(place, _)| viable >> place & 1 != 0))
                    .try_for_each(|(_, &target)| self.postpone(to(target)));
            }
            Step::BeginPass(_) => {
                only_if(true, Pending { empty_passes: empty_passes + 1, ..to(step + 1) })
            }
            Step::EndPass { exit, .. } => match empty_passes.checked_sub(1) {
                Some(empty_passes) => only_if(true, Pending { empty_passes, ..to(exit) }),
                None => only_if(true, to(step + 1)),
            },
            Step::BeginCount(count) => only_if(true, counting(step + 1, counts * count.base())),
            Step::TestCount { count, greedy, exit } => {
                let passes = counts % count.base();
                let again = (passes < count.max).then(|| to(step + 1));
                let exit = (passes >= count.min).then(|| to(exit));
                if greedy { [again, exit] } else { [exit, again] }
            }
            Step::AddCount(test) => only_if(true, counting(test, counts + 1)),
            Step::EndCount(count) => only_if(true, counting(step + 1, counts / count.base())),
            _ => {
                let mut targets = [None; 2];
                program.for_each_next(step, |next| targets = [Some(to(next)), targets[0]]);
                targets
            }
        };
        in_order.into_iter().rev().flatten().try_for_each(|then| self.postpone(then))
    }
}

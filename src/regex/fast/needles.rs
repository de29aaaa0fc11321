//! The first bytes of all the paths from one step on.

use crate::error::Result;
use crate::regex::class::{Case, Wide};
use crate::regex::program::{ByteSet, Enclosure, NO_INDEX, Program, Set, Source, Step};
use crate::regex::store::push;
use crate::regex::tree::{Look, Newline};

pub const DEPTH: usize = 8;
pub const MOST_NEEDLES: usize = 8;
const MOST_PATHS: usize = 64;

/// What each byte may be, from some place on.
pub type Needle = [ByteSet; DEPTH];

#[derive(Clone, Copy)]
struct Path {
    step: u32,
    /// How much of the step's text or run has been taken.
    taken: u32,
    needle: Needle,
    len: usize,
    /// It has entered a look-ahead, and ends with it.
    looks_ahead: bool,
}

impl Path {
    fn then(mut self, sets: &[ByteSet], (step, taken): (u32, u32)) -> Self {
        for (place, &set) in self.needle.iter_mut().skip(self.len).zip(sets) {
            *place = set;
        }
        Self { step, taken, len: self.len + sets.len(), ..self }
    }
}

#[derive(Default)]
pub struct Walker {
    pending: Vec<Path>,
    /// Every path fits one of these.
    pub needles: Vec<Needle>,
    /// The [`breadth`] of each.
    breadths: [u32; MOST_NEEDLES],
    paths: usize,
    starts_behind: bool,
}

impl Walker {
    /// Finds the needles from `step` on, and says whether it could.
    pub fn walk(&mut self, program: &Program, step: u32, starts_behind: bool) -> Result<bool> {
        self.starts_behind = starts_behind;
        for depth in [DEPTH, 4, 2] {
            if self.walk_to(program, step, depth)? {
                return Ok(true);
            }
        }
        let Some(first) = program.first_bytes(step, &mut (1 << 16)) else { return Ok(false) };
        let mut needle = [ByteSet::ALL; DEPTH];
        needle[0] = first;
        self.needles.clear();
        // The end of the subject may do in place of a first byte.
        push(&mut self.needles, needle).map(|_| step == 0 && !starts_behind && program.min_len > 0)
    }

    fn walk_to(&mut self, program: &Program, step: u32, depth: usize) -> Result<bool> {
        self.needles.clear();
        self.pending.clear();
        self.paths = 0;
        self.follow(Path {
            step,
            taken: 0,
            needle: [ByteSet::ALL; DEPTH],
            len: 0,
            looks_ahead: false,
        })?;
        for _ in 0..16 * MOST_PATHS {
            let Some(path) = self.pending.pop() else { return Ok(true) };
            if path.len >= depth || path.step == NO_INDEX || !self.advance(program, path)? {
                if path.len == 0 || self.paths > MOST_PATHS {
                    break;
                }
                self.finish(path.needle)?;
            }
        }
        Ok(false)
    }

    fn follow(&mut self, path: Path) -> Result<()> {
        push(&mut self.pending, path).map(drop)
    }

    /// Follows a path over one character or step. False if nothing more is known of it.
    fn advance(&mut self, program: &Program, path: Path) -> Result<bool> {
        let (step, taken) = (path.step, path.taken);
        let next = (step + 1, 0);
        match program.code.steps[step as usize] {
            Step::Byte(byte) => self.follow(path.then(&[ByteSet::of(&[byte])], next))?,
            Step::Text { text, case } => {
                let rest = &text.of(&program.text)[taken as usize..];
                let Some((character, len)) = program.character(rest) else { return Ok(false) };
                let next = if len == rest.len() { next } else { (step, taken + len as u32) };
                self.take_character(program, path, character, case, next)?;
            }
            Step::One(set) => self.take_member(program, path, set, next)?,
            // The prefilter starts at such a step when it wants the byte before the match.
            Step::Peek { set, behind: true, negated: false }
                if path.len == 0 && self.starts_behind =>
            {
                self.take_member(program, path, set, next)?
            }
            Step::Run(run) => {
                // Each length of a run makes a path, so a long one is followed only so far.
                let is_last = taken >= run.min && run.max - run.min > 3;
                if taken < run.max {
                    let step = if is_last { NO_INDEX } else { step };
                    self.take_member(program, path, run.set, (step, taken + 1))?;
                }
                if taken >= run.min {
                    self.follow(path.then(&[], next))?;
                }
            }
            Step::Enter { kind: Enclosure::Around { negated: false, .. }, leave, .. }
                if matches!(program.code.steps[leave as usize + 1], Step::Match) =>
            {
                self.follow(Path { looks_ahead: true, ..path.then(&[], next) })?
            }
            Step::Leave { kind: Enclosure::Around { .. }, .. } if path.looks_ahead => {
                return Ok(false);
            }
            Step::Look(
                Look::End | Look::FinalLineEnd | Look::LineEnd(Newline::Lf | Newline::Any),
            )
            | Step::Before(_)
            | Step::Back { .. }
            | Step::Reference { .. }
            | Step::Call { .. }
            | Step::Return(_)
            | Step::Match => return Ok(false),
            _ => {
                let mut outcome = Ok(());
                program.for_each_next(step, |next| {
                    outcome = outcome.and_then(|()| self.follow(path.then(&[], (next, 0))));
                });
                outcome?;
            }
        }
        Ok(true)
    }

    fn take_character(
        &mut self,
        program: &Program,
        path: Path,
        character: char,
        case: Case,
        next: (u32, u32),
    ) -> Result<()> {
        self.take_one_of(program, path, Set::cases_of(character, case).into_iter(), next)
    }

    /// The characters that have one length share a path.
    fn take_one_of(
        &mut self,
        program: &Program,
        path: Path,
        characters: impl Iterator<Item = char>,
        next: (u32, u32),
    ) -> Result<()> {
        let mut by_length = [[ByteSet::EMPTY; 4]; 4];
        for one in characters {
            let mut buffer = [one as u8; 4];
            let len = if program.bytes { 1 } else { one.encode_utf8(&mut buffer).len() };
            by_length[len - 1].iter_mut().zip(buffer).for_each(|(set, byte)| set.add(byte));
        }
        for (index, sets) in by_length.iter().enumerate().rev() {
            if sets[0] != ByteSet::EMPTY {
                self.follow(path.then(&sets[..=index], next))?;
            }
        }
        Ok(())
    }

    fn take_member(
        &mut self,
        program: &Program,
        path: Path,
        set: u32,
        next: (u32, u32),
    ) -> Result<()> {
        let set = program.code.set(set);
        match set.source {
            _ if set.wide == Wide::None => {}
            Source::Cases(all) => self.take_one_of(
                program,
                path,
                all.into_iter().filter(|one| !one.is_ascii()),
                next,
            )?,
            Source::Class(class) => match program.classes.classes.few_members(class) {
                Some(members) => self.take_one_of(program, path, members, next)?,
                // Characters of several lengths would make too many paths.
                None => {
                    let wide =
                        path.then(&[set.leads(&program.classes), ByteSet::CONTINUATIONS], next);
                    self.follow(Path { step: NO_INDEX, ..wide })?;
                }
            },
        }
        if set.bytes == ByteSet::EMPTY {
            Ok(())
        } else {
            self.follow(path.then(&[set.bytes], next))
        }
    }

    /// Keeps a path's needle, or merges it into the one that this widens least.
    fn finish(&mut self, needle: Needle) -> Result<()> {
        self.paths += 1;
        if self.needles.len() < MOST_NEEDLES {
            self.breadths[self.needles.len()] = breadth(&needle);
            return push(&mut self.needles, needle).map(drop);
        }
        let merged =
            self.needles.iter().map(|other| std::array::from_fn(|at| other[at] | needle[at]));
        let with_breadths = merged.map(|both| (breadth(&both), both)).enumerate();
        let nearest =
            with_breadths.min_by_key(|&(index, (both, _))| 2 * both - self.breadths[index]);
        if let Some((index, (breadth, both))) = nearest {
            (self.breadths[index], self.needles[index]) = (breadth, both);
        }
        Ok(())
    }
}

/// Grows as the logarithm of how many beginnings a needle allows.
fn breadth(needle: &Needle) -> u32 {
    let count = |set: &ByteSet| if *set == ByteSet::ALL { 256 } else { set.count().max(1) };
    needle[..4].iter().map(|set| count(set).pow(3).ilog2()).sum()
}

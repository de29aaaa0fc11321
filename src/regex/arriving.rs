//! Searching a subject that arrives in pieces.
//!
//! The backtracker stops wherever it needs a byte that has not come, and goes on from there. It
//! works on a copy of the bytes from a little before its try on, as the caller may trim the rest.

use super::backtrack::{Budget, Job, Machine, Stop, Supervisor};
use super::compiled::Regex;
use super::program::{Anchor, Program};
use super::query::{Query, SearchFlags, Starts, UNSET};
use super::unit;
use crate::error::{Result, error};
use crate::memory::Holds;
use crate::poll::Meter;

/// Bytes are copied in growing pieces, so that a near match copies few, and a far one holds few.
const FIRST_PIECE: usize = 256;
const LARGEST_PIECE: usize = 32 << 10;

/// What there is of the subject around the offset `index`.
#[derive(Clone, Copy)]
pub struct Arrived<'a> {
    pub before: &'a [u8],
    pub index: u64,
    pub after: &'a [u8],
    pub is_complete: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Found,
    None,
    NeedMore,
}

pub struct Arriving {
    flags: SearchFlags,
    machine: Machine,
    supervisor: Supervisor,
    budget: Budget,
    /// The subject from the offset `base` on, and where in it the search began.
    window: Vec<u8>,
    base: u64,
    from: usize,
    /// Where the latest call ended, and the bytes before that.
    place: Option<u64>,
    context: Vec<u8>,
    /// If it ended for want of data: where its search began, or some offset before the window.
    origin: Option<u64>,
    /// The machine is as that call left it.
    is_waiting: bool,
    /// Where the latest match was, if it was empty.
    empty_at: Option<u64>,
}

impl Holds for Arriving {
    fn held_bytes(&self) -> usize {
        self.machine.memory() + self.window.held_bytes() + self.context.held_bytes()
    }
}

fn extend(bytes: &mut Vec<u8>, more: &[u8]) -> Result<()> {
    bytes.try_reserve(more.len())?;
    bytes.extend_from_slice(more);
    Ok(())
}

fn last(bytes: &[u8], count: usize) -> &[u8] {
    &bytes[bytes.len().saturating_sub(count)..]
}

impl Arriving {
    pub fn new(regex: &Regex, flags: SearchFlags) -> Result<Self> {
        let program = &regex.engines.program;
        if program.reach_behind == usize::MAX {
            let construct = if program.has_calls {
                "a look-behind in a pattern with calls"
            } else {
                "a look-behind of unlimited length"
            };
            return Err(error!(Syntax, "{construct} cannot be matched on data that is trimmed"));
        }
        Ok(Self {
            flags,
            machine: Machine::default(),
            supervisor: Supervisor::new(0, true),
            budget: Budget::default(),
            window: Vec::new(),
            base: 0,
            from: 0,
            place: None,
            context: Vec::new(),
            origin: None,
            is_waiting: false,
            empty_at: None,
        })
    }

    /// Makes the next call the first on a new subject.
    pub fn forget(&mut self) {
        (self.place, self.empty_at) = (None, None);
    }

    /// What the slots of the latest match are offsets in, and its own offset in the subject.
    pub fn window(&self) -> (&[u8], u64) {
        (&self.window, self.base)
    }

    /// Searches from `data.index` on, or goes on if it was waiting there. Also gives how many bytes
    /// it is done with.
    pub fn search(
        &mut self,
        regex: &Regex,
        data: Arrived,
        slots: &mut [usize],
    ) -> Result<(Progress, usize)> {
        let program = &regex.engines.program;
        if !(std::mem::take(&mut self.is_waiting) && self.place == Some(data.index)) {
            self.begin(regex, data)?;
        }
        let progress = self.run(regex, data, slots)?;
        let end = match progress {
            Progress::Found => self.base + slots[1] as u64,
            Progress::None if self.flags.anchored || program.anchor == Anchor::SearchStart => {
                data.index
            }
            Progress::None => data.index + data.after.len() as u64,
            Progress::NeedMore => {
                self.base + self.machine.first_open_start().min(self.window.len()) as u64
            }
        };
        let passed = (end - data.index) as usize;
        let copied = end.checked_sub(self.base).and_then(|len| self.window.get(..len as usize));
        let context = last(copied.unwrap_or(&data.after[..passed]), program.reach_behind);
        self.context.try_reserve(context.len().saturating_sub(self.context.len()))?;
        self.context.clear();
        self.context.extend_from_slice(context);
        (self.place, self.is_waiting) = (Some(end), progress == Progress::NeedMore);
        let origin = if self.from == UNSET { 0 } else { self.base + self.from as u64 };
        self.origin = self.is_waiting.then_some(origin);
        if progress == Progress::Found {
            self.empty_at = (slots[0] == slots[1] && !self.flags.anchored).then_some(end);
        }
        if !self.is_waiting {
            self.machine.release();
        }
        Ok((progress, passed))
    }

    fn begin(&mut self, regex: &Regex, data: Arrived) -> Result<()> {
        let program = &regex.engines.program;
        let wanted = program.reach_behind.min(data.index.try_into().unwrap_or(usize::MAX));
        let held = last(data.before, wanted);
        // The context serves as far as the bytes that are held reach back to it.
        let since =
            self.place.and_then(|place| usize::try_from(data.index.checked_sub(place)?).ok());
        let overlap = since.and_then(|since| held.len().checked_sub(since));
        let kept = overlap
            .map_or(&[][..], |overlap| &self.context[..self.context.len().saturating_sub(overlap)]);
        let kept = last(kept, wanted - held.len());
        if self.window.capacity() > 8 * LARGEST_PIECE {
            self.window = Vec::new();
        }
        self.window.clear();
        self.window.try_reserve(wanted)?;
        self.window.resize(wanted - held.len() - kept.len(), 0);
        extend(&mut self.window, kept)?;
        extend(&mut self.window, held)?;
        (self.base, self.budget) = (data.index - wanted as u64, Budget::default());
        let start = wanted + usize::from(self.empty_at == Some(data.index) && !program.has_keep);
        // A call that failed has not ended the search that was waiting.
        self.from = match self.origin.filter(|_| self.place == Some(data.index)) {
            Some(origin) => origin.checked_sub(self.base).map_or(UNSET, |from| from as usize),
            None => start,
        };
        self.start_at(regex, if self.from == UNSET { start } else { start.max(self.from) })
    }

    fn start_at(&mut self, regex: &Regex, start: usize) -> Result<()> {
        let program = &regex.engines.program;
        self.supervisor = Supervisor::new(start, true);
        self.machine.forget();
        self.machine.begin(program, Starts { first: start, last: 0 })
    }

    fn run(&mut self, regex: &Regex, data: Arrived, slots: &mut [usize]) -> Result<Progress> {
        let (engines, program) = (&regex.engines, &regex.engines.program);
        let (mut piece_len, mut meter) = (FIRST_PIECE, Meter::default());
        loop {
            self.drop_passed(regex)?;
            let copied = (self.base + self.window.len() as u64 - data.index) as usize;
            let rest = data.after.get(copied..).unwrap_or_default();
            let piece = &rest[..rest.len().min(piece_len)];
            meter.spend(4 * piece.len())?;
            extend(&mut self.window, piece)?;
            self.budget.len = self.budget.len.saturating_add(piece.len());
            piece_len = LARGEST_PIECE.min(2 * piece_len);
            engines.tuning.count(program, piece.len(), data.after)?;

            let is_partial = !data.is_complete || piece.len() < rest.len();
            let subject =
                if is_partial { whole_characters(program, &self.window) } else { &self.window };
            let (code, prefilter) = engines.tuning.best(program);
            let query =
                Query { subject, from: program.boundary(subject, self.from), flags: self.flags };
            let last = match program.anchor {
                Anchor::SubjectStart => 0,
                _ if self.flags.anchored => self.from,
                Anchor::SearchStart => query.from,
                _ => usize::MAX,
            };
            let prefilter = prefilter.filter(|_| last == usize::MAX);
            if prefilter.is_none() {
                self.machine.starts.last = last.min(subject.len());
            }
            let long_enough = if program.rules.longest { usize::MAX } else { 0 };
            let job = Job { program, code, query: &query, prefilter, long_enough, is_partial };
            // The search may begin inside a character that has not all come.
            let is_ready = subject.len() >= self.machine.first_open_start().min(self.window.len());
            let mut stop = if is_ready { Stop::OutOfFuel } else { Stop::NeedMore };
            while stop == Stop::OutOfFuel {
                stop = self.supervisor.run(&mut self.machine, &job, &mut self.budget)?;
            }
            if stop == Stop::Found {
                self.machine.copy_match(slots);
                slots[0] = slots[0].max(if self.from == UNSET { 0 } else { self.from });
                if self.empty_at != Some(self.base + slots[1] as u64) {
                    return Ok(Progress::Found);
                }
                self.from = slots[1] + 1;
                self.start_at(regex, self.from)?;
            } else if stop == Stop::None && (!is_partial || self.machine.starts.first > last) {
                return Ok(Progress::None);
            } else if piece.len() == rest.len() {
                return Ok(Progress::NeedMore);
            }
        }
    }

    /// Drops the bytes that no try needs. The present try then starts again, so it waits until
    /// that costs less than they did.
    fn drop_passed(&mut self, regex: &Regex) -> Result<()> {
        let start = self.machine.first_open_start();
        let count = start.min(self.window.len()).saturating_sub(regex.engines.program.reach_behind);
        if count < FIRST_PIECE || count < self.window.len() / 2 {
            return Ok(());
        }
        self.window.drain(..count);
        self.base += count as u64;
        self.from = self.from.checked_sub(count).filter(|_| self.from != UNSET).unwrap_or(UNSET);
        self.start_at(regex, start - count)
    }
}

/// `bytes` without a last character that more bytes could complete.
fn whole_characters<'a>(program: &Program, bytes: &'a [u8]) -> &'a [u8] {
    if program.bytes { bytes } else { &bytes[..bytes.len() - unit::cut_character_len(bytes)] }
}

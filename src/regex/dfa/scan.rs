//! Runs the automaton over a subject.

use super::alphabet::{
    Alphabet, BAD_BYTE, EDGE, EDGE_IN_LINE, LAST_LF, LAST_LF_IN_LINE, Letter, WIDE,
};
use super::paths::Mover;
use super::states::*;
use crate::error::{Error, Result, Status};
use crate::poll::{self, STRIDE};
use crate::regex::fast::Prefilter;
use crate::regex::program::{Code, Program};
use crate::regex::query::{Query, Starts, UNSET};
use crate::regex::store::copied;
use crate::regex::unit;

/// Past this the states are forgotten.
const MOST_MEMORY: usize = 4 << 20;
/// What building costs, in bytes that could be read meanwhile: a move, and each step of it.
const COST_OF_A_MOVE: usize = 48;
const COST_OF_A_STEP: usize = 6;
const COST_OF_A_SKIP: usize = 10;
/// So many bytes are read before the prefilter is asked again: at first, and when it skips nothing.
const SHORTEST_STRETCH: usize = 12;
const LONGEST_STRETCH: usize = 1024;
/// The work between two polls.
const BETWEEN_POLLS: usize = STRIDE / 4;

/// What the automaton can say about the first match.
pub enum Finding {
    None,
    /// There is one, and the scan was to stop early.
    Some,
    Exact {
        start: usize,
        end: usize,
    },
    /// None starts before these.
    Try(Starts),
    /// The same, and it has stopped for want of memory, or as it builds more than it reads.
    GaveUp(usize),
}

pub struct Automaton {
    alphabet: Alphabet,
    states: States,
    mover: Mover,
    /// The bytes that the latest scan read, and what it built.
    pub work: usize,
    /// Where the latest scan ended, or the prefilter did.
    pub reached: usize,
    /// What it has read, and spent on building, since it last forgot its states.
    read: usize,
    built: usize,
}

#[derive(Clone, Copy)]
struct Scan {
    state: u32,
    at: usize,
    /// The latest fresh character, and the latest match's end.
    start: usize,
    end: usize,
}

impl Scan {
    #[inline(always)]
    fn note(&mut self, flags: u32) {
        self.start = std::hint::select_unpredictable(flags & FRESH != 0, self.at, self.start);
        self.end = std::hint::select_unpredictable(flags & MATCHED != 0, self.at, self.end);
    }
}

impl Automaton {
    pub fn can_run(program: &Program) -> bool {
        !(program.reads_groups || program.has_calls || program.has_skip)
    }

    pub fn new(program: &Program) -> Result<Self> {
        let (alphabet, mut states) = (Alphabet::new(program)?, States::default());
        states.clear(alphabet.examples.len());
        Ok(Self {
            alphabet,
            states,
            mover: Mover::new(program)?,
            work: 0,
            reached: 0,
            read: 0,
            built: 0,
        })
    }

    pub fn memory(&self) -> usize {
        size_of::<Self>() + self.alphabet.memory() + self.states.memory() + self.mover.memory()
    }

    /// Looks for a match from `starts.first` on; if `is_anchored`, only there. A prefilter must
    /// have given `starts`.
    #[inline]
    pub fn find(
        &mut self,
        (program, code): (&Program, &Code),
        query: &Query,
        (starts, prefilter): (Starts, Option<&Prefilter>),
        is_anchored: bool,
        stops_early: bool,
    ) -> Result<Finding> {
        let mode = if is_anchored { TAKES_NO_STARTS } else { 0 }
            | if stops_early { STOPS_EARLY } else { 0 };
        let mut scan = Scan { state: 0, at: starts.first, start: starts.first, end: UNSET };
        let entry = self.scan((program, code), query, (starts, prefilter), mode, &mut scan);
        self.reached = scan.at;
        Ok(match entry {
            Ok(entry) if entry & UNSURE != 0 && (!stops_early || program.has_enclosures) => {
                let first = scan.start.max(scan.at.saturating_sub(program.max_len));
                Finding::Try(Starts { first, last: if is_anchored { scan.start } else { scan.at } })
            }
            Ok(entry) if entry & UNSURE != 0 => Finding::Some,
            Ok(_) if scan.end == UNSET => Finding::None,
            Ok(_) => Finding::Exact { start: scan.start, end: scan.end },
            Err(cause) if cause.status() == Status::Stopped => return Err(cause),
            Err(_) => {
                self.states.clear(self.alphabet.examples.len());
                Finding::GaveUp(scan.start)
            }
        })
    }

    /// Gives the entry that ended the scan.
    #[inline(always)]
    fn scan(
        &mut self,
        (program, code): (&Program, &Code),
        query: &Query,
        (mut starts, prefilter): (Starts, Option<&Prefilter>),
        mode: u32,
        scan: &mut Scan,
    ) -> Result<u32> {
        let subject = query.subject;
        let has_last_lf = self.alphabet.has_last_lf && subject.last() == Some(&b'\n');
        let plain_end = subject.len() - usize::from(has_last_lf);
        let mut stretch = SHORTEST_STRETCH;
        self.work = 0;
        self.start_at(program, query, starts.first, mode, scan)?;
        let mut next_poll = scan.at / 8 + BETWEEN_POLLS;
        loop {
            let from = scan.at;
            if self.work + from / 8 >= next_poll {
                poll::ask()?;
                next_poll = self.work + from / 8 + BETWEEN_POLLS;
            }
            let limit = match prefilter {
                Some(_) => plain_end.min(starts.last.max(from) + stretch),
                None => plain_end,
            };
            let limit = limit.min(from + BETWEEN_POLLS);
            let mut entry = self.read(subject, limit, scan);
            self.work += scan.at - from;
            self.read = self.read.saturating_add(scan.at - from);
            if entry == UNKNOWN && (scan.at < limit || scan.at >= plain_end) {
                entry = self.read_slowly((program, code), query, plain_end, scan)?;
            }
            if entry >= OVER && entry != UNKNOWN {
                scan.note(entry);
                return Ok(entry);
            } else if let Some(prefilter) = prefilter
                && scan.start > starts.last
                && scan.end == UNSET
            {
                let Some(next) = prefilter.starts(subject, scan.start, false)? else {
                    scan.at = subject.len();
                    return Ok(OVER);
                };
                (starts, self.work) = (next, self.work + COST_OF_A_SKIP);
                let pays = starts.first > scan.at + SHORTEST_STRETCH;
                stretch = if pays { SHORTEST_STRETCH } else { LONGEST_STRETCH.min(2 * stretch) };
                if starts.first > scan.at {
                    self.start_at(program, query, starts.first, mode, scan)?;
                }
            }
        }
    }

    #[inline(always)]
    fn start_at(
        &mut self,
        program: &Program,
        query: &Query,
        at: usize,
        mut mode: u32,
        scan: &mut Scan,
    ) -> Result<()> {
        let at = program.boundary(query.subject, at);
        (scan.at, scan.start) = (at, at);
        let before = &query.subject[..at];
        let letter = match before.last().map(|&byte| self.alphabet.of_byte[usize::from(byte)]) {
            _ if !self.alphabet.looks_behind() => EDGE,
            None if query.flags.not_bol => EDGE_IN_LINE,
            None => EDGE,
            Some(WIDE) => self.wide_letter(program, unit::decode_last(before))?.0,
            Some(letter) => letter,
        };
        if self.alphabet.examples.len() > self.states.letters {
            self.states.clear(self.alphabet.examples.len());
        }
        if program.has_search_start && at == query.from {
            mode |= IS_SEARCH_START;
        }
        scan.state =
            self.states.start(mode, self.alphabet.examples[usize::from(letter)].context)?;
        Ok(())
    }

    fn wide_letter(
        &mut self,
        program: &Program,
        decoded: Option<(char, usize)>,
    ) -> Result<(Letter, usize)> {
        let Some((character, len)) = decoded else { return Ok((BAD_BYTE, 1)) };
        Ok((self.alphabet.of_character(program, character)?, len))
    }

    /// Follows the table up to `limit`. Gives the entry that stopped it, or `UNKNOWN`.
    #[inline(always)]
    fn read(&self, subject: &[u8], limit: usize, result: &mut Scan) -> u32 {
        let (table, of_wide) = (&self.states.table[..], &self.alphabet.of_wide[..]);
        let (mut scan, stretch) = (*result, &subject[..limit]);
        let mut state = scan.state as usize;
        let entry = loop {
            let Some(&byte) = stretch.get(scan.at) else { break UNKNOWN };
            let (mut letter, mut len) = (self.alphabet.of_byte[usize::from(byte)], 1);
            if letter == WIDE {
                (letter, len) = match unit::decode(&subject[scan.at..]) {
                    Some((character, len)) => match of_wide.get(character as usize) {
                        None | Some(&EDGE) => break UNKNOWN,
                        Some(&letter) => (letter, len),
                    },
                    None => (BAD_BYTE, 1),
                };
            }
            // Only the load then waits for the state.
            let entry = table[usize::from(letter)..][state];
            if entry >= OVER {
                break entry;
            }
            scan.note(entry);
            (state, scan.at) = (entry as usize, scan.at + len);
        };
        *result = Scan { state: state as u32, ..scan };
        entry
    }

    /// Takes one letter, or the subject's end, and builds what that needs. Gives its entry.
    #[inline]
    fn read_slowly(
        &mut self,
        (program, code): (&Program, &Code),
        query: &Query,
        plain_end: usize,
        scan: &mut Scan,
    ) -> Result<u32> {
        let rest = &query.subject[scan.at..];
        let (letter, len) = match rest.first().map(|&byte| self.alphabet.of_byte[usize::from(byte)])
        {
            None if query.flags.not_eol => (EDGE_IN_LINE, 0),
            None => (EDGE, 0),
            Some(_) if scan.at == plain_end && query.flags.not_eol => (LAST_LF_IN_LINE, 1),
            Some(_) if scan.at == plain_end => (LAST_LF, 1),
            Some(WIDE) => self.wide_letter(program, unit::decode(rest))?,
            Some(letter) => (letter, 1),
        };
        let has_room = usize::from(letter) < self.states.letters;
        let mut entry = if has_room {
            self.states.table[scan.state as usize + usize::from(letter)]
        } else {
            UNKNOWN
        };
        if entry == UNKNOWN {
            entry = self.build((program, code), scan.state, letter)?;
        }
        if entry < OVER {
            scan.note(entry);
            (scan.state, scan.at) = (entry, scan.at + len);
        }
        Ok(entry)
    }

    #[inline(never)]
    fn build(
        &mut self,
        (program, code): (&Program, &Code),
        mut state: u32,
        letter: Letter,
    ) -> Result<u32> {
        let (letters, is_full) = (self.alphabet.examples.len(), self.states.memory() > MOST_MEMORY);
        if is_full && std::mem::take(&mut self.built) > 8 * std::mem::take(&mut self.read) {
            return Err(Error::NONE);
        } else if is_full || letters > self.states.letters {
            let (head, paths) = self.states.get(state);
            let paths = copied(paths)?;
            self.states.clear(if is_full { letters } else { letters + letters / 4 });
            state = self.states.add(head, &paths)?;
        }
        let entry = match self.mover.advance(
            (program, code),
            &self.alphabet,
            self.states.get(state),
            letter,
        )? {
            Ok(head) => self.states.add(head, &self.mover.moved)?,
            Err(entry) => entry,
        };
        self.states.table[state as usize + usize::from(letter)] = entry;
        let cost = COST_OF_A_MOVE + COST_OF_A_STEP * self.mover.work;
        (self.work, self.built) = (self.work.saturating_add(cost), self.built.saturating_add(cost));
        Ok(entry)
    }
}

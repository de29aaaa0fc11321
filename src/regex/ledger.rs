//! Keeps account of what the engines cost on a regex's subjects, to tell which should go first.
//! The unit is a step of the backtracker, or a byte of the automaton.

/// What a search costs either engine before it reads anything.
pub const COST_OF_A_SEARCH: usize = 12;
/// The automaton starts once it would have saved so much, and a little for each step.
const WORTH_BUILDING: usize = 4096;
/// After so much work it is compared with what the backtracker took.
const PERIOD: usize = 1 << 16;
/// Subjects change, so after so many periods the backtracker is measured again.
const PERIODS_A_TURN: u32 = 64;

#[derive(Clone, Copy, Default)]
struct Account {
    work: u64,
    bytes: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Ledger {
    pub prefers_automaton: bool,
    /// What the automaton would have saved lately. It may spend that on building its states, which
    /// at most doubles the waste if it never pays.
    saving: usize,
    backtracker: Account,
    automaton: Account,
    periods: u32,
    /// How often in a row the automaton has lost. Each time makes it wait longer.
    losses: u32,
}

impl Ledger {
    /// The backtracker took `work` to get `bytes` further, which might have cost the automaton
    /// `estimate`.
    #[inline(always)]
    pub fn backtracked(&mut self, work: usize, estimate: usize, bytes: usize, steps: usize) {
        if self.saving == 0 {
            if work <= estimate {
                return;
            }
            self.backtracker = Account::default();
        }
        self.saving = self.saving.saturating_add(work).saturating_sub(estimate);
        self.backtracker.work += work as u64;
        self.backtracker.bytes += bytes as u64;
        self.prefers_automaton = self.saving >> (2 * self.losses) > WORTH_BUILDING + 4 * steps;
    }

    /// Whether tries waste much. Once they have, that holds until all the saving is gone.
    #[inline(always)]
    pub fn shows_waste(&self, has_shown: bool) -> bool {
        self.saving > if has_shown { 0 } else { WORTH_BUILDING / 4 }
    }

    /// With the automaton first, both engines took `work` to get `bytes` further.
    #[inline(always)]
    pub fn scanned(&mut self, work: usize, bytes: usize) {
        self.automaton.work += work as u64;
        self.automaton.bytes += bytes as u64;
        if self.automaton.work > PERIOD as u64 {
            self.compare();
        }
    }

    #[cold]
    fn compare(&mut self) {
        let (ours, theirs) = (std::mem::take(&mut self.automaton), self.backtracker);
        let rival =
            u128::from(theirs.work) * u128::from(ours.bytes) / u128::from(theirs.bytes.max(1));
        let rival = usize::try_from(rival).unwrap_or(usize::MAX);
        let work = usize::try_from(ours.work).unwrap_or(usize::MAX);
        match self.saving.saturating_add(rival).checked_sub(work) {
            Some(saving) => self.saving = saving,
            None => return self.lose(),
        }
        if work <= rival {
            (self.periods, self.losses) = (self.periods + 1, 0);
        }
        if self.periods == PERIODS_A_TURN {
            *self = Self::default();
        }
    }

    #[cold]
    pub fn lose(&mut self) {
        *self = Self { losses: (self.losses + 1).min(8), ..Self::default() };
    }
}

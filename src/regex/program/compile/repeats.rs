//! Compiles repeats: as a run of a set, written out, or as a loop.

use super::compiler::{Compiler, too_large};
use crate::error::Result;
use crate::regex::program::facts::Facts;
use crate::regex::program::steps::{Count, NO_INDEX, Run, Step};
use crate::regex::tree::{Greed, NodeId, UNBOUNDED};

/// A repeat of up to so many nodes in all is written out, which runs faster than counting.
const SMALL_REPEAT: u32 = 24;

impl Compiler<'_> {
    pub fn repeat(&mut self, min: u32, max: u32, greed: Greed, body: NodeId) -> Result<()> {
        if max == 0 {
            return self.definition(body);
        } else if !self.place.is_backward
            && let Some(set) = self.as_set(body)?
        {
            let greed = if min == max { Greed::Possessive } else { greed };
            return self.emit(Step::Run(Run {
                set,
                min,
                max,
                greed,
                filler: NO_INDEX,
                second: None,
                leads: false,
            }));
        } else if greed == Greed::Possessive {
            return self.atomic(body, |this| this.repeat(min, max, Greed::Greedy, body));
        }
        let greedy = greed == Greed::Greedy;
        self.uncertain(|this| {
            if max != UNBOUNDED {
                return this.bounded(Count { min, max }, greedy, body);
            }
            let first = min.saturating_sub(1);
            this.bounded(Count { min: first, max: first }, greedy, body)?;
            let skip = if min == 0 { Some(this.reserve()?) } else { None };
            let top = this.here();
            let end = this.pass(body, true)?;
            let again = this.reserve()?;
            this.fork(again, top, greedy);
            skip.into_iter().for_each(|skip| this.fork(skip, top, greedy));
            this.exit_here(end);
            Ok(())
        })
    }

    /// Compiles what is there only to be called.
    fn definition(&mut self, body: NodeId) -> Result<()> {
        if self.whole.has(Facts::CALL) && self.facts[body as usize].has(Facts::GROUP) {
            let jump = self.reserve()?;
            self.node(body)?;
            self.patch(jump, Step::Jump(self.here()));
        }
        Ok(())
    }

    /// Gives the place of the step that leaves the loop after an empty pass, if there is one.
    fn pass(&mut self, body: NodeId, ends_if_empty: bool) -> Result<Option<u32>> {
        if !ends_if_empty || self.facts[body as usize].min > 0 {
            return self.node(body).map(|()| None);
        }
        self.with_slot(|this, slot| {
            this.emit(Step::BeginPass(slot))?;
            this.node(body)?;
            this.emit(Step::EndPass { slot, exit: NO_INDEX })
        })?;
        Ok(Some(self.here() - 1))
    }

    fn exit_here(&mut self, end_of_pass: Option<u32>) {
        let here = self.here();
        if let Some(Step::EndPass { exit, .. }) =
            end_of_pass.map(|index| &mut self.code.steps[index as usize])
        {
            *exit = here;
        }
    }

    fn bounded(&mut self, count: Count, greedy: bool, body: NodeId) -> Result<()> {
        let facts = self.facts[body as usize];
        let ends_if_empty = self.tree.rules.empty_pass_ends_count && facts.min == 0;
        if count.max > 1 && (ends_if_empty || facts.size.saturating_mul(count.max) > SMALL_REPEAT) {
            return self.counted(count, greedy, body, ends_if_empty);
        }
        let mut skips = [0; SMALL_REPEAT as usize];
        for pass in 0..count.max {
            if pass >= count.min {
                skips[pass as usize] = self.reserve()?;
            }
            self.node(body)?;
        }
        for &skip in &skips[count.min as usize..count.max as usize] {
            self.fork(skip, skip + 1, greedy);
        }
        Ok(())
    }

    fn counted(
        &mut self,
        count: Count,
        greedy: bool,
        body: NodeId,
        ends_if_empty: bool,
    ) -> Result<()> {
        let outer = self.counts;
        self.counts = outer.checked_mul(count.base()).ok_or_else(|| too_large(self.max_size))?;
        self.emit(Step::BeginCount(count))?;
        let test = self.reserve()?;
        let end = self.pass(body, ends_if_empty)?;
        self.emit(Step::AddCount(test))?;
        self.patch(test, Step::TestCount { count, greedy, exit: self.here() });
        self.exit_here(end);
        self.counts = outer;
        self.emit(Step::EndCount(count))
    }
}

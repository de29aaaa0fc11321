//! Which bytes can come first from a step on.

use super::byte_set::ByteSet;
use super::set::Set;
use super::steps::{Enclosure, Program, Run, Step};
use crate::regex::class::Case;
use crate::regex::store::Span;
use crate::regex::tree::{Look, Newline};

impl Program {
    /// Before any other byte, the steps from `from` on fail and leave no trace. `None` if that is
    /// true of no byte, or if finding out would take more than `effort`, which it uses up.
    pub fn first_bytes(&self, from: u32, effort: &mut usize) -> Option<ByteSet> {
        let (mut pending, mut count) = ([from; 48], 1);
        let mut first = ByteSet::EMPTY;
        let of_set = |set| self.code.set(set).first_bytes(&self.classes);
        while count > 0 {
            *effort = effort.checked_sub(1)?;
            count -= 1;
            let index = pending[count];
            let (bytes, goes_on) = match self.code.steps[index as usize] {
                Step::Byte(byte) => (ByteSet::of(&[byte]), false),
                Step::Text { text, case } => {
                    (self.first_of_text(text.of(&self.text), case)?, false)
                }
                Step::One(set) | Step::Peek { set, behind: false, negated: false } => {
                    (of_set(set), false)
                }
                Step::Run(run) => (of_set(run.set), run.min == 0),
                Step::Look(Look::End | Look::FinalLineEnd) => (ByteSet::EMPTY, false),
                Step::Look(
                    Look::LastLineEnd | Look::LastWholeLineEnd | Look::LineEnd(Newline::Lf),
                ) => (ByteSet::of(b"\n"), false),
                Step::Look(Look::LineEnd(Newline::Any)) => (ByteSet::of(b"\r\n"), false),
                Step::Call { target, .. } => {
                    (pending[count], count) = (target, count + 1);
                    continue;
                }
                Step::Reference { groups, case: Case::Exact } => {
                    (pending[count], count) = (self.first_of_group(groups, effort)?, count + 1);
                    continue;
                }
                Step::Enter { kind: Enclosure::Around { .. }, .. } if self.has_skip => return None,
                Step::Enter { kind: Enclosure::Around { negated: false, .. }, .. } => self
                    .first_bytes(index + 1, effort)
                    .map_or((ByteSet::EMPTY, true), |inside| (inside, false)),
                Step::Before(_)
                | Step::Back { .. }
                | Step::Leave { .. }
                | Step::Reference { .. }
                | Step::Return(_)
                | Step::Skip
                | Step::Match => return None,
                _ => (ByteSet::EMPTY, true),
            };
            first |= bytes;
            if goes_on {
                let before = count;
                self.for_each_next(index, |next| {
                    if let Some(place) = pending.get_mut(count) {
                        *place = next;
                    }
                    count += 1;
                });
                // A switch's last target may be the next switch, which then waits.
                pending.get_mut(before..count)?.reverse();
            }
        }
        Some(first)
    }

    /// For [`super::Code::idle`].
    pub fn idle_bytes(&self, mut effort: usize) -> Option<Set> {
        self.first_bytes(0, &mut effort).map(|first| Set::of_bytes(!first))
    }

    /// The step that takes the first character of the text of `groups`, if that is always the same.
    fn first_of_group(&self, groups: Span, effort: &mut usize) -> Option<u32> {
        let &[group] = self.list(groups) else { return None };
        let is_opening = |step: &Step| matches!(*step, Step::Put(slot) if slot == 2 * group);
        let first = 1 + self.code.steps.iter().take(*effort).position(is_opening)?;
        *effort -= first / 4;
        let takes_one = matches!(
            self.code.steps[first],
            Step::Byte(_) | Step::Text { .. } | Step::One(_) | Step::Run(Run { min: 1.., .. })
        );
        takes_one.then_some(first as u32)
    }

    fn first_of_text(&self, text: &[u8], case: Case) -> Option<ByteSet> {
        if case == Case::Exact {
            return Some(ByteSet::of(&text[..1]));
        }
        let all = Set::cases_of(self.character(text)?.0, case);
        Some(ByteSet::of(&all.map(|one| {
            if self.bytes { one as u8 } else { one.encode_utf8(&mut [0; 4]).as_bytes()[0] }
        })))
    }
}

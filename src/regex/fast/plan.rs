//! A tuned program, recast for the direct path. Its moves keep the places of their steps, and one
//! may do the work of the few after it too.

use super::rare::{self, is_rare};
use crate::error::Result;
use crate::regex::class::Case;
use crate::regex::program::{Code, NO_INDEX, Program, Run, Step};
use crate::regex::store::{Span, memory};
use crate::regex::tree::{Edge, Greed, Look, UNBOUNDED};

/// A larger program is too seldom decided by its first few choices.
const MOST_STEPS: usize = 1024;

/// A slot to put the position in. Nobody wants the default one.
#[derive(Clone, Copy)]
pub struct Note {
    pub slot: u16,
    pub needs_undo: bool,
}

const NO_NOTE: Note = Note { slot: u16::MAX, needs_undo: false };

/// A run that gives nothing back, with the group around it and the byte after that.
#[derive(Clone, Copy)]
pub struct Field {
    pub set: u32,
    pub min: u32,
    pub max: u32,
    pub open: Note,
    pub close: Note,
    pub byte: Option<u8>,
    pub leads: bool,
    pub next: u32,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Move {
    Byte(u8),
    /// The bits in `mask` of the first eight bytes must be those of `head`.
    Text {
        text: Span,
        case: Case,
        head: u64,
        mask: u64,
    },
    One(u32),
    /// A member, if there is one.
    Maybe(u32),
    /// A member, and all that follow of `filler`.
    Loop {
        set: u32,
        filler: u32,
    },
    Field(Field),
    Greedy(Run),
    Lazy(Run),
    Look(Look),
    Word {
        edge: Edge,
        set: u32,
    },
    Peek {
        set: u32,
        behind: bool,
        negated: bool,
    },
    Note(Note),
    Fork {
        first: u32,
        second: u32,
        guard: u32,
    },
    Switch {
        targets: Span,
        guard: u32,
    },
    Jump(u32),
    /// See [`rare`].
    Rare,
    Match,
}

pub struct Plan {
    pub moves: Vec<Move>,
    /// A match may leave groups unset in the caller's slots.
    pub has_optional_groups: bool,
    pub has_rare_moves: bool,
}

impl Plan {
    /// `None` if the program has steps that only the backtracker can take.
    pub fn new(program: &Program, code: &Code) -> Result<Option<Self>> {
        let (steps, mut moves) = (&code.steps, Vec::new());
        if steps.len() > MOST_STEPS || program.has_keep || program.group_slots > MOST_STEPS {
            return Ok(None);
        }
        moves.try_reserve_exact(steps.len())?;
        for index in 0..steps.len() as u32 {
            let Some(next) = move_at(program, code, index) else { return Ok(None) };
            moves.push(next);
        }
        let has_rare_moves = moves.iter().any(|one| matches!(one, Move::Rare));
        let certain_slots = 2 + steps.iter().filter(|step| matches!(step, Step::Put(_))).count();
        let has_optional_groups = !has_rare_moves && certain_slots < program.group_slots;
        let has_room = !has_rare_moves || program.slot_count <= rare::SLOTS;
        Ok(has_room.then_some(Self { moves, has_optional_groups, has_rare_moves }))
    }

    pub fn memory(&self) -> usize {
        memory(&self.moves)
    }
}

fn note(step: Step) -> Option<Note> {
    match step {
        Step::Put(slot) => Some(Note { slot: slot as u16, needs_undo: false }),
        Step::Save(slot) => Some(Note { slot: slot as u16, needs_undo: true }),
        _ => None,
    }
}

/// Where jumps lead from `index` on.
fn landing(code: &Code, mut index: u32) -> u32 {
    while let Step::Jump(target) = code.steps[index as usize] {
        index = target;
    }
    index
}

fn move_at(program: &Program, code: &Code, index: u32) -> Option<Move> {
    let step = code.steps[index as usize];
    if is_rare(program, step) {
        return Some(Move::Rare);
    } else if let Step::Run(Run { set, min: 0, max: 1, greed: Greed::Possessive, .. }) = step {
        return Some(Move::Maybe(set));
    } else if let Step::Run(Run { set, filler, greed: Greed::Possessive, .. }) = step
        && filler != NO_INDEX
    {
        return Some(Move::Loop { set, filler });
    } else if let Some(field) = field_at(program, code, index) {
        return Some(Move::Field(field));
    }
    Some(match code.steps[landing(code, index) as usize] {
        Step::Match => Move::Match,
        _ if landing(code, index) != index => Move::Jump(landing(code, index)),
        Step::Byte(byte) => Move::Byte(byte),
        Step::Text { text, case } => {
            let (mut head, mut mask) = ([0; 8], [0; 8]);
            for (at, &byte) in text.of(&program.text).iter().take(8).enumerate() {
                let has_cases = case != Case::Exact && byte.is_ascii_alphabetic();
                (head[at], mask[at]) = (byte, if has_cases { !0x20 } else { u8::MAX });
            }
            Move::Text {
                text,
                case,
                head: u64::from_le_bytes(head),
                mask: u64::from_le_bytes(mask),
            }
        }
        Step::One(set) => Move::One(set),
        Step::Run(run) if run.greed == Greed::Lazy => Move::Lazy(run),
        Step::Run(run) => Move::Greedy(run),
        Step::Look(look) => Move::Look(look),
        Step::Word { edge: Edge::Either | Edge::Start, set }
            if needs_word(program, code, index + 1, set, &mut 64) =>
        {
            Move::Peek { set, behind: true, negated: true }
        }
        Step::Word { edge, set } => Move::Word { edge, set },
        Step::Peek { set, behind, negated } => Move::Peek { set, behind, negated },
        Step::Fork { first, second, guard, .. } => Move::Fork { first, second, guard },
        Step::Switch { targets, guard } => Move::Switch { targets, guard },
        step => Move::Note(note(step)?),
    })
}

/// Whether the steps from `index` on must begin with a member of `word`. It looks at no more of
/// them than `horizon`.
fn needs_word(program: &Program, code: &Code, index: u32, word: u32, horizon: &mut u32) -> bool {
    let Some(less) = horizon.checked_sub(1) else { return false };
    *horizon = less;
    let (members, classes) = (code.set(word), &program.classes);
    match code.steps[index as usize] {
        Step::One(set) | Step::Run(Run { set, min: 1.., .. }) => {
            code.set(set).is_within(members, classes)
        }
        Step::Byte(byte) => members.bytes.has(byte),
        Step::Text { text, case: Case::Exact } => {
            members.after(classes, text.of(&program.text), 0).is_some()
        }
        Step::Put(_)
        | Step::Save(_)
        | Step::Fork { .. }
        | Step::Switch { .. }
        | Step::Jump(_)
        | Step::Peek { .. }
        | Step::Enter { .. } => {
            let mut all_do = true;
            program.for_each_next(index, |next| {
                all_do = all_do && needs_word(program, code, next, word, horizon);
            });
            all_do
        }
        _ => false,
    }
}

fn field_at(program: &Program, code: &Code, mut index: u32) -> Option<Field> {
    let step = |index: u32| code.steps[index as usize];
    let note = |step| note(step).filter(|_| !is_rare(program, step));
    let open = note(step(index)).inspect(|_| index += 1).unwrap_or(NO_NOTE);
    let Step::Run(Run { set, min, max, leads, greed: Greed::Possessive, .. }) = step(index) else {
        return None;
    };
    index += 1;
    let close = note(step(index)).inspect(|_| index += 1).unwrap_or(NO_NOTE);
    let byte = match step(index) {
        Step::Byte(byte) => Some(byte),
        _ => None,
    };
    // A whole word ends at an edge.
    let is_edge = matches!(step(index), Step::Word { edge: Edge::Either | Edge::End, set: word } if word == set && min > 0 && max == UNBOUNDED);
    let next = landing(code, index + u32::from(byte.is_some() || is_edge));
    Some(Field { set, min, max, open, close, byte, leads, next })
}

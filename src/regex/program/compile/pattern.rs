//! Compiles a whole pattern.

use super::compiler::{Compiler, Place, too_large};
use crate::error::{Result, error};
use crate::limits::REGEX_BACKTRACK;
use crate::poll::Meter;
use crate::regex::program::facts::Facts;
use crate::regex::program::members::Members;
use crate::regex::program::steps::{Code, NO_INDEX, Program, Step};
use crate::regex::store::{copied, filled};
use crate::regex::tree::{Edge, Node, Tree, UNBOUNDED};

/// What the size limit counts for each node of a pattern with its repeats written out.
const NODE_SIZE: usize = 8;

/// Takes the classes and the text out of `tree`. If `linear`, the time must need no limit.
pub fn compile(tree: &mut Tree, max_size: usize, linear: bool) -> Result<Program> {
    let facts = Facts::of(tree)?;
    let whole = facts[tree.root as usize];
    if whole.size > u32::MAX / 2 || whole.size as usize > max_size / NODE_SIZE {
        return Err(too_large(max_size));
    }
    let group_slots = 2 * tree.group_count;
    let mut compiler = Compiler {
        tree,
        facts: &facts,
        whole,
        max_size,
        code: Code::default(),
        lists: Vec::new(),
        class_sets: filled(NO_INDEX, tree.classes.len())?,
        entries: Vec::new(),
        free_slots: Vec::new(),
        free_marks: Vec::new(),
        slot_count: group_slots + 3,
        place: Place { is_certain: !whole.has(Facts::CALL), ..Place::default() },
        counts: 1,
        has_read_groups: false,
        allows_memo: !whole.has(Facts::REFERENCE | Facts::CALL),
        is_linear: true,
        meter: Meter::default(),
    };
    compiler.pattern()?;
    let Compiler { code, lists, slot_count, allows_memo, is_linear, free_marks, .. } = compiler;
    if linear && !allows_memo {
        let what = "(*SKIP) inside an atomic group or a look-around";
        return Err(error!(Syntax, "{what} needs backtracking, which WEFT_REGEX_LINEAR refuses"));
    }
    let in_bytes = |characters: u32| match characters {
        UNBOUNDED => usize::MAX,
        _ => (characters as usize).saturating_mul(if tree.bytes { 1 } else { 4 }),
    };
    // A called group may look behind from inside another look-behind.
    let behind = if whole.has(Facts::CALL) && whole.behind > 0 { UNBOUNDED } else { whole.behind };
    let mut program = Program {
        code: Code { steps: fitted(code.steps)?, sets: fitted(code.sets)?, ..code },
        lists: fitted(lists)?,
        bytes: tree.bytes,
        rules: tree.rules,
        group_slots: group_slots as usize,
        slot_count: slot_count as usize,
        anchor: whole.anchor,
        min_len: whole.min as usize,
        max_len: in_bytes(whole.max),
        ends_at_end: whole.ends_at_end && !whole.has(Facts::SKIP),
        reach_behind: in_bytes(behind.saturating_add(2)),
        reads_groups: whole.has(Facts::REFERENCE),
        has_calls: whole.has(Facts::CALL),
        has_enclosures: !free_marks.is_empty(),
        has_skip: whole.has(Facts::SKIP),
        has_keep: whole.has(Facts::KEEP),
        has_search_start: whole.has(Facts::SEARCH_START),
        allows_memo,
        is_linear: is_linear && allows_memo,
        backtrack_limit: REGEX_BACKTRACK.get(),
        classes: Members::new(std::mem::take(&mut tree.classes)),
        text: fitted(std::mem::take(&mut tree.text))?,
    };
    program.code.idle = program.idle_bytes(64);
    Ok(program)
}

/// Gives back spare room, unless that is too little to be worth a copy.
fn fitted<T: Copy>(items: Vec<T>) -> Result<Vec<T>> {
    let spare = (items.capacity() - items.len()) * size_of::<T>();
    if spare > 192 { copied(&items) } else { Ok(items) }
}

impl Compiler<'_> {
    fn pattern(&mut self) -> Result<()> {
        let tree = self.tree;
        self.code.steps.try_reserve_exact(tree.nodes.len() + tree.group_count as usize + 2)?;
        self.code.sets.try_reserve_exact(tree.classes.len().min(4))?;
        if self.whole.has(Facts::CALL) {
            self.entries = filled(None, tree.group_count as usize)?;
            for node in &tree.nodes {
                if let Node::Call { group, .. } = *node {
                    self.entries[group as usize] = Some(NO_INDEX);
                }
            }
        }
        self.callable(0, |compiler| compiler.node(tree.root))?;
        self.emit(Step::Match)?;
        if self.whole.has(Facts::CALL) {
            return self.link_calls();
        }
        self.mark_leading_run();
        Ok(())
    }

    fn mark_leading_run(&mut self) {
        let mut word = None;
        for step in &mut self.code.steps {
            match step {
                Step::Word { edge: Edge::Either | Edge::Start, set } => word = Some(*set),
                Step::Put(_) | Step::Look(_) | Step::Word { .. } | Step::Peek { .. } => {}
                Step::Run(run) => {
                    // A reference could match from a later start, unless that fails at a word's edge.
                    let is_word = word == Some(run.set) && run.min > 0;
                    run.leads = !self.whole.has(Facts::SKIP)
                        && (is_word || !self.whole.has(Facts::REFERENCE));
                    return;
                }
                _ => return,
            }
        }
    }

    /// Until now a call's `target` was its offset in the pattern.
    fn link_calls(&mut self) -> Result<()> {
        for index in 0..self.code.steps.len() {
            let Step::Call { group, target: at } = self.code.steps[index] else { continue };
            let target = self.entries[group as usize].unwrap_or(NO_INDEX);
            if target == NO_INDEX {
                return Err(error!(Internal, "a bug in weft: a called group was not compiled"));
            } else if self.first_test(target) == index {
                let at = at as usize;
                let cause = "calls itself before it reads anything: endless left recursion";
                return Err(error!(Syntax at at, "pattern at offset {at}: group {group} {cause}"));
            }
            self.code.steps[index] = Step::Call { group, target };
        }
        Ok(())
    }

    /// The first step from `index` on that may fail or read, along the first choices.
    fn first_test(&self, mut index: u32) -> usize {
        loop {
            index = match self.code.steps[index as usize] {
                Step::Save(_) | Step::Unset(_) | Step::BeginPass(_) => index + 1,
                Step::Fork { first, .. } if first > index => first,
                Step::Switch { .. } => index + 1,
                _ => return index as usize,
            }
        }
    }
}

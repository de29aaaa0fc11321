//! From a tree to a program.

use super::facts::Facts;
use super::members::Members;
use super::set::{Set, Source};
use super::steps::{Code, Count, Enclosure, NO_INDEX, Program, Run, Step};
use crate::error::{Result, error};
use crate::limits::REGEX_SIZE;
use crate::regex::class::{Case, ClassId};
use crate::regex::store::{Span, append, copied, filled, push};
use crate::regex::tree::{Condition, Greed, Node, NodeId, Tree, UNBOUNDED};

/// A repeat of up to so many nodes in all is written out, which runs faster than counting.
const SMALL_REPEAT: u32 = 24;
/// What the size limit counts for each node of a pattern with its repeats written out.
const NODE_SIZE: usize = 8;
const MOST_TARGETS: usize = 8;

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
        place: Place { is_certain: !whole.has(Facts::REFERENCE | Facts::CALL), ..Place::default() },
        counts: 1,
        allows_memo: !whole.has(Facts::REFERENCE | Facts::CALL),
        is_linear: true,
    };
    compiler.pattern()?;
    let Compiler { code, lists, slot_count, allows_memo, is_linear, .. } = compiler;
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
        has_skip: whole.has(Facts::SKIP),
        has_keep: whole.has(Facts::KEEP),
        has_search_start: whole.has(Facts::SEARCH_START),
        allows_memo,
        is_linear: is_linear && allows_memo,
        classes: Members::new(std::mem::take(&mut tree.classes)),
        text: fitted(std::mem::take(&mut tree.text))?,
    };
    program.code.idle = program.idle_bytes(64);
    Ok(program)
}

fn too_large(max_size: usize) -> crate::error::Error {
    REGEX_SIZE.exceeded("the compiled pattern's size", max_size)
}

/// Gives back spare room, unless that is too little to be worth a copy.
fn fitted<T: Copy>(items: Vec<T>) -> Result<Vec<T>> {
    let spare = (items.capacity() - items.len()) * size_of::<T>();
    if spare > 192 { copied(&items) } else { Ok(items) }
}

/// Where in the pattern the compiler is.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Every match passes here once.
    is_certain: bool,
    is_backward: bool,
}

struct Compiler<'a> {
    tree: &'a Tree,
    facts: &'a [Facts],
    whole: Facts,
    max_size: usize,
    code: Code,
    lists: Vec<u32>,
    /// The set of each class that has one yet.
    class_sets: Vec<u32>,
    /// For each group: `None` unless it is called, and else its first step, once it has one.
    entries: Vec<Option<u32>>,
    free_slots: Vec<u32>,
    /// Enclosures share their slots with nothing else, as nothing undoes a change to those.
    free_marks: Vec<u32>,
    slot_count: u32,
    place: Place,
    /// The product of the enclosing loops' bases.
    counts: u32,
    allows_memo: bool,
    is_linear: bool,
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
        let is_test = |step: &&mut Step| {
            !matches!(step, Step::Put(_) | Step::Look(_) | Step::Word { .. } | Step::Peek { .. })
        };
        if let Some(Step::Run(run)) = self.code.steps.iter_mut().find(is_test) {
            run.leads = !self.whole.has(Facts::REFERENCE | Facts::SKIP);
        }
        Ok(())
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

    fn here(&self) -> u32 {
        self.code.steps.len() as u32
    }

    #[inline]
    fn emit(&mut self, step: Step) -> Result<()> {
        if self.code.steps.len() > self.max_size / size_of::<Step>() {
            return Err(too_large(self.max_size));
        }
        push(&mut self.code.steps, step).map(drop)
    }

    /// Leaves room for a step whose target is not known yet.
    fn reserve(&mut self) -> Result<u32> {
        self.emit(Step::Fail).map(|()| self.here() - 1)
    }

    fn patch(&mut self, index: u32, step: Step) {
        self.code.steps[index as usize] = step;
    }

    /// Puts at `index` a choice between `inside` and whatever is compiled next.
    fn fork(&mut self, index: u32, inside: u32, greedy: bool) {
        let (first, second) = if greedy { (inside, self.here()) } else { (self.here(), inside) };
        self.patch(index, Step::Fork { first, second, guard: NO_INDEX });
    }

    /// Lends a slot that no enclosing construct is using.
    fn with_slot(&mut self, compile: impl FnOnce(&mut Self, u32) -> Result<()>) -> Result<()> {
        let slot = self.free_slots.pop().unwrap_or_else(|| self.new_slots(1));
        compile(self, slot)?;
        push(&mut self.free_slots, slot).map(drop)
    }

    fn new_slots(&mut self, count: u32) -> u32 {
        self.slot_count += count;
        self.slot_count - count
    }

    /// Compiles what a match may pass any number of times.
    fn uncertain(&mut self, compile: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let outer = self.place;
        self.place.is_certain = false;
        compile(self)?;
        self.place = outer;
        Ok(())
    }

    fn node(&mut self, id: NodeId) -> Result<()> {
        let tree = self.tree;
        match tree.node(id) {
            Node::Concat(items) if self.place.is_backward => {
                tree.list(items).iter().rev().try_for_each(|&item| self.node(item))
            }
            Node::Concat(items) => self.sequence(tree.list(items)),
            Node::Alternation(branches) => self.alternation(tree.list(branches), Self::node),
            Node::Group { index, body } => self.callable(index, |this| this.group(index, body)),
            Node::Repeat { min, max, greed, body } => self.repeat(min, max, greed, body),
            Node::Atomic(body) => self.atomic(body, |this| this.node(body)),
            Node::Around { behind, negated, body } => self.around(behind, negated, body),
            Node::Conditional { condition, branches } => {
                self.uncertain(|this| this.conditional(condition, tree.list(branches)))
            }
            leaf => self.leaf(leaf),
        }
    }

    // Not inlined, to keep the frames that recursion stacks up small.
    #[inline(never)]
    fn leaf(&mut self, node: Node) -> Result<()> {
        let step = match node {
            Node::Literal { text, case } => return self.literal(text, case),
            Node::Class(class) if self.place.is_backward => Step::Before(self.class_set(class)?),
            Node::Class(class) => Step::One(self.class_set(class)?),
            Node::Look(look) => Step::Look(look),
            Node::Word { edge, word } => Step::Word { edge, set: self.class_set(word)? },
            Node::Reference { groups, case } => {
                Step::Reference { groups: self.list(groups)?, case }
            }
            Node::Call { group, at } => Step::Call { group, target: at },
            Node::Keep => Step::Save(0),
            Node::Fail => Step::Fail,
            Node::Skip => Step::Skip,
            _ => return Ok(()),
        };
        self.emit(step)
    }

    fn list(&mut self, list: Span) -> Result<Span> {
        append(&mut self.lists, self.tree.list(list))
    }

    fn literal(&mut self, text: Span, case: Case) -> Result<()> {
        let mut rest = text.of(&self.tree.text);
        while self.place.is_backward {
            let Some((character, len)) = self.last_character(rest) else { return Ok(()) };
            let set = self.character_set(character, case)?;
            self.emit(Step::Before(set))?;
            rest = &rest[..rest.len() - len];
        }
        let may_have_cases =
            |byte: &u8| byte.is_ascii_alphabetic() || case == Case::Unicode && !byte.is_ascii();
        let case =
            if case != Case::Exact && rest.iter().any(may_have_cases) { case } else { Case::Exact };
        self.emit(match (rest, case) {
            (&[byte], Case::Exact) => Step::Byte(byte),
            _ => Step::Text { text, case },
        })
    }

    fn last_character(&self, text: &[u8]) -> Option<(char, usize)> {
        if self.tree.bytes {
            text.last().map(|&byte| (byte.into(), 1))
        } else {
            crate::regex::unit::decode_last(text)
        }
    }

    fn class_set(&mut self, class: ClassId) -> Result<u32> {
        if self.class_sets[class as usize] == NO_INDEX {
            let set = Set::of_class(&self.tree.classes, class, self.tree.bytes);
            self.class_sets[class as usize] = self.add_set(set)?;
        }
        Ok(self.class_sets[class as usize])
    }

    fn character_set(&mut self, character: char, case: Case) -> Result<u32> {
        const RECENT: usize = 64;
        let all = Set::cases_of(character, case);
        let mut recent = self.code.sets.iter().enumerate().rev().take(RECENT);
        match recent.find(|(_, set)| set.source == Source::Cases(all)) {
            Some((index, _)) => Ok(index as u32),
            None => self.add_set(Set::of_cases(all, self.tree.bytes)),
        }
    }

    fn add_set(&mut self, set: Set) -> Result<u32> {
        if self.code.sets.len() > self.max_size / size_of::<Set>() {
            return Err(too_large(self.max_size));
        }
        push(&mut self.code.sets, set)
    }

    /// The set that a node amounts to, if it matches one character.
    #[inline(never)]
    fn as_set(&mut self, id: NodeId) -> Result<Option<u32>> {
        match self.tree.node(id) {
            Node::Class(class) => self.class_set(class).map(Some),
            Node::Literal { text, case } => match self.last_character(text.of(&self.tree.text)) {
                Some((only, len)) if len == text.len as usize => {
                    self.character_set(only, case).map(Some)
                }
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    /// A class that comes again and again, as in `\d\d`, becomes one run.
    fn sequence(&mut self, items: &[NodeId]) -> Result<()> {
        let tree = self.tree;
        let is_same_class = |a: &NodeId, b: &NodeId| matches!((tree.node(*a), tree.node(*b)), (Node::Class(a), Node::Class(b)) if a == b);
        items.chunk_by(is_same_class).try_for_each(|same| match *same {
            [only] => self.node(only),
            _ => self.repeat(same.len() as u32, same.len() as u32, Greed::Greedy, same[0]),
        })
    }

    fn alternation(
        &mut self,
        branches: &[NodeId],
        compile: fn(&mut Self, NodeId) -> Result<()>,
    ) -> Result<()> {
        if let [only] = *branches {
            return compile(self, only);
        }
        let (outer, mut rest) = (self.place, branches);
        self.place.is_certain = false;
        // Until the end is known, each jump to it holds the place of the jump before.
        let mut last_exit = NO_INDEX;
        while !rest.is_empty() {
            let count = if rest.len() > MOST_TARGETS { MOST_TARGETS - 1 } else { rest.len() };
            let (switch, mut targets) = (self.reserve()?, [0; MOST_TARGETS + 1]);
            for index in 0..count {
                targets[index] = self.here();
                compile(self, rest[index])?;
                if index + 1 < rest.len() {
                    self.emit(Step::Jump(last_exit))?;
                    last_exit = self.here() - 1;
                }
            }
            (targets[count], rest) = (self.here(), &rest[count..]);
            let step = match targets[..count + usize::from(!rest.is_empty())] {
                [first, second] => Step::Fork { first, second, guard: NO_INDEX },
                ref all => Step::Switch { targets: append(&mut self.lists, all)?, guard: NO_INDEX },
            };
            self.patch(switch, step);
        }
        while let Some(&Step::Jump(earlier)) = self.code.steps.get(last_exit as usize) {
            self.patch(last_exit, Step::Jump(self.here()));
            last_exit = earlier;
        }
        self.place = outer;
        Ok(())
    }

    fn callable(
        &mut self,
        group: u32,
        compile: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.entries.get(group as usize) != Some(&Some(NO_INDEX)) {
            return compile(self);
        }
        self.entries[group as usize] = Some(self.here());
        compile(self)?;
        self.emit(Step::Return(group))
    }

    fn group(&mut self, group: u32, body: NodeId) -> Result<()> {
        if !self.whole.has(Facts::REFERENCE | Facts::CALL) {
            let save = if self.place.is_certain { Step::Put } else { Step::Save };
            self.emit(save(2 * group))?;
            self.node(body)?;
            return self.emit(save(2 * group + 1));
        }
        self.with_slot(|this, noted| {
            this.emit(Step::Save(noted))?;
            if this.tree.rules.open_group_is_unset {
                this.emit(Step::Unset(group))?;
            }
            this.node(body)?;
            this.emit(Step::Close { group, noted })
        })
    }

    fn repeat(&mut self, min: u32, max: u32, greed: Greed, body: NodeId) -> Result<()> {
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

    /// Gives the place of the `Enter`, whose `otherwise` is still to be set.
    fn enclose(
        &mut self,
        kind: Enclosure,
        body: NodeId,
        compile: impl FnOnce(&mut Self, u32) -> Result<()>,
    ) -> Result<u32> {
        self.allows_memo &= !self.facts[body as usize].has(Facts::SKIP);
        let enter = self.reserve()?;
        let mark = self.free_marks.pop().unwrap_or_else(|| self.new_slots(3));
        self.uncertain(|this| compile(this, mark))?;
        self.patch(enter, Step::Enter { kind, mark, leave: self.here(), otherwise: NO_INDEX });
        self.emit(Step::Leave { kind, mark })?;
        push(&mut self.free_marks, mark)?;
        Ok(enter)
    }

    fn otherwise_here(&mut self, test: u32) {
        let here = self.here();
        if let Step::Enter { otherwise, .. }
        | Step::IfCaptured { otherwise, .. }
        | Step::IfCalled { otherwise, .. } = &mut self.code.steps[test as usize]
        {
            *otherwise = here;
        }
    }

    fn atomic(
        &mut self,
        body: NodeId,
        compile: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.enclose(Enclosure::Atomic, body, |this, _| compile(this)).map(drop)
    }

    fn around(&mut self, behind: bool, negated: bool, body: NodeId) -> Result<()> {
        if let Some(set) = self.as_set(body)? {
            return self.emit(Step::Peek { set, behind, negated });
        }
        let (tree, facts) = (self.tree, self.facts[body as usize]);
        let branches = match tree.node(body) {
            Node::Alternation(branches) => tree.list(branches),
            _ => std::slice::from_ref(&body),
        };
        let varies = |&branch: &NodeId| {
            let Facts { min, max, .. } = self.facts[branch as usize];
            min != max || max == UNBOUNDED
        };
        let varies = behind && branches.iter().any(varies);
        // If only its success matters, reading backward gives the same answer in one try.
        let is_backward = varies && !facts.has(!Facts::SEARCH_START);
        let tries_starts = varies && !is_backward;
        let has_groups = !negated && facts.has(Facts::GROUP | Facts::KEEP);
        self.is_linear &= !tries_starts && !has_groups;
        let kind = Enclosure::Around { negated, has_groups, tries_starts };
        let enter = self.enclose(kind, body, |this, mark| {
            this.place.is_backward = is_backward;
            if !behind || is_backward {
                return this.node(body);
            }
            this.alternation(branches, |this, branch| {
                let Facts { min, max, .. } = this.facts[branch as usize];
                this.emit(Step::Back { min, max })?;
                this.node(branch)
            })?;
            if tries_starts { this.emit(Step::Arrive(mark + 1)) } else { Ok(()) }
        })?;
        if negated {
            self.otherwise_here(enter);
        }
        Ok(())
    }

    fn conditional(&mut self, condition: Condition, branches: &[NodeId]) -> Result<()> {
        let (test, otherwise) = (self.here(), NO_INDEX);
        match condition {
            Condition::Matches(body) => self.atomic(body, |this| this.node(body))?,
            Condition::Captured(groups) => {
                let groups = self.list(groups)?;
                self.emit(Step::IfCaptured { groups, otherwise })?;
            }
            Condition::Called(groups) => {
                let groups = self.list(groups)?;
                self.emit(Step::IfCalled { groups, otherwise })?;
            }
        }
        self.node(branches[0])?;
        let jump = self.reserve()?;
        self.otherwise_here(test);
        self.node(branches[1])?;
        self.patch(jump, Step::Jump(self.here()));
        Ok(())
    }
}

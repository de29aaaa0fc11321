//! Chooses how each field of a run is unpacked.

use super::quads::{self, LANES, Quad, WINDOW};
use crate::error::Result;
use crate::layout::fast::run::{Run, push};
use crate::layout::field::{Field, Form};
use crate::layout::number::Number;
use crate::layout::pace::UNPOLLED;
use crate::memory::holds;
use crate::simd::Cpu;
use crate::value::Cell;
use std::ops::Range;

/// More numbers than this in one field go through a loop of their own.
const MOST_LANES: usize = 48;

pub struct Plan {
    pub(super) cpu: Cpu,
    pub fields: Range<usize>,
    pub len: usize,
    pub(super) reach: usize,
    /// How many values there are once it has run, and how many cells it needs.
    pub values_end: usize,
    pub(super) cells: usize,
    /// What its values take: so many whole values, and bytes.
    pub(super) memory: (usize, usize),
    pub(super) quads: Vec<Quad>,
    pub(super) placed: Vec<Placed>,
    /// Literals, and the fields that are left to the plain decoder.
    pub(super) others: Vec<Other>,
    /// The single-precision floats, for when one is neither normal nor zero.
    pub(super) singles: Vec<Other>,
    pub(super) counters: Vec<(usize, usize, Number)>,
}
holds!(Plan: quads, placed, others, singles, counters);

/// A value whose contents lie in the annex.
pub struct Placed {
    pub value: usize,
    pub bytes: Range<usize>,
    pub cells: Range<usize>,
    /// The bytes of its first window that come before it, and are copied with it.
    pub lead: usize,
    pub way: Way,
}

pub enum Way {
    /// Its items are made with the other numbers.
    List {
        len: usize,
    },
    Bytes,
    /// UTF-8 that a NUL may end.
    Text,
}

pub struct Other {
    pub index: usize,
    pub bytes: Range<usize>,
    pub count: usize,
}

/// The cells after a layout's values.
pub struct Annex {
    taken: Range<usize>,
}

impl Annex {
    /// Values and annex together. They are reserved whatever the data, so they must be few.
    const MOST_CELLS: usize = 1024;

    pub fn after(fields: &[Field]) -> Self {
        let end = |last: &Field| {
            last.first_value.saturating_add(last.value_count().unwrap_or(usize::MAX))
        };
        let start = fields.last().map_or(0, end).saturating_add(LANES - 1);
        Self { taken: start..start }
    }

    fn take(&mut self, count: usize) -> Option<Range<usize>> {
        let start = self.taken.end;
        self.taken.end = start.checked_add(count).filter(|&end| end <= Self::MOST_CELLS)?;
        Some(start..self.taken.end)
    }

    /// How many cells there must be for it.
    pub fn end(&self) -> usize {
        if self.taken.is_empty() { 0 } else { self.taken.end + LANES - 1 }
    }
}

impl Plan {
    pub(super) fn new(
        fields: &[Field],
        run: &Run,
        annex: &mut Annex,
        cpu: Cpu,
    ) -> Result<Option<Self>> {
        let last = &fields[run.fields.end - 1];
        let values_end = last.first_value.saturating_add(last.value_count().unwrap_or(0));
        // The plain path is as quick on a long field, and the host may stop it.
        let is_long =
            |(_, field, _, count): (_, &Field, _, _)| count > UNPOLLED && field.kind().is_some();
        if u32::try_from(values_end).is_err() || run.each(fields).any(is_long) {
            return Ok(None);
        }
        let (quads, placed, others, singles, counters) = Default::default();
        let mut plan = Self {
            cpu,
            fields: run.fields.clone(),
            len: run.len,
            reach: run.reach,
            values_end,
            cells: values_end + LANES - 1,
            memory: (0, 0),
            quads,
            placed,
            others,
            singles,
            counters,
        };
        let mut items = Vec::new();
        for (index, field, offset, count) in run.each(fields) {
            let end = match field.form {
                Form::Numbers(number) => offset + count * number.size(),
                _ => field.move_cursor(offset, count, 0),
            };
            plan.add(field, Other { index, bytes: offset..end, count }, annex, &mut items)?;
        }
        items.into_iter().try_for_each(|quad| push(&mut plan.quads, quad))?;
        Ok(Some(plan))
    }

    /// The numbers of lists go to `items`.
    fn add(
        &mut self,
        field: &Field,
        whole: Other,
        annex: &mut Annex,
        items: &mut Vec<Quad>,
    ) -> Result<()> {
        let (value, bytes, count) = (field.first_value, whole.bytes.clone(), whole.count);
        if field.kind().is_some() {
            let in_bytes = field.memory(count, 0);
            self.memory =
                (self.memory.0 + field.memory(count, 1) - in_bytes, self.memory.1 + in_bytes);
        }
        if let (Some(slot), Some(number)) = (field.slot, field.number()) {
            push(&mut self.counters, (slot, bytes.start, number))?;
        }
        let cells_for = |len: usize| (len + 1).div_ceil(size_of::<Cell>());
        let (way, lead, cell_count) = match field.form {
            Form::Numbers(number) if count <= MOST_LANES && quads::suits(number) => {
                return self.add_numbers(None, value, number, whole);
            }
            Form::List(number) if (1..=MOST_LANES).contains(&count) && quads::suits(number) => {
                (Way::List { len: count }, 0, count)
            }
            Form::Bytes { blanks: false } | Form::Whole { codec: None, .. } => {
                (Way::Bytes, 0, cells_for(count))
            }
            _ if field.utf8_ends_at_nul() == Some(true) => {
                let lead = bytes.start.saturating_sub(bytes.end.saturating_sub(WINDOW));
                (Way::Text, lead, cells_for(count.max(WINDOW)))
            }
            Form::Skip | Form::Unused { .. } => return Ok(()),
            _ => return push(&mut self.others, whole),
        };
        let Some(cells) = annex.take(cell_count) else { return push(&mut self.others, whole) };
        if let Form::List(number) = field.form {
            self.add_numbers(Some(items), cells.start, number, whole)?;
        }
        push(&mut self.placed, Placed { value, bytes, cells, lead, way })
    }

    fn add_numbers(
        &mut self,
        items: Option<&mut Vec<Quad>>,
        first_cell: usize,
        mut number: Number,
        whole: Other,
    ) -> Result<()> {
        let (added, mut offset) = (items.unwrap_or(&mut self.quads), whole.bytes.start);
        for value in first_cell..first_cell + whole.count {
            quads::add(added, value, number, offset, self.reach)?;
            (offset, number) = (offset + number.span(1), number.next());
        }
        if !number.is_integer() && number.width == 32 {
            push(&mut self.singles, whole)
        } else {
            Ok(())
        }
    }
}

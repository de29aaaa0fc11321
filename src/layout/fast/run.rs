//! Cuts a layout into runs: fields in a row whose offsets from the first are known before any data.

use crate::error::Result;
use crate::layout::field::{Field, Form};
use crate::layout::number::Number;
use std::ops::Range;

/// So that an offset fits `u32`, with room for a vector after it.
const LONGEST: usize = 1 << 30;

pub struct Run {
    /// It may be empty. The field after it, if any, is in no run.
    pub fields: Range<usize>,
    /// How far it moves the cursor.
    pub len: usize,
    /// The bytes that it touches: one more if a bit field is left unfinished.
    pub reach: usize,
}

/// One number of a run, and the value that it takes or gives.
#[derive(Clone, Copy)]
pub struct Lone {
    pub value: usize,
    pub offset: usize,
    pub number: Number,
}

impl Run {
    /// Each field, with its index, its offset and its count.
    pub fn each<'a>(
        &self,
        fields: &'a [Field],
    ) -> impl Iterator<Item = (usize, &'a Field, usize, usize)> + use<'a> {
        self.fields.clone().scan(0, |cursor, index| {
            let field = &fields[index];
            let (offset, count) = (field.start(*cursor), field.fixed_count()?);
            *cursor = field.move_cursor(offset, count, 0);
            Some((index, field, offset, count))
        })
    }
}

/// At least one run.
pub fn runs(fields: &[Field]) -> impl Iterator<Item = Run> {
    let from = |start: usize| {
        let mut run = Run { fields: start..start, len: 0, reach: 0 };
        for field in &fields[start..] {
            let (offset, number) = (field.start(run.len), field.number());
            let joins = (start == 0 || field.alignment == 1)
                && !matches!(field.form, Form::Back | Form::Seek)
                && number.is_none_or(|number| number.width <= 64);
            match field.fixed_count().map(|count| field.move_cursor(offset, count, 0)) {
                Some(end) if joins && end <= LONGEST => {
                    let unfinished = matches!(field.form, Form::Numbers(it) if it.next().lead > 0);
                    run.reach = run.reach.max(end + usize::from(unfinished));
                    (run.len, run.fields.end) = (end, run.fields.end + 1);
                }
                _ => break,
            }
        }
        run
    };
    std::iter::successors(Some(from(0)), move |run| {
        (run.fields.end + 1 < fields.len()).then(|| from(run.fields.end + 1))
    })
}

/// The run that is all of the layout, if there is one.
pub fn only_run(fields: &[Field]) -> Option<Run> {
    runs(fields).next().filter(|run| run.fields.end == fields.len())
}

pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

pub fn filled<T: Clone>(item: T, len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(len)?;
    items.resize(len, item);
    Ok(items)
}

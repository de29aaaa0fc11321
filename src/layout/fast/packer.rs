//! Packs a fixed layout in one pass, over zeros that can be thrown away if a value is wrong.
//!
//! A lone number is written as a 64-bit word, with no branch on its size. The word's spare bytes are
//! zeros, which the next field overwrites or padding keeps.

use super::lists;
use super::rule::{Rule, narrow_bits};
use super::run::{only_run, push};
use crate::error::Result;
use crate::layout::field::{Field, Form};
use crate::layout::number::Number;
use crate::layout::strings::pack_slice;
use crate::limits::RESULT_SIZE;
use crate::memory::{Holds, holds};
use crate::order::Order;
use crate::sink::{self, Sink};
use crate::value::{Argument, Kind, Value};

const WORD: usize = 8;
/// More numbers than this in one field go through a loop of their own.
const MOST_WORDS: usize = 12;

pub struct Packer {
    steps: Vec<Step>,
    value_count: usize,
    len: usize,
}
holds!(Packer: steps; each steps);

enum Step {
    /// The values from `first`. Where they are all whole bytes in one order, and need no narrowing,
    /// that is `order`.
    Words {
        first: usize,
        writes: Vec<Write>,
        order: Option<Order>,
    },
    Field {
        index: usize,
        offset: usize,
        count: usize,
    },
}

impl Holds for Step {
    fn held_bytes(&self) -> usize {
        if let Self::Words { writes, .. } = self { writes.held_bytes() } else { 0 }
    }
}

struct Write {
    rule: Rule,
    mask: u64,
    /// Moves the number to its place in the word.
    factor: u64,
    offset: u32,
    number: Number,
    is_narrow_float: bool,
}

impl Packer {
    pub fn new(fields: &[Field]) -> Result<Option<Self>> {
        let Some(run) = only_run(fields) else { return Ok(None) };
        let (mut steps, mut value_count) = (Vec::new(), 0);
        for (index, field, offset, count) in run.each(fields) {
            match field.form {
                Form::Numbers(number) if count <= MOST_WORDS && number.size() <= WORD => {
                    for item in 0..count {
                        add_word(
                            &mut steps,
                            value_count + item,
                            number,
                            offset + item * number.size(),
                        )?;
                    }
                }
                Form::Skip | Form::Unused { .. } => {}
                Form::Characters(_) => return Ok(None),
                _ => push(&mut steps, Step::Field { index, offset, count })?,
            }
            value_count += field.value_count().unwrap_or(0);
        }
        Ok(Some(Self { steps, value_count, len: run.len }))
    }

    /// Appends the packed values, or nothing.
    #[inline]
    pub fn append<A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        out: &mut Vec<u8>,
    ) -> Option<()> {
        let start = out.len();
        self.suits(args)?;
        out.fill(0, self.len + WORD).ok()?;
        let written = self.write_apart(fields, args, &mut out[start..]);
        out.truncate(start + written.map_or(0, |()| self.len));
        written
    }

    /// Writes the packed values at the start of `buffer`, or nothing.
    #[inline(always)]
    pub fn pack_into<A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        buffer: &mut [u8],
    ) -> Option<()> {
        const SHORT: usize = 64;
        self.suits(args)?;
        let room = buffer.get_mut(..self.len)?;
        match self.len + WORD {
            len if len <= SHORT => {
                let mut stage = [0; SHORT];
                self.write(fields, args, &mut stage)?;
                sink::copy(room, &stage[..room.len()]);
                Some(())
            }
            len if len <= 256 => self.stage::<256, A>(fields, args, room),
            len if len <= 1024 => self.stage::<1024, A>(fields, args, room),
            len if len <= 4096 => self.stage::<4096, A>(fields, args, room),
            _ => None,
        }
    }

    #[inline(always)]
    fn suits<A>(&self, args: &[A]) -> Option<()> {
        (args.len() == self.value_count && self.len <= RESULT_SIZE.get()).then_some(())
    }

    #[inline(never)]
    fn stage<const LEN: usize, A: Argument>(
        &self,
        fields: &[Field],
        args: &[A],
        room: &mut [u8],
    ) -> Option<()> {
        let mut stage = [0; LEN];
        self.write_apart(fields, args, &mut stage)?;
        room.copy_from_slice(&stage[..room.len()]);
        Some(())
    }

    #[inline(never)]
    fn write_apart<A: Argument>(&self, fields: &[Field], args: &[A], out: &mut [u8]) -> Option<()> {
        self.write(fields, args, out)
    }

    /// `out` is zeros, with a word to spare.
    #[inline(always)]
    fn write<A: Argument>(&self, fields: &[Field], args: &[A], out: &mut [u8]) -> Option<()> {
        for step in &self.steps {
            match *step {
                Step::Words { first, ref writes, order } => {
                    let args = args.get(first..)?;
                    match order {
                        Some(Order::Big) => words(writes, args, Some(Order::Big), out),
                        Some(Order::Little) => words(writes, args, Some(Order::Little), out),
                        None => words(writes, args, None, out),
                    }?;
                }
                Step::Field { index, offset, count } => {
                    write_field(&fields[index], args, count, &mut out[offset..])?;
                }
            }
        }
        Some(())
    }
}

fn add_word(steps: &mut Vec<Step>, value: usize, mut number: Number, offset: usize) -> Result<()> {
    if !matches!(steps.last(), Some(Step::Words { .. })) {
        push(steps, Step::Words { first: value, writes: Vec::new(), order: Some(number.order) })?;
    }
    let Some(Step::Words { writes, order, .. }) = steps.last_mut() else { return Ok(()) };
    let is_narrow_float = number.kind == Kind::Float && number.width < 64;
    if number.size() == 1 && number.is_whole_bytes() {
        // A single byte is the same in either order, so it need not make the order mixed.
        number.order = order.unwrap_or(number.order);
    }
    *order =
        order.filter(|&order| order == number.order && number.is_whole_bytes() && !is_narrow_float);
    let shift =
        if number.order == Order::Big { 64 - number.lead - number.width } else { number.lead };
    let (rule, mask) = (Rule::new(number), u64::MAX >> number.spare_bits());
    push(
        writes,
        Write { rule, mask, factor: 1 << shift, offset: offset as u32, number, is_narrow_float },
    )
}

#[inline(always)]
fn words<A: Argument>(
    writes: &[Write],
    args: &[A],
    order: Option<Order>,
    out: &mut [u8],
) -> Option<()> {
    for (write, arg) in writes.iter().zip(args) {
        let (number, offset) = (&write.number, write.offset as usize);
        let bits = match order {
            None if write.is_narrow_float => narrow_bits(arg, number, number.width == 32),
            _ => write.rule.bits(arg, number),
        }?;
        let room = out.get_mut(offset..offset + WORD)?;
        let word = match order {
            Some(Order::Big) => bits.wrapping_mul(write.factor).swap_bytes(),
            Some(Order::Little) => bits & write.mask,
            None => {
                let placed = (bits & write.mask).wrapping_mul(write.factor);
                let word = if number.order == Order::Big { placed.swap_bytes() } else { placed };
                if number.lead > 0 { word | u64::from(room[0]) } else { word }
            }
        };
        room.copy_from_slice(&word.to_le_bytes());
    }
    Some(())
}

#[inline(always)]
fn write_field<A: Argument>(field: &Field, args: &[A], count: usize, out: &mut [u8]) -> Option<()> {
    if let Form::Text(_) | Form::Bytes { blanks: false } = field.form
        && let Ok(Value::Text(bytes) | Value::Bytes(bytes)) = args[field.first_value].value()
        && bytes.len() <= count
        && match field.form {
            Form::Text(_) => field.utf8_ends_at_nul().is_some() && bytes.is_ascii(),
            _ => true,
        }
    {
        sink::copy(out, bytes);
        return Some(());
    }
    write_any_field(field, args, count, out)
}

#[inline(never)]
fn write_any_field<A: Argument>(
    field: &Field,
    args: &[A],
    count: usize,
    out: &mut [u8],
) -> Option<()> {
    let (args, out) = (&args[field.first_value..], &mut out[..field.move_cursor(0, count, 0)]);
    match (field.form, args.first().map(A::value)) {
        (Form::Literal, _) => out.copy_from_slice(&field.literal),
        (Form::Numbers(number), _) => lists::pack(number, &args[..count], Some(out))?,
        (Form::List(number), Some(Ok(Value::List(items)))) if items.len() == count => {
            lists::pack(number, items, Some(out))?;
        }
        (Form::List(_), _) => return None,
        (form, value) => {
            let value = value?.ok()?;
            // The others check as they write.
            if let Form::Whole { .. } | Form::Digits(_) = form {
                pack_slice(field, args[0].value().ok()?, count, None).ok()?;
            }
            pack_slice(field, value, count, Some(out)).ok()?;
        }
    }
    Some(())
}

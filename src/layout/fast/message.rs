//! Reads one message into a struct. It is cut into parts, each a run of fixed fields and then one of
//! variable size. All are found and checked before any is written.

use super::run::{Run, push, runs};
use super::taps::{self, Cut, Tap, WORD};
use crate::error::Result;
use crate::layout::count::{Count, Formula};
use crate::layout::field::{Field, Form, Piece};
use crate::layout::moves::Items;
use crate::layout::number::Number;
use crate::layout::place::{self, Place, check_text};
use crate::layout::terminator;
use crate::layout::varint::Varint;
use crate::limits::RESULT_SIZE;
use crate::memory::holds;
use crate::order::Order;
use crate::simd::*;
use crate::value::Kind;
use std::ops::Range;

const MOST_PARTS: usize = 12;
/// A longer array is quicker to copy than to tap.
const LONGEST_TAPPED: usize = 32;

pub struct Reader {
    cpu: Cpu,
    parts: Vec<Part>,
}
holds!(Reader: parts; each parts);

struct Part {
    len: usize,
    /// The bytes that must be there: the run's, and a prefix of fixed size.
    reach: usize,
    literals: Vec<Literal>,
    taps: Vec<Tap>,
    /// Text to check, and members that the taps leave.
    others: Vec<Other>,
    tail: Tail,
    /// The index of the tail's field.
    index: usize,
    /// The tail's member.
    place: Place,
    is_text: bool,
}
holds!(Part: literals, taps, others);

/// Up to eight bytes of one.
struct Literal {
    offset: usize,
    word: u64,
    mask: u64,
}

struct Other {
    index: usize,
    bytes: Range<usize>,
    count: usize,
    is_tapped: bool,
}

enum Tail {
    None,
    Align(usize),
    Varint(Varint),
    /// Bytes, as many as `counter` times `factor`, over `divisor`, plus `addend`.
    Counted {
        counter: Counter,
        factor: u64,
        divisor: u64,
        addend: i64,
        unit: u64,
    },
    /// All that is left, in whole items of this size.
    Rest(usize),
    Until,
}

enum Counter {
    /// An unsigned number in the run of this part or an earlier one, or right after this one's.
    Fixed {
        part: usize,
        offset: usize,
        order: Order,
        shift: u8,
        mask: u64,
    },
    Prefix(Varint),
    /// The varint that is the tail of an earlier part.
    Tail(usize),
}

/// Where a part lies in the data.
#[derive(Clone, Copy, Default)]
struct Found {
    start: usize,
    tail_start: usize,
    /// The tail's length, or its number.
    tail: u64,
}

impl Reader {
    pub fn new(
        fields: &[Field],
        places: &[Place],
        struct_size: usize,
        cpu: Cpu,
    ) -> Result<Option<Self>> {
        if u32::try_from(struct_size).is_err() {
            return Ok(None);
        }
        let (mut parts, mut counters) = (Vec::new(), Vec::new());
        for run in runs(fields) {
            let mut part = Part::new(&run, fields, places, struct_size.max(WORD))?;
            for (_, field, offset, _) in
                run.each(fields).filter(|(_, field, ..)| field.slot.is_some())
            {
                push(&mut counters, (field, parts.len(), offset))?;
            }
            if let Some(field) = fields.get(run.fields.end) {
                push(&mut counters, (field, parts.len(), run.len))?;
                if part.end_with(field, places, parts.len(), &counters).is_none() {
                    return Ok(None);
                }
            }
            if parts.len() == MOST_PARTS {
                return Ok(None);
            }
            push(&mut parts, part)?;
        }
        Ok(Some(Self { cpu, parts }))
    }

    /// Whether the record of a fixed layout in `data` would unpack.
    pub fn accepts(&self, fields: &[Field], data: &[u8]) -> bool {
        find(&self.parts, fields, data, false, &mut [Found::default(); MOST_PARTS]).is_some()
    }

    /// Returns the bytes used. If `is_open`, more may follow `data`.
    #[inline(always)]
    pub fn read(
        &self,
        fields: &[Field],
        places: &[Place],
        data: &[u8],
        is_open: bool,
        target: &mut [u8],
    ) -> Option<usize> {
        match &self.parts[..] {
            [only] if target.len() >= WORD => {
                let parts = std::array::from_ref(only);
                vectorize!(self.cpu, [avx2, sse4], simd => read::<_, 1>(simd, parts, fields, places, data, is_open, target))?
            }
            _ => self.read_any(fields, places, data, is_open, target),
        }
    }

    #[inline(never)]
    fn read_any(
        &self,
        fields: &[Field],
        places: &[Place],
        data: &[u8],
        is_open: bool,
        target: &mut [u8],
    ) -> Option<usize> {
        if target.len() < WORD {
            let mut word = padded_word(target).to_le_bytes();
            let used = self.read(fields, places, data, is_open, &mut word)?;
            crate::sink::copy(target, &word[..target.len()]);
            return Some(used);
        }
        let parts = &self.parts;
        vectorize!(self.cpu, [avx2, sse4], simd => read::<_, MOST_PARTS>(simd, parts, fields, places, data, is_open, target))?
    }
}

impl Part {
    fn new(run: &Run, fields: &[Field], places: &[Place], struct_size: usize) -> Result<Self> {
        let (mut literals, mut cuts, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for (index, field, offset, count) in run.each(fields) {
            for (bytes, offset) in field.literal.chunks(WORD).zip((offset..).step_by(WORD)) {
                let mask = u64::MAX >> (64 - 8 * bytes.len());
                push(&mut literals, Literal { offset, word: padded_word(bytes), mask })?;
            }
            let suits = |place: &Place| {
                place.size <= LONGEST_TAPPED
                    && field.number().is_none_or(|number| place.takes_bits_of(number))
            };
            let is_tapped = field.places(places).iter().all(suits);
            if is_tapped {
                cut_field(field, offset, places, &mut cuts)?;
            }
            if !is_tapped || field.utf8_ends_at_nul().is_some() {
                let end = match field.form {
                    Form::Numbers(number) => offset + count * number.size(),
                    _ => field.move_cursor(offset, count, 0),
                };
                push(&mut others, Other { index, bytes: offset..end, count, is_tapped })?;
            }
        }
        Ok(Self {
            len: run.len,
            reach: run.reach,
            literals,
            taps: taps::plan(cuts, run.reach, struct_size)?,
            others,
            tail: Tail::None,
            index: run.fields.end,
            place: Place { offset: 0, size: 0, item_size: 0 },
            is_text: false,
        })
    }

    /// Takes `field` as the tail of part number `own`. Each of `counters` has its part and offset.
    fn end_with(
        &mut self,
        field: &Field,
        places: &[Place],
        own: usize,
        counters: &[(&Field, usize, usize)],
    ) -> Option<()> {
        let counter = |number: Number, part, offset| match number.varint {
            _ if number.kind != Kind::Uint || number.size() > WORD => None,
            Some(varint) if part == own => Some(Counter::Prefix(varint)),
            Some(_) => Some(Counter::Tail(part)),
            None => {
                let shift = if number.order == Order::Big {
                    64 - number.lead - number.width
                } else {
                    number.lead
                };
                Some(Counter::Fixed {
                    part,
                    offset,
                    order: number.order,
                    shift,
                    mask: u64::MAX >> number.spare_bits(),
                })
            }
        };
        let unit = field.number().map_or(1, Number::size);
        let counted = |counter, Formula { factor, divisor, addend }| {
            let unit = unit as u64;
            Tail::Counted { counter, factor, divisor, addend, unit }
        };
        self.place = field.places(places).first().copied().unwrap_or(self.place);
        self.is_text = field.utf8_ends_at_nul().is_some();
        self.tail = match (field.form, field.count) {
            (Form::Unused { len: 0 }, _) => Tail::Align(field.alignment),
            (Form::Numbers(Number { varint: Some(varint), .. }), _) if self.place.size == 8 => {
                Tail::Varint(varint)
            }
            _ if field.alignment > 1 || field.number().is_some_and(|it| it.varint.is_some()) => {
                return None;
            }
            (_, Count::Prefix(number, formula)) => {
                let counter = counter(number, own, self.len)?;
                if number.varint.is_none() {
                    self.len += number.span(1);
                    self.reach = self.len;
                }
                counted(counter, formula)
            }
            (_, Count::Named { counter: number, formula, slot, .. }) => {
                let &(_, part, offset) =
                    counters.iter().find(|(field, ..)| field.slot == Some(slot))?;
                counted(counter(number, part, offset)?, formula)
            }
            (_, Count::Rest) => Tail::Rest(unit),
            (_, Count::Until) => Tail::Until,
            _ => return None,
        };
        Some(())
    }
}

fn cut_field(
    field: &Field,
    mut offset: usize,
    places: &[Place],
    cuts: &mut Vec<Cut>,
) -> Result<()> {
    let mut number = field.number().unwrap_or(Number::new(Kind::Uint, 1, Order::NATIVE, 0));
    for place in field.places(places) {
        for item in 0..field.items_per_member() {
            taps::cut(
                number,
                offset,
                Items { size: place.item_size, ..Items::bytes(place.offset) },
                item,
                cuts,
            )?;
            (offset, number) = (offset + number.span(1), number.next());
        }
    }
    Ok(())
}

#[inline(always)]
fn read<S: Simd, const N: usize>(
    simd: S,
    parts: &[Part],
    fields: &[Field],
    places: &[Place],
    data: &[u8],
    is_open: bool,
    target: &mut [u8],
) -> Option<usize> {
    let mut found = [Found::default(); N];
    let used = find(parts, fields, data, is_open, &mut found)?;
    for (part, found) in parts.iter().zip(&found) {
        let run = &data[found.start..];
        taps::run(simd, &part.taps, run, target);
        if !part.others.is_empty() {
            store_others(part, fields, places, run, target);
        }
        match part.tail {
            Tail::None | Tail::Align(_) => {}
            Tail::Varint(_) => {
                target[part.place.offset..][..8].copy_from_slice(&found.tail.to_ne_bytes())
            }
            _ => part.place.store_slice(&data[found.tail_start..][..found.tail as usize], target),
        }
    }
    Some(used)
}

#[inline(never)]
fn store_others(part: &Part, fields: &[Field], places: &[Place], run: &[u8], target: &mut [u8]) {
    for Other { index, bytes, count, .. } in part.others.iter().filter(|other| !other.is_tapped) {
        let piece = Piece { start: bytes.start, bytes: &run[bytes.clone()], count: *count };
        place::store(&fields[*index], &piece, places, target);
    }
}

#[inline(never)]
fn check_others(part: &Part, fields: &[Field], run: &[u8]) -> Option<()> {
    part.others
        .iter()
        .try_for_each(|other| check_text(&fields[other.index], &run[other.bytes.clone()]).ok())
}

/// Checks the message, fills `found` for each part, and returns where the message ends.
#[inline(always)]
fn find(
    parts: &[Part],
    fields: &[Field],
    data: &[u8],
    is_open: bool,
    found: &mut [Found],
) -> Option<usize> {
    let mut cursor = 0;
    for (own, part) in parts.iter().enumerate().take(found.len()) {
        let run = data.get(cursor..).filter(|run| run.len() >= part.reach)?;
        for literal in &part.literals {
            (padded_word(run.get(literal.offset..)?) & literal.mask == literal.word)
                .then_some(())?;
        }
        if !part.others.is_empty() {
            check_others(part, fields, run)?;
        }
        found[own].start = cursor;
        cursor += part.len;
        let mut trailer = 0;
        let len = match part.tail {
            Tail::Counted { ref counter, factor, divisor, addend, unit } => {
                let mut number = match *counter {
                    Counter::Fixed { part, offset, order, shift, mask } => {
                        let word = padded_word(data.get(found.get(part)?.start + offset..)?);
                        (if order == Order::Big { word.swap_bytes() } else { word }) >> shift & mask
                    }
                    Counter::Prefix(varint) => {
                        let (number, len) = varint.read(data.get(cursor..)?).ok()?;
                        cursor += len;
                        number
                    }
                    Counter::Tail(part) => found.get(part)?.tail,
                };
                if divisor > 1 {
                    number = number.is_multiple_of(divisor).then(|| number / divisor)?;
                }
                let len =
                    number.checked_mul(factor)?.checked_add_signed(addend)?.checked_mul(unit)?;
                usize::try_from(len).ok().filter(|&len| len <= RESULT_SIZE.get())?
            }
            Tail::None => continue,
            Tail::Align(alignment) => {
                cursor =
                    cursor.checked_next_multiple_of(alignment).filter(|&end| end <= data.len())?;
                continue;
            }
            Tail::Varint(varint) => {
                let (number, len) = varint.read(data.get(cursor..)?).ok()?;
                (found[own].tail, cursor) = (number, cursor + len);
                continue;
            }
            Tail::Rest(unit) => Some(data.len() - cursor)
                .filter(|len| !is_open && (unit == 1 || len.is_multiple_of(unit)))?,
            Tail::Until => {
                let field = fields.get(part.index)?;
                trailer = field.literal.len();
                terminator::find(data.get(cursor..)?, &field.literal, field.unit_len())?
            }
        };
        let tail = data.get(cursor..)?.get(..len)?;
        if part.is_text && !tail.is_ascii() {
            simdutf8::basic::from_utf8(tail).ok()?;
        }
        (found[own].tail_start, found[own].tail) = (cursor, len as u64);
        cursor += len + trailer;
    }
    Some(cursor)
}

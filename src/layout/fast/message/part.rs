//! Cuts a message into parts, each a run of fixed fields and then one of variable size.

use super::taps::{self, Cut, Tap, WORD};
use crate::error::Result;
use crate::layout::count::{Count, Formula};
use crate::layout::fast::run::{Run, push};
use crate::layout::field::{Field, Form};
use crate::layout::moves::{Items, Move};
use crate::layout::number::Number;
use crate::layout::place::Place;
use crate::layout::varint::Varint;
use crate::memory::holds;
use crate::order::Order;
use crate::simd::padded_word;
use crate::sink::Sink;
use crate::value::Kind;
use std::ops::Range;

/// A longer array is quicker to copy than to tap.
const LONGEST_TAPPED: usize = 32;

pub struct Part {
    pub len: usize,
    /// The bytes that must be there: the run's, and a prefix of fixed size.
    pub reach: usize,
    pub literals: Vec<Literal>,
    /// UTF-8 that a NUL may end.
    pub texts: Vec<Range<usize>>,
    pub taps: Vec<Tap>,
    /// The members that the taps leave.
    pub others: Vec<Other>,
    pub tail: Tail,
    /// For a tail that a number in a run counts.
    pub counter: Counter,
    pub scale: Scale,
    /// For a tail that a literal ends.
    pub end: Vec<u8>,
    /// The tail's member.
    pub place: Place,
    pub is_text: bool,
    /// Whether the run has literals or text.
    pub needs_checks: bool,
    /// Whether `tail` is `Counted`, which is so usual that it is tested for first.
    pub is_counted: bool,
    pub has_slice: bool,
}
holds!(Part: literals, texts, taps, others, end);

/// Up to eight bytes of one.
pub struct Literal {
    pub offset: usize,
    pub word: u64,
    pub mask: u64,
}

pub enum Other {
    Move(Move),
    Convert { place: Place, number: Number, offset: usize, count: usize },
}

#[derive(Clone, Copy)]
pub enum Tail {
    None,
    /// Bytes that a number in this run, or right after it, counts.
    Counted,
    CountedByVarint(Varint),
    /// Bytes that a number in the run of an earlier part counts, or else the varint that is its tail.
    CountedEarlier {
        part: usize,
        by_tail: bool,
    },
    /// All that is left, in whole items of this size.
    Rest(usize),
    /// Up to the end, in units of this size.
    Until(usize),
    Varint(Varint),
    Align(usize),
}

/// An unsigned number within one word of a run.
#[derive(Default)]
pub struct Counter {
    pub offset: usize,
    is_big: bool,
    shift: u32,
    mask: u64,
}

impl Counter {
    /// The run has `reach` bytes, or is padded to a word.
    fn new(number: Number, at: usize, reach: usize) -> Self {
        let (offset, is_big) = (at.min(reach.saturating_sub(WORD)), number.order == Order::Big);
        let before = 8 * (at - offset) as u32 + u32::from(number.lead);
        let shift = if is_big { 64 - before - u32::from(number.width) } else { before };
        Self { offset, is_big, shift, mask: u64::MAX >> number.spare_bits() }
    }

    #[inline(always)]
    pub fn within(&self, word: u64) -> u64 {
        (if self.is_big { word.swap_bytes() } else { word }) >> self.shift & self.mask
    }
}

/// A count's formula, in bytes and with no division or overflow to test for.
#[derive(Default)]
pub struct Scale {
    /// The inverse of the divisor's odd part, modulo 2^64, and its twos.
    inverse: u64,
    twos: u32,
    factor: u64,
    addend: u64,
}

impl Scale {
    const BITS: u32 = 30;

    fn new(Formula { factor, divisor, addend }: Formula, unit: usize) -> Option<Self> {
        let (factor, addend) = (factor.checked_mul(unit as u64)?, addend.checked_mul(unit as i64)?);
        let twos = divisor.trailing_zeros();
        let odd = divisor >> twos;
        // Each of Newton's steps doubles the bits that are right, from three.
        let refine = |guess: u64, _| guess.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(guess)));
        let scale = Self { inverse: (0..5).fold(odd, refine), twos, factor, addend: addend as u64 };
        ((factor | divisor | addend.unsigned_abs()) >> Self::BITS == 0).then_some(scale)
    }

    /// `len`, if there is no divisor and the number has at most 32 bits.
    #[inline(always)]
    pub fn undivided_len(&self, number: u64) -> Option<usize> {
        usize::try_from((number * self.factor).wrapping_add(self.addend)).ok()
    }

    /// A remainder makes the quotient huge, and so does a negative count the length.
    #[inline(always)]
    pub fn len(&self, number: u64) -> Option<usize> {
        let quotient = number.wrapping_mul(self.inverse).rotate_right(self.twos);
        let len = (quotient >> Self::BITS == 0).then(|| quotient * self.factor)?;
        usize::try_from(len.wrapping_add(self.addend)).ok()
    }
}

/// A field that a count may name.
pub struct Named<'a> {
    pub field: &'a Field,
    pub part: usize,
    pub offset: usize,
}

impl Part {
    /// The struct has at least `WORD` bytes.
    pub fn new(run: &Run, fields: &[Field], places: &[Place], struct_size: usize) -> Result<Self> {
        let (mut literals, mut texts, mut cuts, mut others) = Default::default();
        for (_, field, offset, count) in run.each(fields) {
            for (bytes, offset) in field.literal.chunks(WORD).zip((offset..).step_by(WORD)) {
                let start = offset.min(run.reach.saturating_sub(WORD));
                let [word, mask] = [padded_word(bytes), u64::MAX >> (64 - 8 * bytes.len())]
                    .map(|bits| bits << (8 * (offset - start)));
                push(&mut literals, Literal { offset: start, word, mask })?;
            }
            if field.utf8_ends_at_nul().is_some() {
                push(&mut texts, offset..offset + count)?;
            }
            plan_members(field, offset, places, &mut cuts, &mut others)?;
        }
        Ok(Self {
            len: run.len,
            reach: run.reach,
            needs_checks: !literals.is_empty() || !texts.is_empty(),
            is_counted: false,
            has_slice: false,
            literals,
            texts,
            taps: taps::plan(cuts, run.reach.max(WORD), struct_size)?,
            others,
            tail: Tail::None,
            counter: Counter::default(),
            scale: Scale::default(),
            end: Vec::new(),
            place: Place { offset: 0, size: 0, item_size: 0 },
            is_text: false,
        })
    }

    /// Whether it has only members to tap, and then perhaps bytes that a plain number counts.
    pub fn is_simple(&self) -> bool {
        let is_plainly_counted =
            matches!(self.tail, Tail::Counted | Tail::CountedByVarint(Varint::Uleb))
                && (self.scale.inverse, self.scale.twos, self.counter.mask >> 32) == (1, 0, 0);
        (is_plainly_counted || matches!(self.tail, Tail::None))
            && !(self.needs_checks || self.is_text)
            && self.others.is_empty()
    }

    /// Takes `field` as the tail of the part that follows `earlier`, if it can be one.
    pub fn end_with(
        &mut self,
        field: &Field,
        places: &[Place],
        earlier: &[Self],
        named: &[Named],
    ) -> Option<()> {
        let (own, unit) = (earlier.len(), field.number().map_or(1, Number::size));
        self.place = field.places(places).first().copied().unwrap_or(self.place);
        self.has_slice = field.is_slice();
        self.is_text = field.utf8_ends_at_nul().is_some();
        let mut end_as = |tail| {
            self.tail = tail;
            Some(())
        };
        let (number, formula, part, offset) = match (field.form, field.count) {
            (Form::Unused { len: 0 }, _) => return end_as(Tail::Align(field.alignment)),
            (Form::Numbers(Number { varint: Some(varint), .. }), _) if self.place.size == WORD => {
                return end_as(Tail::Varint(varint));
            }
            _ if field.alignment > 1 || field.number().is_some_and(|it| it.varint.is_some()) => {
                return None;
            }
            (_, Count::Rest) => return end_as(Tail::Rest(unit)),
            (_, Count::Until) => {
                self.end.put(&field.literal).ok()?;
                return end_as(Tail::Until(field.unit_len()));
            }
            (_, Count::Prefix(number, formula)) => {
                let offset = self.len;
                if number.varint.is_none() {
                    self.len += number.span(1);
                    self.reach = self.len;
                }
                (number, formula, own, offset)
            }
            (_, Count::Named { counter, formula, slot, .. }) => {
                let found = named.iter().find(|named| named.field.slot == Some(slot))?;
                (counter, formula, found.part, found.offset)
            }
            _ => return None,
        };
        if number.kind != Kind::Uint || number.size() > WORD {
            return None;
        }
        if number.varint.is_none() {
            self.counter = Counter::new(number, offset, earlier.get(part).unwrap_or(self).reach);
        }
        self.scale = Scale::new(formula, unit)?;
        self.tail = match number.varint {
            _ if part < own => Tail::CountedEarlier { part, by_tail: number.varint.is_some() },
            Some(varint) => Tail::CountedByVarint(varint),
            None => Tail::Counted,
        };
        self.is_counted = matches!(self.tail, Tail::Counted);
        Some(())
    }
}

fn plan_members(
    field: &Field,
    mut offset: usize,
    places: &[Place],
    cuts: &mut Vec<Cut>,
    others: &mut Vec<Other>,
) -> Result<()> {
    let mut number = field.number().unwrap_or(Number::new(Kind::Uint, 1, Order::NATIVE, 0));
    let count = field.items_per_member();
    for &place in field.places(places) {
        if place.size > LONGEST_TAPPED || !place.takes_bits_of(number) {
            let convert = Other::Convert { place, number, offset, count };
            push(others, place.as_move(field, offset).map_or(convert, Other::Move))?;
            offset += number.span(count);
            continue;
        }
        let member = Items { size: place.item_size, ..Items::bytes(place.offset) };
        for item in 0..count {
            taps::cut(number, offset, member, item, cuts)?;
            (offset, number) = (offset + number.span(1), number.next());
        }
    }
    Ok(())
}

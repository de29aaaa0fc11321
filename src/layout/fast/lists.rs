//! Many numbers of one type, in a loop that is compiled for their size and byte order.

use super::rule::{encode, single_bits};
use crate::error::Result;
use crate::float::{DOUBLE, SINGLE};
use crate::layout::number::{Fit, Number};
use crate::order::Order;
use crate::value::{Argument, Collector, Kind};
use std::ops::Range;

/// Calls `function::<SIZE, IS_BIG, IS_SINGLE, _>` for the number, if it has a usual form.
macro_rules! for_form {
    ($number:ident, $function:ident $arguments:tt) => {
        match ($number.width, $number.order == Order::Big, $number.kind == Kind::Float) {
            _ if !$number.is_whole_bytes() || $number.fit == Fit::Truth => None,
            (8, ..) => Some($function::<1, false, false, _> $arguments),
            (16, false, false) => Some($function::<2, false, false, _> $arguments),
            (16, true, false) => Some($function::<2, true, false, _> $arguments),
            (24, false, _) => Some($function::<3, false, false, _> $arguments),
            (24, true, _) => Some($function::<3, true, false, _> $arguments),
            (32, false, false) => Some($function::<4, false, false, _> $arguments),
            (32, true, false) => Some($function::<4, true, false, _> $arguments),
            (32, false, true) => Some($function::<4, false, true, _> $arguments),
            (32, true, true) => Some($function::<4, true, true, _> $arguments),
            (64, false, _) => Some($function::<8, false, false, _> $arguments),
            (64, true, _) => Some($function::<8, true, false, _> $arguments),
            _ => None,
        }
    };
}

/// Puts some of the numbers in `bytes` at `index`.
#[inline(never)]
pub fn unpack(
    number: Number,
    bytes: &[u8],
    items: Range<usize>,
    index: Option<usize>,
    out: &mut impl Collector,
) -> Option<Result<()>> {
    #[inline(always)]
    fn each<const SIZE: usize, const IS_BIG: bool, const IS_SINGLE: bool, C: Collector>(
        kind: Kind,
        bytes: &[u8],
        items: Range<usize>,
        index: Option<usize>,
        out: &mut C,
    ) -> Result<()> {
        let words = bytes.as_chunks::<SIZE>().0[items].iter().map(|bytes| {
            let mut word = [0; 8];
            word[if IS_BIG { 8 - SIZE } else { 0 }..][..SIZE].copy_from_slice(bytes);
            if IS_BIG { u64::from_be_bytes(word) } else { u64::from_le_bytes(word) }
        });
        let spare = 64 - 8 * SIZE;
        if IS_SINGLE {
            out.numbers(index, kind, words.map(|word| widen(word as u32)))
        } else if kind == Kind::Int && spare > 0 {
            out.numbers(index, kind, words.map(|word| ((word << spare) as i64 >> spare) as u64))
        } else {
            out.numbers(index, kind, words)
        }
    }
    for_form!(number, each(number.kind, bytes, items, index, out))
}

/// A single-precision float as a double. One that is normal needs only its exponent's bias changed.
#[inline(always)]
fn widen(single: u32) -> u64 {
    if (single << 1).wrapping_sub(1 << 24) >= 254 << 24 {
        return SINGLE.convert(single.into(), DOUBLE);
    }
    ((i64::from(single.cast_signed()) << 29).cast_unsigned() & !(7 << 60)) + ((1023 - 127) << 52)
}

/// Checks `items` and, given `out`, writes them at its start. After `None` some may be written.
#[inline(never)]
pub fn pack<A: Argument>(number: &Number, items: &[A], mut out: Option<&mut [u8]>) -> Option<()> {
    #[inline(always)]
    fn each<const SIZE: usize, const IS_BIG: bool, const IS_SINGLE: bool, A: Argument>(
        number: &Number,
        items: &[A],
        mut out: Option<&mut [u8]>,
    ) -> Option<()> {
        // Items are mostly of one kind, and then one test at the end does for all their ranges.
        let (kind, bias, forbidden) = range_of(number, items.first()?, u64::MAX >> (64 - 8 * SIZE));
        let mut all = 0;
        let bits = |item: &A| match IS_SINGLE {
            true => single_bits(item),
            false => item.bits_if(kind).inspect(|bits| all |= bits.wrapping_add(bias)),
        };
        if write::<SIZE, IS_BIG, A>(items, out.as_deref_mut(), bits).is_some()
            && all & forbidden == 0
        {
            return Some(());
        }
        one_by_one(number, items, out)
    }
    for_form!(number, each(number, items, out.as_deref_mut()))
        .unwrap_or_else(|| number.is_whole_bytes().then(|| one_by_one(number, items, out))?)
}

#[inline(never)]
fn one_by_one<A: Argument>(number: &Number, items: &[A], mut out: Option<&mut [u8]>) -> Option<()> {
    items.iter().zip((0..).step_by(number.size())).try_for_each(|(item, at)| {
        number.write(encode(item, number)?, out.as_deref_mut().map(|out| &mut out[at..]));
        Some(())
    })
}

/// A kind that `number` takes, `sample`'s if it can be. Such a value fits if, with the bias added, it has
/// none of the forbidden bits.
#[inline(always)]
fn range_of(number: &Number, sample: &impl Argument, mask: u64) -> (u32, u64, u64) {
    let is_unsigned = sample.bits_if(Kind::Uint as u32).is_some();
    let kind = if is_unsigned { Kind::Uint } else { Kind::Int } as u32;
    match (number.kind, is_unsigned) {
        (Kind::Float, _) => (Kind::Float as u32, 0, 0),
        _ if number.fit == Fit::Wrap => (kind, 0, 0),
        (Kind::Int, false) => (kind, mask ^ mask >> 1, !mask),
        (Kind::Int, true) => (kind, 0, !(mask >> 1)),
        (_, false) => (kind, 0, !mask | 1 << 63),
        (_, true) => (kind, 0, !mask),
    }
}

#[inline(always)]
fn write<const SIZE: usize, const IS_BIG: bool, A>(
    items: &[A],
    out: Option<&mut [u8]>,
    mut bits: impl FnMut(&A) -> Option<u64>,
) -> Option<()> {
    // The compiler does not unroll a loop that may end early.
    const UNROLLED: usize = 4;
    let (groups, rest) = items.as_chunks::<UNROLLED>();
    let Some(out) = out else {
        for group in groups {
            group.iter().try_for_each(|item| bits(item).map(drop))?;
        }
        return rest.iter().try_for_each(|item| bits(item).map(drop));
    };
    let mut put = |(item, bytes): (&A, &mut [u8; SIZE])| {
        let word = if IS_BIG { (bits(item)? << (64 - 8 * SIZE)).swap_bytes() } else { bits(item)? };
        bytes.copy_from_slice(&word.to_le_bytes()[..SIZE]);
        Some(())
    };
    let (rooms, last) =
        out.as_chunks_mut::<SIZE>().0.get_mut(..items.len())?.as_chunks_mut::<UNROLLED>();
    for (group, room) in groups.iter().zip(rooms) {
        for at in 0..UNROLLED {
            put((&group[at], &mut room[at]))?;
        }
    }
    rest.iter().zip(last).try_for_each(put)
}

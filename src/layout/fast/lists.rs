//! Many numbers of one type, in a loop that is compiled for their size and byte order.

use super::rule::{Rule, narrow_bits};
use crate::error::Result;
use crate::float::{DOUBLE, SINGLE};
use crate::layout::number::{Fit, Number};
use crate::order::Order;
use crate::value::{Argument, Collector, Kind};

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

/// Puts all the numbers in `bytes` at `index`.
#[inline(never)]
pub fn unpack(
    number: Number,
    bytes: &[u8],
    index: usize,
    as_list: bool,
    out: &mut impl Collector,
) -> Option<Result<()>> {
    #[inline(always)]
    fn each<const SIZE: usize, const IS_BIG: bool, const IS_SINGLE: bool, C: Collector>(
        kind: Kind,
        bytes: &[u8],
        index: usize,
        as_list: bool,
        out: &mut C,
    ) -> Result<()> {
        let words = bytes.as_chunks::<SIZE>().0.iter().map(|bytes| {
            let mut word = [0; 8];
            word[if IS_BIG { 8 - SIZE } else { 0 }..][..SIZE].copy_from_slice(bytes);
            if IS_BIG { u64::from_be_bytes(word) } else { u64::from_le_bytes(word) }
        });
        let spare = 64 - 8 * SIZE;
        if IS_SINGLE {
            out.numbers(index, as_list, kind, words.map(|word| SINGLE.convert(word, DOUBLE)))
        } else if kind == Kind::Int && spare > 0 {
            out.numbers(
                index,
                as_list,
                kind,
                words.map(|word| ((word << spare) as i64 >> spare) as u64),
            )
        } else {
            out.numbers(index, as_list, kind, words)
        }
    }
    for_form!(number, each(number.kind, bytes, index, as_list, out))
}

/// Checks `items` and, given `out`, writes them at its start. After `None` some may be written.
#[inline(never)]
pub fn pack<A: Argument>(number: Number, items: &[A], out: Option<&mut [u8]>) -> Option<()> {
    #[inline(always)]
    fn each<const SIZE: usize, const IS_BIG: bool, const IS_SINGLE: bool, A: Argument>(
        number: &Number,
        items: &[A],
        out: Option<&mut [u8]>,
    ) -> Option<()> {
        let rule = Rule::new(*number);
        let bits = |item| {
            if IS_SINGLE { narrow_bits(item, number, true) } else { rule.bits(item, number) }
        };
        let Some(out) = out else { return items.iter().try_for_each(|item| bits(item).map(drop)) };
        for (bytes, item) in out.as_chunks_mut::<SIZE>().0.iter_mut().zip(items) {
            let word =
                if IS_BIG { (bits(item)? << (64 - 8 * SIZE)).swap_bytes() } else { bits(item)? };
            bytes.copy_from_slice(&word.to_le_bytes()[..SIZE]);
        }
        Some(())
    }
    for_form!(number, each(&number, items, out))?
}

//! Makes values of numbers, four at a time.

#![allow(unsafe_code)]

use crate::error::Result;
use crate::layout::fast::run::push;
use crate::layout::number::{Fit, Number};
use crate::order::Order;
use crate::simd::*;
use crate::value::{Cell, Kind};
use fearless_simd::{i64x4, u8x16, u8x32, u64x2, u64x4};

pub const LANES: usize = 4;
/// The bytes that one half of a vector can choose from.
pub const WINDOW: usize = 16;

/// Makes four values in a row. Those that are no numbers of its own are written again later.
#[derive(Default)]
#[repr(C, align(32))]
pub struct Quad {
    /// For each byte of the numbers, where it is in the window of its half.
    gather: [u8; 32],
    shifts: [u64; LANES],
    masks: [u64; LANES],
    /// The top bit of each that is signed.
    signs: [u64; LANES],
    /// All ones for each that is a single-precision float.
    singles: [u64; LANES],
    kinds: [[u64; 2]; 2],
    windows: [u32; 2],
    first_value: u32,
    /// The lane after the last in use.
    used: u32,
}

/// Whether it fits a lane, and so would the items of a list that follow it.
pub fn suits(number: Number) -> bool {
    let widest = if number.is_whole_bytes() { 64 } else { 57 };
    number.width <= widest && number.fit != Fit::Truth && (number.is_integer() || number.width > 16)
}

/// Has the number at `offset`, in a run that touches `reach` bytes, go to cell `value`. Cells come in
/// rising order.
pub fn add(
    quads: &mut Vec<Quad>,
    value: usize,
    number: Number,
    offset: usize,
    reach: usize,
) -> Result<()> {
    let (size, value) = (number.size(), value as u32);
    let fits = |quad: &Quad| match value - quad.first_value {
        lane @ (1 | 3) if lane == quad.used => {
            offset + size <= quad.windows[lane as usize / 2] as usize + WINDOW
        }
        lane => lane < LANES as u32,
    };
    if !quads.last().is_some_and(fits) {
        push(quads, Quad { first_value: value, ..Quad::default() })?;
    }
    let last_window = reach.saturating_sub(WINDOW);
    let Some(quad) = quads.last_mut() else { return Ok(()) };
    let lane = (value - quad.first_value) as usize;
    if quad.used as usize <= lane / 2 * 2 {
        quad.windows[lane / 2] = offset.min(last_window) as u32;
    }
    let is_single = number.kind == Kind::Float && size == 4;
    // A single-precision float is put where its fraction lines up with a double's.
    let (raised, shift, low_bit) = if is_single { (4, 3, 29) } else { (0, number.shift(), 0) };
    for rank in 0..size {
        let at = offset + if number.order == Order::Big { size - 1 - rank } else { rank };
        quad.gather[8 * lane + raised + rank] = (at - quad.windows[lane / 2] as usize) as u8;
    }
    let mask = u64::MAX >> number.spare_bits() << low_bit;
    (quad.shifts[lane], quad.masks[lane]) = (shift.into(), mask);
    quad.signs[lane] = if is_single || number.kind == Kind::Int { mask & !(mask >> 1) } else { 0 };
    quad.singles[lane] = if is_single { u64::MAX } else { 0 };
    (quad.kinds[lane / 2][lane % 2], quad.used) = (number.kind as u64, lane as u32 + 1);
    Ok(())
}

/// Says whether every single-precision float came out right.
///
/// # Safety
/// `data` has a window and the run's reach, and `cells` has `LANES` from each that a number goes to.
#[inline(always)]
pub unsafe fn run<S: Simd, const HAS_SINGLES: bool>(
    simd: S,
    quads: &[Quad],
    data: &[u8],
    cells: &mut [Cell],
) -> bool {
    let mut abnormal = i64x4::splat(simd, 0).simd_ne(0);
    for quad in quads {
        let window = |half: usize| {
            let start = quad.windows[half] as usize;
            // SAFETY: a window lies within the reach, or is the first.
            u8x16::from_slice(simd, unsafe { data.get_unchecked(start..start + WINDOW) })
        };
        let lanes = |table| u64x4::load_array_ref(simd, table);
        let gathered = window(0)
            .combine(window(1))
            .swizzle_dyn_within_blocks(u8x32::load_array_ref(simd, &quad.gather));
        let unsigned = gathered.bitcast::<u64x4<S>>() >> lanes(&quad.shifts) & lanes(&quad.masks);
        let mut numbers = (unsigned ^ lanes(&quad.signs)) - lanes(&quad.signs);
        if HAS_SINGLES {
            const EXPONENT_ONE: i64 = 1 << 52;
            let singles = lanes(&quad.singles);
            let magnitudes = (numbers & singles & (u64::MAX >> 4)).bitcast::<i64x4<S>>();
            let nonzero = magnitudes.simd_gt(0);
            abnormal |= nonzero
                & (magnitudes.simd_lt(EXPONENT_ONE) | magnitudes.simd_gt(255 * EXPONENT_ONE - 1));
            let bias = nonzero
                .select(i64x4::splat(simd, (1023 - 127) * EXPONENT_ONE), i64x4::splat(simd, 0));
            numbers = (numbers & !(singles & (7 << 60))) + bias.bitcast::<u64x4<S>>();
        }
        let first = quad.first_value as usize;
        // SAFETY: the caller's contract.
        let cells = unsafe { cells.get_unchecked_mut(first..first + LANES) };
        let (low, high) = numbers.split();
        for (half, numbers) in [low, high].into_iter().enumerate() {
            let kinds = u64x2::load_array_ref(simd, &quad.kinds[half]);
            for (cell, value) in
                cells[2 * half..].iter_mut().zip([kinds.zip_low(numbers), kinds.zip_high(numbers)])
            {
                cell[..2].copy_from_slice(&value.to_array().map(std::mem::MaybeUninit::new));
            }
        }
    }
    !HAS_SINGLES || abnormal.all_false()
}

//! Packs and unpacks a header of up to 64 bytes with AVX-512, three `weft_value`s to a vector.
//!
//! A call this short cannot afford the guard, so nothing here can panic, and whatever is not a
//! plain success goes to the guarded path. That path is also the form for other processors.

use super::{weft_layout, weft_values};
use crate::cpu::Cpu;
use crate::error::Result;
use crate::ffi::args::optional;
use crate::ffi::status::{WEFT_OK, weft_status};
use crate::ffi::values::{WEFT_FLOAT, WEFT_INT, weft_slice, weft_value};
use crate::layout::{Dialect, Layout, Number, Order};
use crate::limits::RESULT_SIZE;
use crate::value::Kind;
use std::arch::x86_64::*;
use std::ffi::c_void;

/// A value is three 64-bit lanes: its kind, its number, and one that numbers do not use. So the
/// eight lanes of a vector hold three.
const PER_STEP: usize = 3;
const _: () = assert!(size_of::<weft_value>() == 24);

pub struct Permutes {
    steps: Vec<Step>,
    count: usize,
    len: usize,
    /// A bit for each packed byte.
    packed_mask: u64,
}

// The size is a power of two, so that no call divides to count steps.
#[repr(C, align(512))]
struct Step {
    /// For each byte of the values, where it is in the packed bytes.
    gather: [u8; 64],
    /// The top bit of each signed number.
    signs: [u64; 8],
    /// Completes the extension of those signs, and supplies the kinds.
    addends: [u64; 8],
    /// For each packed byte, where it is in the values.
    scatter: [u8; 64],
    /// A lane packs as it is if, less `least`, it has no `forbidden` bit.
    least: [u64; 8],
    forbidden: [u64; 8],
    gather_mask: u64,
    scatter_mask: u64,
    /// The 32-bit halves of lanes that hold a kind or a number.
    value_mask: u16,
}

impl Permutes {
    pub fn new(layout: &Layout) -> Result<Option<Self>> {
        let (Some(flat), Some(len @ 1..=64), true) =
            (&layout.flat, layout.reach(), Cpu::best().has_avx512())
        else {
            return Ok(None);
        };
        let (mut numbers, count) = (flat.numbers(), flat.numbers().len());
        if flat.numbers().any(|(_, number)| number.kind == Kind::Float && number.size() == 4) {
            return Ok(None);
        }
        let mut steps = Vec::new();
        steps.try_reserve_exact(count.div_ceil(PER_STEP))?;
        steps.extend(
            (0..count.div_ceil(PER_STEP))
                .map(|_| Step::new(numbers.by_ref().take(PER_STEP), layout.dialect)),
        );
        Ok(Some(Self { steps, count, len, packed_mask: u64::MAX >> (64 - len) }))
    }
}

impl Step {
    fn new(numbers: impl Iterator<Item = (usize, Number)>, dialect: Dialect) -> Self {
        // SAFETY: it is all integers.
        let mut step: Self = unsafe { std::mem::zeroed() };
        for (kind_lane, (offset, number)) in (0..).step_by(3).zip(numbers) {
            let lane = kind_lane + 1;
            for byte in 0..number.size() {
                let packed = offset
                    + if number.order == Order::Big { number.size() - 1 - byte } else { byte };
                (step.gather[8 * lane + byte], step.scatter[packed]) =
                    (packed as u8, (8 * lane + byte) as u8);
                step.gather_mask |= 1 << (8 * lane + byte);
                step.scatter_mask |= 1 << packed;
            }
            step.value_mask |= 0b1101 << (2 * kind_lane);
            step.signs[lane] =
                if number.kind == Kind::Int { 1 << (8 * number.size() - 1) } else { 0 };
            (step.addends[kind_lane], step.addends[lane]) =
                (number.kind as u64, step.signs[lane].wrapping_neg());
            // Kinds and numbers are checked apart, so each range must be right for every kind allowed.
            let ((least_kind, kinds), (least, greatest)) =
                match (number.kind, dialect, number.range()) {
                    (Kind::Float, ..) => ((WEFT_FLOAT, 1), (0, u64::MAX.into())),
                    (_, Dialect::Tcl, _) => ((WEFT_INT, 2), (0, u64::MAX.into())),
                    (Kind::Int, _, range) => ((WEFT_INT, 1), range),
                    (_, _, (_, greatest)) => ((WEFT_INT, 2), (0, greatest.min(i64::MAX.into()))),
                };
            (step.least[kind_lane], step.forbidden[kind_lane]) =
                (least_kind.into(), u32::wrapping_neg(kinds).into());
            (step.least[lane], step.forbidden[lane]) = (least as u64, !(greatest - least) as u64);
        }
        step
    }
}

#[inline(always)]
fn load<T>(table: &T) -> __m512i {
    const { assert!(size_of::<T>() == 64) };
    // SAFETY: the table is a vector's size, and any bytes are a vector.
    unsafe { std::mem::transmute_copy(table) }
}

/// # Safety
/// As for `weft_layout_unpack`, on a processor with AVX-512.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
pub unsafe extern "C" fn unpack(
    layout: *const weft_layout,
    data: weft_slice,
    out: *mut weft_values,
    used: *mut usize,
) -> weft_status {
    // SAFETY: the masks cover `permutes.len` bytes of the data, and `permutes.count` values.
    unsafe {
        if let Some(weft_layout(_, Some(permutes))) = layout.as_ref()
            && !data.ptr.is_null()
            && (permutes.len..=isize::MAX as usize).contains(&data.len)
            && let Some(mut values) = out.as_ref().and_then(weft_values::array)
            && values.capacity() >= permutes.count
        {
            // All read before any is written, so the data may lie in the values.
            let packed = _mm512_maskz_loadu_epi8(permutes.packed_mask, data.ptr.cast());
            let mut next = values.as_mut_ptr();
            for step in &permutes.steps {
                let numbers =
                    _mm512_maskz_permutexvar_epi8(step.gather_mask, load(&step.gather), packed);
                let three = _mm512_add_epi64(
                    _mm512_xor_si512(numbers, load(&step.signs)),
                    load(&step.addends),
                );
                _mm512_mask_storeu_epi32(next.cast(), step.value_mask, three);
                next = next.wrapping_add(PER_STEP);
            }
            values.set_len(permutes.count);
            optional(used, permutes.len);
            return WEFT_OK;
        }
        super::unpack(layout, data, out, used)
    }
}

/// # Safety
/// As for `weft_layout_pack_into`, on a processor with AVX-512.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
pub unsafe extern "C" fn pack_into(
    layout: *const weft_layout,
    args: *const weft_value,
    count: usize,
    buffer: *mut c_void,
    capacity: usize,
    len: *mut usize,
) -> weft_status {
    // SAFETY: the masks cover `permutes.count` values, and `permutes.len` bytes of the buffer.
    unsafe {
        if let Some(weft_layout(_, Some(permutes))) = layout.as_ref()
            && !(args.is_null() || buffer.is_null())
            && count == permutes.count
            && permutes.len <= capacity.min(RESULT_SIZE.get())
        {
            let (mut packed, mut excess, mut next) =
                (_mm512_setzero_si512(), _mm512_setzero_si512(), args);
            for step in &permutes.steps {
                let three = _mm512_maskz_loadu_epi32(step.value_mask, next.cast());
                let above_least = _mm512_sub_epi64(three, load(&step.least));
                excess =
                    _mm512_or_si512(excess, _mm512_and_si512(above_least, load(&step.forbidden)));
                packed = _mm512_mask_permutexvar_epi8(
                    packed,
                    step.scatter_mask,
                    load(&step.scatter),
                    three,
                );
                next = next.wrapping_add(PER_STEP);
            }
            if _mm512_test_epi64_mask(excess, excess) == 0 {
                _mm512_mask_storeu_epi8(buffer.cast(), permutes.packed_mask, packed);
                optional(len, permutes.len);
                return WEFT_OK;
            }
        }
        super::pack_into(layout, args, count, buffer, capacity, len)
    }
}

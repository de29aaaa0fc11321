//! Vector kernels between a short header and an array of `weft_value`s.
//!
//! A call this short cannot afford the guard, so running a kernel cannot panic. It does nothing
//! unless the result is a plain success, and leaves the rest to the guarded, portable path.

mod avx2;
mod avx512;

use super::weft_values;
use crate::error::Result;
use crate::ffi::args::overlaps;
use crate::ffi::values::{WEFT_FLOAT, WEFT_INT, weft_value};
use crate::layout::{Dialect, Layout, Number};
use crate::limits::RESULT_SIZE;
use crate::order::Order;
use crate::simd::Cpu;
use crate::value::Kind;

// A value is three 64-bit lanes: its kind, its number, and one that numbers do not use.
const _: () = assert!(size_of::<weft_value>() == 24);

pub struct Kernel {
    steps: Steps,
    count: usize,
    len: usize,
}

enum Steps {
    Avx512(Vec<avx512::Step>),
    Avx2(Vec<avx2::Step>),
}

impl Kernel {
    pub fn new(layout: &Layout) -> Result<Option<Self>> {
        let (Some(flat), Some(len), cpu) = (&layout.flat, layout.reach(), Cpu::best()) else {
            return Ok(None);
        };
        if flat.numbers().any(|(_, number)| number.kind == Kind::Float && number.size() == 4) {
            return Ok(None);
        }
        let mut rules =
            flat.numbers().map(|(offset, number)| Rule::new(offset, number, layout.dialect));
        let count = rules.len();
        let steps = match len {
            1..=64 if cpu.has_avx512() => {
                let steps =
                    (0..count.div_ceil(avx512::PER_STEP)).map(|_| avx512::Step::new(&mut rules));
                Steps::Avx512(collect(steps)?)
            }
            8..=64 if cpu.has_avx2() => {
                Steps::Avx2(collect(rules.map(|rule| avx2::Step::new(rule, len)))?)
            }
            _ => return Ok(None),
        };
        Ok(Some(Self { steps, count, len }))
    }

    /// Returns the bytes used.
    #[inline(always)]
    pub fn unpack(&self, data: &[u8], out: &weft_values) -> Option<usize> {
        let (data, mut values) = (data.get(..self.len)?, out.array()?);
        let start = values.as_mut_ptr();
        let room = start.cast_const().cast()..start.wrapping_add(self.count).cast_const().cast();
        if values.capacity() < self.count || overlaps(data, &room) {
            return None;
        }
        // SAFETY: the steps were made for this processor, this length and this many values, all of
        // which they write.
        unsafe {
            match &self.steps {
                Steps::Avx512(steps) => avx512::unpack(steps, data, start),
                Steps::Avx2(steps) => avx2::unpack(steps, data, start),
            }
            values.set_len(self.count);
        }
        Some(self.len)
    }

    /// Returns the bytes written.
    #[inline(always)]
    pub fn pack(&self, args: &[weft_value], buffer: &mut [u8]) -> Option<usize> {
        let buffer = buffer
            .get_mut(..self.len)
            .filter(|_| args.len() == self.count && self.len <= RESULT_SIZE.get())?;
        // SAFETY: the steps were made for this processor, this length and this many values.
        let packed = unsafe {
            match &self.steps {
                Steps::Avx512(steps) => avx512::pack(steps, args.as_ptr(), buffer),
                Steps::Avx2(steps) => avx2::pack(steps, args.as_ptr(), buffer),
            }
        };
        packed.then_some(self.len)
    }
}

/// How one number converts. Each pair is for a value's first two lanes.
struct Rule {
    offset: usize,
    number: Number,
    /// Unpacking flips `signs` and adds `addends`, which extends the sign and supplies the kind.
    signs: [u64; 2],
    addends: [u64; 2],
    /// A value packs as it is if, less `least`, it has no `forbidden` bit.
    least: [u64; 2],
    forbidden: [u64; 2],
}

impl Rule {
    fn new(offset: usize, number: Number, dialect: Dialect) -> Self {
        let sign: u64 = if number.kind == Kind::Int { 1 << (8 * number.size() - 1) } else { 0 };
        // Kinds and numbers are checked apart, so each range must be right for every kind allowed.
        let ((least_kind, kinds), (least, greatest)) = match (number.kind, dialect, number.range())
        {
            (Kind::Float, ..) => ((WEFT_FLOAT, 1u32), (0, u64::MAX.into())),
            (_, Dialect::Tcl, _) => ((WEFT_INT, 2), (0, u64::MAX.into())),
            (Kind::Int, _, range) => ((WEFT_INT, 1), range),
            (_, _, (_, greatest)) => ((WEFT_INT, 2), (0, greatest.min(i64::MAX.into()))),
        };
        Self {
            offset,
            number,
            signs: [0, sign],
            addends: [number.kind as u64, sign.wrapping_neg()],
            least: [least_kind.into(), least as u64],
            forbidden: [kinds.wrapping_neg().into(), !(greatest - least) as u64],
        }
    }

    /// Each byte of the number: where it is in a value, and where in the packed bytes.
    fn bytes(&self) -> impl Iterator<Item = (usize, usize)> {
        let (size, is_big) = (self.number.size(), self.number.order == Order::Big);
        (0..size)
            .map(move |byte| (8 + byte, self.offset + if is_big { size - 1 - byte } else { byte }))
    }
}

fn collect<T>(steps: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    all.try_reserve_exact(steps.len())?;
    all.extend(steps);
    Ok(all)
}

/// A table as a vector of the same size.
#[inline(always)]
fn vector<Table, Vector: Copy>(table: &Table) -> Vector {
    const { assert!(size_of::<Table>() == size_of::<Vector>()) };
    // SAFETY: the kernels ask only for integer vectors, which any bytes are.
    unsafe { std::mem::transmute_copy(table) }
}

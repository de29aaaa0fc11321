//! Passing over the members of a set.

use crate::error::Result;
use crate::poll::{self, STRIDE};
use crate::regex::class::Wide;
use crate::regex::program::{Code, Members, Program, Run, Set, Source};
use crate::regex::tree::UNBOUNDED;
use crate::regex::unit;
use crate::simd::*;
use fearless_simd::{i8x16, u8x16, u16x8};

pub trait RunKernels: Copy {
    /// The first place from `from` on that holds no such member, or `limit` if that comes first.
    fn skip(self, set: &Set, subject: &[u8], from: usize, limit: usize) -> usize;

    /// Goes back from `end` over members, to `floor` at most. If the set has wide members, it
    /// passes all wide characters.
    fn skip_back(self, set: &Set, subject: &[u8], floor: usize, end: usize) -> usize;

    /// For a set that has all wide characters: the end of some members from `from` on, at most
    /// `most`, and their count.
    fn skip_wide(self, set: &Set, subject: &[u8], from: usize, most: usize) -> (usize, usize);

    /// As `skip_wide`, for a set whose `block` holds its members among the 128 characters of two
    /// bytes around the one at `from`. Also says whether the run must end there.
    fn skip_block(
        self,
        set: &Set,
        block: [u8; 16],
        subject: &[u8],
        from: usize,
        most: usize,
    ) -> (usize, usize, bool);

    /// The end of up to `max` members from `from` on, and their count.
    #[inline(always)]
    fn take(
        self,
        classes: &Members,
        set: &Set,
        subject: &[u8],
        from: usize,
        max: u32,
    ) -> Result<(usize, usize)> {
        let (end, count) = self.take_some(classes, set, subject, from, STRIDE.min(max as usize));
        if count < STRIDE { Ok((end, count)) } else { take_many(classes, set, subject, end, max) }
    }

    /// As `take`, without polling.
    #[inline(always)]
    fn take_some(
        self,
        classes: &Members,
        set: &Set,
        subject: &[u8],
        from: usize,
        most: usize,
    ) -> (usize, usize) {
        let end = self.skip(set, subject, from, from + most);
        if set.wide == Wide::None || subject.get(end).is_none_or(u8::is_ascii) {
            return (end, end - from);
        }
        let (mut end, mut count) = (end, end - from);
        if set.wide == Wide::All {
            let more;
            (end, more) = self.skip_wide(set, subject, end, most - count);
            count += more;
        } else if let (Source::Class(class), lead @ 0xc2..0xe0) = (set.source, subject[end])
            && let Some(block) = classes.block(class, u32::from(lead & 0x1e) << 6)
        {
            let (more, is_over);
            (end, more, is_over) = self.skip_block(set, block, subject, end, most - count);
            count += more;
            if is_over {
                return (end, count);
            }
        }
        let (end, more) = set.take(classes, subject, end, most - count);
        (end, count + more)
    }

    /// The next shorter end, from `floor` on, at which the step after `run` may succeed. It looks
    /// only so far, so that its caller can poll.
    #[inline(always)]
    fn give_back(
        self,
        (program, code): (&Program, &Code),
        run: &Run,
        subject: &[u8],
        floor: usize,
        mut end: usize,
    ) -> Option<usize> {
        let (filler, near) =
            (code.sets.get(run.filler as usize), floor.max(end.saturating_sub(STRIDE)));
        loop {
            if let Some(filler) = filler {
                end = self.skip_back(filler, subject, near, end);
            }
            if end <= near {
                return (near > floor).then(|| program.boundary(subject, end));
            }
            end = unit::step_back(subject, end, program.bytes)?;
            if run.second.zip(subject.get(end + 1)).is_none_or(|(wanted, &byte)| wanted == byte) {
                return Some(end);
            }
        }
    }
}

/// Work that is compiled once for each kind of kernels.
pub trait KernelUser {
    type Output;

    fn run(self, kernels: impl RunKernels) -> Self::Output;
}

/// `None` if the processor has no vectors for it.
#[inline(always)]
pub fn with_vectors<U: KernelUser>(user: U) -> Option<U::Output> {
    vectorize!(Cpu::best(), [avx2], simd(user) => user.run(Vectors(simd)))
}

/// Goes on with a run that has taken a stride of members.
#[cold]
fn take_many(
    classes: &Members,
    set: &Set,
    subject: &[u8],
    mut end: usize,
    max: u32,
) -> Result<(usize, usize)> {
    let (most, mut count) = (if max == UNBOUNDED { usize::MAX } else { max as usize }, STRIDE);
    loop {
        poll::ask()?;
        let (from, wanted) = (end, STRIDE.min(most - count));
        let taken;
        (end, taken) =
            vectorize!(Cpu::best(), [avx2], simd(classes, set, subject, from, wanted) => {
                Vectors(simd).take_some(classes, set, subject, from, wanted)
            })
            .unwrap_or_else(|| Plain.take_some(classes, set, subject, from, wanted));
        count += taken;
        if taken < STRIDE {
            return Ok((end, count));
        }
    }
}

#[derive(Clone, Copy)]
pub struct Plain;

impl RunKernels for Plain {
    #[inline(always)]
    fn skip_wide(self, _: &Set, _: &[u8], from: usize, _: usize) -> (usize, usize) {
        (from, 0)
    }

    #[inline(always)]
    fn skip_block(
        self,
        _: &Set,
        _: [u8; 16],
        _: &[u8],
        from: usize,
        _: usize,
    ) -> (usize, usize, bool) {
        (from, 0, false)
    }

    #[inline(always)]
    fn skip(self, set: &Set, subject: &[u8], from: usize, limit: usize) -> usize {
        let rest = &subject[from..limit.min(subject.len())];
        from + rest.iter().position(|&byte| !set.bytes.has(byte)).unwrap_or(rest.len())
    }

    #[inline(always)]
    fn skip_back(self, set: &Set, subject: &[u8], floor: usize, end: usize) -> usize {
        let passes = |byte: u8| set.bytes.has(byte) || !byte.is_ascii() && set.wide != Wide::None;
        floor + subject[floor..end].iter().rposition(|&byte| !passes(byte)).map_or(0, |at| at + 1)
    }
}

/// Most runs are short, so it takes 16 bytes at a time on every processor.
#[derive(Clone, Copy)]
pub struct Vectors<S: Simd>(pub S);

const WIDTH: usize = 16;
const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

impl<S: Simd> Vectors<S> {
    /// A bit for each byte that is not an ASCII member, unless it is high and those `pass`.
    #[inline(always)]
    fn stops(self, set: &Set, bytes: &[u8], high_bytes_pass: bool) -> u32 {
        let Self(simd) = self;
        let bytes = u8x16::from_slice(simd, &bytes[..WIDTH]);
        let highs = (bytes.bitcast::<u16x8<S>>() >> 4).bitcast::<u8x16<S>>() & 0xf;
        let columns = u8x16::from_slice(simd, &set.columns).swizzle_dyn_within_blocks(bytes & 0xf);
        let rows = u8x16::from_slice(simd, &BITS).swizzle_dyn_within_blocks(highs);
        let outside = (columns & rows).simd_eq(0).to_bitmask() as u32;
        let high = bytes.bitcast::<i8x16<S>>().simd_lt(0).to_bitmask() as u32;
        outside & !(high & u32::from(high_bytes_pass).wrapping_neg())
    }
}

impl<S: Simd> RunKernels for Vectors<S> {
    /// Leaves out the characters whose second byte has a narrower range, and those of four bytes.
    #[inline(always)]
    fn skip_wide(self, set: &Set, subject: &[u8], mut at: usize, most: usize) -> (usize, usize) {
        let mut count = 0;
        while most - count >= WIDTH
            && let Some(chunk) = subject.get(at..at + WIDTH)
        {
            let bytes = u8x16::from_slice(self.0, chunk).bitcast::<i8x16<S>>();
            macro_rules! below {
                ($byte:literal) => {
                    bytes.simd_lt(u8::cast_signed($byte)).to_bitmask() as u32
                };
            }
            let (continuations, high) = (below!(0xc0), below!(0));
            let twos = below!(0xe0) & !below!(0xc2);
            let threes =
                below!(0xf0) & !below!(0xe1) & !(bytes.simd_eq(0xed_u8 as i8).to_bitmask() as u32);
            let expected = (twos | threes) << 1 | threes << 2;
            let odd = high & !(continuations | twos | threes) | continuations ^ expected;
            let stop = (self.stops(set, chunk, true) | odd | 1 << WIDTH).trailing_zeros();
            // The last place up to the stop that is inside no character.
            let len = (!expected & ((2 << stop) - 1)).ilog2();
            at += len as usize;
            count += (!continuations & ((1 << len) - 1)).count_ones() as usize;
            if stop < WIDTH as u32 {
                break;
            }
        }
        (at, count)
    }

    /// Such a block holds the letters of Greek, Cyrillic, Hebrew or Arabic.
    #[inline(always)]
    fn skip_block(
        self,
        set: &Set,
        block: [u8; 16],
        subject: &[u8],
        mut at: usize,
        most: usize,
    ) -> (usize, usize, bool) {
        let Self(simd) = self;
        let (lead, block, mut count) = (subject[at] & !1, u8x16::from_slice(simd, &block), 0);
        while let Some(chunk) = subject.get(at..at + WIDTH + 1) {
            let firsts = u8x16::from_slice(simd, &chunk[..WIDTH]);
            let seconds = u8x16::from_slice(simd, &chunk[1..]);
            let places = ((firsts & 1).bitcast::<u16x8<S>>() << 3).bitcast::<u8x16<S>>()
                | (seconds.bitcast::<u16x8<S>>() >> 3).bitcast::<u8x16<S>>() & 7;
            let bits = u8x16::from_slice(simd, &BITS).swizzle_dyn_within_blocks(seconds & 7);
            let outside = (block.swizzle_dyn_within_blocks(places) & bits).simd_eq(0);
            let pairs = ((firsts & 0xfe).simd_eq(lead) & (seconds & 0xc0).simd_eq(0x80))
                .to_bitmask() as u32;
            let members = pairs & !(outside.to_bitmask() as u32);
            let singles = self.stops(set, chunk, false) ^ 0xffff;
            let len = (members | members << 1 | singles).trailing_ones();
            let more = (len - (members & ((1 << len) - 1)).count_ones()) as usize;
            if more > most - count {
                break;
            }
            (at, count) = (at + len as usize, count + more);
            if len < WIDTH as u32 {
                return (at, count, chunk[len as usize].is_ascii() || pairs >> len & 1 != 0);
            }
        }
        (at, count, false)
    }

    #[inline(always)]
    fn skip(self, set: &Set, subject: &[u8], from: usize, limit: usize) -> usize {
        let mut at = from;
        loop {
            let stops = if let Some(bytes) = subject.get(at..at + WIDTH) {
                self.stops(set, bytes, set.has_high_bytes)
            } else if let Some(last) = subject.last_chunk::<WIDTH>() {
                (self.stops(set, last, set.has_high_bytes) | 1 << WIDTH)
                    >> (at + WIDTH - subject.len())
            } else {
                return Plain.skip(set, subject, at, limit);
            };
            if stops != 0 {
                at = limit.min(at + stops.trailing_zeros() as usize);
                let may_go_on = set.has_some_high_bytes;
                return if may_go_on { Plain.skip(set, subject, at, limit) } else { at };
            }
            at += WIDTH;
            if at >= limit {
                return limit;
            }
        }
    }

    #[inline(always)]
    fn skip_back(self, set: &Set, subject: &[u8], floor: usize, mut end: usize) -> usize {
        let high_bytes_pass = set.has_high_bytes || set.wide != Wide::None;
        while let Some(bytes) = subject[..end].last_chunk::<WIDTH>() {
            let stops = self.stops(set, bytes, high_bytes_pass) as u16;
            end -= stops.leading_zeros() as usize;
            if stops != 0 || end <= floor {
                return end.max(floor);
            }
        }
        Plain.skip_back(set, subject, floor, end)
    }
}

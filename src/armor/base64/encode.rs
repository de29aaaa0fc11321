//! From bytes to base64.

use crate::armor::digits::{Alphabet, PART_LEN, with_line_ends};
use crate::armor::fast;
use crate::error::Result;
use crate::poll::Meter;
use crate::simd::Cpu;
use crate::sink::Sink;
use std::hint::select_unpredictable;

/// With this much room to spare, kernels take the bytes to their very end.
pub const SLACK: usize = 32;

pub struct Encoder<'a> {
    bytes: &'a [u8],
    alphabet: &'static Alphabet,
    pads: bool,
    /// 0 if the text is one line.
    line_len: usize,
    line_end: &'a str,
    /// The length of the text.
    pub len: usize,
}

impl<'a> Encoder<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8], alphabet: &'static Alphabet, pads: bool) -> Self {
        let groups = bytes.len().div_ceil(3);
        let len = if pads { groups * 4 } else { groups + bytes.len() };
        Self { bytes, alphabet, pads, line_len: 0, line_end: "", len }
    }

    /// Puts `line_end` between each two lines. A `line_len` of 0 means one line.
    #[inline]
    pub fn in_lines(self, line_len: usize, line_end: &'a str) -> Result<Self> {
        if line_len == 0 || line_len >= self.len {
            return Ok(self);
        }
        let len = with_line_ends(self.len, (self.len - 1) / line_len, line_end)?;
        Ok(Self { line_len, line_end, len, ..self })
    }

    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.line_end.is_ascii()
    }

    #[inline(always)]
    pub fn write(&self, out: &mut impl Sink) -> Result<()> {
        let (mut rest, wanted) = (self.bytes, self.len.min(PART_LEN) + SLACK);
        if self.line_len == 0
            && let Some(room) = out.spare(0, wanted)
        {
            let (lent, written) = (room.len(), self.put_digits(&mut rest, room));
            out.keep(lent, written);
            if rest.is_empty() {
                return Ok(());
            }
        }
        if self.line_len > 0 { self.write_lines(out) } else { self.write_rest(rest, out) }
    }

    #[inline(never)]
    fn write_rest(&self, mut rest: &[u8], out: &mut impl Sink) -> Result<()> {
        let mut meter = Meter::default();
        while let before @ 1.. = rest.len() {
            out.lend(PART_LEN.min(before.div_ceil(3) * 4 + SLACK), |room| {
                self.put_digits(&mut rest, room)
            })?;
            meter.spend(before - rest.len())?;
        }
        Ok(())
    }

    #[inline(never)]
    fn write_lines(&self, out: &mut impl Sink) -> Result<()> {
        let Self { alphabet, line_len, line_end, .. } = *self;
        let (mut rest, mut is_moving) = (self.bytes, line_len % 4 == 0);
        let mut meter = Meter::default();
        while is_moving && rest.len() > line_len / 4 * 3 {
            let before = rest.len();
            out.lend(self.len.min(PART_LEN) + 2 * SLACK, |room| {
                let lines = fast::encode_base64_lines(
                    Cpu::best(),
                    alphabet,
                    rest,
                    line_len,
                    line_end.as_bytes(),
                    room,
                )
                .unwrap_or(0);
                (rest, is_moving) = (&rest[lines * line_len / 4 * 3..], lines > 0);
                lines * (line_len + line_end.len())
            })?;
            meter.spend(before - rest.len())?;
        }
        if rest.len().div_ceil(3) * 4 <= line_len {
            return self.write_rest(rest, out);
        }
        let (mut stage, mut column) = ([0; 256], 0);
        while !rest.is_empty() {
            let len = self.put_digits(&mut rest, &mut stage);
            let mut digits = &stage[..len];
            while digits.len() > line_len - column {
                let line;
                (line, digits) = digits.split_at(line_len - std::mem::take(&mut column));
                out.put(line)?;
                out.put(line_end.as_bytes())?;
                meter.spend(line_end.len())?;
            }
            out.put(digits)?;
            column += digits.len();
            meter.spend(len)?;
        }
        Ok(())
    }

    /// Takes as much of `rest` as there is room for, and returns the length written.
    #[inline(always)]
    fn put_digits(&self, rest: &mut &[u8], room: &mut [u8]) -> usize {
        let bytes;
        (bytes, *rest) = rest.split_at(rest.len().min(room.len() / 4 * 3));
        let groups = bytes.len().div_ceil(3);
        let done = fast::encode_base64(Cpu::best(), self.alphabet, bytes, room).unwrap_or(0);
        if done < bytes.len() {
            encode_plainly(self.alphabet, &bytes[done..], &mut room[done / 3 * 4..]);
        }
        let needed = groups + bytes.len();
        if !self.pads || groups == 0 {
            return needed;
        }
        // The length of the last group is as good as random, so there is no branch on it.
        let (last, mut unused) = (&mut room[4 * groups - 2..][..2], 0);
        *select_unpredictable(4 * groups - needed == 2, &mut last[0], &mut unused) = b'=';
        *select_unpredictable(4 * groups > needed, &mut last[1], &mut unused) = b'=';
        4 * groups
    }
}

/// A last group is filled with zeros.
#[inline(never)]
fn encode_plainly(alphabet: &Alphabet, bytes: &[u8], room: &mut [u8]) {
    let digits = |[a, b, c]: [u8; 3]| {
        let bits = u32::from_be_bytes([0, a, b, c]) as usize;
        [bits >> 18, bits >> 12, bits >> 6, bits].map(|value| alphabet.digits[value & 0x3f])
    };
    let ((groups, last), places) = (bytes.as_chunks(), room.as_chunks_mut().0);
    places.iter_mut().zip(groups).for_each(|(place, &group)| *place = digits(group));
    if let &[first, ref second @ ..] = last {
        places[groups.len()] = digits([first, second.first().copied().unwrap_or(0), 0]);
    }
}

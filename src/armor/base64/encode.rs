//! From bytes to base64.

use crate::armor::digits::{Alphabet, PART_LEN, with_line_ends};
use crate::armor::fast;
use crate::error::Result;
use crate::poll::Meter;
use crate::simd::Cpu;
use crate::sink::Sink;

/// With this much room to spare, kernels take the bytes to their very end.
pub const SLACK: usize = 32;

#[derive(Clone, Copy)]
pub struct Encoder {
    pub alphabet: &'static Alphabet,
    pub pads: bool,
}

impl Encoder {
    /// The length of one line that holds `len` bytes.
    #[inline]
    pub fn text_len(self, len: usize) -> usize {
        if self.pads { len.div_ceil(3) * 4 } else { len.div_ceil(3) + len }
    }

    /// The length with `line_end` between each two lines, if the limit allows so many.
    #[inline]
    pub fn len_in_lines(self, len: usize, line_len: usize, line_end: &str) -> Result<usize> {
        let text_len = self.text_len(len);
        if text_len <= line_len {
            return Ok(text_len);
        }
        with_line_ends(text_len, (text_len - 1) / line_len, line_end)
    }

    #[inline(always)]
    pub fn write(self, bytes: &[u8], out: &mut impl Sink) -> Result<()> {
        let read = at_once(out, |room| {
            fast::encode_base64(Cpu::best(), self.alphabet, bytes, self.pads, room)
        });
        if read == bytes.len() { Ok(()) } else { self.write_in_parts(&bytes[read..], out) }
    }

    #[inline(never)]
    fn write_in_parts(self, mut rest: &[u8], out: &mut impl Sink) -> Result<()> {
        let mut meter = Meter::default();
        while let before @ 1.. = rest.len() {
            out.lend(PART_LEN.min(before.div_ceil(3) * 4), |room| {
                self.put_digits(&mut rest, room)
            })?;
            meter.spend(before - rest.len())?;
        }
        Ok(())
    }

    /// Writes what `len_in_lines` has allowed. A line's length is not 0.
    #[inline]
    pub fn write_lines(
        self,
        mut rest: &[u8],
        line_len: usize,
        line_end: &str,
        out: &mut impl Sink,
    ) -> Result<()> {
        let (lines, mut meter) =
            (fast::Lines::new(line_len, line_end, self.pads), Meter::default());
        while let Some(lines) = &lines
            && let read @ 1.. = at_once(out, |room| {
                fast::encode_base64_lines(Cpu::best(), self.alphabet, rest, lines, room)
            })
        {
            if read == rest.len() {
                return Ok(());
            }
            rest = &rest[read..];
            meter.spend(read)?;
        }
        self.write_any_lines(rest, line_len, line_end, out)
    }

    #[inline(never)]
    fn write_any_lines(
        self,
        mut rest: &[u8],
        line_len: usize,
        line_end: &str,
        out: &mut impl Sink,
    ) -> Result<()> {
        let (mut stage, mut column, mut meter) = ([0; 256], 0, Meter::default());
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
    fn put_digits(self, rest: &mut &[u8], room: &mut [u8]) -> usize {
        let bytes;
        (bytes, *rest) = rest.split_at(rest.len().min(room.len() / 4 * 3));
        let (read, written) =
            fast::encode_base64(Cpu::best(), self.alphabet, bytes, self.pads, room)
                .unwrap_or_default();
        encode_plainly(self.alphabet, &bytes[read..], &mut room[written..]);
        self.text_len(bytes.len())
    }
}

/// Lets a kernel write in the room that lies ready, and returns the length that it read.
#[inline(always)]
fn at_once(out: &mut impl Sink, kernel: impl FnOnce(&mut [u8]) -> Option<(usize, usize)>) -> usize {
    let Some(room) = out.spare(0, PART_LEN) else { return 0 };
    let (lent, (read, written)) = (room.len(), kernel(room).unwrap_or_default());
    out.keep(lent, written);
    read
}

/// A last group is padded.
fn encode_plainly(alphabet: &Alphabet, bytes: &[u8], room: &mut [u8]) {
    let digits = |[a, b, c]: [u8; 3]| {
        let bits = u32::from_be_bytes([0, a, b, c]) as usize;
        [bits >> 18, bits >> 12, bits >> 6, bits].map(|value| alphabet.digits[value & 0x3f])
    };
    let ((groups, last), places) = (bytes.as_chunks(), room.as_chunks_mut().0);
    places.iter_mut().zip(groups).for_each(|(place, &group)| *place = digits(group));
    if let &[first, ref second @ ..] = last {
        places[groups.len()] = digits([first, second.first().copied().unwrap_or(0), 0]);
        places[groups.len()][1 + last.len()..].fill(b'=');
    }
}

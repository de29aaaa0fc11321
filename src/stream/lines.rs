//! Reading lines. A line's end is found in the undecoded bytes, and then the line is decoded.

use super::fast::Clean;
use super::input::Want;
use super::reader::{Pending, Reader, in_line};
use crate::codec::Codec;
use crate::error::{Error, Result};
use crate::limits::LINE_LENGTH;
use crate::poll::Meter;

#[derive(Clone, Copy)]
pub struct LineOptions {
    pub chop: bool,
    pub lone_cr: bool,
}

enum Search {
    /// The length of the line with its end.
    Found(usize),
    /// The length of a line whose CR is the last thing held.
    EndsInCr(usize),
    /// The length that need not be searched again.
    NotIn(usize),
}

impl Reader {
    /// The next line as UTF-8. One that does not decode is consumed.
    #[inline(always)]
    pub fn read_line(&mut self, options: LineOptions) -> Result<&[u8]> {
        if let Some(len) = self.index.line_len(self.input.offset())
            && len <= LINE_LENGTH.get()
            && self.pending == Pending::Nothing
            && !(options.lone_cr && has_lone_cr(self.input.held(), len))
        {
            self.index.advance(len);
            self.lines_read += 1;
            return Ok(without_end(self.input.take(len), options));
        }
        if self.is_at_plain_utf8()
            && !options.lone_cr
            && let Some(len) = self.input.take_clean(Clean::Line, LINE_LENGTH.get())
        {
            self.lines_read += 1;
            return Ok(without_end(self.input.last_taken(len), options));
        }
        self.find_and_decode_line(options)
    }

    #[inline(never)]
    fn find_and_decode_line(&mut self, options: LineOptions) -> Result<&[u8]> {
        self.input.has_ended = false;
        self.drop_bom(|first| first == b'\n' || first == b'\r' && options.lone_cr && options.chop)?;
        if self.pending == Pending::LongLine {
            self.skip_line(options.lone_cr)?;
        }
        self.finish_crlf()?;
        let (len, pending) = self.find_line(options)?;
        let raw = &self.input.held()[..len];
        let is_utf8 = self.decoder.codec() == Codec::UTF8;
        let is_clean = is_utf8 && simdutf8::basic::from_utf8(raw).is_ok();
        let checked = if is_clean { Ok(len) } else { self.decode_line(len)? };
        self.pending = pending;
        self.input.take(len);
        // Lines that end in CR alone, or do not decode, would be indexed in vain.
        if is_clean && self.input.last_taken(len).ends_with(b"\n") {
            self.index.extend(self.input.held(), self.input.offset());
        }
        let line = if is_clean { self.input.last_taken(len) } else { &self.text };
        if checked.is_ok() && line.is_empty() {
            return Err(Error::NONE);
        }
        self.lines_read += 1;
        checked.map_err(|error| in_line(error, self.lines_read - 1))?;
        Ok(without_end(line, options))
    }

    /// Decodes `len` held bytes into `text`. The outer error is lack of memory, and changes nothing.
    fn decode_line(&mut self, len: usize) -> Result<Result<usize>> {
        let (raw, mut decoder) = (&self.input.held()[..len], self.decoder);
        self.text.clear();
        let decoded = decoder.decode(raw, true, &mut self.text)?;
        let checked = decoder.check(decoded, raw, self.input.offset() as usize);
        decoder.pass_over(&raw[decoded.read..]);
        self.decoder = decoder;
        Ok(checked)
    }

    /// Reads until a whole line is held. Returns its length, 0 at the end, and what it leaves to do.
    fn find_line(
        &mut self,
        LineOptions { chop, lone_cr }: LineOptions,
    ) -> Result<(usize, Pending)> {
        let waiting = if lone_cr { Pending::SearchForCrOrLf } else { Pending::SearchForLf };
        let mut searched = if self.pending == waiting { self.searched } else { 0 };
        let mut meter = Meter::default();
        loop {
            let (held, codec) = (self.input.held(), self.decoder.codec());
            let (mut want, unit_len) = (Want::Line { lone_cr }, codec.unit_len());
            let (len, pending) = match search(held, searched, codec, lone_cr) {
                Search::Found(len) => (len, Some(Pending::Nothing)),
                // Chopped, it is the same whatever comes next, unless an LF would pass the limit.
                Search::EndsInCr(len) if chop && len + unit_len <= LINE_LENGTH.get() => {
                    (len, Some(Pending::Lf))
                }
                Search::EndsInCr(len) => {
                    (searched, want) = (len - unit_len, Want::Bytes(1));
                    (len, None)
                }
                Search::NotIn(len) => {
                    searched = len;
                    (held.len(), None)
                }
            };
            if let Err(error) = LINE_LENGTH.check("its length", len) {
                self.pending = Pending::LongLine;
                return Err(in_line(error, self.lines_read));
            }
            if let Some(pending) = pending {
                return Ok((len, pending));
            }
            (self.pending, self.searched) = (waiting, searched);
            if !self.fill_in_line(want, &mut meter)? {
                return Ok((self.input.held().len(), Pending::Nothing));
            }
        }
    }

    /// Drops a line of any length without holding it.
    #[cold]
    fn skip_line(&mut self, lone_cr: bool) -> Result<()> {
        let (codec, mut meter) = (self.decoder.codec(), Meter::default());
        self.pending = loop {
            let held = self.input.held();
            let (len, pending) = match search(held, 0, codec, lone_cr) {
                Search::Found(len) => (len, Some(Pending::Nothing)),
                Search::EndsInCr(len) => (len, Some(Pending::Lf)),
                Search::NotIn(_) if self.input.has_ended => (held.len(), Some(Pending::Nothing)),
                Search::NotIn(len) => (len, None),
            };
            let cut_escape = self.decoder.pass_over(&held[..len]);
            if let Some(pending) = pending {
                self.input.take(len);
                break pending;
            }
            self.input.take(len - cut_escape);
            self.fill_in_line(Want::Line { lone_cr }, &mut meter)?;
        };
        self.lines_read += 1;
        Ok(())
    }

    /// A cut code unit is completed first, as it may be the line's end. Sources know only ASCII's LF.
    fn fill_in_line(&mut self, want: Want, meter: &mut Meter) -> Result<bool> {
        let codec = self.decoder.codec();
        let is_cut = self.input.held().len() & (codec.unit_len() - 1) != 0;
        let want = if is_cut || codec.line_feed() != b'\n' { Want::Bytes(1) } else { want };
        self.input.fill_metered(want, meter)
    }

    /// Drops the LF of a CRLF whose line was returned at the CR.
    #[inline]
    pub(super) fn finish_crlf(&mut self) -> Result<()> {
        if self.pending == Pending::Lf {
            self.drop_bom(|_| false)?;
            let codec = self.decoder.codec();
            let len = codec.unit_len();
            if self.input.fill_to(len)? && codec.unit_is(&self.input.held()[..len], b'\n') {
                self.input.take(len);
            }
            self.pending = Pending::Nothing;
        }
        Ok(())
    }
}

/// Looks for the first line end in `bytes`, from an offset that is a whole number of code units.
#[inline]
fn search(bytes: &[u8], mut from: usize, codec: Codec, lone_cr: bool) -> Search {
    let unit_len = codec.unit_len();
    let whole_units = |len: usize| len & !(unit_len - 1);
    let bytes = &bytes[..whole_units(bytes.len())];
    loop {
        let found = match lone_cr {
            true => memchr::memchr2(codec.line_feed(), b'\r', &bytes[from..]),
            false => memchr::memchr(codec.line_feed(), &bytes[from..]),
        };
        let Some(found) = found else { return Search::NotIn(bytes.len()) };
        let start = whole_units(from + found);
        from = start + unit_len;
        if codec.unit_ends_line(&bytes[start..from]) {
            return Search::Found(from);
        }
        if lone_cr && codec.unit_is(&bytes[start..from], b'\r') {
            return match bytes.get(from..from + unit_len) {
                Some(next) if codec.unit_is(next, b'\n') => Search::Found(from + unit_len),
                Some(_) => Search::Found(from),
                None => Search::EndsInCr(from),
            };
        }
    }
}

/// In a line of `len` bytes that ends in LF.
#[cold]
fn has_lone_cr(bytes: &[u8], len: usize) -> bool {
    memchr::memchr(b'\r', &bytes[..len]).is_some_and(|at| at + 2 < len)
}

#[inline(always)]
fn without_end(line: &[u8], options: LineOptions) -> &[u8] {
    match line {
        _ if !options.chop => line,
        [rest @ .., b'\r', b'\n'] | [rest @ .., b'\n'] => rest,
        [rest @ .., b'\r'] if options.lone_cr => rest,
        _ => line,
    }
}

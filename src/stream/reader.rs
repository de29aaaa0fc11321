//! Reading bytes and text. Text is decoded only as it is asked for, so the two can be mixed.

use super::fast::LineIndex;
use super::input::{Input, Source, Want};
use crate::codec::{Codec, Decoder, Policy};
use crate::error::{Error, Result};
use crate::limits::RESULT_SIZE;
use crate::memory::holds;
use std::io::SeekFrom;

/// What the last read of a line left to do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pending {
    Nothing,
    /// It waited for more, and the reader's `searched` bytes have no LF.
    SearchForLf,
    /// As above, and they have no CR either.
    SearchForCrOrLf,
    /// It ended at a CR, so an LF that comes next is part of it.
    Lf,
    /// It refused a line as too long, and the next one starts after that.
    LongLine,
}

pub struct Reader {
    pub(super) input: Input,
    pub(super) decoder: Decoder,
    /// As it was before any byte, for a seek to the start.
    first_decoder: Decoder,
    /// The last result, if it had to be converted.
    pub(super) text: Vec<u8>,
    /// The line ends that were read as text.
    pub(super) lines_read: u64,
    pub(super) pending: Pending,
    pub(super) searched: usize,
    pub(super) index: LineIndex,
}
holds!(Reader: input, text);

impl Reader {
    pub fn new(source: Option<Box<dyn Source>>, codec: Option<Codec>, policy: Policy) -> Self {
        let decoder = Decoder::new(codec, policy).dropping_own_bom();
        Self {
            input: Input::new(source),
            decoder,
            first_decoder: decoder,
            text: Vec::new(),
            lines_read: 0,
            pending: Pending::Nothing,
            searched: 0,
            index: LineIndex::default(),
        }
    }

    pub fn is_open(&self) -> bool {
        self.input.source.is_some()
    }

    /// The offset of the next byte to be read.
    pub fn offset(&self) -> u64 {
        self.input.offset()
    }

    /// Gives up the source. The last result stays readable.
    pub fn close(&mut self) -> Option<Box<dyn Source>> {
        self.index.clear();
        self.input.source.take()
    }

    /// Gives the new position. Asking where it is changes nothing.
    pub fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        if let SeekFrom::Current(offset) = to {
            // A source that cannot seek must not be waited for.
            self.input.position()?;
            self.finish_crlf()?;
            if offset == 0 {
                return self.input.position();
            }
        }
        let position = self.input.seek(to)?;
        if position == 0 {
            self.decoder = self.first_decoder;
        }
        (self.lines_read, self.pending) = (0, Pending::Nothing);
        self.index.clear();
        Ok(position)
    }

    /// `count` bytes, or fewer at the end.
    pub fn read(&mut self, count: usize) -> Result<&[u8]> {
        self.gather(count)?;
        self.take_up_to(count)
    }

    /// Up to `count` bytes, after waiting for one at most.
    pub fn read_some(&mut self, count: usize) -> Result<&[u8]> {
        self.begin()?;
        if count > 0 && self.input.held().is_empty() {
            self.input.fill(Want::Bytes(count))?;
        }
        self.take_up_to(count)
    }

    /// Reads until `count` bytes are held, or to the end. `usize::MAX` stands for all.
    pub fn gather(&mut self, count: usize) -> Result<()> {
        self.begin()?;
        if count != usize::MAX {
            return self.input.fill_to(RESULT_SIZE.check("the count", count)?).map(drop);
        }
        self.input.fill_to(RESULT_SIZE.get().saturating_add(1))?;
        RESULT_SIZE.check("the rest of the stream", self.input.held().len()).map(drop)
    }

    /// The bytes that are gathered and not yet consumed.
    pub fn held(&self) -> &[u8] {
        self.input.held()
    }

    pub fn consume(&mut self, len: usize) {
        self.input.take(len);
    }

    /// One character as UTF-8. Bad bytes are consumed.
    #[inline(always)]
    pub fn read_char(&mut self) -> Result<&[u8]> {
        let taken = self.is_at_plain_utf8().then(|| self.input.take_character());
        let Some(len) = taken.flatten() else { return self.decode_char() };
        let character = self.input.last_taken(len);
        self.lines_read += u64::from(character[0] == b'\n');
        Ok(character)
    }

    #[inline(never)]
    fn decode_char(&mut self) -> Result<&[u8]> {
        self.begin()?;
        self.drop_bom(|_| true)?;
        self.text.clear();
        while self.text.is_empty() {
            let (held, is_last) = (self.input.held(), self.input.has_ended);
            let decoded = self.decoder.decode_one(held, is_last, &mut self.text)?;
            let checked = self.decoder.check(decoded, held, self.input.offset() as usize);
            self.input.take(decoded.read + decoded.bad_len);
            if checked.map_err(|error| in_line(error, self.lines_read))? == 0 {
                if is_last {
                    return Err(Error::NONE);
                }
                self.input.fill(Want::Bytes(1))?;
            }
        }
        self.lines_read += u64::from(self.text == b"\n");
        Ok(&self.text)
    }

    /// Reads to the end. `build` gets the expected length, and a function that appends the text.
    /// Unless it succeeds, nothing is consumed.
    pub fn read_rest<T>(
        &mut self,
        build: impl FnOnce(usize, &mut dyn FnMut(&mut Vec<u8>) -> Result<()>) -> Result<T>,
    ) -> Result<T> {
        self.gather(usize::MAX)?;
        let (held, mut decoder, mut lines_read) =
            (self.input.held(), self.decoder, self.lines_read);
        let built = build(decoder.expected_len(held)?, &mut |out| {
            let start = out.len();
            let decoded = decoder.decode(held, true, out)?;
            lines_read += bytecount::count(&out[start..], b'\n') as u64;
            let checked = decoder.check(decoded, held, self.input.offset() as usize);
            checked.map(drop).map_err(|error| in_line(error, lines_read))
        })?;
        (self.decoder, self.lines_read) = (decoder, lines_read);
        self.input.take(held.len());
        Ok(built)
    }

    /// Whether valid UTF-8 that comes next can be handed out as it is.
    #[inline(always)]
    pub(super) fn is_at_plain_utf8(&self) -> bool {
        self.pending == Pending::Nothing && self.decoder.is_settled_on_utf8()
    }

    /// Starts any read but that of a line.
    fn begin(&mut self) -> Result<()> {
        self.input.has_ended = false;
        self.finish_crlf()?;
        self.pending = Pending::Nothing;
        Ok(())
    }

    /// Reads until the codec is settled, or a first byte has come that `is_all_wanted` accepts and
    /// that needs no codec: a key or an empty line must not wait for what follows.
    #[inline]
    pub(super) fn drop_bom(&mut self, is_all_wanted: impl Fn(u8) -> bool) -> Result<()> {
        loop {
            if let Some(len) = self.decoder.take_bom(self.input.held(), self.input.has_ended) {
                self.input.take(len);
                return Ok(());
            }
            if let &[first] = self.input.held()
                && is_all_wanted(first)
                && self.decoder.take_first(first)
            {
                return Ok(());
            }
            self.input.fill(Want::Bytes(1))?;
        }
    }

    fn take_up_to(&mut self, count: usize) -> Result<&[u8]> {
        match self.input.held().len() {
            0 if count > 0 => Err(Error::NONE),
            len => Ok(self.input.take(len.min(count))),
        }
    }
}

#[cold]
pub(super) fn in_line(error: Error, lines_before: u64) -> Error {
    error.within(None, format_args!("line {}", lines_before + 1))
}

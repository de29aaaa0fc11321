//! Writing bytes and text. A write is taken whole or not at all, and a failed one is remembered.

use super::seek::cannot_seek;
use crate::codec::{Codec, Encoder};
use crate::error::{Error, Report, Result, Status, preserving_report};
use crate::memory::holds;
use crate::sink::Sink;
use crate::utf8;
use std::io::SeekFrom;
use std::mem;

pub trait Destination {
    /// Takes one or more of `bytes`, and returns how many. `NEED_MORE` if it can take none yet.
    /// Any failure but `Io` and `Callback` must leave it as it was.
    fn write(&mut self, bytes: &[u8]) -> Result<usize>;

    fn flush(&mut self) -> Result<()> {
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        Ok(())
    }

    /// Gives the new position. After a failure it is where it was.
    fn seek(&mut self, _to: SeekFrom) -> Result<u64> {
        Err(cannot_seek())
    }

    /// How many bytes may wait here for it.
    fn buffer_len(&self) -> usize {
        0
    }

    /// Whether others use it too, so that it may be gone or in use when the writer is dropped.
    fn is_shared(&self) -> bool {
        false
    }
}

pub struct Writer {
    destination: Box<dyn Destination>,
    encoder: Encoder,
    /// Bytes that are taken, and not yet passed on.
    waiting: Vec<u8>,
    /// How many of those the destination took before it would have blocked.
    passed: usize,
    failure: Option<(Status, Report)>,
    is_closed: bool,
    // Kept between calls only for their memory.
    rendered: Vec<u8>,
    encoded: Vec<u8>,
}
holds!(Writer: waiting, rendered, encoded);

impl Writer {
    pub fn new(destination: Box<dyn Destination>, encoder: Encoder) -> Self {
        Self {
            destination,
            encoder,
            waiting: Vec::new(),
            passed: 0,
            failure: None,
            is_closed: false,
            rendered: Vec::new(),
            encoded: Vec::new(),
        }
    }

    /// Writes bytes as they are, after ending any shift state.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if self.encoder.is_shifted() {
            self.write_encoded(|encoder, out| encoder.finish(out).and_then(|()| out.put(bytes)))
        } else {
            self.send(bytes)
        }
    }

    pub fn write_text(&mut self, text: &[u8]) -> Result<()> {
        let text = utf8::validate(text)?;
        if self.encoder.codec() == Codec::UTF8 {
            self.send(text.as_bytes())
        } else {
            self.write_encoded(|encoder, out| encoder.encode(text, out))
        }
    }

    /// Writes the bytes that `render` appends.
    pub fn write_with(&mut self, render: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        self.write_rendered(render, Self::write)
    }

    /// Writes the text that `render` appends. In UTF-8 it passes as it is, valid or not.
    pub fn print_with(&mut self, render: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        let is_utf8 = self.encoder.codec() == Codec::UTF8;
        self.write_rendered(render, if is_utf8 { Self::send } else { Self::write_text })
    }

    pub fn flush(&mut self) -> Result<()> {
        self.write(&[])?;
        self.drain()?;
        self.destination.flush().map_err(|error| self.remember(error))
    }

    /// Nothing may be waiting: flush first.
    pub fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        self.destination.seek(to)
    }

    /// `NEED_MORE` leaves the writer open.
    pub fn close(&mut self) -> Result<()> {
        let flushed = self.flush();
        if flushed == Err(Error::NEED_MORE) {
            return flushed;
        }
        self.is_closed = true;
        if flushed.is_ok() {
            return self.destination.close();
        }
        flushed
    }

    fn write_rendered(
        &mut self,
        render: impl FnOnce(&mut Vec<u8>) -> Result<()>,
        write: fn(&mut Self, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut rendered = mem::take(&mut self.rendered);
        let result = render(&mut rendered).and_then(|()| write(self, &rendered));
        self.rendered = recycled(rendered);
        result
    }

    fn write_encoded(
        &mut self,
        encode: impl FnOnce(&mut Encoder, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let (mut encoder, mut encoded) = (self.encoder, mem::take(&mut self.encoded));
        let result = encode(&mut encoder, &mut encoded).and_then(|()| self.send(&encoded));
        self.encoded = recycled(encoded);
        result.map(|()| self.encoder = encoder)
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        if let Some((status, report)) = &self.failure {
            let message = report.message();
            return Err(Error::new(*status, None, format_args!("an earlier failure: {message}")));
        }
        let buffer_len = self.destination.buffer_len();
        if self.waiting.len() + bytes.len() > buffer_len {
            self.drain()?;
        }
        if bytes.len() <= buffer_len {
            return self.waiting.put(bytes);
        }
        let mut passed = 0;
        match pass(&mut *self.destination, bytes, &mut passed) {
            Err(Error::NEED_MORE) if passed > 0 => {
                // Without memory for the rest, half a write has happened.
                self.waiting.put(&bytes[passed..]).map_err(|error| self.fail_for_good(error))
            }
            result => result.map_err(|error| self.remember(error)),
        }
    }

    fn drain(&mut self) -> Result<()> {
        pass(&mut *self.destination, &self.waiting, &mut self.passed)
            .map_err(|error| self.remember(error))?;
        self.waiting.clear();
        self.passed = 0;
        Ok(())
    }

    fn remember(&mut self, error: Error) -> Error {
        match error.status() {
            Status::Io | Status::Callback => self.fail_for_good(error),
            _ => error,
        }
    }

    #[cold]
    fn fail_for_good(&mut self, error: Error) -> Error {
        self.failure = Some((error.status(), error.report()));
        error
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        if !self.is_closed && !self.destination.is_shared() {
            // Nobody is left to hear of a failure: that is what closing is for.
            preserving_report(|| _ = self.flush());
        }
    }
}

/// Writes `bytes` from `passed` on, and counts there what is taken.
fn pass(destination: &mut dyn Destination, bytes: &[u8], passed: &mut usize) -> Result<()> {
    while *passed < bytes.len() {
        *passed += destination.write(&bytes[*passed..])?;
    }
    Ok(())
}

/// An empty vector, with the memory of this one unless a rare large write made that grow.
fn recycled(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.clear();
    if bytes.capacity() > 1 << 20 { Vec::new() } else { bytes }
}

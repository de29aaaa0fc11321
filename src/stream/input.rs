//! Bytes that have come from a source and are not yet consumed.

use super::fast::{Clean, character_len};
use super::seek::{cannot_seek, moved};
use crate::error::Result;
use crate::memory::holds;
use crate::poll::Meter;
use crate::sink::Sink;
use std::io::SeekFrom;

/// What a read is for. A source that others read too, such as a `FILE *`, gives no more than this.
#[derive(Clone, Copy)]
pub enum Want {
    Bytes(usize),
    Line { lone_cr: bool },
}

impl Want {
    /// Copies the part of `available` that is wanted and fits, and returns its length.
    #[inline]
    pub fn copy(self, available: &[u8], room: &mut [u8]) -> usize {
        let available = &available[..available.len().min(room.len())];
        let end = match self {
            Self::Bytes(count) => Some(count),
            Self::Line { lone_cr: false } => memchr::memchr(b'\n', available).map(|at| at + 1),
            Self::Line { lone_cr: true } => memchr::memchr2(b'\n', b'\r', available)
                .map(|at| at + 1 + usize::from(available[at..].starts_with(b"\r\n"))),
        };
        let len = end.map_or(available.len(), |end| end.min(available.len()));
        room[..len].copy_from_slice(&available[..len]);
        len
    }
}

pub trait Source {
    /// Waits for one byte at most, and returns how many it put in `room`: 0 at the end.
    /// `NEED_MORE` if there is nothing yet.
    fn read(&mut self, room: &mut [u8], want: Want) -> Result<usize>;

    /// As `Clean::copy` on the bytes that are ready, for a source that gives only what is wanted.
    fn read_clean(&mut self, _room: &mut [u8], _wanted: Clean) -> usize {
        0
    }

    /// Gives the new position. After a failure it is where it was.
    fn seek(&mut self, _to: SeekFrom) -> Result<u64> {
        Err(cannot_seek())
    }

    /// Where offsets in the stream count from.
    fn first_offset(&self) -> u64 {
        0
    }
}

const FIRST_READ_LEN: usize = 1 << 10;
const LONGEST_READ_LEN: usize = 64 << 10;

pub(super) struct Input {
    pub source: Option<Box<dyn Source>>,
    bytes: Vec<u8>,
    start: usize,
    end: usize,
    /// The offset of `start` in the whole stream.
    offset: u64,
    read_len: usize,
    /// So that one call asks a terminal for its end only once.
    pub has_ended: bool,
}
holds!(Input: bytes);

impl Input {
    pub fn new(source: Option<Box<dyn Source>>) -> Self {
        let (bytes, read_len) = (Vec::new(), FIRST_READ_LEN);
        let offset = source.as_ref().map_or(0, |source| source.first_offset());
        Self { source, bytes, start: 0, end: 0, offset, read_len, has_ended: false }
    }

    #[inline]
    pub fn held(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    #[inline]
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Consumes `len` of the held bytes. They stay where they are until the next `fill`.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> &[u8] {
        let taken = &self.bytes[self.start..][..len];
        self.start += len;
        self.offset += len as u64;
        taken
    }

    /// Consumes a line or character that the source has ready, and returns its length.
    #[inline(always)]
    pub fn take_clean(&mut self, wanted: Clean, longest: usize) -> Option<usize> {
        let source = self.source.as_mut().filter(|_| self.start == self.end)?;
        let room_len = self.bytes.len().min(longest);
        let len = source.read_clean(&mut self.bytes[..room_len], wanted);
        (self.start, self.end) = (len, len);
        self.offset += len as u64;
        (len > 0).then_some(len)
    }

    /// Consumes a character of UTF-8, if one is plainly there, and returns its length.
    #[inline(always)]
    pub fn take_character(&mut self) -> Option<usize> {
        let Some(bytes) = self.held().first_chunk() else {
            return self.take_clean(Clean::Character, usize::MAX);
        };
        Some(self.take(character_len(bytes)).len()).filter(|&len| len > 0)
    }

    #[inline]
    pub fn last_taken(&self, len: usize) -> &[u8] {
        &self.bytes[self.start - len..self.start]
    }

    /// The position in the source of the first byte held.
    pub fn position(&mut self) -> Result<u64> {
        let ahead = self.source.as_mut().ok_or_else(cannot_seek)?.seek(SeekFrom::Current(0))?;
        Ok(ahead.saturating_sub(self.held().len() as u64))
    }

    /// Drops the bytes held, but leaves those taken where they are.
    pub fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        let to = match to {
            SeekFrom::Current(offset) => SeekFrom::Start(moved(self.position()?, offset)?),
            _ => to,
        };
        self.offset = self.source.as_mut().ok_or_else(cannot_seek)?.seek(to)?;
        (self.end, self.read_len) = (self.start, FIRST_READ_LEN);
        Ok(self.offset)
    }

    /// Reads once, and says whether anything came.
    pub fn fill(&mut self, want: Want) -> Result<bool> {
        if self.has_ended {
            return Ok(false);
        }
        self.make_room()?;
        let Some(source) = &mut self.source else { return Ok(false) };
        let room = &mut self.bytes[self.end..];
        let room_len = room.len().min(LONGEST_READ_LEN);
        let len = source.read(&mut room[..room_len], want)?;
        if len == room_len {
            self.read_len = (self.read_len * 2).min(LONGEST_READ_LEN);
        }
        self.end += len;
        self.has_ended = len == 0;
        Ok(len > 0)
    }

    /// As `fill`, for a loop that the host may stop. What has come stays held, as after `NEED_MORE`.
    pub fn fill_metered(&mut self, want: Want, meter: &mut Meter) -> Result<bool> {
        const COST_OF_A_READ: usize = 64;
        let held_len = self.held().len();
        let has_more = self.fill(want)?;
        meter.spend(self.held().len() - held_len + COST_OF_A_READ).map(|()| has_more)
    }

    /// Reads until `len` bytes are held, and says whether they are.
    pub fn fill_to(&mut self, len: usize) -> Result<bool> {
        let mut meter = Meter::default();
        while self.held().len() < len {
            if !self.fill_metered(Want::Bytes(len - self.held().len()), &mut meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn make_room(&mut self) -> Result<()> {
        // The system copies fastest when a byte has the same place in its cache line on both sides.
        let front = (self.offset as usize).wrapping_sub(self.bytes.as_ptr().addr()) % 64;
        let held_len = self.end - self.start;
        // The consumed bytes pay for the move.
        if self.start > front + held_len {
            self.bytes.copy_within(self.start..self.end, front);
            (self.start, self.end) = (front, front + held_len);
        }
        let room = self.bytes.len() - self.end;
        if room <= self.read_len / 2 { self.bytes.fill(0, self.read_len - room) } else { Ok(()) }
    }
}

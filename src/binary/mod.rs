//! The byte buffer: bytes that arrive at its end and are trimmed from its start, with marks and
//! the host's objects among them.

mod copies;
mod dump;
mod fast;
mod integer;
mod moves;
mod position;
mod search;
mod split;
mod storage;
mod table;

pub use copies::Sides;
pub use dump::{dump, dump_len};
pub use integer::{to_int, to_uint};
pub use position::Position;
pub use search::find;
pub use split::{split_once, take_piece};

use crate::error::{Error, Result, error};
use crate::limits::RESULT_SIZE;
use crate::memory::Holds;
use crate::sink::{self, Sink};
use std::ops::Range;
use storage::Storage;
use table::Table;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Frozen,
    Constant,
}

/// A buffer whose objects are of type `O`.
pub struct Binary<O> {
    storage: Storage,
    /// Everything before this is trimmed.
    start: Position,
    marks: Table<()>,
    /// Trimmed objects stay at the front until `take_trimmed_object` hands them out.
    objects: Table<O>,
    state: State,
}

impl<O> Holds for Binary<O> {
    fn held_bytes(&self) -> usize {
        self.storage.held_bytes() + self.marks.held_bytes() + self.objects.held_bytes()
    }
}

/// What ends the bytes that can be read at a position.
#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    /// The end of a binary that may still grow.
    Open,
    Frozen,
    Object,
}

/// The bytes from a position up to the next object, or to the end.
pub struct Readable<'a> {
    pub bytes: &'a [u8],
    pub stop: Stop,
    /// False if the position itself lies past the end.
    pub arrived: bool,
}

impl<'a> Readable<'a> {
    #[inline]
    pub fn more_may_come(&self) -> bool {
        self.stop == Stop::Open
    }

    /// The first `count` bytes, or why they are not there.
    #[inline]
    pub fn first(&self, count: usize) -> Result<&'a [u8]> {
        match self.bytes.get(..count) {
            Some(bytes) if self.arrived => Ok(bytes),
            _ if self.more_may_come() => Err(Error::NEED_MORE),
            _ => Err(self.truncated(count)),
        }
    }

    #[cold]
    fn truncated(&self, count: usize) -> Error {
        if !self.arrived {
            return error!(Truncated, "the pointer is past the end of a frozen binary");
        }
        let len = self.bytes.len();
        let stop = if self.stop == Stop::Object { "an object" } else { "the frozen binary's end" };
        error!(Truncated at len, "{count} bytes are needed, and {len} come before {stop}")
    }
}

impl<O> Binary<O> {
    #[inline]
    pub fn new(bytes: Vec<u8>) -> Self {
        Self {
            storage: Storage::new(bytes),
            start: Position::default(),
            marks: Table::new(),
            objects: Table::new(),
            state: State::Open,
        }
    }

    pub fn constant(bytes: Vec<u8>) -> Self {
        Self { state: State::Constant, ..Self::new(bytes) }
    }

    /// The first position that is not trimmed.
    #[inline]
    pub fn start(&self) -> Position {
        self.start
    }

    /// The position after all the bytes and objects.
    #[inline(never)]
    pub fn end(&self) -> Position {
        let after_bytes = Position::at(self.storage.end()).max(self.start);
        self.objects.last().map_or(after_bytes, |place| place.after_object().max(after_bytes))
    }

    /// The bytes that are held, up to the first object.
    #[inline]
    pub fn view(&self) -> &[u8] {
        self.readable_unchecked(self.start).bytes
    }

    /// The bytes that are held before `position`, on both sides of any objects.
    pub fn bytes_before(&self, position: Position) -> &[u8] {
        let held = self.storage.tail(self.start.index()).unwrap_or_default();
        held.get(..self.start.distance_to(position) as usize).unwrap_or_default()
    }

    /// The bytes that can be read at `position`, unless it is trimmed.
    #[inline(always)]
    pub fn readable(&self, position: Position) -> Result<Readable<'_>> {
        Ok(self.readable_unchecked(self.check(position)?))
    }

    #[inline(always)]
    fn readable_unchecked(&self, position: Position) -> Readable<'_> {
        let stop = if self.is_frozen() { Stop::Frozen } else { Stop::Open };
        let Some(bytes) = self.storage.tail(position.index()) else {
            rarely();
            return Readable { bytes: &[], stop, arrived: false };
        };
        match if self.objects.is_empty() { None } else { self.distance_to_object(position) } {
            Some(len) => Readable { bytes: &bytes[..len], stop: Stop::Object, arrived: true },
            None => Readable { bytes, stop, arrived: true },
        }
    }

    /// Out of line, so that a binary without objects pays one test for them.
    #[cold]
    fn distance_to_object(&self, position: Position) -> Option<usize> {
        self.objects.next(position).map(|(place, _)| position.distance_to(place) as usize)
    }

    /// Refuses a position that is trimmed.
    #[inline]
    pub fn check(&self, position: Position) -> Result<Position> {
        if position < self.start { Err(trimmed(position, self.start)) } else { Ok(position) }
    }

    /// While this is the same, the bytes at each position have only been added to.
    #[inline]
    pub fn overwrites(&self) -> u64 {
        self.storage.overwrites
    }

    /// The memory that a change may move or overwrite.
    #[inline]
    pub fn memory(&self) -> Range<*const u8> {
        self.storage.memory()
    }

    #[inline]
    pub fn is_frozen(&self) -> bool {
        self.state != State::Open
    }

    pub fn freeze(&mut self) {
        if self.state == State::Open {
            self.state = State::Frozen;
        }
    }

    pub fn unfreeze(&mut self) -> Result<()> {
        self.check_not_constant()?;
        self.state = State::Open;
        Ok(())
    }

    #[inline]
    pub fn check_open(&self) -> Result<()> {
        if self.is_frozen() { Err(unchangeable(self.state)) } else { Ok(()) }
    }

    #[inline]
    fn check_not_constant(&self) -> Result<()> {
        if self.state == State::Constant { Err(unchangeable(self.state)) } else { Ok(()) }
    }

    /// Appends what `write` appends to the storage, or nothing if it fails.
    #[inline]
    pub fn append_with(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        self.check_open()?;
        self.storage.append_with(self.start.index(), write)
    }

    /// As `append_with`, for a `write` that reads from the storage, which growing may move.
    #[cold]
    pub fn append_by_copy(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        self.check_open()?;
        let bytes = sink::collect(write)?;
        self.append_with(|storage| storage.put(&bytes))
    }

    pub fn append_mark(&mut self) -> Result<()> {
        self.check_open()?;
        self.marks.reserve(1)?;
        self.marks.push(self.end(), ());
        Ok(())
    }

    /// Calls `make` only once nothing can fail, so that a refused object is never dropped.
    pub fn append_object(&mut self, make: impl FnOnce() -> O) -> Result<()> {
        self.check_open()?;
        self.objects.reserve(1)?;
        self.objects.push(self.end(), make());
        Ok(())
    }

    /// Overwrites from `position` on. The binary grows if it must, with zeros up to `position`.
    pub fn write(&mut self, position: Position, bytes: &[u8]) -> Result<()> {
        self.check_open()?;
        let readable = self.readable(position)?;
        let (len, room) = (bytes.len(), readable.bytes.len());
        if readable.stop == Stop::Object && len > room {
            return Err(error!(Range, "{len} bytes do not fit in the {room} before an object"));
        }
        let gap = usize::try_from(position.index().saturating_sub(self.storage.end()));
        let gap = RESULT_SIZE.check("the gap before the pointer", gap.unwrap_or(usize::MAX))?;
        let (inside, beyond) = bytes.split_at(len.min(room));
        self.append_with(|storage| {
            storage.make_room(gap.saturating_add(beyond.len()))?;
            storage.fill(0, gap)?;
            storage.put(beyond)
        })?;
        self.storage.tail_mut(position.index())[..inside.len()].copy_from_slice(inside);
        Ok(())
    }

    /// Overwrites bytes of the view, from an index that counts from its end if negative.
    pub fn overwrite(&mut self, index: isize, bytes: &[u8]) -> Result<()> {
        self.check_open()?;
        let range = self.exact_range(index, bytes.len())?;
        self.storage.tail_mut(self.start.index())[range].copy_from_slice(bytes);
        Ok(())
    }

    /// Where in the view `count` bytes from `index` lie, if they all do.
    pub fn exact_range(&self, index: isize, count: usize) -> Result<Range<usize>> {
        let len = self.view().len();
        let start = usize::try_from(index).ok().or(len.checked_add_signed(index));
        match start.filter(|&start| start <= len && count <= len - start) {
            Some(start) => Ok(start..start + count),
            None if count == 1 => Err(error!(Range, "index {index} is outside the {len} bytes")),
            None => {
                Err(error!(Range, "{count} bytes at index {index} are outside the {len} bytes"))
            }
        }
    }

    /// Those of `count` bytes from `index` that are in the view.
    pub fn clamped_range(&self, index: isize, count: usize) -> &[u8] {
        let view = self.view();
        let start = usize::try_from(index).unwrap_or(view.len().saturating_add_signed(index));
        let rest = view.get(start..).unwrap_or_default();
        &rest[..count.min(rest.len())]
    }

    /// Drops all that is held before `up_to`, but for objects: see `take_trimmed_object`.
    #[inline(always)]
    pub fn trim(&mut self, up_to: Position) -> Result<()> {
        self.check_not_constant()?;
        if up_to > self.start {
            self.start = if up_to.index() > self.storage.end() { self.end() } else { up_to };
            if self.storage.is_oversized(self.start.index()) || !self.marks.is_empty() {
                self.release_trimmed();
            }
        }
        Ok(())
    }

    #[cold]
    fn release_trimmed(&mut self) {
        if self.storage.is_oversized(self.start.index()) {
            self.storage.shrink(self.start.index());
        }
        while self.marks.take_before(self.start).is_some() {}
    }

    #[inline]
    pub fn has_objects(&self) -> bool {
        !self.objects.is_empty()
    }

    #[inline]
    pub fn has_trimmed_object(&self) -> bool {
        self.has_objects() && self.objects.has_any_before(self.start)
    }

    /// The oldest object that is trimmed, for the caller to drop once the binary is not in use.
    pub fn take_trimmed_object(&mut self) -> Option<O> {
        self.objects.take_before(self.start)
    }

    /// Drops every object, oldest first.
    pub fn drop_objects(&mut self) {
        self.objects = Table::new();
    }
}

/// Keeps a branch a branch. A parser's next step would wait for a conditional move.
#[inline(always)]
fn rarely() {
    std::hint::black_box(());
}

#[cold]
fn trimmed(position: Position, start: Position) -> Error {
    let (index, start) = (position.index(), start.index());
    if index == start {
        error!(Range, "the position is before an object that was trimmed, at index {index}")
    } else {
        error!(Range, "index {index} was trimmed: the binary starts at {start}")
    }
}

#[cold]
fn unchangeable(state: State) -> Error {
    error!(Frozen, "the binary is {}", if state == State::Constant { "constant" } else { "frozen" })
}

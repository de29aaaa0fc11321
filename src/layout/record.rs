//! A layout bound to a struct: one message each way, or whole arrays if its size is fixed.

use super::compiled::Layout;
use super::fast::arrays::Arrays;
use super::fast::message::Reader;
use super::pace;
use super::pack::Packer;
use super::place::{self, Member, Place};
use super::structs::Struct;
use super::walk::{Ending, Walk};
use crate::error::{Error, Result, error};
use crate::memory::holds;
use crate::poll::Meter;
use crate::simd::Cpu;
use crate::value::{Argument, Value};

/// Its calls take the layout that it was made from.
pub struct Record {
    places: Vec<Place>,
    pub struct_size: usize,
    reader: Option<Reader>,
    arrays: Option<Arrays>,
}
holds!(Record: places, reader, arrays);

impl Record {
    pub fn new(
        layout: &Layout,
        members: impl ExactSizeIterator<Item = Member>,
        struct_size: usize,
    ) -> Result<Self> {
        if layout.reach() == Some(0) || struct_size == 0 {
            return Err(error!(Argument, "a record's layout and struct must not be empty"));
        }
        let (fields, cpu) = (layout.fields(), Cpu::best());
        let places = place::bind(fields, members, struct_size)?;
        fields.last().map_or(Ok(0), |field| field.check_len(layout.least_len))?;
        let reader = Reader::new(fields, &places, struct_size, cpu)?;
        let arrays = Arrays::new(fields, &places, struct_size, cpu)?;
        Ok(Self { places, struct_size, reader, arrays })
    }

    /// Fills the struct `target`, or leaves it as it was, and returns where the cursor ended.
    #[inline(always)]
    pub fn unpack(
        &self,
        layout: &Layout,
        data: &[u8],
        ending: Ending,
        target: &mut [u8],
    ) -> Result<usize> {
        // An empty Rust slice may dangle, and members will point into this one.
        let data = if data.is_empty() { &b"\0"[..0] } else { data };
        if let Some(reader) = &self.reader
            && let Some(used) = reader.read(data, ending == Ending::Open, target)
        {
            return Ok(used);
        }
        self.unpack_fields(layout, data, ending, target)
    }

    #[inline(never)]
    fn unpack_fields(
        &self,
        layout: &Layout,
        data: &[u8],
        ending: Ending,
        target: &mut [u8],
    ) -> Result<usize> {
        layout.check_arrived(data, ending)?;
        self.walk(layout, data, 0, ending, None)?;
        pace::to_the_end(data.len(), || self.walk(layout, data, 0, ending, Some(target)))
    }

    /// Checks the message at the start of `data`, or writes it to `target`. Messages place `data` at
    /// `origin`.
    fn walk(
        &self,
        layout: &Layout,
        data: &[u8],
        origin: usize,
        ending: Ending,
        mut target: Option<&mut [u8]>,
    ) -> Result<usize> {
        let mut walk = Walk::new(layout)?;
        let moved = |error: Error| match error.report().offset {
            Some(offset) if origin > 0 => error
                .followed_by(origin + offset, format_args!(", in the record at offset {origin}")),
            _ => error,
        };
        for field in layout.fields() {
            let piece = match walk.pass(layout, field, data, ending) {
                Err(Error::NONE) => Err(walk.truncated(layout, field, data.len())),
                piece => piece,
            };
            let piece = piece.map_err(moved)?;
            match &mut target {
                Some(target) => place::store(field, &piece, &self.places, target),
                None => place::check_text(field, piece.bytes)
                    .map_err(|error| moved(field.in_data(error, piece.start)))?,
            }
        }
        Ok(walk.cursor)
    }

    /// Returns the bytes that the struct packs to, and writes them only if `buffer` has room for all.
    /// `follow` gives what a member that is a slice points to.
    pub fn pack<'a, A: Argument + 'a>(
        &'a self,
        layout: &Layout,
        bytes: &'a [u8],
        follow: impl Fn(&'a [u8]) -> Result<Value<'a, A>>,
        buffer: &mut [u8],
    ) -> Result<usize> {
        Packer::new(layout, Struct { places: &self.places, bytes, follow })?.write_into(buffer)
    }

    /// Fills all of `structs` from as many records of `size` bytes, or none of them.
    pub fn unpack_array(
        &self,
        layout: &Layout,
        size: usize,
        data: &[u8],
        structs: &mut [u8],
    ) -> Result<()> {
        if let Some(arrays) = &self.arrays {
            arrays.unpack(data, structs);
            return Ok(());
        }
        let mut meter = Meter::default();
        for origin in (0..data.len()).step_by(size) {
            meter.spend(cost(size))?;
            let record = &data[origin..][..size];
            if !self.reader.as_ref().is_some_and(|reader| reader.accepts(record)) {
                self.walk(layout, record, origin, Ending::Final, None)?;
            }
        }
        let mut pairs = data.chunks_exact(size).zip(structs.chunks_exact_mut(self.struct_size));
        let unpack = |(data, target)| self.unpack(layout, data, Ending::Final, target).map(drop);
        pace::to_the_end(data.len(), || pairs.try_for_each(unpack))
    }

    /// Packs all of `structs` into as many records of `size` bytes, or none of them.
    pub fn pack_array<A: Argument>(
        &self,
        layout: &Layout,
        size: usize,
        structs: &[u8],
        out: &mut [u8],
    ) -> Result<()> {
        if self.arrays.as_ref().is_some_and(|arrays| arrays.pack(structs, out)) {
            return Ok(());
        }
        let pack = |(index, bytes), out: &mut [u8]| {
            let packed = self.pack::<A>(layout, bytes, |_| Ok(Value::Nil), out);
            packed
                .map(drop)
                .map_err(|error| error.within(None, format_args!("struct {}", index + 1usize)))
        };
        let each = || structs.chunks_exact(self.struct_size).enumerate();
        let mut meter = Meter::default();
        each().try_for_each(|item| meter.spend(cost(size)).and_then(|()| pack(item, &mut [])))?;
        pace::to_the_end(out.len(), || {
            each().zip(out.chunks_exact_mut(size)).try_for_each(|(item, out)| pack(item, out))
        })
    }
}

/// Roughly the nanoseconds that checking a record of `size` bytes takes.
fn cost(size: usize) -> usize {
    size.saturating_add(16)
}

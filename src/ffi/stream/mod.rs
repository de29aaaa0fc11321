//! Streams: bytes and text over a path, a FILE, a string, a binary or your callbacks.
//!
//! Text goes through the stream's codec, and is UTF-8 on your side. Raw bytes are not converted,
//! and the two can be mixed: a raw read goes on at the first byte not yet decoded. Reading text
//! drops a leading BOM, if the codec is NULL or the BOM's own.
//!
//! A read gives WEFT_NONE at the end, and WEFT_NEED_MORE if the source has nothing yet: what it did
//! have is kept for the next read. A slice that a read gives holds until the next read.
//!
//! A write is taken whole or not at all. WEFT_NEED_MORE means that the destination would block:
//! repeat the call. After WEFT_ERR_IO or WEFT_ERR_CALLBACK every write and flush fails, and so does
//! the close. Using a closed stream, or one open only the other way, is WEFT_ERR_ARGUMENT.

mod open;

mod callbacks;

mod read;

mod write;

mod pack;

mod seek;

mod files;
mod objects;

use super::codec::{named_codec, policy};
use super::handle::{Changeable, Handle, borrow, release, try_box};
use crate::codec::{Codec, Encoder, Policy};
use crate::error::{Error, Result, error};
use crate::layout::Wait;
use crate::memory::holds;
use crate::stream::{Destination, Name, Reader, Source, Writer};
use std::cell::{Cell, RefCell};
use std::ffi::c_char;

/// A source of bytes and text, a destination for them, or both.
pub struct weft_stream {
    state: RefCell<Stream>,
    /// Whether a callback has freed it, which the call in progress must then carry out.
    is_freed: Cell<bool>,
}

impl Handle for weft_stream {
    const NAME: &str = "stream";
}

impl Changeable for weft_stream {
    type State = Stream;

    #[inline]
    fn state(&self) -> &RefCell<Stream> {
        &self.state
    }
}

pub struct Stream {
    name: Name,
    reader: Reader,
    writer: Option<Writer>,
    /// How far a layout has got in the bytes that the reader holds, if it has had to wait.
    wait: Option<Box<Wait>>,
}
holds!(Stream: reader, writer, wait);

/// The codec and flags that every stream is made with.
#[derive(Clone, Copy)]
struct Options {
    codec: Option<Codec>,
    policy: Policy,
}

impl Options {
    /// # Safety
    /// `codec` is NULL or NUL-terminated.
    unsafe fn new(codec: *const c_char, flags: u32) -> Result<Self> {
        let policy = policy(flags)?;
        // SAFETY: the caller's contract.
        Ok(Self { codec: unsafe { named_codec(codec) }?, policy })
    }

    fn reader(self, source: impl Source + 'static) -> Result<Reader> {
        Ok(Reader::new(Some(try_box(source)?), self.codec, self.policy))
    }

    /// `head` is the start of the text that the destination already has.
    fn writer(self, destination: impl Destination + 'static, head: &[u8]) -> Result<Writer> {
        let encoder = Encoder::continuing(self.codec, self.policy, head);
        Ok(Writer::new(try_box(destination)?, encoder))
    }
}

impl weft_stream {
    fn new(name: Name, reader: Option<Reader>, writer: Option<Writer>) -> Self {
        let reader = reader.unwrap_or_else(|| Reader::new(None, None, Policy::Refuse));
        let state = RefCell::new(Stream { name, reader, writer, wait: None });
        Self { state, is_freed: Cell::new(false) }
    }
}

impl Stream {
    /// Dropping these may run the host's callbacks.
    fn take_ends(&mut self) -> (Option<Box<dyn Source>>, Option<Writer>) {
        (self.reader.close(), self.writer.take())
    }

    #[cold]
    fn not_open_for(&self, purpose: &str) -> Error {
        if self.reader.is_open() || self.writer.is_some() {
            error!(Argument, "the stream is not open for {purpose}")
        } else {
            error!(Argument, "the stream is closed")
        }
    }
}

/// Runs `work` on a stream that a callback may free meanwhile, and names the stream in its error.
///
/// # Safety
/// `stream` is NULL or a live handle.
#[inline(always)]
unsafe fn using<T>(
    handle: *mut weft_stream,
    work: impl FnOnce(&mut Stream) -> Result<T>,
) -> Result<T> {
    // SAFETY: the caller's contract, and the handle outlives a `free` while it is busy.
    unsafe {
        let mut stream = borrow(handle)?.change()?;
        let result = work(&mut stream).map_err(|error| stream.name.explain(error));
        drop(stream);
        if (*handle).is_freed.get() {
            free(handle);
        }
        result
    }
}

/// # Safety
/// The caller gives up `handle`, which is live.
#[cold]
unsafe fn free(handle: *mut weft_stream) {
    // SAFETY: the caller's contract.
    unsafe {
        // Its last callbacks run while it is whole and busy, as they may call back in.
        match (*handle).state.try_borrow_mut() {
            Ok(mut stream) => drop(stream.take_ends()),
            Err(_) => return (*handle).is_freed.set(true),
        }
        release(handle);
    }
}

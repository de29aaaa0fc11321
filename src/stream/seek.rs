//! What sources and destinations share about seeking.

use crate::error::{Error, Result, error};
use std::io::SeekFrom;

#[cold]
pub fn cannot_seek() -> Error {
    error!(Io, "cannot seek: this kind of stream only goes forward")
}

/// The position `offset` bytes from `origin`.
pub fn moved(origin: u64, offset: i64) -> Result<u64> {
    let position = origin.checked_add_signed(offset).filter(|&at| at <= i64::MAX as u64);
    position.ok_or_else(|| error!(Range, "there is no position {offset} bytes from {origin}"))
}

/// Where `to` leads, in a source that is at `position` and ends at `end`.
pub fn target(to: SeekFrom, position: u64, end: u64) -> Result<u64> {
    match to {
        SeekFrom::Start(offset) => Ok(offset),
        SeekFrom::Current(offset) => moved(position, offset),
        SeekFrom::End(offset) => moved(end, offset),
    }
}

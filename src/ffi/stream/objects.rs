//! Strings and binaries as sources and destinations.

use crate::binary::{Binary, Position};
use crate::error::{Error, Result};
use crate::ffi::binary::weft_binary;
use crate::ffi::handle::{Changeable, Shared};
use crate::ffi::string::weft_string;
use crate::stream::{Clean, Destination, Source, Want, seek};
use std::cell::Ref;
use std::io::SeekFrom;

pub(super) struct StringSource {
    pub string: Shared<weft_string>,
    pub offset: u64,
}

impl Source for StringSource {
    fn read(&mut self, room: &mut [u8], _: Want) -> Result<usize> {
        let text = self.string.as_str().as_bytes();
        let rest = &text[self.offset.min(text.len() as u64) as usize..];
        let len = Want::Bytes(room.len()).copy(rest, room);
        self.offset += len as u64;
        Ok(len)
    }

    fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        self.offset = seek::target(to, self.offset, self.string.as_str().len() as u64)?;
        Ok(self.offset)
    }
}

/// Takes only what a read needs, so that it sees later changes and trims as a pointer does.
pub(super) struct BinarySource {
    pub binary: Shared<weft_binary>,
    pub position: Position,
    pub follows: bool,
}

impl Source for BinarySource {
    fn read(&mut self, room: &mut [u8], want: Want) -> Result<usize> {
        let binary = self.binary.read()?;
        let readable = binary.readable(self.position)?;
        if readable.bytes.is_empty() && self.follows && readable.more_may_come() {
            return Err(Error::NEED_MORE);
        }
        let len = want.copy(readable.bytes, room);
        self.position = self.position.after(len);
        Ok(len)
    }

    fn read_clean(&mut self, room: &mut [u8], wanted: Clean) -> usize {
        let copy =
            |binary: Ref<Binary<_>>| Ok(wanted.copy(binary.readable(self.position)?.bytes, room));
        let len = self.binary.read().and_then(copy).unwrap_or(0);
        self.position = self.position.after(len);
        len
    }

    fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        if to != SeekFrom::Current(0) {
            let binary = self.binary.read()?;
            let end = binary.start().after(binary.view().len()).index();
            self.position = binary.seek(seek::target(to, self.position.index(), end)?)?;
        }
        Ok(self.position.index())
    }

    fn first_offset(&self) -> u64 {
        self.position.index()
    }
}

impl Destination for Shared<weft_binary> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        self.append(bytes).map(|()| bytes.len())
    }

    fn is_shared(&self) -> bool {
        true
    }
}

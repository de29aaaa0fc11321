//! Files and `FILE`s as sources and destinations.

use super::Options;
use crate::error::Result;
use crate::ffi::handle::{Shared, handle};
use crate::os::{File, Mode, Stdio};
use crate::poll;
use crate::stream::{Clean, Destination, Source, Want, Writer};
use std::ffi::CStr;
use std::io::SeekFrom;

pub(super) fn open_writer(path: &CStr, mode: Mode, options: Options) -> Result<Writer> {
    let file = File::open(path, mode)?;
    let mut head = [0; 4];
    let mut head_len = 0;
    if options.codec.is_some_and(|codec| codec.writes_bom()) && file.has_contents() {
        head_len = File::open(path, Mode::Read)
            .and_then(|mut file| file.read(&mut head, poll::ask_now))
            .map_err(|error| error.within(None, format_args!("cannot read the byte order")))?;
    }
    options.writer(file, &head[..head_len])
}

impl Source for File {
    fn read(&mut self, room: &mut [u8], _: Want) -> Result<usize> {
        File::read(self, room, poll::ask_now)
    }

    fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        File::seek(self, to)
    }
}

impl Destination for File {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        File::write(self, bytes)
    }

    fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        File::seek(self, to)
    }

    fn close(&mut self) -> Result<()> {
        File::close(self)
    }

    fn buffer_len(&self) -> usize {
        32 << 10
    }
}

// A stream's reader and its writer share one.
handle!(Stdio, "FILE");

impl Source for Shared<Stdio> {
    fn read(&mut self, room: &mut [u8], want: Want) -> Result<usize> {
        Stdio::read(self, |available| want.copy(available, room), poll::ask_now)
    }

    fn read_clean(&mut self, room: &mut [u8], wanted: Clean) -> usize {
        self.read_buffered(|available| wanted.copy(available, room))
    }

    fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        Stdio::seek(self, to)
    }
}

impl Destination for Shared<Stdio> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        Stdio::write(self, bytes)
    }

    fn flush(&mut self) -> Result<()> {
        Stdio::flush(self)
    }

    fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        Stdio::seek(self, to)
    }

    fn is_shared(&self) -> bool {
        true
    }
}

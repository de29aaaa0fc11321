//! A file that a stream opened, and owns.

use super::{Options, io_failure, system_error};
use crate::error::{Quoted, Result, error};
use crate::stream::{Destination, Reader, Source, Want, Writer};
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::fd::IntoRawFd;
use std::os::unix::fs::FileExt;
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Read,
    Write,
    Create,
    Append,
}

impl Mode {
    pub fn parse(mode: &[u8]) -> Result<Self> {
        let mut letters = mode.iter().filter(|letter| !matches!(letter, b'b' | b't' | b'e'));
        match [letters.next(), letters.next(), letters.next()] {
            [Some(b'r'), None, _] => Ok(Self::Read),
            [Some(b'w'), None, _] => Ok(Self::Write),
            [Some(b'w'), Some(b'x'), None] | [Some(b'x'), None, _] => Ok(Self::Create),
            [Some(b'a'), None, _] => Ok(Self::Append),
            _ => Err(error!(Argument, "unknown mode {}: use r, w, wx or a", Quoted(mode))),
        }
    }
}

pub(super) fn open_reader(path: &Path, options: Options) -> Result<Reader> {
    let file = File::open(path).map_err(|cause| io_failure("open", cause))?;
    if file.metadata().is_ok_and(|metadata| metadata.is_dir()) {
        return Err(io_failure("open", io::Error::from_raw_os_error(libc::EISDIR)));
    }
    options.reader(Input(file))
}

pub(super) fn open_writer(path: &Path, mode: Mode, options: Options) -> Result<Writer> {
    let file = OpenOptions::new()
        .write(true)
        .create(true)
        .truncate(mode == Mode::Write)
        .create_new(mode == Mode::Create)
        .append(mode == Mode::Append)
        .open(path)
        .map_err(|cause| io_failure("open", cause))?;
    let mut head = [0; 4];
    let mut head_len = 0;
    if options.codec.is_some_and(|codec| codec.lacks_order())
        && file.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0)
    {
        head_len = File::open(path)
            .and_then(|file| file.read_at(&mut head, 0))
            .map_err(|cause| io_failure("read the byte order", cause))?;
    }
    options.writer(Output(Some(file)), &head[..head_len])
}

struct Input(File);

impl Source for Input {
    fn read(&mut self, room: &mut [u8], _: Want) -> Result<usize> {
        uninterrupted("read", || self.0.read(room))
    }
}

/// `None` once it is closed.
struct Output(Option<File>);

impl Destination for Output {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        match uninterrupted("write", || self.0.as_mut().map_or(Ok(0), |file| file.write(bytes)))? {
            0 => Err(io_failure("write", io::ErrorKind::WriteZero.into())),
            len => Ok(len),
        }
    }

    /// Some file systems report a failed write only here, and dropping a `File` would hide it.
    fn close(&mut self) -> Result<()> {
        // SAFETY: the file gives up its descriptor, so this is its only close.
        let failed =
            self.0.take().is_some_and(|file| unsafe { libc::close(file.into_raw_fd()) } < 0);
        match io::Error::last_os_error() {
            cause if failed && cause.kind() != io::ErrorKind::Interrupted => {
                Err(io_failure("close", cause))
            }
            _ => Ok(()),
        }
    }

    fn buffer_len(&self) -> usize {
        32 << 10
    }
}

fn uninterrupted(action: &str, mut call: impl FnMut() -> io::Result<usize>) -> Result<usize> {
    loop {
        match call() {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            result => return result.map_err(|cause| system_error(action, cause)),
        }
    }
}

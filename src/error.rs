//! Why a call stopped, and the message that explains it.
//!
//! An [`Error`] is one word, so results stay in registers. Its message waits in a fixed
//! thread-local buffer, and becomes the thread's last error only if it leaves the library.

use std::cell::Cell;
use std::fmt::{self, Write};

pub type Result<T> = std::result::Result<T, Error>;

/// Every outcome but success, numbered as callers see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Status {
    None = 1,
    NeedMore = 2,
    Argument = -1,
    Syntax = -2,
    Type = -3,
    Value = -4,
    Range = -5,
    Encoding = -6,
    Frozen = -7,
    Truncated = -8,
    Buffer = -9,
    Limit = -10,
    Memory = -11,
    Io = -12,
    Callback = -13,
    Internal = -14,
    Busy = -15,
    Stopped = -16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error(Status);

/// `error!(Range, "…")`, or `error!(Syntax at offset, "…")` where the cause has a place.
macro_rules! error {
    ($status:ident at $offset:expr, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::Status::$status, Some($offset), format_args!($($message)+))
    };
    ($status:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::Status::$status, None, format_args!($($message)+))
    };
}
pub(crate) use error;

impl Error {
    /// Not found, or no more. An outcome without a message, which `?` carries like a failure.
    pub const NONE: Self = Self(Status::None);
    /// The data has not all arrived. It has no message either.
    pub const NEED_MORE: Self = Self(Status::NeedMore);

    #[cold]
    pub fn new(status: Status, offset: Option<usize>, message: fmt::Arguments) -> Self {
        let mut report = Report { offset, ..Report::EMPTY };
        // The only failure is a full buffer, which leaves the message cut short.
        let _ = report.write_fmt(message);
        PENDING.set(report);
        Self(status)
    }

    pub fn status(self) -> Status {
        self.0
    }

    pub fn is_failure(self) -> bool {
        (self.0 as i32) < 0
    }

    /// Puts `place` and a colon before the message, and `offset`, if given, in place of its own.
    #[cold]
    pub fn within(self, offset: Option<usize>, place: fmt::Arguments) -> Self {
        if !self.is_failure() {
            return self;
        }
        let inner = self.report();
        Self::new(self.0, offset.or(inner.offset), format_args!("{place}: {}", inner.message()))
    }

    /// Names the argument at fault, counting from 1.
    #[cold]
    pub fn in_argument(self, number: usize) -> Self {
        self.within(None, format_args!("argument {number}"))
    }

    /// Puts `place` after the message, and `offset` in place of its own.
    #[cold]
    pub fn followed_by(self, offset: usize, place: fmt::Arguments) -> Self {
        Self::new(self.0, Some(offset), format_args!("{}{place}", self.report().message()))
    }

    /// The message and offset. They hold until this thread makes another error.
    pub fn report(self) -> Report {
        PENDING.get()
    }

    /// Makes this the thread's last error.
    #[cold]
    pub fn publish(self) -> Status {
        if self.is_failure() {
            LAST.set(self.report());
        }
        self.0
    }
}

impl From<std::collections::TryReserveError> for Error {
    #[cold]
    fn from(_: std::collections::TryReserveError) -> Self {
        error!(Memory, "out of memory")
    }
}

const REPORT_CAPACITY: usize = 512;

/// A NUL-terminated message, and the offset that it speaks of.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Report {
    // First, so that a pointer to the report is a pointer to the message.
    text: [u8; REPORT_CAPACITY],
    len: usize,
    pub offset: Option<usize>,
}

impl Report {
    const EMPTY: Self = Self { text: [0; REPORT_CAPACITY], len: 0, offset: None };

    pub fn message(&self) -> &str {
        str::from_utf8(&self.text[..self.len]).unwrap_or_default()
    }
}

impl Write for Report {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let character = if character == '\0' { char::REPLACEMENT_CHARACTER } else { character };
            let end = self.len + character.len_utf8();
            if end >= REPORT_CAPACITY {
                return Err(fmt::Error);
            }
            character.encode_utf8(&mut self.text[self.len..end]);
            self.len = end;
        }
        Ok(())
    }
}

thread_local! {
    static PENDING: Cell<Report> = const { Cell::new(Report::EMPTY) };
    static LAST: Cell<Report> = const { Cell::new(Report::EMPTY) };
}

/// This thread's last message, NUL-terminated.
pub fn last_message() -> *const u8 {
    LAST.with(|last| last.as_ptr().cast_const().cast())
}

pub fn last_offset() -> Option<usize> {
    LAST.get().offset
}

/// Runs code that may make errors of its own while one is on its way out, and keeps its message.
pub fn preserving_report(host_code: impl FnOnce()) {
    let pending = PENDING.get();
    host_code();
    PENDING.set(pending);
}

/// Shows a user's bytes in a message: in quotes, escaped, and cut short if they are long.
pub struct Quoted<'a>(pub &'a [u8]);

impl<'a> Quoted<'a> {
    pub fn first_character(bytes: &'a [u8]) -> Self {
        let following = bytes.iter().skip(1).take(3).take_while(|&&byte| continues(byte));
        Self(&bytes[..bytes.len().min(1 + following.count())])
    }
}

fn continues(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const LONGEST: usize = 60;
        let is_boundary = |&at: &usize| !self.0.get(at).is_some_and(|&byte| continues(byte));
        let end = (LONGEST - 3..=LONGEST).rfind(is_boundary).unwrap_or(LONGEST);
        let (shown, rest) = self.0.split_at(end.min(self.0.len()));
        out.write_char('\'')?;
        for chunk in shown.utf8_chunks() {
            for character in chunk.valid().chars() {
                if character.is_control() {
                    write!(out, "{}", character.escape_debug())?;
                } else {
                    out.write_char(character)?;
                }
            }
            write!(out, "{}", chunk.invalid().escape_ascii())?;
        }
        out.write_str(if rest.is_empty() { "'" } else { "...'" })
    }
}

//! Files, `FILE`s, `errno` and cancellation: the only code that knows the system.

#![allow(unsafe_code)]

#[cfg_attr(all(target_os = "linux", target_env = "gnu"), path = "buffer_glibc.rs")]
mod buffer;
mod errno;
mod file;
mod once;
mod stdio;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub use errno::{Errno, set_errno, watching_errno};
pub use file::{File, Mode};
pub use once::OnceSlice;
pub use stdio::{Standard, Stdio, write_stdout};
pub use system::uncancelled;

/// Whether C's formats spell lengths as `I64`. Elsewhere `I` is a flag.
pub const HAS_I64_LENGTH: bool = cfg!(windows);

/// Whether C's `wchar_t` has 16 bits. Elsewhere it holds a whole code point.
pub const WCHAR_IS_UTF16: bool = cfg!(windows);

/// The bits of C's `int_fast16_t`.
pub const LEAST_FAST_BITS: u32 = if cfg!(all(target_os = "linux", target_env = "gnu")) {
    usize::BITS
} else if cfg!(any(target_vendor = "apple", all(windows, target_env = "gnu"))) {
    16
} else {
    32
};

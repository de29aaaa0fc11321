//! Which vector instructions there are, and one interface over them: `fearless_simd`'s.
//!
//! A kernel is an `#[inline(always)]` function over `S: Simd`, run by [`vectorize!`]. What it calls
//! must be inlined too, or is compiled without the instructions.

#![allow(unsafe_code)]

mod bytes;
mod jump;
#[cfg(target_arch = "x86_64")]
mod masked;
mod multiply;
mod partial;
#[cfg_attr(target_arch = "x86_64", path = "x86.rs")]
#[cfg_attr(all(target_arch = "aarch64", target_endian = "little"), path = "arm.rs")]
mod processor;

pub use bytes::{ByteKernels, width};
pub use fearless_simd::prelude::*;
pub(crate) use jump::export_from_c;
#[cfg(target_arch = "x86_64")]
pub(crate) use masked::{bytes_by, load_masked, store_masked, vector_of};
pub use multiply::{join_pairs, multiply_high};
pub use partial::{PartialLoads, clamped, first_places, padded_word, places_of_byte};
#[cfg(target_arch = "x86_64")]
pub use processor::Enter;
pub(crate) use processor::{vectorize, x86_only};

use processor::{LEVELS, detect};
use std::ffi::CStr;
use std::sync::atomic::{AtomicU8, Ordering};

/// Proof that this processor has an instruction set: only this module can make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cpu {
    /// An index into `LEVELS`. Each includes those before it.
    level: u8,
}

const UNKNOWN: u8 = u8::MAX;
/// Threads that race to set it store the same value, so `fork` has no lock to strand.
static BEST: AtomicU8 = AtomicU8::new(UNKNOWN);

impl Cpu {
    /// The best that the processor has, or less if the `WEFT_CPU` environment variable says so.
    #[inline]
    pub fn best() -> Self {
        match BEST.load(Ordering::Relaxed) {
            UNKNOWN => Self::choose(),
            level => Self { level },
        }
    }

    #[cold]
    fn choose() -> Self {
        // SAFETY: `getenv` gives NULL or a C string. Rust's own would allocate, and take a lock.
        let wanted =
            unsafe { libc::getenv(c"WEFT_CPU".as_ptr()).as_ref().map(|at| CStr::from_ptr(at)) };
        let cap = LEVELS.iter().position(|&name| Some(name) == wanted);
        let level = cap.map_or(UNKNOWN, |cap| cap as u8).min(detect());
        BEST.store(level, Ordering::Relaxed);
        Self { level }
    }

    /// Every level that this processor can run, the portable one first.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        (0..=detect()).map(|level| Self { level })
    }
}

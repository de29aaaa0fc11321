//! ARM64, which always has NEON. `x86.rs` describes the macros.

use super::Cpu;
use fearless_simd::aarch64::Neon;
use std::ffi::CStr;

pub const LEVELS: [&CStr; 2] = [c"portable", c"neon"];

pub fn detect() -> u8 {
    1
}

#[inline(always)]
pub fn baseline() -> Neon {
    // SAFETY: NEON is part of ARM64.
    unsafe { Neon::assume_supported() }
}

impl Cpu {
    #[inline(always)]
    pub fn neon(self) -> Option<Neon> {
        fearless_simd::Level::baseline().as_neon().filter(|_| self.level >= 1)
    }
}

macro_rules! vectorize {
    ($cpu:expr, $([$($level:ident),+],)? $simd:ident $(($($moved:ident),+))? => $kernel:expr) => {
        match $crate::simd::Cpu::neon($cpu) {
            Some($simd) => Some($crate::simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $kernel,
            )),
            None => None,
        }
    };
}
pub(crate) use vectorize;

macro_rules! x86_only {
    ($($statements:tt)*) => {};
}
pub(crate) use x86_only;

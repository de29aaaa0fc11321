//! Any other processor: no vectors. `x86.rs` describes the macros.

use std::ffi::CStr;

pub const LEVELS: [&CStr; 1] = [c"portable"];

pub fn detect() -> u8 {
    0
}

#[inline(always)]
pub fn baseline() -> fearless_simd::Fallback {
    fearless_simd::Fallback::new()
}

/// The kernel never runs, but gives the result its type.
macro_rules! vectorize {
    ($cpu:expr, $([$($level:ident),+],)? $simd:ident $(($($moved:ident),+))? => $kernel:expr) => {
        match ($cpu, None::<fearless_simd::Fallback>) {
            (_, Some($simd)) => Some((|| $kernel)()),
            (_, None) => None,
        }
    };
}
pub(crate) use vectorize;

macro_rules! x86_only {
    ($($statements:tt)*) => {};
}
pub(crate) use x86_only;

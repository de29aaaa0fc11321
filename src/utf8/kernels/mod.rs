//! The x86 vector forms of this module's scans. Each is written once, over [`Vector`].
//!
//! They read only through slices. Each gives `None` where the processor or the input does not suit
//! it, and the caller then takes the portable way.

#![allow(unsafe_code)]

mod find;
mod skip;
mod validate;
mod vector;

use crate::simd::Cpu;
use std::ops::ControlFlow;
use vector::{Avx2, Avx512, Vector};

/// Declares a function that runs `$kernel` on the widest vectors that a `Cpu` has.
macro_rules! widest {
    ($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $kernel:path) => {
        $(#[$doc])*
        #[inline]
        pub fn $name(cpu: Cpu, $($argument: $type),*) -> Option<$result> {
            #[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2,popcnt")]
            fn avx512($($argument: $type),*) -> Option<$result> {
                $kernel(Avx512::zero(), $($argument),*)
            }
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
            fn avx2($($argument: $type),*) -> Option<$result> {
                $kernel(Avx2::zero(), $($argument),*)
            }
            // SAFETY: a `Cpu` vouches for its instructions.
            unsafe {
                match cpu {
                    cpu if cpu.has_avx512() => avx512($($argument),*),
                    cpu if cpu.has_avx2() => avx2($($argument),*),
                    _ => None,
                }
            }
        }
    };
}

widest! {
    /// The number of characters; `None` also if the bytes are not UTF-8.
    count_valid(bytes: &[u8]) -> usize = validate::count_valid
}

widest! {
    /// `Break` with the offset of character number `count`, or else `Continue` with the bytes
    /// passed and the characters still to pass.
    skip(bytes: &[u8], count: usize) -> ControlFlow<usize, (usize, usize)> = skip::skip
}

widest! {
    /// `Break` with the offset of the first match, or else `Continue` with an offset that no match
    /// starts before.
    find(bytes: &[u8], needle: &[u8]) -> ControlFlow<usize, usize> = find::find
}

//! x86-64: SSE4.2, AVX2 and AVX-512, each with the extensions that `fearless_simd` counts in.

use super::Cpu;
use fearless_simd::x86::{Avx2, Avx512, Sse2, Sse4_2};
use std::ffi::CStr;

pub const LEVELS: [&CStr; 4] = [c"portable", c"ssse3", c"avx2", c"avx512"];

pub fn detect() -> u8 {
    macro_rules! has {
        ($($feature:tt)+) => { $(is_x86_feature_detected!($feature))&&+ };
    }
    let levels = [
        has!("sse4.2" "popcnt" "cmpxchg16b" "fxsr"),
        has!("avx2" "bmi1" "bmi2" "f16c" "fma" "lzcnt" "movbe" "xsave"),
        has!("avx512f" "avx512bw" "avx512vl" "avx512cd" "avx512dq" "avx512vbmi" "avx512vbmi2")
            && has!("avx512ifma" "avx512bitalg" "avx512vnni" "avx512vpopcntdq" "gfni" "adx" "sha")
            && has!("aes" "vaes" "pclmulqdq" "vpclmulqdq" "rdrand" "rdseed")
            && has!("xsavec" "xsaveopt" "xsaves"),
    ];
    levels.into_iter().take_while(|&present| present).count() as u8
}

#[inline(always)]
pub fn baseline() -> Sse2 {
    // SAFETY: SSE2 is part of x86-64.
    unsafe { Sse2::assume_supported() }
}

impl Cpu {
    #[inline(always)]
    pub fn sse4(self) -> Option<Sse4_2> {
        // SAFETY: `detect` saw the instructions of this level.
        self.has_ssse3().then(|| unsafe { Sse4_2::assume_supported() })
    }

    #[inline(always)]
    pub fn avx2(self) -> Option<Avx2> {
        // SAFETY: `detect` saw the instructions of this level.
        self.has_avx2().then(|| unsafe { Avx2::assume_supported() })
    }

    #[inline(always)]
    pub fn avx512(self) -> Option<Avx512> {
        // SAFETY: `detect` saw the instructions of this level.
        self.has_avx512().then(|| unsafe { Avx512::assume_supported() })
    }

    #[inline(always)]
    pub fn has_ssse3(self) -> bool {
        self.level >= 1
    }

    #[inline(always)]
    pub fn has_avx2(self) -> bool {
        self.level >= 2
    }

    #[inline(always)]
    pub fn has_avx512(self) -> bool {
        self.level >= 3
    }
}

/// Enters a function that is compiled for one level's instructions.
pub trait Enter: Sized {
    /// The arguments are apart from the closure, so that they travel in registers.
    fn enter<A, B, C, D, R>(
        self,
        a: A,
        b: B,
        c: C,
        d: D,
        kernel: impl FnOnce(A, B, C, D) -> R,
    ) -> R;
}

macro_rules! enter {
    ($level:ty, $($features:literal)+) => {
        impl Enter for $level {
            #[inline(always)]
            fn enter<A, B, C, D, R>(self, a: A, b: B, c: C, d: D, kernel: impl FnOnce(A, B, C, D) -> R) -> R {
                #[inline]
                $(#[target_feature(enable = $features)])+
                fn run<A, B, C, D, R>(a: A, b: B, c: C, d: D, kernel: impl FnOnce(A, B, C, D) -> R) -> R {
                    kernel(a, b, c, d)
                }
                // SAFETY: a value of the level's type proves its instructions.
                unsafe { run(a, b, c, d, kernel) }
            }
        }
    };
}
enter!(Sse4_2, "sse4.2,popcnt,cmpxchg16b,fxsr");
enter!(Avx2, "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave");
enter!(Avx512,
    "avx512f,avx512bw,avx512vl,avx512cd,avx512dq,avx512vbmi,avx512vbmi2,avx512ifma,avx512bitalg"
    "avx512vnni,avx512vpopcntdq,gfni,adx,sha,aes,vaes,pclmulqdq,vpclmulqdq,rdrand,rdseed"
    "bmi1,bmi2,cmpxchg16b,fma,fxsr,lzcnt,movbe,popcnt,xsave,xsavec,xsaveopt,xsaves");

/// `vectorize!(cpu, simd => kernel(simd, …))` runs a kernel on the widest vectors that `cpu` has:
/// AVX-512, AVX2 or NEON. It gives `None` if there are none, and the caller takes the plain path.
///
/// `vectorize!(cpu, [avx2, sse4], simd => …)` names the x86 levels to compile it for, best first.
///
/// `vectorize!(cpu, simd(text, needle) => …)` moves up to four variables in by value. The others go
/// through memory, which a call on short input notices.
macro_rules! vectorize {
    ($cpu:expr, $simd:ident $(($($moved:ident),+))? => $kernel:expr) => {
        $crate::simd::vectorize!($cpu, [avx512, avx2], $simd $(($($moved),+))? => $kernel)
    };
    ($cpu:expr, [$($level:ident),+], $simd:ident $(($($moved:ident),+))? => $kernel:expr) => {
        $crate::simd::vectorize!(@levels $cpu, [$($level),+], $simd, ($($(($moved $moved))+)? (() _) (() _) (() _) (() _)), $kernel)
    };
    (@levels $cpu:expr, [$($level:ident),+], $simd:ident, $arguments:tt, $kernel:expr) => {{
        let cpu: $crate::simd::Cpu = $cpu;
        $(if let Some($simd) = cpu.$level() {
            Some($crate::simd::vectorize!(@enter $simd, $arguments, $kernel))
        } else)+ {
            None
        }
    }};
    (@enter $simd:ident, (($a:tt $a_:pat) ($b:tt $b_:pat) ($c:tt $c_:pat) ($d:tt $d_:pat) $($rest:tt)*), $kernel:expr) => {
        $crate::simd::Enter::enter($simd, $a, $b, $c, $d, #[inline(always)] |$a_, $b_, $c_, $d_| $kernel)
    };
}
pub(crate) use vectorize;

/// Statements that call a kernel written in x86's own instructions. Elsewhere they are left out.
macro_rules! x86_only {
    ($($statements:tt)*) => { $($statements)* };
}
pub(crate) use x86_only;

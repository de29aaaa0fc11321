//! Which vector instructions the kernels may use.

use std::sync::OnceLock;

/// Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Portable,
    Ssse3,
    Avx2,
    Avx512,
}

const LEVELS: [(&str, Level); 4] = [
    ("portable", Level::Portable),
    ("ssse3", Level::Ssse3),
    ("avx2", Level::Avx2),
    ("avx512", Level::Avx512),
];

/// Proof that this processor has an instruction set: only this module can make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cpu(Level);

impl Cpu {
    /// The best that the processor has, or less if the `WEFT_CPU` environment variable says so.
    #[inline]
    pub fn best() -> Self {
        static BEST: OnceLock<Cpu> = OnceLock::new();
        *BEST.get_or_init(|| {
            let wanted = std::env::var_os("WEFT_CPU").unwrap_or_default();
            let cap = LEVELS
                .iter()
                .find(|(name, _)| wanted == *name)
                .map_or(Level::Avx512, |entry| entry.1);
            Self(detect().min(cap))
        })
    }

    /// Every level that this processor can run, the portable one first.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        LEVELS.into_iter().filter(|entry| entry.1 <= detect()).map(|entry| Self(entry.1))
    }

    #[cfg(target_arch = "x86_64")]
    pub fn has_ssse3(self) -> bool {
        self.0 >= Level::Ssse3
    }

    /// AVX2, with BMI1, BMI2, LZCNT and POPCNT.
    #[cfg(target_arch = "x86_64")]
    pub fn has_avx2(self) -> bool {
        self.0 >= Level::Avx2
    }

    /// AVX-512 F, BW, VL, VBMI, VBMI2 and IFMA.
    #[cfg(target_arch = "x86_64")]
    pub fn has_avx512(self) -> bool {
        self.0 >= Level::Avx512
    }
}

#[cfg(target_arch = "x86_64")]
fn detect() -> Level {
    macro_rules! has {
        ($($feature:tt),+) => { $(is_x86_feature_detected!($feature))&&+ };
    }
    if !has!("ssse3") {
        Level::Portable
    } else if !has!("avx2", "bmi1", "bmi2", "lzcnt", "popcnt") {
        Level::Ssse3
    } else if !has!("avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2", "avx512ifma") {
        Level::Avx2
    } else {
        Level::Avx512
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn detect() -> Level {
    Level::Portable
}

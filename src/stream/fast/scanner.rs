//! Finds newlines and validates UTF-8 in one pass.

use crate::simd::*;
use crate::utf8::faults_after;

pub const BLOCK: usize = 64;

pub struct Scanner<S: Simd> {
    simd: S,
    previous: S::u8s,
}

/// A bit for each byte of a block.
pub struct Found {
    pub newlines: u64,
    /// Where the text stops being UTF-8. A character that is cut short shows at the byte after it.
    pub faults: u64,
}

impl Found {
    /// The newlines before any fault.
    #[inline(always)]
    pub fn clean_newlines(&self) -> u64 {
        self.newlines & !self.faults & self.faults.wrapping_sub(1)
    }
}

impl<S: Simd> Scanner<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { simd, previous: simd.splat(0) }
    }

    #[inline(always)]
    pub fn scan(&mut self, block: &[u8; BLOCK]) -> Found {
        let (simd, width) = (self.simd, width::<S>());
        let (mut newlines, mut faults, mut all) = (0, 0, self.previous);
        for at in (0..BLOCK).step_by(width) {
            let bytes = simd.load(&block[at..]);
            newlines |= simd.places_of(bytes, b'\n') << at;
            all |= bytes;
        }
        if !simd.is_ascii(all) {
            for at in (0..BLOCK).step_by(width) {
                let bytes = simd.load(&block[at..]);
                let found = faults_after(simd, simd.behind(self.previous, bytes), bytes);
                faults |= (!simd.places_of(found, 0) & u64::MAX >> (BLOCK - width)) << at;
                self.previous = bytes;
            }
        }
        self.previous = simd.load(&block[BLOCK - width..]);
        Found { newlines, faults }
    }
}

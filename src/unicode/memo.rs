//! Tables that fill as characters are met, so that a slow look-up is made once for each.
//!
//! They start as zeros, which take no room in the library and no memory until they are touched.
//! Threads that race store the same value, so there is no lock and nothing to allocate.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// An entry for each code point below `LEN`.
pub struct Memo<const LEN: usize = 0x1_0000>([AtomicU32; LEN]);

impl<const LEN: usize> Memo<LEN> {
    pub const fn new() -> Self {
        Self([const { AtomicU32::new(0) }; LEN])
    }

    /// What `derive` gives for `code`. It is asked again for a zero, and beyond the table.
    #[inline(always)]
    pub fn get(&self, code: u32, derive: impl FnOnce(u32) -> u32) -> u32 {
        match self.0.get(code as usize).map_or(0, |entry| entry.load(Relaxed)) {
            0 => self.learn(code, derive),
            known => known,
        }
    }

    #[cold]
    #[inline(never)]
    fn learn(&self, code: u32, derive: impl FnOnce(u32) -> u32) -> u32 {
        let value = derive(code);
        if let Some(entry) = self.0.get(code as usize) {
            entry.store(value, Relaxed);
        }
        value
    }
}

//! The process-wide caps on what input may ask for.

use crate::error::{Error, Result, error};
use std::sync::atomic::{AtomicUsize, Ordering};

pub struct Limit {
    name: &'static str,
    value: AtomicUsize,
}

pub static RESULT_SIZE: Limit = Limit::new("WEFT_LIMIT_RESULT_SIZE", 1 << 30);
pub static LINE_LENGTH: Limit = Limit::new("WEFT_LIMIT_LINE_LENGTH", 128 << 20);
pub static REGEX_SIZE: Limit = Limit::new("WEFT_LIMIT_REGEX_SIZE", 32 << 20);
pub static REGEX_NESTING: Limit = Limit::new("WEFT_LIMIT_REGEX_NESTING", 50);
pub static REGEX_BACKTRACK: Limit = Limit::new("WEFT_LIMIT_REGEX_BACKTRACK", 10_000_000);

impl Limit {
    const fn new(name: &'static str, default: usize) -> Self {
        Self { name, value: AtomicUsize::new(default) }
    }

    #[inline]
    pub fn get(&self) -> usize {
        self.value.load(Ordering::Relaxed)
    }

    pub fn set(&self, value: usize) {
        self.value.store(value, Ordering::Relaxed);
    }

    /// Refuses `amount` if it is past the limit. Compute it with saturating arithmetic:
    /// `usize::MAX` is refused under any limit.
    #[inline]
    pub fn check(&self, what: &str, amount: usize) -> Result<usize> {
        let value = self.get();
        if amount > value || amount == usize::MAX {
            Err(self.exceeded(what, value))
        } else {
            Ok(amount)
        }
    }

    /// The error for `what` going past this limit, when it stood at `value`.
    #[cold]
    pub fn exceeded(&self, what: &str, value: usize) -> Error {
        error!(Limit, "{what} exceeds {} ({value})", self.name)
    }
}

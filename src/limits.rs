//! The caps on what input may ask for: the process's, unless a thread has set its own.

use crate::error::{Error, Result, error};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

pub struct Limit {
    name: &'static str,
    /// Its place in `THREAD_VALUES`.
    index: usize,
    value: AtomicUsize,
    /// Until some thread sets its own, no call pays to look for one.
    has_thread_values: AtomicBool,
}

pub static RESULT_SIZE: Limit = Limit::new("WEFT_LIMIT_RESULT_SIZE", 0, 1 << 30);
pub static LINE_LENGTH: Limit = Limit::new("WEFT_LIMIT_LINE_LENGTH", 1, 128 << 20);
pub static REGEX_SIZE: Limit = Limit::new("WEFT_LIMIT_REGEX_SIZE", 2, 32 << 20);
pub static REGEX_NESTING: Limit = Limit::new("WEFT_LIMIT_REGEX_NESTING", 3, 50);
pub static REGEX_BACKTRACK: Limit = Limit::new("WEFT_LIMIT_REGEX_BACKTRACK", 4, 10_000_000);

thread_local! {
    static THREAD_VALUES: [Cell<Option<usize>>; 5] = const { [const { Cell::new(None) }; 5] };
}

pub fn clear_for_thread() {
    THREAD_VALUES.with(|values| values.iter().for_each(|value| value.set(None)));
}

impl Limit {
    const fn new(name: &'static str, index: usize, default: usize) -> Self {
        let has_thread_values = AtomicBool::new(false);
        Self { name, index, value: AtomicUsize::new(default), has_thread_values }
    }

    #[inline]
    pub fn get(&self) -> usize {
        let value = self.value.load(Ordering::Relaxed);
        if self.has_thread_values.load(Ordering::Relaxed) { self.of_thread(value) } else { value }
    }

    #[cold]
    fn of_thread(&self, otherwise: usize) -> usize {
        THREAD_VALUES.with(|values| values[self.index].get()).unwrap_or(otherwise)
    }

    pub fn set(&self, value: usize) {
        self.value.store(value, Ordering::Relaxed);
    }

    pub fn set_for_thread(&self, value: usize) {
        self.has_thread_values.store(true, Ordering::Relaxed);
        THREAD_VALUES.with(|values| values[self.index].set(Some(value)));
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

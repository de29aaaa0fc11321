//! Keeps a panic inside one of weft's calls off standard error.
//!
//! The shared and static libraries hold their own copy of `std` (`cfg(own_std)`), where every panic
//! is weft's. In a Rust program a flag says which are, and the others go to the hook that was there.

use std::cell::Cell;
use std::panic::{self, PanicHookInfo};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;

static IS_CLAIMED: AtomicBool = AtomicBool::new(false);
/// Only the thread that claimed the work sets it, so none ever waits here.
static PREVIOUS: OnceLock<Hook> = OnceLock::new();

thread_local! {
    static IS_INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, which catches its own panics.
#[inline(always)]
pub fn silently<T>(work: impl FnOnce() -> T) -> T {
    if !IS_CLAIMED.load(Ordering::Relaxed) {
        install();
    }
    if cfg!(own_std) {
        return work();
    }
    let was_inside = IS_INSIDE.replace(true);
    let result = work();
    IS_INSIDE.set(was_inside);
    result
}

/// The hook captures nothing, so boxing it does not allocate.
#[cold]
extern "C" fn install() {
    // Changing the hook while unwinding would itself panic.
    if std::thread::panicking() || IS_CLAIMED.swap(true, Ordering::Relaxed) {
        return;
    }
    if !cfg!(own_std) {
        _ = PREVIOUS.set(panic::take_hook());
    }
    panic::set_hook(Box::new(|info| {
        if let Some(previous) = PREVIOUS.get().filter(|_| !IS_INSIDE.get()) {
            previous(info);
        }
    }));
}

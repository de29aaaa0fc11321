//! Lets the host stop a long call: each long loop asks here now and then.
//!
//! A loop need not know how fast the machine is. It asks well within each millisecond, and the clock
//! decides whether the host's callback is due.

use crate::error::{Result, error};
use crate::os::uncancelled;
use std::cell::Cell;
use std::ffi::c_void;
use std::time::{Duration, Instant};

/// The units of work between two calls of [`ask`]. A unit is about a nanosecond.
pub const STRIDE: usize = 128 << 10;

const PERIOD: Duration = Duration::from_millis(1);

#[derive(Clone, Copy)]
pub struct Host {
    /// Returns 0 to go on.
    pub poll: extern "C" fn(*mut c_void) -> i32,
    pub user: *mut c_void,
}

thread_local! {
    static HOST: Cell<Option<Host>> = const { Cell::new(None) };
    /// When the callback last let a call go on.
    static LAST_POLL: Cell<Option<Instant>> = const { Cell::new(None) };
    static IS_POLLING: Cell<bool> = const { Cell::new(false) };
}

pub fn host() -> Option<Host> {
    HOST.get()
}

pub fn set_host(host: Option<Host>) {
    HOST.set(host);
    LAST_POLL.set(None);
}

/// Fails if the host wants this call to end. The host's code may run here, and may call weft.
#[cold]
#[inline(never)]
pub fn ask() -> Result<()> {
    let Some(host) = HOST.get() else { return Ok(()) };
    if IS_POLLING.get() || LAST_POLL.get().is_some_and(|last| last.elapsed() < PERIOD) {
        return Ok(());
    }
    IS_POLLING.set(true);
    let answer = uncancelled(|| (host.poll)(host.user));
    IS_POLLING.set(false);
    // A host that has said stop is asked again at once, so a loop that swallowed it cannot run on.
    LAST_POLL.set((answer == 0).then(Instant::now));
    if answer == 0 { Ok(()) } else { Err(error!(Stopped, "the poll callback stopped the call")) }
}

/// As [`ask`], however lately the host was asked: a signal may just have changed its mind.
pub fn ask_now() -> Result<()> {
    LAST_POLL.set(None);
    ask()
}

/// Counts a loop's work, and asks at every [`STRIDE`].
#[derive(Default)]
pub struct Meter {
    spent: usize,
}

impl Meter {
    #[inline(always)]
    pub fn spend(&mut self, units: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(units);
        if self.spent < STRIDE {
            return Ok(());
        }
        self.spent = 0;
        ask()
    }
}

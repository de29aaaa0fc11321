//! The boundary: a result becomes a status, and a panic never crosses it.

use super::status::{WEFT_OK, weft_status};
use crate::error::{Error, Result, error};
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

/// Runs the body of an export that returns a status.
#[inline(always)]
pub fn guard(body: impl FnOnce() -> Result<()>) -> weft_status {
    match contain(body) {
        Ok(()) => WEFT_OK,
        Err(error) if error.is_failure() => error.publish() as weft_status,
        Err(outcome) => outcome.status() as weft_status,
    }
}

/// Runs the body of an export that cannot fail. A NULL handle, or a panic, gives the default.
#[inline(always)]
pub fn or_default<T: Default>(body: impl FnOnce() -> Result<T>) -> T {
    contain(body).unwrap_or_default()
}

#[inline(always)]
fn contain<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    super::hook::silently(
        #[inline(always)]
        || {
            panic::catch_unwind(AssertUnwindSafe(body))
                .unwrap_or_else(|payload| Err(internal(payload)))
        },
    )
}

#[cold]
fn internal(payload: Box<dyn Any + Send>) -> Error {
    let cause = payload
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(payload.downcast_ref::<&str>().copied());
    let cause = cause.unwrap_or("a panic");
    if cfg!(fuzzing) {
        eprintln!("{cause}");
        std::process::abort();
    }
    error!(Internal, "a bug in weft: {cause}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::status::{WEFT_ERR_INTERNAL, weft_last_error};
    use std::ffi::CStr;
    use std::process::Command;

    /// Runs itself in a process of its own, whose standard error it can read.
    #[test]
    fn a_panic_gives_a_status_and_prints_nothing() {
        if std::env::var_os("WEFT_TEST_CHILD").is_some() {
            assert_eq!(guard(|| panic!("inside {}", 1)), WEFT_ERR_INTERNAL);
            // SAFETY: the message is NUL-terminated.
            assert_eq!(unsafe { CStr::from_ptr(weft_last_error()) }, c"a bug in weft: inside 1");
            assert!(panic::catch_unwind(|| panic!("the host's own")).is_err());
            return;
        }
        let child = Command::new(std::env::current_exe().unwrap())
            .args(["a_panic_gives_a_status_and_prints_nothing", "--nocapture"])
            .env("WEFT_TEST_CHILD", "1")
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&child.stderr);
        assert!(child.status.success(), "{printed}");
        assert!(printed.contains("the host's own") && !printed.contains("inside 1"), "{printed}");
    }
}

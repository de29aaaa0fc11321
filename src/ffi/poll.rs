//! Stopping a long call.

use super::status::weft_status;
use crate::poll::{self, Host};
use std::ffi::c_void;
use std::ptr;

/// Returns WEFT_OK to let the call go on. Anything else ends it with WEFT_ERR_STOPPED, and it then
/// changes nothing. It may call weft, and is not polled from there. It must leave the slices that
/// the call was given unchanged, and must not free its handles.
pub type weft_poll = Option<extern "C" fn(user: *mut c_void) -> weft_status>;

/// Has this thread's long calls run `poll` about once a millisecond of work. NULL ends that. A read
/// that waits runs it when a signal interrupts the wait. A call is not polled while it writes or only
/// moves memory, nor if it returns no status.
#[unsafe(no_mangle)]
pub extern "C" fn weft_set_poll(poll: weft_poll, user: *mut c_void) {
    poll::set_host(poll.map(|poll| Host { poll, user }));
}

/// Gives this thread's poll callback and its `user`, so that a library which sets its own for one
/// call can put the host's back. Either may be NULL if you do not want it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_get_poll(poll: *mut weft_poll, user: *mut *mut c_void) {
    let host = poll::host();
    // SAFETY: the header's rules for out-parameters.
    unsafe {
        if !poll.is_null() {
            poll.write(host.map(|host| host.poll));
        }
        if !user.is_null() {
            user.write(host.map_or(ptr::null_mut(), |host| host.user));
        }
    }
}

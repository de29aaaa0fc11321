//! Streams over the host's callbacks.

use super::{Options, weft_stream};
use crate::error::{Error, Result, error, preserving_report};
use crate::ffi::args::null;
use crate::ffi::handle::{Shared, create_shared, handle};
use crate::ffi::status::{WEFT_NEED_MORE, WEFT_NONE, WEFT_OK, weft_status, weft_status_name};
use crate::ffi::values::weft_slice;
use crate::os::{Errno, uncancelled, watching_errno};
use crate::stream::{Destination, Name, Source, Want};
use std::cell::Cell;
use std::ffi::{CStr, c_char, c_void};

/// What a stream calls to read and write. Leave NULL those that you do not need. Each may return
/// WEFT_NEED_MORE if it would block. A failure becomes WEFT_ERR_CALLBACK, whose message has your
/// status and, if you set it, `errno`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct weft_stream_callbacks {
    /// sizeof(weft_stream_callbacks).
    pub size: usize,
    /// Puts what has arrived in `buffer`, and its length in `*len`. Either WEFT_NONE or a length of
    /// 0 is the end.
    pub read: Option<
        unsafe extern "C" fn(
            user: *mut c_void,
            buffer: *mut c_void,
            capacity: usize,
            len: *mut usize,
        ) -> weft_status,
    >,
    /// Takes `bytes`, whose length is in `*len`. To take only some, lower that to 1 or more.
    pub write: Option<
        unsafe extern "C" fn(user: *mut c_void, bytes: weft_slice, len: *mut usize) -> weft_status,
    >,
    /// Runs when a stream that writes is flushed or closed.
    pub flush: Option<unsafe extern "C" fn(user: *mut c_void) -> weft_status>,
    /// Runs once, when the stream is closed or freed.
    pub release: Option<unsafe extern "C" fn(user: *mut c_void)>,
}

/// Shared by a stream's reader and its writer.
struct Host {
    callbacks: weft_stream_callbacks,
    user: *mut c_void,
    /// False until the stream is made: before that, `user` is still the caller's to release.
    is_owned: Cell<bool>,
}
handle!(Host, "callbacks");

impl Drop for Host {
    fn drop(&mut self) {
        if let Some(release) = self.callbacks.release.filter(|_| self.is_owned.get()) {
            // SAFETY: the host gave this function for this `user`.
            preserving_report(|| uncancelled(|| unsafe { release(self.user) }));
        }
    }
}

/// Runs a callback, and turns its status into an outcome.
fn call(name: &str, callback: impl FnOnce() -> weft_status) -> Result<()> {
    match watching_errno(callback) {
        (WEFT_OK, _) => Ok(()),
        (WEFT_NEED_MORE, _) => Err(Error::NEED_MORE),
        (status, cause) => Err(failure(name, status, cause)),
    }
}

#[cold]
fn failure(name: &str, status: weft_status, cause: Errno) -> Error {
    // SAFETY: the name of a status is a constant C string.
    let known = unsafe { CStr::from_ptr(weft_status_name(status)) }.to_str().unwrap_or_default();
    match cause {
        Errno::UNSET => error!(Callback, "the {name} callback gave status {status} ({known})"),
        _ => error!(Callback, "the {name} callback gave status {status} ({known}): {cause}"),
    }
}

impl Source for Shared<Host> {
    fn read(&mut self, room: &mut [u8], _: Want) -> Result<usize> {
        let Some(read) = self.callbacks.read else { return Ok(0) };
        let (capacity, mut len) = (room.len(), 0);
        call("read", || {
            // SAFETY: the host gave this function for this `user`, and `room` is writable.
            match unsafe { read(self.user, room.as_mut_ptr().cast(), capacity, &mut len) } {
                WEFT_NONE => {
                    len = 0;
                    WEFT_OK
                }
                status => status,
            }
        })?;
        if len > capacity {
            return Err(error!(
                Callback,
                "the read callback claims {len} bytes in room for {capacity}"
            ));
        }
        Ok(len)
    }
}

impl Destination for Shared<Host> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        let (offered, mut len) = (bytes.len(), bytes.len());
        if let Some(write) = self.callbacks.write {
            // SAFETY: the host gave this function for this `user`.
            call("write", || unsafe { write(self.user, bytes.into(), &mut len) })?;
        }
        if len == 0 || len > offered {
            return Err(error!(Callback, "the write callback claims {len} of {offered} bytes"));
        }
        Ok(len)
    }

    fn flush(&mut self) -> Result<()> {
        match self.callbacks.flush.filter(|_| self.is_owned.get()) {
            // SAFETY: the host gave this function for this `user`.
            Some(flush) => call("flush", || unsafe { flush(self.user) }),
            None => Ok(()),
        }
    }
}

/// Makes a stream over a copy of `callbacks`, which must have `read`, `write` or both. It reads
/// ahead, and passes each write straight on. If this call fails, `release` is not run.
/// `flags`: WEFT_CODEC_REPLACE or _SKIP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_from_callbacks(
    callbacks: *const weft_stream_callbacks,
    user: *mut c_void,
    codec: *const c_char,
    flags: u32,
    out: *mut *mut weft_stream,
) -> weft_status {
    // SAFETY: the header's rules for callbacks, names and out-parameters.
    unsafe {
        create_shared(out, || {
            let (callbacks, options) = (copy_of(callbacks)?, Options::new(codec, flags)?);
            let host = Shared::new(Host { callbacks, user, is_owned: Cell::new(false) })?;
            let reader = callbacks.read.map(|_| options.reader(host.clone())).transpose()?;
            let writer = callbacks.write.map(|_| options.writer(host.clone(), &[])).transpose()?;
            let stream = Shared::new(weft_stream::new(Name::None, reader, writer))?;
            host.is_owned.set(true);
            Ok(stream)
        })
    }
}

/// # Safety
/// `callbacks` is NULL, or readable for the size that it starts with.
unsafe fn copy_of(callbacks: *const weft_stream_callbacks) -> Result<weft_stream_callbacks> {
    // SAFETY: the caller's contract.
    let size = *unsafe { callbacks.cast::<usize>().as_ref() }.ok_or_else(|| null("callbacks"))?;
    let known = size_of::<weft_stream_callbacks>();
    if size != known {
        return Err(error!(Argument, "the callbacks have the size {size}, and not {known}"));
    }
    // SAFETY: the caller's contract, and the size is right.
    let callbacks = unsafe { callbacks.read() };
    if callbacks.read.is_none() && callbacks.write.is_none() {
        return Err(error!(Argument, "the read and write callbacks are both NULL"));
    }
    Ok(callbacks)
}

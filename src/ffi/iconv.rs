//! iconv's calls, on weft's codecs. weft_libc.h gives them their usual names. Their rules are POSIX's
//! and not this header's: they set `errno`, and a descriptor is no handle.

use super::args::{array, array_mut, c_name};
use super::guard::or_default;
use super::handle::try_box;
use crate::codec::iconv::{Failure, Iconv};
use crate::error::Status;
use crate::os::set_errno;
use std::ffi::{c_char, c_int, c_void};
use std::ptr;

/// `(iconv_t)-1`.
const NO_DESCRIPTOR: *mut c_void = ptr::without_provenance_mut(usize::MAX);

/// Runs `body`, and gives `failed` with `errno` set if it fails or panics.
fn with_errno<T>(failed: T, body: impl FnOnce() -> Result<T, c_int>) -> T {
    or_default(|| Ok(Some(body()))).unwrap_or(Err(libc::EINVAL)).unwrap_or_else(|code| {
        set_errno(code);
        failed
    })
}

fn opened(descriptor: *mut c_void) -> Result<*mut Iconv, c_int> {
    if descriptor.is_null() || descriptor == NO_DESCRIPTOR {
        Err(libc::EBADF)
    } else {
        Ok(descriptor.cast())
    }
}

/// Makes a descriptor for one thread at a time, or gives `(void *)-1` with EINVAL or ENOMEM. An empty
/// name is UTF-8. `//IGNORE` after `to` skips what cannot be converted, and `//TRANSLIT` spells what
/// `to` lacks in plainer characters, or as `?`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_libc_iconv_open(
    to: *const c_char,
    from: *const c_char,
) -> *mut c_void {
    with_errno(NO_DESCRIPTOR, || {
        // SAFETY: the header's rules for names.
        let (to, from) = unsafe { c_name(to).zip(c_name(from)) }.ok_or(libc::EINVAL)?;
        match Iconv::open(to.to_bytes(), from.to_bytes()).and_then(try_box) {
            Ok(descriptor) => Ok(Box::into_raw(descriptor).cast()),
            Err(error) if error.status() == Status::Memory => Err(libc::ENOMEM),
            Err(_) => Err(libc::EINVAL),
        }
    })
}

/// Converts whole characters, and moves the pointers and counts past them. Returns how many it
/// transliterated, or `(size_t)-1` with E2BIG (no room), EILSEQ (bad or lacking, even if skipped),
/// EINVAL (the input ends within a character) or EBADF. With no input it returns to the initial
/// state, and writes what says so if there is an output.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_libc_iconv(
    descriptor: *mut c_void,
    input: *mut *mut c_char,
    input_left: *mut usize,
    output: *mut *mut c_char,
    output_left: *mut usize,
) -> usize {
    // SAFETY: POSIX's rules: the descriptor is open, and each pointer that is there has its count.
    with_errno(usize::MAX, || unsafe {
        let iconv = &mut *opened(descriptor)?;
        let given = |start: *mut *mut c_char, left: *mut usize| {
            start.as_mut().filter(|start| !start.is_null()).zip(left.as_mut())
        };
        let (input, output) = (given(input, input_left), given(output, output_left));
        // Some callers give the greatest count for a buffer that is known to be large enough.
        let room = output.as_ref().map(|(start, left)| {
            array_mut(start.cast::<u8>(), (**left).min(isize::MAX as usize), "output")
        });
        let room = room.transpose().map_err(|_| libc::EINVAL)?;
        let outcome = match &input {
            Some((start, left)) => {
                let bytes = array(start.cast::<u8>(), **left, "input").map_err(|_| libc::EINVAL)?;
                iconv.convert(bytes, room.unwrap_or_default())
            }
            None => iconv.reset(room),
        };
        for (side, len) in [(input, outcome.read), (output, outcome.written)] {
            if let Some((start, left)) = side {
                (*start, *left) = (start.add(len), *left - len);
            }
        }
        outcome.result.map_err(|failure| match failure {
            Failure::NoRoom => libc::E2BIG,
            Failure::Invalid => libc::EILSEQ,
            Failure::Incomplete => libc::EINVAL,
        })
    })
}

/// Frees a descriptor and returns 0, or -1 with EBADF for NULL and `(void *)-1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_libc_iconv_close(descriptor: *mut c_void) -> c_int {
    with_errno(-1, || {
        // SAFETY: weft_libc_iconv_open boxed it, and the caller gives it up.
        drop(unsafe { Box::from_raw(opened(descriptor)?) });
        Ok(0)
    })
}

//! The Rust half of `printf.c`.

use crate::error::{Result, Status, error};
use crate::ffi::args::{c_name, null};
use crate::ffi::guard::guard;
use crate::ffi::status::WEFT_OK;
use crate::format::{self, LongDouble, Variadic};
use crate::os::{set_errno, uncancelled};
use crate::sink::{self, Sink};
use std::ffi::{CStr, c_char, c_int, c_longlong, c_void};
use std::{ptr, slice};

/// A `va_list` whose arguments suit the format, as C's rules promise.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct List(*mut c_void);

unsafe extern "C" {
    safe fn weft_c_next_int(from: List) -> c_int;
    safe fn weft_c_next_long_long(from: List) -> c_longlong;
    safe fn weft_c_next_pointer(from: List) -> *const c_void;
    safe fn weft_c_next_double(from: List) -> u64;
    safe fn weft_c_next_long_double(from: List, bytes: &mut [u8; 16]) -> c_int;
    safe fn weft_c_describe_errno() -> *const c_char;
}

impl Variadic for List {
    #[inline(always)]
    fn int(self) -> i32 {
        weft_c_next_int(self)
    }

    #[inline(always)]
    fn long_long(self) -> i64 {
        weft_c_next_long_long(self)
    }

    #[inline(always)]
    fn address(self) -> usize {
        weft_c_next_pointer(self).expose_provenance()
    }

    #[inline(always)]
    fn double(self) -> u64 {
        weft_c_next_double(self)
    }

    fn long_double(self) -> LongDouble {
        let mut bytes = [0; 16];
        let mantissa_bits = weft_c_next_long_double(self, &mut bytes);
        LongDouble::new(bytes, mantissa_bits)
    }

    #[inline(always)]
    fn string(&self, address: usize, most: Option<usize>) -> &[u8] {
        let start = ptr::with_exposed_provenance::<c_char>(address);
        // SAFETY: a string has a NUL, or as many bytes as the precision.
        unsafe {
            let len = most.map_or_else(|| libc::strlen(start), |most| libc::strnlen(start, most));
            slice::from_raw_parts(start.cast(), len)
        }
    }

    fn wide_unit(self, address: usize, index: usize) -> u32 {
        // SAFETY: the formatter reads no further than the NUL or the precision.
        unsafe { *ptr::with_exposed_provenance::<libc::wchar_t>(address).add(index) as u32 }
    }

    fn errno_text(&self) -> &[u8] {
        // SAFETY: it is a C string, which holds until this thread asks for another.
        unsafe { CStr::from_ptr(uncancelled(|| weft_c_describe_errno())) }.to_bytes()
    }
}

/// Keeps what fits, and counts all. It is no slice, since C lets a caller who knows that the text
/// fits overstate the capacity.
struct Buffer {
    start: *mut u8,
    room: usize,
    needed: usize,
}

impl Buffer {
    #[inline(always)]
    fn claim(&mut self, len: usize) -> &mut [u8] {
        let at = self.needed.min(self.room);
        self.needed = self.needed.saturating_add(len);
        // SAFETY: the caller's buffer holds `room` bytes, or all of the text.
        unsafe { slice::from_raw_parts_mut(self.start.add(at), len.min(self.room - at)) }
    }
}

impl Sink for Buffer {
    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let room = self.claim(bytes.len());
        sink::copy(room, &bytes[..room.len()]);
        Ok(())
    }

    fn fill(&mut self, byte: u8, count: usize) -> Result<()> {
        self.claim(count).fill(byte);
        Ok(())
    }
}

/// `vsnprintf`.
#[unsafe(no_mangle)]
unsafe extern "C" fn weft_c_format(
    buffer: *mut u8,
    capacity: usize,
    format: *const c_char,
    list: List,
) -> c_int {
    let has_room = capacity > 0 && !buffer.is_null();
    let start = if has_room { buffer } else { ptr::dangling_mut() };
    let mut out = Buffer { start, room: capacity.saturating_sub(1), needed: 0 };
    let status = guard(|| {
        // SAFETY: C's rules for a format.
        let format = unsafe { c_name(format) }.ok_or_else(|| null("the format"))?;
        if capacity > 0 && buffer.is_null() {
            return Err(null("the buffer"));
        }
        format::write_variadic(format.to_bytes(), list, &mut out)?;
        if c_int::try_from(out.needed).is_err() {
            return Err(error!(Range, "the result has more than INT_MAX bytes"));
        }
        Ok(())
    });
    if has_room {
        // SAFETY: the NUL lies within the capacity, just after what was written.
        unsafe { *buffer.add(if status == WEFT_OK { out.needed.min(out.room) } else { 0 }) = 0 };
    }
    if status == WEFT_OK { out.needed as c_int } else { fail(status) }
}

#[cold]
fn fail(status: i32) -> c_int {
    let codes = [
        (Status::Encoding, libc::EILSEQ),
        (Status::Range, libc::EOVERFLOW),
        (Status::Memory, libc::ENOMEM),
    ];
    set_errno(
        codes
            .iter()
            .find(|(known, _)| *known as i32 == status)
            .map_or(libc::EINVAL, |&(_, code)| code),
    );
    -1
}

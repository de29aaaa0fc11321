//! The Rust half of `printf.c`.

use crate::error::{Status, error};
use crate::ffi::args::{array_mut, c_name, null};
use crate::ffi::guard::guard;
use crate::ffi::status::WEFT_OK;
use crate::format::{self, LongDouble, Variadic};
use crate::os::{set_errno, uncancelled};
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

/// `vsnprintf`.
#[unsafe(no_mangle)]
unsafe extern "C" fn weft_c_format(
    buffer: *mut u8,
    capacity: usize,
    format: *const c_char,
    list: List,
) -> c_int {
    // A caller who knows that the text fits may overstate the capacity. Nothing after the NUL is touched.
    let capacity =
        capacity.min(c_int::MAX as usize + usize::from(usize::BITS > 32)).min(!buffer.addr());
    let mut len = 0;
    let status = guard(
        #[inline(always)]
        || {
            // SAFETY: C's rules for a buffer and a format.
            let (buffer, format) =
                unsafe { (array_mut(buffer, capacity, "the buffer")?, c_name(format)) };
            let format = format.ok_or_else(|| null("the format"))?;
            let needed = format::write_variadic(format.to_bytes(), list, buffer)?;
            len = c_int::try_from(needed)
                .map_err(|_| error!(Range, "the result has more than INT_MAX bytes"))?;
            Ok(())
        },
    );
    if capacity > 0 && !buffer.is_null() {
        // SAFETY: the NUL lies within the capacity.
        unsafe { *buffer.add((len as usize).min(capacity - 1)) = 0 };
    }
    if status == WEFT_OK { len } else { fail(status) }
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

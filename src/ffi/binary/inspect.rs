//! Comparing, searching, converting and dumping a whole binary.

use super::weft_binary;
use crate::binary;
use crate::error::{Error, Result, error};
use crate::ffi::args::{known_flags, required};
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{Changeable, borrow, create_shared};
use crate::ffi::status::weft_status;
use crate::ffi::string::weft_string;
use crate::ffi::values::weft_slice;
use crate::order::Order;
use std::ffi::c_int;

/// Byte order: the least significant byte first.
pub const WEFT_ORDER_LITTLE: u32 = 0;
/// Byte order: the most significant byte first, as on the network.
pub const WEFT_ORDER_BIG: u32 = 1;
/// Byte order: this machine's.
pub const WEFT_ORDER_HOST: u32 = 2;

/// Dump hex digits in upper case.
pub const WEFT_BINARY_UPPER_HEX: u32 = 1;

/// Returns -1, 0 or 1 as `binary` sorts before, with or after `other`, byte by byte as in memcmp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_compare(
    binary: *const weft_binary,
    other: *const weft_binary,
) -> c_int {
    or_default(|| {
        // SAFETY: the header's rules for handles.
        let (binary, other) = unsafe { (borrow(binary)?.read()?, borrow(other)?.read()?) };
        Ok(binary.view().cmp(other.view()) as c_int)
    })
}

/// As weft_binary_compare with the opposite sign: -1 if `binary` is the larger.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_compare_descending(
    binary: *const weft_binary,
    other: *const weft_binary,
) -> c_int {
    // SAFETY: the header's rules for handles.
    unsafe { weft_binary_compare(other, binary) }
}

/// # Safety
/// The header's rules for handles and slices.
unsafe fn test(
    binary: *const weft_binary,
    operand: weft_slice,
    name: &str,
    holds: fn(&[u8], &[u8]) -> bool,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let (binary, operand) = unsafe { (borrow(binary)?.read()?, operand.bytes(name)?) };
        if holds(binary.view(), operand) { Ok(()) } else { Err(Error::NONE) }
    })
}

/// WEFT_OK if the binary holds `needle`, else WEFT_NONE. weft_pointer_find says where.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_contains(
    binary: *const weft_binary,
    needle: weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    unsafe { test(binary, needle, "needle", |bytes, needle| binary::find(bytes, needle).is_some()) }
}

/// WEFT_OK if the binary starts with `prefix`, else WEFT_NONE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_starts_with(
    binary: *const weft_binary,
    prefix: weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    unsafe { test(binary, prefix, "prefix", <[u8]>::starts_with) }
}

/// # Safety
/// The header's rules for handles and out-parameters.
unsafe fn convert<T: Default>(
    binary: *const weft_binary,
    order: u32,
    number: *mut T,
    read: fn(&[u8], Order) -> Result<T>,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let (mut number, binary) =
            unsafe { (required(number, "number", T::default())?, borrow(binary)?) };
        let order = match order {
            WEFT_ORDER_LITTLE => Order::Little,
            WEFT_ORDER_BIG => Order::Big,
            WEFT_ORDER_HOST => Order::NATIVE,
            _ => return Err(error!(Argument, "unknown byte order {order}")),
        };
        number.set(read(binary.read()?.view(), order)?);
        Ok(())
    })
}

/// Reads the binary as one signed integer in a WEFT_ORDER_. WEFT_ERR_VALUE unless it has 1 to 8
/// bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_to_int(
    binary: *const weft_binary,
    order: u32,
    number: *mut i64,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { convert(binary, order, number, binary::to_int) }
}

/// As weft_binary_to_int, for an unsigned integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_to_uint(
    binary: *const weft_binary,
    order: u32,
    number: *mut u64,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { convert(binary, order, number, binary::to_uint) }
}

/// Makes a hex dump. Each line has 16 bytes in hex, two spaces, the same bytes in ASCII with a dot
/// for what is not printable, and a newline. `flags`: WEFT_BINARY_UPPER_HEX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_dump(
    binary: *const weft_binary,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create_shared(out, || {
            let binary = borrow(binary)?.read()?;
            let (bytes, has) = (binary.view(), known_flags(flags, WEFT_BINARY_UPPER_HEX)?);
            weft_string::build(binary::dump_len(bytes.len()), |text| {
                binary::dump(bytes, has(WEFT_BINARY_UPPER_HEX), text)
            })
        })
    }
}

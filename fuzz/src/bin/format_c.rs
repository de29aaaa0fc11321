//! Any format under C's rules gives the same text whatever the capacity, and touches nothing else.

#![no_main]

use std::ffi::{CString, c_char, c_int};
use weft_fuzz::*;

unsafe extern "C" {
    fn weft_libc_snprintf(buffer: *mut u8, capacity: usize, format: *const c_char, ...) -> c_int;
}

target!(check, (u8, &[u8]));

const UNTOUCHED: u8 = 0xfe;
const AMPLE: usize = 400;

/// A string whether it is read as bytes or as wide characters.
static TEXT: [u32; 3] = [0xe9, 0x65e5, 0];

/// On the 64-bit systems that fuzz, these arguments suit any four specifiers: what is read as a
/// pointer is one.
unsafe fn print(buffer: &mut [u8; AMPLE + 1], capacity: usize, format: &CString) -> c_int {
    let at = TEXT.as_ptr();
    macro_rules! with_each_five_times {
        ($($argument:expr),+) => {
            weft_libc_snprintf(
                buffer.as_mut_ptr(), capacity, format.as_ptr(),
                -0.0, 0.5, 99.995, 1e300, -5e-324, f64::NAN, f64::INFINITY, 1e15,
                $($argument, $argument, $argument, $argument, $argument),+
            )
        };
    }
    buffer.fill(UNTOUCHED);
    with_each_five_times!(at, at, at, at, at)
}

unsafe fn check((capacity, format): (u8, &[u8])) {
    let is_far =
        |pair: &[u8]| pair[0].is_ascii_digit() && pair[1].is_ascii_digit() && pair[2] == b'$';
    if format.iter().filter(|&&byte| byte == b'%').count() > 4 || format.windows(3).any(is_far) {
        return;
    }
    let Ok(format) = CString::new(format) else { return };
    let (mut whole, mut cut, capacity) = ([0; AMPLE + 1], [0; AMPLE + 1], usize::from(capacity));
    // `%m` must see the same `errno` each time.
    *libc::__errno_location() = libc::ENOENT;
    let len = print(&mut whole, AMPLE, &format);
    *libc::__errno_location() = libc::ENOENT;
    assert_eq!(print(&mut cut, capacity, &format), len);
    assert_eq!((whole[AMPLE], cut[capacity]), (UNTOUCHED, UNTOUCHED));
    let Ok(len) = usize::try_from(len) else {
        return assert!(whole[0] == 0 && !last_error().is_empty());
    };
    if let Some(room) = capacity.checked_sub(1) {
        let kept = len.min(room);
        assert_eq!((&cut[..kept], cut[kept]), (&whole[..kept], 0));
        assert!(cut[kept + 1..].iter().all(|&byte| byte == UNTOUCHED));
    }
}

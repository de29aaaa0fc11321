//! Writing a result into the caller's buffer.

use super::args::{array_mut, buffer_too_small, optional};
use super::guard::guard;
use super::status::weft_status;
use crate::error::Result;
use crate::sink::Bounded;

/// The body of an export that puts what `write` writes in `buffer`, with no NUL.
///
/// # Safety
/// The header's rules for buffers and out-parameters.
#[inline(always)]
pub unsafe fn fill<T>(
    buffer: *mut T,
    capacity: usize,
    len: *mut usize,
    write: impl FnOnce(&mut Bounded) -> Result<()>,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let (mut len, buffer) =
            unsafe { (optional(len, 0), array_mut(buffer.cast::<u8>(), capacity, "buffer")?) };
        let mut out = Bounded::new(buffer);
        write(&mut out)?;
        len.set(out.needed());
        if out.needed() > capacity { Err(buffer_too_small(out.needed(), capacity)) } else { Ok(()) }
    })
}

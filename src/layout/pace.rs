//! Lets the host stop a long pack or unpack.

use crate::error::Result;
use crate::poll;

/// The items that a loop takes between two polls. They end on a whole byte.
pub const STRETCH: usize = 16 << 10;
/// The same, for bytes that are only copied or searched.
pub const BYTE_STRETCH: usize = 512 << 10;
/// No work on a field with this count or less polls, a codec's included.
pub const UNPOLLED: usize = 1024;

/// Polls at the start of each stretch but the first.
#[inline(always)]
pub fn before(item: usize) -> Result<()> {
    if item.is_multiple_of(STRETCH) && item > 0 { poll::ask() } else { Ok(()) }
}

/// Writes about `len` bytes of the caller's memory, which a stop would leave half changed.
#[inline(always)]
pub fn to_the_end<T>(len: usize, write: impl FnOnce() -> T) -> T {
    let host = if len > UNPOLLED { poll::host() } else { None };
    host.inspect(|_| poll::set_host(None));
    let result = write();
    host.inspect(|_| poll::set_host(host));
    result
}

//! Packing to streams, and unpacking from them.

use super::read::reading;
use super::weft_stream;
use super::write::writing;
use crate::error::Error;
use crate::ffi::args::array;
use crate::ffi::guard::guard;
use crate::ffi::handle::{borrow, retain};
use crate::ffi::layout::{weft_layout, weft_values};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_value;
use crate::layout::Ending;

/// Packs as weft_layout_pack does, and writes the bytes raw.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_pack(
    stream: *mut weft_stream,
    layout: *const weft_layout,
    args: *const weft_value,
    count: usize,
) -> weft_status {
    // SAFETY: the header's rules for handles and arrays.
    unsafe {
        writing(stream, |writer| {
            writer.write_with(|bytes| borrow(layout)?.0.pack(array(args, count, "args")?, bytes))
        })
    }
}

/// Reads the raw bytes that `layout` covers, and unpacks them; a layout with `*` reads to the end.
/// WEFT_NONE if no byte is left, and WEFT_ERR_TRUNCATED (in Tcl's dialect, fewer values) if too few
/// are. The stream moves to where the cursor ended, and after an error it does not move.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_unpack(
    stream: *mut weft_stream,
    layout: *const weft_layout,
    out: *mut weft_values,
) -> weft_status {
    // SAFETY: the header's rules for handles. A callback may free any of the three.
    guard(|| unsafe {
        let out = retain(out)?;
        weft_values::filling(out.as_ptr(), |out| {
            let layout = retain(layout)?;
            let reach = layout.0.reach().map_or(usize::MAX, |reach| reach.min(usize::MAX - 1));
            reading(stream, |reader| {
                reader.gather(reach)?;
                if reach > 0 && reader.held().is_empty() {
                    return Err(Error::NONE);
                }
                let used = out.unpack(&layout, reader.held(), Ending::Final)?;
                reader.consume(used);
                Ok(())
            })
        })
    })
}

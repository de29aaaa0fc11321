//! Packing to streams, and unpacking from them.

use super::write::writing;
use super::{Stream, using, weft_stream};
use crate::error::{Error, Result};
use crate::ffi::args::array;
use crate::ffi::guard::guard;
use crate::ffi::handle::{borrow, retain, try_box};
use crate::ffi::layout::{weft_layout, weft_values};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_value;
use crate::layout::{Ending, Layout, Wait};
use crate::stream::Reader;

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
            writer
                .write_with(|bytes| borrow(layout)?.layout.pack(array(args, count, "args")?, bytes))
        })
    }
}

/// Reads the raw bytes that `layout` covers, and no more, and unpacks them; `*` reads to the end.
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
            using(stream, |stream| unpack(stream, &layout.layout, out))
        })
    })
}

#[inline]
fn unpack(stream: &mut Stream, layout: &Layout, out: &weft_values) -> Result<()> {
    if !stream.reader.is_open() {
        return Err(stream.not_open_for("reading"));
    }
    let Stream { reader, wait, .. } = stream;
    if layout.is_read_in_steps {
        // This passes the rest of a line end that a text read left.
        reader.gather(0)?;
        let earlier =
            wait.take().filter(|wait| wait.is_for(layout, [reader.offset(), 0], reader.held()));
        if earlier.is_none() && !reader.held().is_empty() {
            match out.unpack(layout, reader.held(), Ending::Open) {
                Err(Error::NEED_MORE) => {}
                outcome => return outcome.map(|used| reader.consume(used)),
            }
        }
        gather_in_steps(reader, layout, earlier, wait)?;
    } else {
        reader.gather(layout.reach().map_or(usize::MAX, |reach| reach.min(usize::MAX - 1)))?;
    }
    if layout.reach() != Some(0) && reader.held().is_empty() {
        return Err(Error::NONE);
    }
    out.unpack(layout, reader.held(), Ending::Final).map(|used| reader.consume(used))
}

/// Reads until the layout is whole or wrong, or the stream ends. If the source has nothing yet, how
/// far it got goes in `later`.
fn gather_in_steps(
    reader: &mut Reader,
    layout: &Layout,
    earlier: Option<Box<Wait>>,
    later: &mut Option<Box<Wait>>,
) -> Result<()> {
    let gather = |reader: &mut Reader, wait: &mut Wait| {
        while let Some(wanted) = wait.wanted(layout, reader.held())? {
            reader.gather(wanted)?;
            if reader.held().len() < wanted {
                break;
            }
        }
        Ok(())
    };
    if let Some(earlier) = earlier {
        return gather(reader, later.insert(earlier));
    }
    let mut wait = Wait::new(layout, [reader.offset(), 0])?;
    let outcome = gather(reader, &mut wait);
    if outcome == Err(Error::NEED_MORE) {
        *later = Some(try_box(wait)?);
    }
    outcome
}

//! Matching at a pointer, as data arrives.

use super::groups::weft_match;
use super::{search_flags, weft_regex};
use crate::error::Error;
use crate::ffi::binary::pointer::weft_pointer;
use crate::ffi::binary::weft_binary;
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, Shared, borrow, create, handle, release, retain};
use crate::ffi::status::weft_status;
use crate::memory::holds;
use crate::regex::{Arrived, Arriving, Progress};
use std::cell::RefCell;

/// A regex's progress through a binary that is still growing.
pub struct weft_search(RefCell<Search>);
handle!(weft_search, "search", Search);

pub struct Search {
    regex: Shared<weft_regex>,
    /// The binary of the latest call. The count keeps another from taking its address.
    binary: Option<Shared<weft_binary>>,
    arriving: Arriving,
}
holds!(Search: arriving);

/// Makes a search for weft_pointer_match. Takes WEFT_REGEX_ANCHORED, WEFT_REGEX_NOT_BOL and
/// WEFT_REGEX_NOT_EOL. WEFT_ERR_SYNTAX if the pattern may look behind without limit, since nothing
/// could then be trimmed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_search_new(
    regex: *const weft_regex,
    flags: u32,
    out: *mut *mut weft_search,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe {
        create(out, || {
            let regex = retain(regex)?;
            let arriving = Arriving::new(&regex.0, search_flags(flags, 0)?)?;
            Ok(weft_search(RefCell::new(Search { regex, binary: None, arriving })))
        })
    }
}

/// Frees a search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_search_free(search: *mut weft_search) {
    // SAFETY: the header's rules for handles.
    unsafe { release(search) }
}

/// Finds the next match from the pointer on, puts it in `match`, and moves past it. The matches are
/// those of weft_regex_find_all on the whole binary, however its bytes arrive. Spans count as
/// weft_pointer_index does, and `match` holds its own copy of the texts.
///
/// WEFT_NEED_MORE if bytes to come could decide: the pointer is then where a match could still
/// begin, so trim before it, append or freeze, and call again. That takes linear time in all. Leave
/// the bytes after the pointer as they are meanwhile. WEFT_NONE once no match can come: the pointer
/// is then at the end, or stays if the search is anchored. Both leave `match` empty.
///
/// The search keeps the few bytes before the pointer that `\b`, `^` and look-behind need. If you
/// move the pointer yourself and trim those, it takes them for NULs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_match(
    pointer: *mut weft_pointer,
    search: *mut weft_search,
    r#match: *mut weft_match,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles.
        let (pointer, search, found) =
            unsafe { (borrow(pointer)?, borrow(search)?, borrow(r#match)?) };
        // Dropped last, as its objects' destructors may call back in.
        let _earlier_binary;
        let (mut search, mut groups) = (search.change()?, found.change()?);
        let Search { regex, binary: known, arriving } = &mut *search;
        if known.as_ref().is_none_or(|known| known.as_ptr() != pointer.binary.as_ptr()) {
            _earlier_binary = known.replace(pointer.binary.clone());
            arriving.forget();
        }
        let (binary, position) = (pointer.binary.read()?, pointer.position.get());
        let readable = binary.readable(position)?;
        if let Err(cause) = readable.first(0) {
            return Err(if cause == Error::NEED_MORE { groups.clear(cause) } else { cause });
        }
        let data = Arrived {
            before: binary.bytes_before(position),
            index: position.index(),
            after: readable.bytes,
            is_complete: !readable.more_may_come(),
        };
        let slots = groups.spare_slots(&regex.0)?;
        let (progress, passed) = arriving.search(&regex.0, data, slots)?;
        let outcome = match progress {
            Progress::Found => {
                Ok(groups.keep_copy(regex, arriving.window()).inspect_err(|_| arriving.forget())?)
            }
            Progress::None => Err(groups.clear(Error::NONE)),
            Progress::NeedMore => Err(groups.clear(Error::NEED_MORE)),
        };
        pointer.position.set(position.after(passed));
        outcome
    })
}

//! Cutting off the next piece, line, cluster or character.

use crate::error::{Error, Result};
use crate::ffi::args::{known_flags, null, required};
use crate::ffi::guard::guard;
use crate::ffi::status::weft_status;
use crate::ffi::string::{WEFT_STRING_CHOP, search_of};
use crate::ffi::values::weft_slice;
use crate::string::compare::Case;
use crate::string::find::{self, Direction};
use crate::string::pieces;
use crate::unicode;
use crate::utf8::Unit;

/// Gives what is before the first `separator` as `head`, and what is after it as `tail`. If there is
/// none it gives WEFT_NONE, with all of the text as `head` and an empty `tail`. So a loop over
/// pieces passes `tail` as the next text, and ends after the piece that came with WEFT_NONE.
/// WEFT_STRING_REVERSE cuts at the last separator, and without one gives the text as `tail`. An
/// empty separator cuts between characters. WEFT_STRING_ICASE is known too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_split_once(
    text: weft_slice,
    separator: weft_slice,
    flags: u32,
    head: *mut weft_slice,
    tail: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters. A match lies within the text.
    unsafe {
        let (Some(bytes), Some(needle @ [_, ..]), 0, false) =
            (text.usual(), separator.usual(), flags, head.is_null() | tail.is_null())
        else {
            return split_any(text, separator, flags, head, tail);
        };
        guard(
            #[inline(always)]
            || {
                let found = match *needle {
                    [byte] => find::near_byte(bytes, byte),
                    _ => find::first(bytes, needle, Case::Exact),
                };
                let (end, next) = match found {
                    Ok(start) => (start, start + needle.len()),
                    Err(cause) => (if cause == Error::NONE { bytes.len() } else { 0 }, bytes.len()),
                };
                head.write(weft_slice::within(bytes.get_unchecked(..end)));
                tail.write(weft_slice::within(bytes.get_unchecked(next..)));
                found.map(drop)
            },
        )
    }
}

/// All of that export, apart from its commonest case so as not to slow it.
///
/// # Safety
/// The header's rules for slices and out-parameters.
#[inline(never)]
unsafe extern "C" fn split_any(
    text: weft_slice,
    separator: weft_slice,
    flags: u32,
    head: *mut weft_slice,
    tail: *mut weft_slice,
) -> weft_status {
    guard(
        #[inline(always)]
        || {
            let empty = weft_slice::default();
            // SAFETY: the header's rules for slices and out-parameters.
            let (head, tail, text, separator) = unsafe {
                (
                    required(head, "head", empty),
                    required(tail, "tail", empty),
                    text.bytes("text")?,
                    separator.bytes("separator")?,
                )
            };
            let (mut head, mut tail, (case, direction)) = (head?, tail?, search_of(flags)?);
            let parts = pieces::split_once(text, separator, case, direction);
            if parts == Err(Error::NONE) {
                if direction == Direction::Forward { &mut head } else { &mut tail }
                    .set(text.into());
            }
            let (before, after) = parts?;
            head.set(before.into());
            tail.set(after.into());
            Ok(())
        },
    )
}

/// The body of an export that takes an item off `text`. `cut` gives it, and the bytes that it used.
///
/// # Safety
/// The header's rules for slices and out-parameters.
#[inline(always)]
unsafe fn take<T: Default>(
    text: *mut weft_slice,
    (item, name): (*mut T, &str),
    cut: impl FnOnce(&[u8]) -> Result<(T, usize)>,
) -> weft_status {
    guard(
        #[inline(always)]
        || {
            // SAFETY: the caller's contract. The text is read first, as the item may be put in its place.
            unsafe {
                let given = text.as_ref().copied();
                let mut item = required(item, name, T::default())?;
                let bytes = given.ok_or_else(|| null("text"))?.bytes("text")?;
                let (found, used) = cut(bytes)?;
                if used == 0 {
                    return Err(Error::NONE);
                }
                text.write(weft_slice::within(&bytes[used..]));
                item.set(found);
            }
            Ok(())
        },
    )
}

/// Takes the first line off `*text`, or gives WEFT_NONE if that is empty. The line has its LF or
/// CRLF unless WEFT_STRING_CHOP is given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_next_line(
    text: *mut weft_slice,
    flags: u32,
    line: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        take(
            text,
            (line, "line"),
            #[inline(always)]
            |text| {
                let is_chopped = known_flags(flags, WEFT_STRING_CHOP)?(WEFT_STRING_CHOP);
                if text.is_empty() {
                    return Err(Error::NONE);
                }
                let (line, used) = pieces::first_line(text, is_chopped)?;
                Ok((weft_slice::within(line), used))
            },
        )
    }
}

/// Takes the first grapheme cluster off `*text`, or gives WEFT_NONE if that is empty. A cluster is
/// what a reader takes for one character: a letter with its marks, a flag, a syllable or CRLF.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_next_cluster(
    text: *mut weft_slice,
    cluster: *mut weft_slice,
) -> weft_status {
    let cut = |text: &[u8]| {
        let len = unicode::cluster_len(text);
        Ok((text[..len].into(), len))
    };
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { take(text, (cluster, "cluster"), cut) }
}

/// Takes the first character off `*text`, or gives WEFT_NONE if that is empty. A stray byte gives
/// 0xFFFD, and takes one byte where a true U+FFFD takes three.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_slice_next_char(
    text: *mut weft_slice,
    code_point: *mut u32,
) -> weft_status {
    let cut = |text: &[u8]| {
        let unit = Unit::first(text).ok_or(Error::NONE)?;
        Ok((unit.character().unwrap_or(char::REPLACEMENT_CHARACTER).into(), unit.len))
    };
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { take(text, (code_point, "code_point"), cut) }
}

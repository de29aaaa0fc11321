//! Substitution: by template or callback, into a string or a binary.

use super::groups::weft_match;
use super::{WEFT_REGEX_LITERAL, search_flags, weft_regex};
use crate::binary::Binary;
use crate::error::{Error, Result, error};
use crate::ffi::args::{null, optional};
use crate::ffi::binary::{create_binary, weft_binary};
use crate::ffi::handle::{Changeable, Shared, borrow, create_shared, retain};
use crate::ffi::status::{WEFT_OK, weft_status};
use crate::ffi::string::{create_string, weft_string};
use crate::ffi::values::weft_slice;
use crate::regex::{Matches, Template, check_growth};
use crate::sink::Sink;
use std::ffi::c_void;

/// Appends the replacement for `match` to `out`, which holds the result so far. Both are lent for
/// this call: free neither. Any status but WEFT_OK ends the substitution with WEFT_ERR_CALLBACK.
pub type weft_regex_replacer = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        r#match: *const weft_match,
        out: *mut weft_binary,
    ) -> weft_status,
>;

/// Appends the result, and returns the number of matches replaced.
///
/// # Safety
/// The header's rules for handles and slices.
unsafe fn by_template(
    regex: *const weft_regex,
    subject: weft_slice,
    replacement: weft_slice,
    count: usize,
    flags: u32,
    out: &mut Vec<u8>,
) -> Result<usize> {
    // SAFETY: the caller's contract.
    let (regex, subject, replacement) = unsafe {
        (&borrow(regex)?.0, subject.bytes("subject")?, replacement.bytes("replacement")?)
    };
    let matches = Matches::new(count, search_flags(flags, WEFT_REGEX_LITERAL)?);
    let template = Template::new(regex, replacement, flags & WEFT_REGEX_LITERAL != 0)?;
    out.make_room(subject.len() + 1)?;
    template.substitute(subject, matches, out)
}

/// Returns the result, and the number of matches replaced.
///
/// # Safety
/// The header's rules for handles, slices and callbacks.
unsafe fn by_callback(
    regex: *const weft_regex,
    subject: weft_slice,
    replacer: weft_regex_replacer,
    user: *mut c_void,
    count: usize,
    flags: u32,
) -> Result<(Shared<weft_binary>, usize)> {
    // SAFETY: the caller's contract.
    let (regex, subject) = unsafe { (retain(regex)?, subject.bytes("subject")?) };
    let replacer = replacer.ok_or_else(|| null("replacer"))?;
    let mut matches = Matches::new(count, search_flags(flags, 0)?);
    let found = Shared::new(weft_match::default())?;
    let result = Shared::new(weft_binary::new(Binary::new(Vec::new())))?;
    let (mut copied, mut replaced) = (0, 0);
    loop {
        let search = |regex: &_, slots: &mut _| matches.next(regex, subject, slots);
        // SAFETY: `regex` holds a count.
        match unsafe { found.change()?.fill(regex.as_ptr(), subject, search) } {
            Err(Error::NONE) => break,
            outcome => outcome?,
        }
        // Held across the callback, so that refilling the match there is WEFT_ERR_BUSY.
        let groups = found.read()?;
        let span = groups.span(0)?;
        result.append(&subject[copied..span.start])?;
        // SAFETY: the caller's contract.
        let status =
            crate::os::uncancelled(|| unsafe { replacer(user, found.as_ptr(), result.as_ptr()) });
        if status != WEFT_OK {
            let at = span.start;
            return Err(
                error!(Callback at at, "the callback gave status {status} for the match at offset {at}"),
            );
        }
        (copied, replaced) = (span.end, replaced + 1);
        let len = result.read()?.view().len();
        check_growth(len, copied)?;
        matches.poll(len)?;
    }
    result.append(&subject[copied..])?;
    Ok((result, replaced))
}

/// Sets `*replaced` to the count that `substitute` leaves, if it succeeds.
///
/// # Safety
/// `replaced` is NULL or writable.
unsafe fn counting(
    replaced: *mut usize,
    substitute: impl FnOnce(&mut usize) -> weft_status,
) -> weft_status {
    let mut count = 0;
    let status = substitute(&mut count);
    // SAFETY: the caller's contract.
    unsafe { optional(replaced, if status == WEFT_OK { count } else { 0 }) };
    status
}

/// Makes a copy of `subject` with its first `count` matches (WEFT_ALL for all) replaced, as
/// weft_regex_find_all finds them. In `replacement`, `\0` to `\9`, `\k<name>` and `\k<12>` stand
/// for groups, and `\\` for a backslash; any other escape, or a group that the pattern lacks, is
/// WEFT_ERR_SYNTAX. Takes WEFT_REGEX_LITERAL and WEFT_REGEX_ANCHORED. `replaced`, which may be
/// NULL, gets the number of matches. WEFT_ERR_ENCODING if the result is not UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_substitute(
    regex: *const weft_regex,
    subject: weft_slice,
    replacement: weft_slice,
    count: usize,
    flags: u32,
    out: *mut *mut weft_string,
    replaced: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        counting(replaced, |replaced| {
            create_string(out, 0, |text| {
                by_template(regex, subject, replacement, count, flags, text).map(|n| *replaced = n)
            })
        })
    }
}

/// As weft_regex_substitute, into a binary: the result may be any bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_substitute_bytes(
    regex: *const weft_regex,
    subject: weft_slice,
    replacement: weft_slice,
    count: usize,
    flags: u32,
    out: *mut *mut weft_binary,
    replaced: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        counting(replaced, |replaced| {
            create_binary(out, |bytes| {
                by_template(regex, subject, replacement, count, flags, bytes).map(|n| *replaced = n)
            })
        })
    }
}

/// As weft_regex_substitute, with each replacement from `replacer`, which may use the regex and
/// even free it. Takes WEFT_REGEX_ANCHORED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_substitute_with(
    regex: *const weft_regex,
    subject: weft_slice,
    replacer: weft_regex_replacer,
    user: *mut c_void,
    count: usize,
    flags: u32,
    out: *mut *mut weft_string,
    replaced: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices, callbacks and out-parameters.
    unsafe {
        counting(replaced, |replaced| {
            create_shared(out, || {
                let result;
                (result, *replaced) = by_callback(regex, subject, replacer, user, count, flags)?;
                weft_string::copy_of(result.read()?.view())
            })
        })
    }
}

/// As weft_regex_substitute_with, into a binary: the result may be any bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_substitute_bytes_with(
    regex: *const weft_regex,
    subject: weft_slice,
    replacer: weft_regex_replacer,
    user: *mut c_void,
    count: usize,
    flags: u32,
    out: *mut *mut weft_binary,
    replaced: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices, callbacks and out-parameters.
    unsafe {
        counting(replaced, |replaced| {
            create_shared(out, || {
                let result;
                (result, *replaced) = by_callback(regex, subject, replacer, user, count, flags)?;
                Ok(result)
            })
        })
    }
}

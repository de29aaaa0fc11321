//! Regular expressions, in the syntax of POSIX ERE, PCRE and Oniguruma, or by a flag exactly in one
//! of those dialects. The leftmost match wins, and then the first alternative; in POSIX's dialects,
//! the longest. Offsets are in bytes. A subject need not be valid UTF-8: a bad byte matches no
//! character. A search takes linear time unless the pattern has what WEFT_REGEX_LINEAR refuses,
//! or groups inside a look-around. It then gives WEFT_ERR_LIMIT if it goes past
//! WEFT_LIMIT_REGEX_BACKTRACK.

pub(super) mod groups;

mod iterate;

mod substitute;

pub(super) mod search;

use super::args::{array_mut, known_flags, required};
use super::guard::{guard, or_default};
use super::handle::{borrow, create, handle, release};
use super::status::weft_status;
use super::string::{create_string, weft_string};
use super::values::weft_slice;
use crate::error::{Error, Result, error};
use crate::memory::Holds;
use crate::regex::{self, Dialect, Options, Query, Regex, SearchFlags, UNSET};

/// Compiling: ignores case, by simple folding. Like `(?i)`.
pub const WEFT_REGEX_ICASE: u32 = 1;
/// Compiling: `^` and `$` see lines, which end in LF, CRLF or CR. Like `(?m)`.
pub const WEFT_REGEX_MULTILINE: u32 = 2;
/// Compiling: `.` matches a line end too. Like `(?s)`.
pub const WEFT_REGEX_DOTALL: u32 = 4;
/// Compiling: white space and `#` comments in the pattern are ignored. Like `(?x)`.
pub const WEFT_REGEX_EXTENDED: u32 = 8;
/// Compiling: pattern and subject are bytes, not UTF-8. Classes and case are ASCII.
pub const WEFT_REGEX_BYTES: u32 = 16;
/// Compiling: refuses what may take more than linear time, with WEFT_ERR_SYNTAX: back-references,
/// conditions on groups, and calls of groups. For patterns that you do not trust.
pub const WEFT_REGEX_LINEAR: u32 = 32;
/// Compiling: named classes and word boundaries are ASCII, though the text is UTF-8. Like `(?a)`.
pub const WEFT_REGEX_ASCII: u32 = 64;
/// Compiling: the pattern means what it does in PCRE2 with UTF and UCP. Give one dialect at most.
pub const WEFT_REGEX_PCRE: u32 = 1024;
/// Compiling: the pattern means what it does in Oniguruma, as editors' grammars and Ruby use it.
pub const WEFT_REGEX_ONIGURUMA: u32 = 2048;
/// Compiling: the pattern means what it does in glibc's regcomp with REG_EXTENDED, in a UTF-8
/// locale. WEFT_REGEX_MULTILINE is then REG_NEWLINE.
pub const WEFT_REGEX_POSIX: u32 = 4096;
/// Compiling: as WEFT_REGEX_POSIX, without REG_EXTENDED.
pub const WEFT_REGEX_POSIX_BASIC: u32 = 8192;
/// Searching: a match must start where the search does.
pub const WEFT_REGEX_ANCHORED: u32 = 256;
/// Searching: the subject's start is not a line's, so `^` fails there. `\A` does not. Every call
/// that takes WEFT_REGEX_ANCHORED takes this and the next.
pub const WEFT_REGEX_NOT_BOL: u32 = 16384;
/// Searching: the subject's end is not a line's, so `$` fails there. `\z` and `\Z` do not.
pub const WEFT_REGEX_NOT_EOL: u32 = 32768;
/// Splitting: each match is an item too, between the pieces that it separates.
pub const WEFT_REGEX_KEEP_SEPARATORS: u32 = 65536;
/// Substituting: the replacement is plain text, backslashes included.
pub const WEFT_REGEX_LITERAL: u32 = 512;

/// A compiled pattern. Threads may share it.
pub struct weft_regex(Regex);
handle!(weft_regex, "regex");

impl Holds for weft_regex {
    fn held_bytes(&self) -> usize {
        self.0.memory()
    }
}

/// Where a group matched, as byte offsets in the subject. Both are SIZE_MAX if it took no part.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct weft_span {
    pub start: usize,
    pub end: usize,
}

impl weft_span {
    const UNSET: Self = Self { start: UNSET, end: UNSET };
}

/// Reads the flags of a call that searches, and also takes `others`.
#[inline]
fn search_flags(flags: u32, others: u32) -> Result<SearchFlags> {
    let has =
        known_flags(flags, WEFT_REGEX_ANCHORED | WEFT_REGEX_NOT_BOL | WEFT_REGEX_NOT_EOL | others)?;
    Ok(SearchFlags {
        anchored: has(WEFT_REGEX_ANCHORED),
        not_bol: has(WEFT_REGEX_NOT_BOL),
        not_eol: has(WEFT_REGEX_NOT_EOL),
    })
}

const DIALECTS: u32 =
    WEFT_REGEX_PCRE | WEFT_REGEX_ONIGURUMA | WEFT_REGEX_POSIX | WEFT_REGEX_POSIX_BASIC;

fn options(flags: u32) -> Result<Options> {
    let has = known_flags(flags, (2 * WEFT_REGEX_ASCII - 1) | DIALECTS)?;
    Ok(Options {
        dialect: match flags & DIALECTS {
            0 => Dialect::Weft,
            WEFT_REGEX_PCRE => Dialect::Pcre,
            WEFT_REGEX_ONIGURUMA => Dialect::Oniguruma,
            WEFT_REGEX_POSIX => Dialect::Posix,
            WEFT_REGEX_POSIX_BASIC => Dialect::PosixBasic,
            several => {
                return Err(error!(Argument, "the flags {several:#x} name more than one dialect"));
            }
        },
        ignore_case: has(WEFT_REGEX_ICASE),
        multiline: has(WEFT_REGEX_MULTILINE),
        dot_all: has(WEFT_REGEX_DOTALL),
        extended: has(WEFT_REGEX_EXTENDED),
        bytes: has(WEFT_REGEX_BYTES),
        ascii: has(WEFT_REGEX_ASCII),
        linear: has(WEFT_REGEX_LINEAR),
    })
}

/// Compiles `pattern`. That is cheap, but a regex gets faster as it is used: keep it. WEFT_ERR_SYNTAX,
/// with the offset, for a malformed pattern or a construct that weft lacks. WEFT_ERR_ENCODING if it
/// is not UTF-8, unless under WEFT_REGEX_BYTES. WEFT_ERR_LIMIT if it is too big or too deep.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_new(
    pattern: weft_slice,
    flags: u32,
    out: *mut *mut weft_regex,
) -> weft_status {
    let compile = |pattern| Regex::new(pattern, options(flags)?).map(weft_regex);
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe { create(out, || compile(pattern.bytes("pattern")?)) }
}

/// Frees a regex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_free(regex: *mut weft_regex) {
    // SAFETY: the header's rules for handles.
    unsafe { release(regex) }
}

/// Returns the number of groups, counting group 0, the whole match.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_group_count(regex: *const weft_regex) -> usize {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(regex) }?.0.group_count()))
}

/// Gives a group's name, which lives as long as the regex. WEFT_NONE if it has no name, and
/// WEFT_ERR_RANGE if there is no such group.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_group_name(
    regex: *const weft_regex,
    index: usize,
    name: *mut weft_slice,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles and out-parameters.
        let (mut name, regex) =
            unsafe { (required(name, "name", weft_slice::default())?, &borrow(regex)?.0) };
        name.set(regex.group_name(regex.check_group(index)?).ok_or(Error::NONE)?.into());
        Ok(())
    })
}

/// Gives the index of the first group called `name`, or WEFT_NONE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_group_index(
    regex: *const weft_regex,
    name: weft_slice,
    index: *mut usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles, slices and out-parameters.
        let (mut index, regex, name) =
            unsafe { (required(index, "index", 0)?, borrow(regex)?, name.bytes("name")?) };
        let first = regex.0.groups_named(name).and_then(|groups| groups.indexes().next());
        index.set(first.ok_or(Error::NONE)?);
        Ok(())
    })
}

/// Finds the first match at or after the offset `from`, or gives WEFT_NONE. Anchors and look-behind
/// see the text before `from`; WEFT_ERR_RANGE if it is past the end. Takes WEFT_REGEX_ANCHORED.
/// Fills the first `count` groups: fewer are faster, and (NULL, 0) only asks whether there is a
/// match, and stops as soon as it knows. Spans beyond the pattern's groups, and all if nothing
/// matches, are SIZE_MAX. Once warm, it allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_find(
    regex: *const weft_regex,
    subject: weft_slice,
    from: usize,
    flags: u32,
    groups: *mut weft_span,
    count: usize,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles, slices and buffers. A span is two offsets.
        let (regex, subject, slots) = unsafe {
            let slots = array_mut(groups.cast::<[usize; 2]>(), count, "groups")?;
            (&borrow(regex)?.0, subject.bytes("subject")?, slots.as_flattened_mut())
        };
        let query = Query { subject, from, flags: search_flags(flags, 0)? };
        let wanted = 2 * count.min(regex.group_count());
        let found = regex.find(query, &mut slots[..wanted]);
        let filled = if found == Ok(true) { wanted } else { 0 };
        // Even an empty fill would call memset.
        if filled < slots.len() {
            slots[filled..].fill(UNSET);
        }
        if found? { Ok(()) } else { Err(Error::NONE) }
    })
}

/// Makes a pattern that matches exactly `text`. The flags say how it will be compiled: the dialect,
/// and WEFT_REGEX_BYTES. WEFT_ERR_ENCODING if the text is not UTF-8, unless under WEFT_REGEX_BYTES
/// in a dialect that can spell any byte, as POSIX's cannot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_escape(
    text: weft_slice,
    flags: u32,
    out: *mut *mut weft_string,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        create_string(out, 0, |pattern| {
            let bytes = known_flags(flags, WEFT_REGEX_BYTES | DIALECTS)?(WEFT_REGEX_BYTES);
            regex::escape(text.bytes("text")?, options(flags)?.dialect, bytes, pattern)
        })
    }
}

//! Iterators over a subject's matches, and over the pieces between them.

use super::groups::weft_match;
use super::{WEFT_REGEX_KEEP_SEPARATORS, search_flags, weft_regex};
use crate::error::{Result, error};
use crate::ffi::guard::guard;
use crate::ffi::handle::{Changeable, Shared, borrow, create, retain};
use crate::ffi::iter::{Item, Items, weft_iter};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::regex::{Matches, UNSET};

struct AllMatches {
    regex: Shared<weft_regex>,
    subject: *const [u8],
    matches: Matches,
}

impl AllMatches {
    /// # Safety
    /// The header's rules for handles. `subject` stays unchanged while the result is used.
    unsafe fn new(
        regex: *const weft_regex,
        subject: weft_slice,
        count: usize,
        flags: u32,
    ) -> Result<Self> {
        // SAFETY: the caller's contract.
        let (regex, subject) = unsafe { (retain(regex)?, subject.bytes("subject")?) };
        Ok(Self { regex, subject, matches: Matches::new(count, search_flags(flags, 0)?) })
    }

    fn subject<'a>(&self) -> &'a [u8] {
        // SAFETY: the contract of `new`.
        unsafe { &*self.subject }
    }

    #[inline]
    fn next_span(&mut self) -> Result<Option<[usize; 2]>> {
        let mut span = [UNSET; 2];
        Ok(self.matches.next(&self.regex.0, self.subject(), &mut span)?.then_some(span))
    }
}

impl Items for AllMatches {
    fn next(&mut self) -> Result<Option<Item<'_>>> {
        let Some([start, end]) = self.next_span()? else { return Ok(None) };
        let found = &self.subject()[start..end];
        Ok(Some(if self.regex.0.is_bytes() { Item::Bytes(found) } else { Item::Text(found) }))
    }
}

struct Pieces {
    separators: AllMatches,
    /// Where the next piece starts, if there is one.
    start: Option<usize>,
    is_text: bool,
    keeps_separators: bool,
    /// Where the separator before that piece starts, until it has been given.
    separator: Option<usize>,
}

impl Items for Pieces {
    fn next(&mut self) -> Result<Option<Item<'_>>> {
        let Some(start) = self.start else { return Ok(None) };
        let subject = self.separators.subject();
        let piece = if let Some(separator) = self.separator.take() {
            &subject[separator..start]
        } else {
            let separator = self.separators.next_span()?;
            self.start = separator.map(|[_, end]| end);
            let end = separator.map(|[start, _]| start);
            self.separator = end.filter(|_| self.keeps_separators);
            &subject[start..end.unwrap_or(subject.len())]
        };
        Ok(Some(if self.is_text { Item::Text(piece) } else { Item::Bytes(piece) }))
    }
}

/// Iterates over the matches in `subject`, which the iterator borrows and items lie in unless empty.
/// After an empty match the search moves on one character; an empty match may follow one that is not.
/// Under WEFT_REGEX_ANCHORED it ends at the first gap between matches, or after an empty one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_find_all(
    regex: *const weft_regex,
    subject: weft_slice,
    flags: u32,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe { create(out, || weft_iter::new(AllMatches::new(regex, subject, usize::MAX, flags)?)) }
}

/// As weft_regex_find_all, from the offset `from`. Anchors and look-behind see the text before it.
/// WEFT_ERR_RANGE if it is past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_find_all_from(
    regex: *const weft_regex,
    subject: weft_slice,
    from: usize,
    flags: u32,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create(out, || {
            let all = AllMatches::new(regex, subject, usize::MAX, flags)?;
            let len = all.subject().len();
            if from > len {
                return Err(error!(Range, "offset {from} is past the subject's {len} bytes"));
            }
            weft_iter::new(AllMatches { matches: all.matches.starting_at(from), ..all })
        })
    }
}

/// As weft_iter_next, with every group of the next match put in `match`. WEFT_ERR_TYPE unless
/// weft_regex_find_all made the iterator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_iter_next_match(
    iter: *mut weft_iter,
    r#match: *mut weft_match,
) -> weft_status {
    guard(|| {
        // SAFETY: the header's rules for handles.
        let (mut items, mut groups) =
            unsafe { (borrow(iter)?.change()?, borrow(r#match)?.change()?) };
        let all = items.downcast::<AllMatches>();
        let all = all.ok_or_else(|| error!(Type, "the iterator is not over a regex's matches"))?;
        let (regex, subject) = (all.regex.as_ptr(), all.subject());
        // SAFETY: the iterator keeps its regex alive.
        unsafe {
            groups.fill(regex, subject, |regex, slots| all.matches.next(regex, subject, slots))
        }
    })
}

/// Iterates over the pieces of `subject` around its first `count` matches (WEFT_ALL for all), as
/// weft_regex_find_all finds them. Empty pieces are kept. The iterator borrows the subject, and
/// its items lie there. As values they are WEFT_BYTES if the subject is not UTF-8. With
/// WEFT_REGEX_KEEP_SEPARATORS, pieces and matches take turns, and together are the subject.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_split(
    regex: *const weft_regex,
    subject: weft_slice,
    count: usize,
    flags: u32,
    out: *mut *mut weft_iter,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        create(out, || {
            let keeps_separators = flags & WEFT_REGEX_KEEP_SEPARATORS != 0;
            let separators =
                AllMatches::new(regex, subject, count, flags & !WEFT_REGEX_KEEP_SEPARATORS)?;
            let is_text = !separators.regex.0.is_bytes()
                && simdutf8::basic::from_utf8(separators.subject()).is_ok();
            weft_iter::new(Pieces {
                separators,
                start: Some(0),
                is_text,
                keeps_separators,
                separator: None,
            })
        })
    }
}

//! The match handle.

use super::{search_flags, weft_regex, weft_span};
use crate::error::{Error, Result, error};
use crate::ffi::args::required;
use crate::ffi::guard::{guard, or_default};
use crate::ffi::handle::{Changeable, Shared, borrow, create, handle, release, retain};
use crate::ffi::status::weft_status;
use crate::ffi::values::weft_slice;
use crate::memory::holds;
use crate::regex::{Query, Regex, UNSET};
use std::cell::RefCell;

/// The groups of one match, in a subject that it borrows. Reuse it: refilling allocates nothing.
#[derive(Default)]
pub struct weft_match(RefCell<Groups>);
handle!(weft_match, "match", Groups);

#[derive(Default)]
pub struct Groups {
    regex: Option<Shared<weft_regex>>,
    /// The subject from the offset `origin` on, which the slots count from.
    subject: weft_slice,
    origin: u64,
    /// What `subject` points to, if a binary's trimming might take the original.
    copy: Vec<u8>,
    /// Two offsets for each group. Empty unless the last search found a match.
    slots: Vec<usize>,
    /// What a search fills, so that one that fails changes nothing.
    spare: Vec<usize>,
}
holds!(Groups: copy, slots, spare);

impl Groups {
    /// Holds what `search` finds in `subject`, and gives WEFT_NONE if that is nothing.
    ///
    /// # Safety
    /// `regex` is a live handle.
    #[inline]
    pub unsafe fn fill(
        &mut self,
        regex: *const weft_regex,
        subject: &[u8],
        search: impl FnOnce(&Regex, &mut [usize]) -> Result<bool>,
    ) -> Result<()> {
        // SAFETY: the caller's contract.
        let compiled = &unsafe { borrow(regex) }?.0;
        if !search(compiled, self.spare_slots(compiled)?)? {
            return Err(self.clear(Error::NONE));
        }
        std::mem::swap(&mut self.slots, &mut self.spare);
        (self.subject, self.origin) = (subject.into(), 0);
        // Counting only when the regex changes keeps threads that share it off one cache line.
        if self.regex.as_ref().is_none_or(|held| held.as_ptr().cast_const() != regex) {
            // SAFETY: the caller's contract.
            self.regex = Some(unsafe { retain(regex) }?);
        }
        Ok(())
    }

    /// Slots for a search to fill.
    #[inline]
    pub fn spare_slots(&mut self, regex: &Regex) -> Result<&mut [usize]> {
        let slot_count = 2 * regex.group_count();
        self.spare.try_reserve(slot_count.saturating_sub(self.spare.len()))?;
        self.spare.resize(slot_count, UNSET);
        Ok(&mut self.spare)
    }

    /// Holds no match, for the reason that it gives back.
    #[inline]
    pub fn clear(&mut self, outcome: Error) -> Error {
        self.slots.clear();
        outcome
    }

    /// Holds the match in the spare slots, which count in `part`, with a copy of its texts.
    pub fn keep_copy(
        &mut self,
        regex: &Shared<weft_regex>,
        (part, origin): (&[u8], u64),
    ) -> Result<()> {
        let offsets = || self.spare.iter().copied().filter(|&at| at != UNSET);
        let (first, last) = (offsets().min().unwrap_or(0), offsets().max().unwrap_or(0));
        self.copy.try_reserve((last - first).saturating_sub(self.copy.len()))?;
        self.copy.clear();
        self.copy.extend_from_slice(&part[first..last]);
        self.spare.iter_mut().filter(|at| **at != UNSET).for_each(|at| *at -= first);
        std::mem::swap(&mut self.slots, &mut self.spare);
        (self.subject, self.origin) = (self.copy.as_slice().into(), origin + first as u64);
        if self.regex.as_ref().is_none_or(|held| held.as_ptr() != regex.as_ptr()) {
            self.regex = Some(regex.clone());
        }
        Ok(())
    }

    fn regex(&self) -> Result<&Regex> {
        match &self.regex {
            Some(regex) if !self.slots.is_empty() => Ok(&regex.0),
            _ => Err(error!(
                Value,
                "the match is empty: no search has filled it, or the last found nothing"
            )),
        }
    }

    fn slots_of(&self, index: usize) -> Result<weft_span> {
        self.regex()?.check_group(index)?;
        let span = weft_span { start: self.slots[2 * index], end: self.slots[2 * index + 1] };
        if span.start == UNSET { Err(Error::NONE) } else { Ok(span) }
    }

    pub fn span(&self, index: usize) -> Result<weft_span> {
        let weft_span { start, end } = self.slots_of(index)?;
        let last = self.origin + end as u64;
        let last = usize::try_from(last)
            .map_err(|_| error!(Range, "offset {last} does not fit size_t"))?;
        Ok(weft_span { start: last - (end - start), end: last })
    }

    fn text(&self, index: usize) -> Result<weft_slice> {
        let weft_span { start, end } = self.slots_of(index)?;
        Ok(weft_slice { ptr: self.subject.ptr.wrapping_add(start), len: end - start })
    }
}

/// # Safety
/// The header's rules for handles and out-parameters.
#[inline]
unsafe fn give<T>(
    found: *const weft_match,
    out: *mut T,
    name: &str,
    empty: T,
    read: impl FnOnce(&Groups) -> Result<T>,
) -> weft_status {
    guard(|| {
        // SAFETY: the caller's contract.
        let (mut out, found) = unsafe { (required(out, name, empty)?, borrow(found)?) };
        out.set(read(&*found.read()?)?);
        Ok(())
    })
}

/// Makes an empty match, for weft_regex_match or weft_iter_next_match to fill. Asking an empty
/// match for a group is WEFT_ERR_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_match_new(out: *mut *mut weft_match) -> weft_status {
    // SAFETY: the header's rules for out-parameters.
    unsafe { create(out, || Ok(weft_match::default())) }
}

/// Frees a match.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_match_free(r#match: *mut weft_match) {
    // SAFETY: the header's rules for handles.
    unsafe { release(r#match) }
}

/// As weft_regex_find, with every group put in `match`. WEFT_NONE leaves it empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_match(
    regex: *const weft_regex,
    subject: weft_slice,
    from: usize,
    flags: u32,
    r#match: *mut weft_match,
) -> weft_status {
    // SAFETY: the header's rules for handles and slices.
    guard(|| unsafe {
        let (subject, flags) = (subject.bytes("subject")?, search_flags(flags, 0)?);
        let mut groups = borrow(r#match)?.change()?;
        groups
            .fill(regex, subject, |regex, slots| regex.find(Query { subject, from, flags }, slots))
    })
}

/// Returns the number of groups, counting group 0; or 0 if the match is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_match_group_count(r#match: *const weft_match) -> usize {
    // SAFETY: the header's rules for handles.
    or_default(|| Ok(unsafe { borrow(r#match) }?.read()?.slots.len() / 2))
}

/// Gives a group's text, which lies in the subject. Group 0 is the whole match. WEFT_NONE if the
/// group took no part, and WEFT_ERR_RANGE if there is no such group.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_match_group(
    r#match: *const weft_match,
    index: usize,
    text: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { give(r#match, text, "text", weft_slice::default(), |groups| groups.text(index)) }
}

/// As weft_match_group, by name. WEFT_ERR_ARGUMENT if no group has that name. If several have, it
/// means the first that took part; under WEFT_REGEX_ONIGURUMA, the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_match_named(
    r#match: *const weft_match,
    name: weft_slice,
    text: *mut weft_slice,
) -> weft_status {
    // SAFETY: the header's rules for handles, slices and out-parameters.
    unsafe {
        give(r#match, text, "text", weft_slice::default(), |groups| {
            groups.text(groups.regex()?.named_group(name.bytes("name")?, &groups.slots)?)
        })
    }
}

/// As weft_match_group, with the group's offsets in place of its text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_match_span(
    r#match: *const weft_match,
    index: usize,
    span: *mut weft_span,
) -> weft_status {
    // SAFETY: the header's rules for handles and out-parameters.
    unsafe { give(r#match, span, "span", weft_span::UNSET, |groups| groups.span(index)) }
}

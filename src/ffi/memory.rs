//! The bytes that each kind of handle holds now, for a host's collector.
//!
//! A handle does not count another that it keeps alive, as a pointer does its binary. The answer is 0
//! for NULL, and for a handle that is calling your callback.

use super::binary::{pointer::weft_pointer, weft_binary};
use super::codec::converter::weft_converter;
use super::guard::or_default;
use super::handle::{Changeable, Counted, Handle, borrow};
use super::iter::weft_iter;
use super::layout::{weft_layout, weft_record, weft_values};
use super::regex::{groups::weft_match, search::weft_search, weft_regex};
use super::stream::weft_stream;
use super::string::weft_string;
use crate::memory::Holds;

/// # Safety
/// `handle` is NULL or live.
unsafe fn memory<T: Handle + Holds>(handle: *const T) -> usize {
    // SAFETY: the caller's contract.
    or_default(|| Ok(size_of::<Counted<T>>() + unsafe { borrow(handle) }?.held_bytes()))
}

/// # Safety
/// `handle` is NULL or live.
unsafe fn state_memory<T: Changeable<State: Holds>>(handle: *const T) -> usize {
    // SAFETY: the caller's contract.
    or_default(|| Ok(size_of::<Counted<T>>() + unsafe { borrow(handle) }?.read()?.held_bytes()))
}

/// Returns the bytes that values hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_values_memory(values: *const weft_values) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { state_memory(values) }
}

/// Returns the bytes that an iterator holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_iter_memory(iter: *const weft_iter) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { state_memory(iter) }
}

/// Returns the bytes that a string holds. Indexing may add a sixteenth.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_string_memory(string: *const weft_string) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { memory(string) }
}

/// Returns the bytes that a converter holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_converter_memory(converter: *const weft_converter) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { state_memory(converter) }
}

/// Returns the bytes that a regex holds. Searches may add to them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_regex_memory(regex: *const weft_regex) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { memory(regex) }
}

/// Returns the bytes that a match holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_match_memory(r#match: *const weft_match) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { state_memory(r#match) }
}

/// Returns the bytes that a search holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_search_memory(search: *const weft_search) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { state_memory(search) }
}

/// Returns the bytes that a layout holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_layout_memory(layout: *const weft_layout) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { memory(layout) }
}

/// Returns the bytes that a record holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_record_memory(record: *const weft_record) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { memory(record) }
}

/// Returns the bytes that a binary holds. What its objects point to is not counted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_binary_memory(binary: *const weft_binary) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { state_memory(binary) }
}

/// Returns the bytes that a pointer holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_pointer_memory(pointer: *const weft_pointer) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { memory(pointer) }
}

/// Returns the bytes that a stream holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_stream_memory(stream: *const weft_stream) -> usize {
    // SAFETY: the header's rules for handles.
    unsafe { state_memory(stream) }
}

//! A pattern that both weft and PCRE2 accept finds the same match in both.

#![no_main]

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use weft_fuzz::*;

type Object = *mut c_void;

#[link(name = "pcre2-8")]
unsafe extern "C" {
    fn pcre2_compile_8(
        pattern: *const u8,
        len: usize,
        options: u32,
        error: *mut c_int,
        offset: *mut usize,
        context: Object,
    ) -> Object;
    fn pcre2_match_data_create_8(pairs: u32, context: Object) -> Object;
    fn pcre2_match_8(
        code: Object,
        subject: *const u8,
        len: usize,
        from: usize,
        options: u32,
        data: Object,
        context: Object,
    ) -> c_int;
    fn pcre2_get_ovector_pointer_8(data: Object) -> *const [usize; 2];
    fn pcre2_match_data_free_8(data: Object);
    fn pcre2_code_free_8(code: Object);
}

const DOLLAR_ENDONLY: u32 = 0x10;
const NO_AUTO_POSSESS: u32 = 0x4000;
const NO_START_OPTIMIZE: u32 = 0x10000;
const UCP: u32 = 0x20000;
const UTF: u32 = 0x80000;
const NO_MATCH: c_int = -1;

/// Where docs/regex.md says that the two differ.
const DIFFERENT: [&str; 2] = ["{,", "&&"];
/// Characters that every version of Unicode classes alike.
const ALPHABET: &str = "abcABCkxyz019_ \t\n-.,:[]{}()\\^$*+?|<>&~#'\"éÉяЯ日";

target!(check, (&str, &[u8]));

/// The span of the match, if there is one; `Err` if PCRE2 refuses or gives up.
unsafe fn pcre2_find(pattern: &str, subject: &str) -> Result<Option<[usize; 2]>, ()> {
    let pattern = format!("(*LIMIT_MATCH=20000){pattern}");
    let options = UTF | UCP | DOLLAR_ENDONLY | NO_AUTO_POSSESS | NO_START_OPTIMIZE;
    let code =
        pcre2_compile_8(pattern.as_ptr(), pattern.len(), options, &mut 0, &mut 0, null_mut());
    if code.is_null() {
        return Err(());
    }
    let data = pcre2_match_data_create_8(1, null_mut());
    let found = match pcre2_match_8(code, subject.as_ptr(), subject.len(), 0, 0, data, null_mut()) {
        NO_MATCH => Ok(None),
        0.. => Ok(Some(*pcre2_get_ovector_pointer_8(data))),
        _ => Err(()),
    };
    pcre2_match_data_free_8(data);
    pcre2_code_free_8(code);
    found
}

unsafe fn check((pattern, picks): (&str, &[u8])) {
    let is_settled = |character: char| character.is_ascii() || ALPHABET.contains(character);
    if !pattern.chars().all(is_settled) || DIFFERENT.iter().any(|text| pattern.contains(text)) {
        return;
    }
    let alphabet: Vec<char> = ALPHABET.chars().collect();
    let pick = |&byte: &u8| match char::from(byte) {
        graphic @ ' '..='~' => graphic,
        _ => alphabet[usize::from(byte) % alphabet.len()],
    };
    let subject: String = picks.iter().map(pick).collect();
    let Ok(expected) = pcre2_find(pattern, &subject) else { return };
    let Ok(regex) = make(|out| weft_regex_new(slice(pattern), 0, out)) else { return };
    let actual = match get(|span| weft_regex_find(regex.0, slice(&subject), 0, 0, span, 1)) {
        Ok(span) => Some([span.start, span.end]),
        Err(WEFT_NONE) => None,
        Err(status) => return assert_eq!(status, WEFT_ERR_LIMIT),
    };
    assert_eq!(actual, expected, "{pattern:?} on {subject:?}");
}

//! A pattern that both weft and PCRE2 accept finds the same groups in both.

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
    fn pcre2_get_ovector_pointer_8(data: Object) -> *mut Spans;
    fn pcre2_match_data_free_8(data: Object);
    fn pcre2_code_free_8(code: Object);
}

const NO_AUTO_POSSESS: u32 = 0x4000;
const NO_START_OPTIMIZE: u32 = 0x10000;
const UCP: u32 = 0x20000;
const UTF: u32 = 0x80000;
const NO_MATCH: c_int = -1;

/// How many groups are compared.
const GROUPS: usize = 8;
type Spans = [[usize; 2]; GROUPS];

/// Characters that every version of Unicode classes alike.
const ALPHABET: &str = "abcABCkxyz019_ \t\n-.,:[]{}()\\^$*+?|<>&~#'\"éÉяЯ日";

target!(check, (&str, &[u8]));

/// The spans of the match, if there is one; `Err` if PCRE2 refuses or gives up.
unsafe fn pcre2_find(pattern: &str, subject: &str) -> Result<Option<Spans>, ()> {
    let pattern = format!("(*LIMIT_MATCH=20000){pattern}");
    let options = UTF | UCP | NO_AUTO_POSSESS | NO_START_OPTIMIZE;
    let code =
        pcre2_compile_8(pattern.as_ptr(), pattern.len(), options, &mut 0, &mut 0, null_mut());
    if code.is_null() {
        return Err(());
    }
    let data = pcre2_match_data_create_8(GROUPS as u32, null_mut());
    *pcre2_get_ovector_pointer_8(data) = [[usize::MAX; 2]; GROUPS];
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
    if !pattern.chars().all(is_settled) {
        return;
    }
    let alphabet: Vec<char> = ALPHABET.chars().collect();
    let pick = |&byte: &u8| match char::from(byte) {
        graphic @ ' '..='~' => graphic,
        _ => alphabet[usize::from(byte) % alphabet.len()],
    };
    let subject: String = picks.iter().map(pick).collect();
    let Ok(expected) = pcre2_find(pattern, &subject) else { return };
    let Ok(regex) = make(|out| weft_regex_new(slice(pattern), WEFT_REGEX_PCRE, out)) else {
        return;
    };
    let actual = match get::<Spans>(|spans| {
        weft_regex_find(regex.0, slice(&subject), 0, 0, spans.cast(), GROUPS)
    }) {
        Ok(spans) => Some(spans),
        Err(WEFT_NONE) => None,
        Err(status) => return assert_eq!(status, WEFT_ERR_LIMIT),
    };
    assert_eq!(actual, expected, "{pattern:?} on {subject:?}");
}

//! Slices: searches agree with naive ones, and a change gives what it gives a string.

#![no_main]

use std::ffi::c_char;
use weft_fuzz::*;

target!(check, (Bytes, Bytes, u8));

type Write = unsafe extern "C" fn(weft_slice, *mut c_char, usize, *mut usize) -> weft_status;
type Make = unsafe extern "C" fn(*const weft_string, *mut *mut weft_string) -> weft_status;

/// What `call` writes into a buffer of just the size that it asks for.
unsafe fn exactly(call: impl Fn(*mut c_char, usize, *mut usize) -> weft_status) -> Vec<u8> {
    let mut len = 0;
    call(std::ptr::null_mut(), 0, &mut len);
    let mut buffer = vec![0u8; len];
    assert_eq!(get(|len| call(buffer.as_mut_ptr().cast(), buffer.len(), len)), Ok(len));
    buffer
}

/// Where each character or cluster that `next` takes starts, and the end.
unsafe fn boundaries(text: &[u8], next: impl Fn(*mut weft_slice) -> bool) -> Vec<usize> {
    let (mut rest, mut offsets) = (slice(text), vec![0]);
    while next(&mut rest) {
        offsets.push(text.len() - rest.len);
    }
    assert_eq!(rest.len, 0);
    offsets
}

unsafe fn check_finding(input: &[u8], needle: &[u8], flags: u32, starts: &[usize]) {
    let matches = |&at: &usize| {
        weft_slice_starts_with(slice(&input[at..]), slice(needle), flags, std::ptr::null_mut())
            == WEFT_OK
    };
    let find =
        |from, flags| get(|at| weft_slice_find(slice(input), slice(needle), from, flags, at)).ok();
    assert_eq!(find(0, flags), starts.iter().copied().find(matches));
    assert_eq!(find(WEFT_ALL, flags | WEFT_STRING_REVERSE), starts.iter().copied().rfind(matches));
}

unsafe fn check((Bytes(input), Bytes(needle), form): (Bytes, Bytes, u8)) {
    let characters =
        boundaries(&input, |rest| get(|code| weft_slice_next_char(rest, code)).is_ok());
    let clusters =
        boundaries(&input, |rest| get(|item| weft_slice_next_cluster(rest, item)).is_ok());
    assert!(clusters.iter().all(|at| characters.binary_search(at).is_ok()));
    check_finding(&input, &needle, 0, &Vec::from_iter(0..=input.len()));
    check_finding(&input, &needle, WEFT_STRING_ICASE, &characters);
    assert!(weft_slice_width(slice(&input)) <= input.len());

    let normalize = |text: &[u8], form| {
        exactly(|buffer, room, len| weft_slice_normalize(slice(text), form, buffer, room, len))
    };
    let (form, decomposed) = (u32::from(form % 4), normalize(&input, WEFT_NFD));
    assert_eq!(normalize(&decomposed, form), normalize(&input, form));

    let changes: [(Write, Make); 6] = [
        (weft_slice_upper, weft_string_upper),
        (weft_slice_lower, weft_string_lower),
        (weft_slice_casefold, weft_string_casefold),
        (weft_slice_capitalize, weft_string_capitalize),
        (weft_slice_escape_html, weft_string_escape_html),
        (weft_slice_unescape_html, weft_string_unescape_html),
    ];
    for (write, make) in changes {
        let written = exactly(|buffer, room, len| write(slice(&input), buffer, room, len));
        if let Ok(valid) = str::from_utf8(&input) {
            assert_eq!(text(|out| make(new_string(valid).0, out)).unwrap().as_bytes(), written);
        }
    }
}

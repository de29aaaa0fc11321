//! Any pattern, flags and subject: every way to search agrees, and spans lie in the subject.

#![no_main]

use std::ptr::null_mut;
use weft_fuzz::*;

const DIALECTS: [u32; 5] =
    [0, WEFT_REGEX_PCRE, WEFT_REGEX_ONIGURUMA, WEFT_REGEX_POSIX, WEFT_REGEX_POSIX_BASIC];

target!(check, (u8, u8, u32, Bytes, Bytes));

unsafe fn check((options, dialect, cuts, pattern, subject): (u8, u8, u32, Bytes, Bytes)) {
    let flags = u32::from(options & 127) | DIALECTS[usize::from(dialect) % DIALECTS.len()];
    let Ok(regex) = make(|out| weft_regex_new(slice(&pattern), flags, out)) else {
        let offset = weft_last_error_offset();
        assert!(offset == usize::MAX || offset <= pattern.0.len(), "{pattern:?}: {}", last_error());
        return;
    };
    let case = format!("{pattern:?} with flags {flags} on {subject:?}");
    let search = if options & 128 == 0 { 0 } else { WEFT_REGEX_ANCHORED };
    let text = slice(&subject);

    let mut groups = vec![weft_span { start: 0, end: 0 }; weft_regex_group_count(regex.0)];
    let mut whole = groups[0];
    let statuses = [
        weft_regex_find(regex.0, text, 0, search, groups.as_mut_ptr(), groups.len()),
        weft_regex_find(regex.0, text, 0, search, &mut whole, 1),
        weft_regex_find(regex.0, text, 0, search, null_mut(), 0),
    ];
    if statuses.contains(&WEFT_ERR_LIMIT) {
        return;
    }
    assert!(statuses == [WEFT_OK; 3] || statuses == [WEFT_NONE; 3], "{case}: {statuses:?}");
    assert_eq!((whole.start, whole.end), (groups[0].start, groups[0].end), "{case}");
    for group in groups.iter().filter(|group| group.start != usize::MAX) {
        assert!(group.start <= group.end && group.end <= text.len, "{case}");
    }

    let first = (statuses[0] == WEFT_OK).then_some([whole.start, whole.end]);
    if let Ok(arrived) = match_as_it_arrives(regex.0, search, &subject, cuts) {
        assert_eq!(arrived, first, "{case}, cut by {cuts:#x}");
    }

    // Putting each match back between the pieces gives the subject.
    let matches = make(|out| weft_regex_find_all(regex.0, text, search, out)).unwrap();
    let pieces = make(|out| weft_regex_split(regex.0, text, WEFT_ALL, search, out)).unwrap();
    let mut joined = Bytes::default();
    for iter in [&pieces, &matches].into_iter().cycle() {
        match get(|item| weft_iter_next(iter.0, item)) {
            Ok(item) => joined.0.extend(copy(item).0),
            Err(WEFT_ERR_LIMIT) => return,
            Err(WEFT_NONE) => break,
            Err(status) => panic!("{case}: status {status}"),
        }
    }
    assert_eq!(joined, subject, "{case}");
}

/// The first match in `subject`, appended in chunks and trimmed as far as the search allows.
unsafe fn match_as_it_arrives(
    regex: *mut weft_regex,
    flags: u32,
    subject: &Bytes,
    cuts: u32,
) -> Outcome<Option<[usize; 2]>> {
    let search = make(|out| weft_search_new(regex, flags, out))?;
    let (input, found) = (new_binary(&[]), make(|out| weft_match_new(out)).unwrap());
    let pointer = make(|out| weft_pointer_new(input.0, 0, out)).unwrap();
    let mut chunks = chunks(&subject.0, cuts & 0x0707_0707).into_iter();
    loop {
        match outcome(weft_pointer_match(pointer.0, search.0, found.0)) {
            Ok(()) => {
                return get(|span| weft_match_span(found.0, 0, span))
                    .map(|span| Some([span.start, span.end]));
            }
            Err(WEFT_NONE) => return Ok(None),
            Err(WEFT_NEED_MORE) => assert!(!weft_pointer_is_frozen(pointer.0)),
            Err(status) => return Err(status),
        }
        outcome(weft_binary_trim(input.0, pointer.0)).unwrap();
        match chunks.next() {
            Some(chunk) => outcome(weft_binary_append(input.0, slice(&chunk))).unwrap(),
            None => outcome(weft_binary_freeze(input.0)).unwrap(),
        }
    }
}

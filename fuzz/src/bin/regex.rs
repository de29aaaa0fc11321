//! Any pattern, flags and subject: every way to search agrees, and spans lie in the subject.

#![no_main]

use std::ptr::null_mut;
use weft_fuzz::*;

target!(check, (u8, Bytes, Bytes));

unsafe fn check((flags, pattern, subject): (u8, Bytes, Bytes)) {
    let Ok(regex) = make(|out| weft_regex_new(slice(&pattern), u32::from(flags & 63), out)) else {
        let offset = weft_last_error_offset();
        assert!(offset == usize::MAX || offset <= pattern.0.len(), "{pattern:?}: {}", last_error());
        return;
    };
    let case = format!("{pattern:?} with flags {} on {subject:?}", flags & 63);
    let search = if flags & 64 == 0 { 0 } else { WEFT_REGEX_ANCHORED };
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

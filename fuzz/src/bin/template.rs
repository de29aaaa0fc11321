//! Any replacement template gives what a naive reading of it gives.

#![no_main]

use std::ptr::null_mut;
use weft_fuzz::*;

target!(check, (bool, Bytes));

const PATTERN: &str = "(?<key>[a-z]+)=(?<value>[0-9])?";
const SUBJECT: &str = "ab=1; c=";
/// The groups of each match.
const MATCHES: [[&str; 3]; 2] = [["ab=1", "ab", "1"], ["c=", "c", ""]];

fn expand(mut template: &[u8], groups: [&str; 3]) -> Option<Vec<u8>> {
    let mut result = Vec::new();
    loop {
        let (piece, rest): (&[u8], _) = match template {
            [] => return Some(result),
            [b'\\', b'\\', rest @ ..] => (b"\\", rest),
            [b'\\', digit @ b'0'..=b'2', rest @ ..] => {
                (groups[usize::from(digit - b'0')].as_bytes(), rest)
            }
            [b'\\', b'k', b'<', rest @ ..] => {
                let end = rest.iter().position(|&byte| byte == b'>')?;
                let index = match str::from_utf8(&rest[..end]).ok()? {
                    "key" => 1,
                    "value" => 2,
                    number if number.starts_with('+') => return None,
                    number => number.parse().ok()?,
                };
                (groups.get(index)?.as_bytes(), &rest[end + 1..])
            }
            [b'\\', ..] => return None,
            _ => template.split_at(1),
        };
        result.extend(piece);
        template = rest;
    }
}

unsafe fn check((is_literal, template): (bool, Bytes)) {
    thread_local! {
        // SAFETY: the pattern is a constant.
        static REGEX: Owned<weft_regex> = unsafe { make(|out| weft_regex_new(slice(PATTERN), 0, out)).unwrap() };
    }
    let regex = REGEX.with(|regex| regex.0);
    let replace =
        |groups| if is_literal { Some(template.0.clone()) } else { expand(&template.0, groups) };
    let parts = MATCHES.into_iter().map(replace).collect::<Option<Vec<_>>>();
    let expected = parts.map(|parts| Bytes(parts.join(&b"; "[..]))).ok_or(WEFT_ERR_SYNTAX);

    let (subject, with, flags) =
        (slice(SUBJECT), slice(&template), if is_literal { WEFT_REGEX_LITERAL } else { 0 });
    let actual = bytes(|out| {
        weft_regex_substitute_bytes(regex, subject, with, WEFT_ALL, flags, out, null_mut())
    });
    assert_eq!(actual, expected, "{template:?}");
    if let Ok(Bytes(result)) = expected {
        let actual = text(|out| {
            weft_regex_substitute(regex, subject, with, WEFT_ALL, flags, out, null_mut())
        });
        assert_eq!(
            actual,
            String::from_utf8(result).map_err(|_| WEFT_ERR_ENCODING),
            "{template:?}"
        );
    }
}

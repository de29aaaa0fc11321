//! URI and HTML escapes: any text survives a round trip, and URIs decode as a naive reader's do.

#![no_main]

use weft_fuzz::*;

target!(check, &str);

fn decode_uri(mut uri: &[u8], is_form: bool) -> Outcome<String> {
    let mut decoded = Vec::new();
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    loop {
        let (byte, rest) = match uri {
            [] => return String::from_utf8(decoded).map_err(|_| WEFT_ERR_ENCODING),
            [b'%', high, low, rest @ ..] if digit(*high).and(digit(*low)).is_some() => {
                (digit(*high).unwrap() << 4 | digit(*low).unwrap(), rest)
            }
            [b'+', rest @ ..] if is_form => (b' ', rest),
            [byte, rest @ ..] => (*byte, rest),
        };
        decoded.push(byte);
        uri = rest;
    }
}

unsafe fn check(input: &str) {
    let string = new_string(input);
    for flags in [0, WEFT_STRING_URI_FORM] {
        let decoded = text(|out| weft_string_decode_uri(string.0, flags, out));
        assert_eq!(decoded, decode_uri(input.as_bytes(), flags != 0), "{input:?}");
        let encoded = text(|out| weft_string_encode_uri(string.0, flags, out)).unwrap();
        assert!(encoded.bytes().all(|byte| byte.is_ascii_graphic()));
        assert_eq!(decode_uri(encoded.as_bytes(), flags != 0).as_deref(), Ok(input));
    }
    let unescaped = text(|out| weft_string_unescape_html(string.0, out)).unwrap();
    assert!(unescaped == input || input.contains('&'), "{input:?}");
    let escaped = text(|out| weft_string_escape_html(string.0, out)).unwrap();
    assert!(!escaped.contains(['<', '>', '"', '\'']));
    assert_eq!(
        text(|out| weft_string_unescape_html(new_string(&escaped).0, out)).as_deref(),
        Ok(input)
    );
}

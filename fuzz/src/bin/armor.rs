//! Hex, base64 and uuencode: any bytes survive a round trip, and strict decoding only refuses more.

#![no_main]

use weft_fuzz::*;

target!(check, (u8, Bytes));

unsafe fn check((line_len, data): (u8, Bytes)) {
    let (input, line_len, line_end) = (slice(&data), usize::from(line_len), slice("\n"));
    let encodings = [
        text(|out| weft_hex_encode(input, 0, out)),
        text(|out| weft_base64_encode(input, line_len, line_end, 0, out)),
        text(|out| weft_uuencode(input, line_len % 81 + 5, line_end, WEFT_UUENCODE_PAD, out)),
    ];
    for (encoded, decode) in
        encodings.into_iter().zip([weft_hex_decode, weft_base64_decode, weft_uudecode])
    {
        let encoded = encoded.unwrap();
        assert_eq!(bytes(|out| decode(slice(&encoded), 0, out)).as_ref(), Ok(&data), "{encoded:?}");
        let lenient = bytes(|out| decode(input, 0, out));
        let strict = bytes(|out| decode(input, WEFT_ARMOR_STRICT, out));
        assert!(strict.is_err() || strict == lenient, "{data:?}: {strict:?}, {lenient:?}");
    }
}

//! Hex, base64 and uuencode: any bytes survive a round trip, strict decoding only refuses more, checked
//! decoding drops no digit, and a caller's buffer gets what a handle does.

#![no_main]

use weft_fuzz::*;

target!(check, (u8, bool, bool, Bytes));

unsafe fn check((line_len, is_url, pads, data): (u8, bool, bool, Bytes)) {
    let (input, line_len, line_end) = (slice(&data), usize::from(line_len), slice("\n"));
    let style =
        if is_url { WEFT_BASE64_URL } else { 0 } | if pads { 0 } else { WEFT_BASE64_NO_PAD };
    let hex = text(|out| weft_hex_encode(input, 0, out)).unwrap();
    let base64 = text(|out| weft_base64_encode(input, line_len, line_end, style, out)).unwrap();
    let uu = text(|out| weft_uuencode(input, line_len % 81 + 5, line_end, WEFT_UUENCODE_PAD, out))
        .unwrap();
    let in_buffer =
        filled(|room, most, len| weft_slice_encode_hex(input, 0, room.cast(), most, len));
    assert_eq!(in_buffer.unwrap().0, hex.as_bytes());
    let in_buffer = filled(|room, most, len| {
        weft_slice_encode_base64(input, line_len, line_end, style, room.cast(), most, len)
    });
    assert_eq!(in_buffer.unwrap().0, base64.as_bytes());

    let decoders = [weft_hex_decode, weft_base64_decode, weft_uudecode];
    for ((encoded, style), decode) in [(hex, 0), (base64, style), (uu, 0)].into_iter().zip(decoders)
    {
        for flags in [style, style | WEFT_ARMOR_CHECKED] {
            assert_eq!(
                bytes(|out| decode(slice(&encoded), flags, out)).as_ref(),
                Ok(&data),
                "{encoded:?}"
            );
        }
        let [lenient, strict, checked, both] =
            MODES.map(|mode| bytes(|out| decode(input, style | mode, out)));
        assert!(strict.is_err() || strict == lenient, "{data:?}: {strict:?}, {lenient:?}");
        assert_eq!(both.ok(), checked.ok().filter(|_| strict.is_ok()), "{data:?}");
    }

    let digit_count =
        data.0.iter().filter(|byte| !matches!(byte, b'=' | b' ' | b'\t'..=b'\r')).count();
    for (decode, into, style, bits) in
        [(decoders[0], INTO[0], 0, 4), (decoders[1], INTO[1], style, 6)]
    {
        for flags in MODES.map(|mode| style | mode) {
            let made = bytes(|out| decode(input, flags, out));
            assert_eq!(
                filled(|room, most, len| into(input, flags, room.cast(), most, len)),
                made,
                "{data:?}"
            );
            // Each padded group has up to four bits to spare.
            let spare = 4 * (1 + data.0.iter().filter(|&&byte| byte == b'=').count());
            if let (Ok(made), 1..) = (made, flags & WEFT_ARMOR_CHECKED) {
                assert!(
                    8 * made.0.len() + if bits == 6 { spare } else { 0 } >= bits * digit_count,
                    "{data:?}"
                );
            }
        }
    }
}

const MODES: [u32; 4] =
    [0, WEFT_ARMOR_STRICT, WEFT_ARMOR_CHECKED, WEFT_ARMOR_STRICT | WEFT_ARMOR_CHECKED];

type IntoBuffer =
    unsafe extern "C" fn(weft_slice, u32, *mut std::ffi::c_void, usize, *mut usize) -> weft_status;
const INTO: [IntoBuffer; 2] = [weft_slice_decode_hex, weft_slice_decode_base64];

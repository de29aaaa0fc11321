//! Any bytes between any two codecs: chunks, a caller's buffer, a callback and iconv's calls all give
//! what converting whole gives.

#![no_main]

use std::ffi::{c_char, c_void};
use std::ptr::null_mut;
use weft_fuzz::*;

type Input = (u8, u8, u8, u32, Bytes);
target!(check, Input);

unsafe fn check((from, to, policy, cuts, data): Input) {
    let (from, to, flags) =
        (codec(from), codec(to), [0, WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP][usize::from(policy % 3)]);
    let case =
        format!("{data:?} from {:?} to {:?}, flags {flags}", codec_name(from), codec_name(to));

    let decoded = text(|out| weft_string_decode(slice(&data), from, flags, out));
    let encode = |text: &str| bytes(|out| weft_string_encode(new_string(text).0, to, flags, out));
    let whole = decoded.clone().and_then(|text| encode(&text));
    assert!(whole.is_ok() || (flags == 0 && whole == Err(WEFT_ERR_ENCODING)), "{case}");
    if codec_name(from) == c"utf-8" && flags == 0 {
        assert_eq!(decoded.as_deref().ok(), str::from_utf8(&data.0).ok());
    }

    let converter = make(|out| weft_converter_new(from, to, flags, out)).unwrap();
    let feed = |chunk: &[u8], flags| {
        get(|out| weft_converter_feed(converter.0, slice(chunk), flags, out)).map(|out| copy(out).0)
    };
    let mut parts: Vec<_> = chunks(&data.0, cuts).iter().map(|chunk| feed(chunk, 0)).collect();
    parts.push(feed(b"", WEFT_CONVERTER_LAST));
    let chunked = parts.into_iter().collect::<Outcome<Vec<_>>>().map(|parts| Bytes(parts.concat()));
    assert_eq!(chunked, whole, "{case}, cut by {cuts:#x}");

    let decode_into = |input, flags| {
        filled(|room, most, len| weft_slice_decode(input, from, flags, room.cast(), most, len))
    };
    assert_eq!(
        decode_into(slice(&data), flags),
        decoded.clone().map(|text| Bytes(text.into())),
        "{case}"
    );
    if flags == WEFT_CODEC_SKIP {
        let dropped = get(|out| {
            weft_converter_feed_with(
                converter.0,
                slice(&data),
                Some(drop_fault),
                null_mut(),
                WEFT_CONVERTER_LAST,
                out,
            )
        });
        assert_eq!(dropped.map(|out| copy(out)), whole, "{case}");
    }
    if decoded.is_err() {
        let (mut room, mut len) = (vec![0u8; 3 * data.0.len()], 0);
        let status = weft_slice_decode(
            slice(&data),
            from,
            WEFT_CODEC_PARTIAL,
            room.as_mut_ptr().cast(),
            room.len(),
            &mut len,
        );
        assert_eq!(status, WEFT_ERR_ENCODING, "{case}");
        assert!(
            decode_into(slice(&data), WEFT_CODEC_REPLACE).unwrap().0.starts_with(&room[..len]),
            "{case}"
        );
    }
    let (Ok(original), Ok(encoded), false) = (decoded, whole, to.is_null()) else { return };
    let in_buffer = filled(|room, most, len| {
        weft_slice_encode(slice(&original), to, flags, room.cast(), most, len)
    });
    assert_eq!(in_buffer.as_ref(), Ok(&encoded), "{case}");
    if flags == 0 {
        assert_eq!(by_iconv(to, original.as_bytes(), 8 + cuts as usize % 200), encoded, "{case}");
    }

    // Legacy codecs write a few characters as others, or as two, but all that they write they can read.
    let back = text(|out| weft_string_decode(slice(&encoded), to, 0, out)).expect(&case);
    assert!(flags == WEFT_CODEC_SKIP || back.chars().count() >= original.chars().count(), "{case}");
    assert!(back == original || !codec_name(to).to_bytes().starts_with(b"utf"), "{case}");
}

unsafe extern "C" fn drop_fault(
    _: *mut c_void,
    _: weft_slice,
    _: i32,
    _: usize,
    _: *mut weft_binary,
) -> weft_status {
    WEFT_OK
}

/// Encodes through a buffer of `room_len` bytes, which holds any one character.
unsafe fn by_iconv(to: *const c_char, text: &[u8], room_len: usize) -> Bytes {
    let descriptor = weft_libc_iconv_open(to, c"utf-8".as_ptr());
    let (mut input, mut left, mut all) = (text.as_ptr().cast_mut().cast(), text.len(), Vec::new());
    loop {
        let (mut room, is_done) = (vec![0u8; room_len], left == 0);
        let (mut output, mut free, before) = (room.as_mut_ptr().cast(), room_len, left);
        let rest = if is_done { null_mut() } else { &raw mut input };
        weft_libc_iconv(descriptor, rest, &mut left, &mut output, &mut free);
        all.extend(&room[..room_len - free]);
        if is_done {
            weft_libc_iconv_close(descriptor);
            return Bytes(all);
        }
        assert!(left < before);
    }
}

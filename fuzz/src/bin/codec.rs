//! Any bytes between any two codecs: converting in chunks gives what converting whole gives.

#![no_main]

use weft_fuzz::*;

type Input = (u8, u8, bool, u32, Bytes);
target!(check, Input);

unsafe fn check((from, to, replaces, cuts, data): Input) {
    let (from, to, flags) = (codec(from), codec(to), if replaces { WEFT_CODEC_REPLACE } else { 0 });
    let case =
        format!("{data:?} from {:?} to {:?}, flags {flags}", codec_name(from), codec_name(to));

    let decoded = text(|out| weft_string_decode(slice(&data), from, flags, out));
    let encode = |text: &str| bytes(|out| weft_string_encode(new_string(text).0, to, flags, out));
    let whole = decoded.clone().and_then(|text| encode(&text));
    assert!(whole.is_ok() || (!replaces && whole == Err(WEFT_ERR_ENCODING)), "{case}");
    if codec_name(from) == c"utf-8" && !replaces {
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

    // Legacy codecs write a few characters as others, but all that they write they can read.
    if let (Ok(original), Ok(encoded)) = (decoded, whole)
        && !to.is_null()
    {
        let back = text(|out| weft_string_decode(slice(&encoded), to, 0, out)).expect(&case);
        assert_eq!(back.chars().count(), original.chars().count(), "{case}");
        assert!(back == original || !codec_name(to).to_bytes().starts_with(b"utf"), "{case}");
    }
}

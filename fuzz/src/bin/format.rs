//! Any format and values: a string, a binary and a buffer of any size get the same text.

#![no_main]

use weft_fuzz::*;

target!(check, (u8, Bytes, Vec<Value>));

unsafe fn check((capacity, format, values): (u8, Bytes, Vec<Value>)) {
    let format = slice(&format);
    with_values(&values, |args, count| {
        let binary = new_binary(b"before");
        let appended = outcome(weft_binary_format(binary.0, format, args, count));
        let whole = copy(weft_binary_view(binary.0)).0.strip_prefix(b"before").unwrap().to_vec();
        let string = text(|out| weft_format(format, args, count, out));

        let (mut buffer, mut len) = (vec![1u8; capacity.into()], 0);
        let start = buffer.as_mut_ptr().cast();
        let status = weft_format_into(format, args, count, start, buffer.len(), &mut len);

        if let Err(failure) = appended {
            assert!(whole.is_empty() && buffer.first().is_none_or(|&byte| byte == 0));
            assert_eq!((string, status), (Err(failure), failure));
            return;
        }
        assert_eq!(len, whole.len());
        if len < buffer.len() {
            assert_eq!((status, &buffer[..len], buffer[len]), (WEFT_OK, &whole[..], 0));
        } else {
            assert_eq!(status, WEFT_ERR_BUFFER);
            if let (Ok(text), Some(room)) = (&string, buffer.len().checked_sub(1)) {
                let cut = (0..=room).rfind(|&cut| text.is_char_boundary(cut)).unwrap();
                assert_eq!((&buffer[..cut], buffer[cut]), (&whole[..cut], 0));
            }
        }
        assert_eq!(string, String::from_utf8(whole).map_err(|_| WEFT_ERR_ENCODING));
    });
}

//! Any bytes in any codec: a stream gives the same lines however its input arrives.

#![no_main]

use weft_fuzz::*;

type Input = (u8, u8, u32, Bytes);
target!(check, Input);

unsafe fn lines(choice: u8, options: u8, pieces: Vec<Vec<u8>>) -> Vec<Outcome<Bytes>> {
    let flags = u32::from(options) & (WEFT_STREAM_CHOP | WEFT_STREAM_LONE_CR);
    let following = u32::from(options) & WEFT_CODEC_REPLACE | WEFT_STREAM_FOLLOW;
    let binary = new_binary(b"");
    let stream = make(|out| weft_binary_reader(binary.0, codec(choice), following, out)).unwrap();
    let (mut pieces, mut lines) = (pieces.into_iter(), Vec::new());
    loop {
        match get(|line| weft_stream_read_line(stream.0, flags, line)) {
            Err(WEFT_NONE) => return lines,
            Err(WEFT_NEED_MORE) => {
                assert!(!weft_binary_is_frozen(binary.0));
                match pieces.next() {
                    Some(piece) => weft_binary_append(binary.0, slice(&piece)),
                    None => weft_binary_freeze(binary.0),
                };
            }
            line => lines.push(line.map(|line| copy(line))),
        }
    }
}

unsafe fn check((choice, options, cuts, data): Input) {
    weft_set_limit(WEFT_LIMIT_LINE_LENGTH, 200);
    let whole = lines(choice, options, vec![data.0.clone()]);
    assert!(whole.iter().flatten().all(|line| str::from_utf8(&line.0).is_ok()));
    let case =
        format!("{data:?} in {:?}, options {options}, cut by {cuts:#x}", codec_name(codec(choice)));
    assert_eq!(lines(choice, options, chunks(&data.0, cuts)), whole, "{case}");
}

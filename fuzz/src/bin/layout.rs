//! Any spec in any dialect, with any values and data: every way to pack agrees, every way to
//! unpack agrees, and what was unpacked packs into the same values.

#![no_main]

use std::ptr::{null, null_mut};
use weft_fuzz::*;

type Input = (u8, Bytes, Bytes, Vec<Value>);
target!(check, Input);

unsafe fn unpacked(call: impl FnOnce(*mut weft_values) -> weft_status) -> Outcome<Vec<Value>> {
    let values = make(|out| weft_values_new(out)).unwrap();
    let result = outcome(call(values.0));
    let copies = Value::copies_of(weft_values_data(values.0), weft_values_len(values.0));
    assert!(result.is_ok() || copies.is_empty());
    result.map(|()| copies)
}

unsafe fn pack(layout: *const weft_layout, values: &[Value], case: &str) -> Outcome<Bytes> {
    with_values(values, |args, count| {
        let packed = bytes(|out| weft_layout_pack(layout, args, count, out));
        let binary = new_binary(b"before");
        let appended = outcome(weft_binary_pack(binary.0, layout, args, count));
        let added =
            Bytes(copy(weft_binary_view(binary.0)).0.strip_prefix(b"before").unwrap().into());
        assert_eq!(added, packed.clone().unwrap_or_default(), "{case}");

        let (mut buffer, mut len) =
            (vec![0xa5u8; packed.as_ref().map_or(64, |packed| packed.0.len())], 0);
        let status = weft_layout_pack_into(
            layout,
            args,
            count,
            buffer.as_mut_ptr().cast(),
            buffer.len(),
            &mut len,
        );
        assert_eq!([appended.is_ok(), status == WEFT_OK], [packed.is_ok(); 2], "{case}");
        assert_eq!(Bytes(buffer), packed.clone().unwrap_or(Bytes(vec![0xa5; 64])), "{case}");
        assert!(packed.is_err() || len == added.0.len(), "{case}");
        packed
    })
}

/// Unpacks at a pointer, asking again after each chunk.
unsafe fn arriving(layout: *const weft_layout, data: &Bytes, cuts: u32) -> Outcome<Vec<Value>> {
    let binary = new_binary(b"");
    let pointer = make(|out| weft_pointer_new(binary.0, 0, out)).unwrap();
    let ask = || unpacked(|out| weft_pointer_unpack(pointer.0, layout, out));
    for chunk in chunks(&data.0, cuts) {
        match ask() {
            Err(WEFT_NEED_MORE) => assert_eq!(weft_binary_append(binary.0, slice(&chunk)), WEFT_OK),
            settled => return settled,
        }
    }
    assert_eq!(weft_binary_freeze(binary.0), WEFT_OK);
    ask()
}

unsafe fn check((choice, spec, data, values): Input) {
    let dialect = u32::from(choice) % (WEFT_DIALECT_WIRE + 1);
    let is_tcl = dialect == WEFT_DIALECT_TCL;
    let Ok(owned) = make(|out| weft_layout_new(slice(&spec), dialect, out)) else {
        return assert!(weft_last_error_offset() <= spec.0.len(), "{spec:?}: {}", last_error());
    };
    let (layout, case) = (owned.0, format!("{spec:?} in dialect {dialect} on {data:?}"));
    let _ = pack(layout, &values, &case);

    let mut used = 0;
    let whole = unpacked(|out| weft_layout_unpack(layout, slice(&data), out, &mut used));
    assert!(used <= data.0.len(), "{case}");
    let binary = make(|out| weft_binary_new_constant(slice(&data), out)).unwrap();
    let pointer = make(|out| weft_pointer_new(binary.0, 0, out)).unwrap();
    assert_eq!(unpacked(|out| weft_pointer_unpack(pointer.0, layout, out)), whole, "{case}");
    assert_eq!(
        weft_pointer_index(pointer.0),
        if whole.is_ok() { used as u64 } else { 0 },
        "{case}"
    );
    let stream = make(|out| weft_binary_reader(binary.0, null(), 0, out)).unwrap();
    let streamed = unpacked(|out| weft_stream_unpack(stream.0, layout, out));
    assert!(streamed == whole || data.0.is_empty() || streamed == Err(WEFT_ERR_LIMIT), "{case}");

    if dialect > WEFT_DIALECT_TCL {
        assert_eq!(arriving(layout, &data, u32::from(choice) / 8 * 0x100), whole, "{case}");
    }

    let Ok(values) = whole else { return };
    let Ok(packed) = pack(layout, &values, &case) else { return };
    // A `*` also takes the bytes that later fields pack.
    if is_tcl && spec.0.iter().rev().skip(1).any(|&letter| letter == b'*') {
        return;
    }
    // Moves overwrite, legacy codecs have two codes for a character, and `f` alters NaNs and infinities.
    let altering: &[u8] = if is_tcl { b"X@frR" } else { b"{f" };
    if !spec.0.iter().any(|letter| altering.contains(letter)) {
        let again = unpacked(|out| weft_layout_unpack(layout, slice(&packed), out, null_mut()));
        assert_eq!(again, Ok(values), "{case}");
    }
}

//! Any layout, bound to members of any sizes: a message fills the struct just when it unpacks to values,
//! with the same integers, and what the struct packs to reads back.

#![no_main]

use std::ptr::read_unaligned;
use weft_fuzz::*;

/// The dialect, the spec, the data, and each member's size and the gap before it.
type Input = (u8, Bytes, Bytes, Vec<(u8, u8)>);
target!(check, Input);

const UNTOUCHED: u8 = 0xa5;

/// For each member, whether it is a slice, and how many items it has if not.
unsafe fn shapes(layout: *const weft_layout) -> Vec<(bool, usize)> {
    let fields = (0..weft_layout_field_count(layout))
        .map(|index| get(|out| weft_layout_field(layout, index, out)).unwrap());
    let shape = |field: weft_field| {
        let is_open = field.value_count == WEFT_ALL;
        let is_array = field.is_list || field.kind >= WEFT_TEXT;
        let shape = (
            is_open || (is_array && field.count == WEFT_ALL),
            if is_array { field.count } else { 1 },
        );
        std::iter::repeat_n(shape, if is_open { 1 } else { field.value_count })
    };
    fields.flat_map(shape).take(100).collect()
}

unsafe fn check((choice, spec, data, sizes): Input) {
    let dialect = u32::from(choice) % (WEFT_DIALECT_WIRE + 1);
    let Ok(layout) = make(|out| weft_layout_new(slice(&spec), dialect, out)) else { return };
    let (shapes, mut members, mut end) = (shapes(layout.0), Vec::new(), 0);
    for (&(is_slice, count), (size, gap)) in
        shapes.iter().zip(sizes.into_iter().chain([(0, 0); 100]))
    {
        let size = if is_slice { size_of::<weft_slice>() } else { count.min(999) << (size % 4) };
        members.push(weft_member { offset: end + usize::from(gap % 8), size });
        end += usize::from(gap % 8) + size;
    }
    let Ok(record) =
        make(|out| weft_record_new(layout.0, members.as_ptr(), members.len(), end, out))
    else {
        return;
    };
    let case = format!("{spec:?} in dialect {dialect} on {data:?}");
    let read = |data: &Bytes| {
        let mut message = vec![UNTOUCHED; end];
        let used = get(|used| {
            weft_record_unpack_one(record.0, slice(data), message.as_mut_ptr().cast(), used)
        });
        assert!(used.is_ok() || message.iter().all(|&byte| byte == UNTOUCHED), "{case}");
        used.map(|used| (message, used))
    };

    let values = make(|out| weft_values_new(out)).unwrap();
    let expected = get(|used| weft_layout_unpack(layout.0, slice(&data), values.0, used));
    let (message, used) = match (read(&data), expected) {
        // Tcl's dialect gives fewer values, a record converts no codec, and a struct needs no memory.
        (Err(WEFT_ERR_TRUNCATED), _) if dialect == WEFT_DIALECT_TCL => return,
        (_, Err(WEFT_ERR_ENCODING | WEFT_ERR_LIMIT)) => return,
        (Err(status), expected) => return assert_eq!(Err(status), expected, "{case}"),
        (Ok(message), _) => message,
    };
    assert_eq!(Ok(used), expected, "{case}");
    let values = Value::copies_of(weft_values_data(values.0), weft_values_len(values.0));
    for (index, (member, &(is_slice, _))) in members.iter().zip(&shapes).enumerate() {
        let bytes = &message[member.offset..][..member.size];
        if is_slice {
            let held = copy(read_unaligned(bytes.as_ptr().cast()));
            assert!(held.0.len() <= data.0.len(), "{case}");
            continue;
        }
        let number = match values.get(index) {
            Some(&Value::Int(number)) => number.cast_unsigned(),
            Some(&Value::Uint(number)) => number,
            _ => continue,
        };
        assert_eq!(bytes, &number.to_le_bytes()[..bytes.len()], "{case}");
    }

    let mut packed = vec![0; data.0.len() + 16];
    let pack = |len| {
        weft_record_pack_one(
            record.0,
            message.as_ptr().cast(),
            packed.as_mut_ptr().cast(),
            packed.len(),
            len,
        )
    };
    if let Ok(len) = get(pack)
        && dialect != WEFT_DIALECT_TCL
    {
        packed.truncate(len);
        assert_eq!(read(&Bytes(packed)).map(|(_, used)| used), Ok(len), "{case}");
    }
}

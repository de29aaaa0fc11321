//! One number under one specifier comes out as glibc prints it.

#![no_main]

use weft_fuzz::*;

type Input = (u8, u8, Option<u8>, Option<u16>, Option<u8>, u64);
target!(check, Input);

unsafe fn check((letter, flags, width, precision, scale, bits): Input) {
    let letter = b"diuoxXbBfFeEgGaA"[usize::from(letter % 16)] as char;
    let flags = "-+ #0".chars().enumerate().filter(|(bit, _)| flags >> bit & 1 == 1);
    let flags: String = flags.map(|(_, flag)| flag).collect();
    let width = width.map_or(String::new(), |width| (width % 64 + 1).to_string());
    let precision = precision.map_or(String::new(), |digits| format!(".{}", digits % 1100));
    let is_float = "fFeEgGaA".contains(letter);
    let format =
        format!("%{flags}{width}{precision}{}{letter}\0", if is_float { "" } else { "ll" });

    let mut printed = [0u8; 1500];
    let (start, c_format) = (printed.as_mut_ptr().cast(), format.as_ptr().cast());
    let (value, len) = if is_float {
        // Short decimals lie on or near ties, which random bits seldom do.
        let decimal = |scale| f64::from(bits as i32) / 10f64.powi(i32::from(scale % 40) - 16);
        let number = scale.map_or(f64::from_bits(bits), decimal);
        (Value::Float(number.to_bits()), libc::snprintf(start, printed.len(), c_format, number))
    } else {
        let value = if "di".contains(letter) { Value::Int(bits as i64) } else { Value::Uint(bits) };
        (value, libc::snprintf(start, printed.len(), c_format, bits))
    };
    let expected = str::from_utf8(&printed[..len as usize]).unwrap();
    // glibc drops the zeros of `%#g` when rounding carries into an exponent.
    if "gG".contains(letter)
        && flags.contains('#')
        && expected.to_ascii_lowercase().contains("1.e+")
    {
        return;
    }
    let (format, values) = (format.trim_end_matches('\0'), [value]);
    let actual =
        with_values(&values, |args, n| text(|out| weft_format(slice(format), args, n, out)));
    assert_eq!(actual.as_deref(), Ok(expected), "{format} of {values:x?}");
}

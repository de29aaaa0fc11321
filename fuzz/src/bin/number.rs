//! Numbers read as the standard library reads them.

#![no_main]

use std::ptr::null_mut;
use weft_fuzz::*;

target!(check, &str);

unsafe fn check(input: &str) {
    let (text, all) = (slice(input), WEFT_PARSE_ALL);
    let float = get(|out| weft_parse_float(text, all, out, null_mut()));
    match input.parse::<f64>() {
        Ok(number) if number.is_nan() => assert!(float.unwrap().is_nan()),
        Ok(number) if number.is_infinite() && !input.contains(['i', 'I']) => {
            assert_eq!(float, Err(WEFT_ERR_RANGE))
        }
        expected => {
            assert_eq!(float.map(f64::to_bits), expected.map(f64::to_bits).or(Err(WEFT_ERR_SYNTAX)))
        }
    }
    for base in [3, 10, 36] {
        let integer = get(|out| weft_parse_int(text, base, all, out, null_mut()));
        assert_eq!(integer.ok(), i64::from_str_radix(input, base).ok());
        let natural = get(|out| weft_parse_uint(text, base, all, out, null_mut()));
        let expected = i128::from_str_radix(input, base).ok().and_then(|wide| wide.try_into().ok());
        assert_eq!(natural.ok(), expected);
    }
}

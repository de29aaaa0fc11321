//! What `weft_libc.h` points a program at, but for `iconv`.
//!
//! The C files here read what only a C compiler knows: variadic arguments, `long double`, and the
//! system's `regex_t`.

mod printf;

use crate::simd::export_from_c;

export_from_c! {
    weft_libc_snprintf = weft_c_snprintf,
    weft_libc_vsnprintf = weft_c_vsnprintf,
    weft_libc_asprintf = weft_c_asprintf,
    weft_libc_vasprintf = weft_c_vasprintf,
    weft_libc_snprintf_chk = weft_c_snprintf_chk,
    weft_libc_vsnprintf_chk = weft_c_vsnprintf_chk,
    weft_libc_asprintf_chk = weft_c_asprintf_chk,
    weft_libc_vasprintf_chk = weft_c_vasprintf_chk,
    weft_libc_regcomp = weft_c_regcomp,
    weft_libc_regexec = weft_c_regexec,
    weft_libc_regerror = weft_c_regerror,
    weft_libc_regfree = weft_c_regfree,
}

//! Numbers from text. Each call reads the longest number at the start of `text`, in no locale, and
//! needs no NUL. A sign may lead. It gives WEFT_ERR_SYNTAX if there is none, and WEFT_ERR_RANGE if
//! it is too large. `used` gets the bytes read, also after WEFT_ERR_RANGE.

use super::args::{known_flags, optional, required};
use super::guard::guard;
use super::status::weft_status;
use super::values::weft_slice;
use crate::error::{Error, Quoted, Result, error};
use crate::number::{self, Integer};
use crate::string::trim::{Side, strip};

/// Allow Unicode white space before and after the number, and count it as used.
pub const WEFT_PARSE_SPACE: u32 = 1;
/// The number must be all of the text, or the call gives WEFT_ERR_SYNTAX.
pub const WEFT_PARSE_ALL: u32 = 2;

const KNOWN_FLAGS: u32 = WEFT_PARSE_SPACE | WEFT_PARSE_ALL;

/// What a number reads as, or `None` if it is too large, and its length.
type Reading<T> = (Option<T>, usize);

/// The body of an export. `kind` names `T`. It is split so that a number with no white space or
/// fault, which takes a few nanoseconds, does not pay for those.
///
/// # Safety
/// The header's rules for slices and out-parameters.
#[inline(always)]
unsafe fn parse<T: Default>(
    (text, flags): (weft_slice, u32),
    (out, used): (*mut T, *mut usize),
    kind: &'static str,
    read: impl Fn(&[u8]) -> Result<Option<Reading<T>>> + Copy,
) -> weft_status {
    // SAFETY: the caller's contract.
    guard(
        #[inline(always)]
        || unsafe {
            if let (Some(bytes), false) = (text.usual(), out.is_null())
                && let Ok(Some((Some(value), len))) = read(bytes)
                && (flags == 0 || flags <= KNOWN_FLAGS && len == bytes.len())
            {
                out.write(value);
                optional(used, len);
                return Ok(());
            }
            parse_any(text, flags, out, used, kind, read)
        },
    )
}

/// # Safety
/// The header's rules for slices and out-parameters.
#[inline(never)]
unsafe fn parse_any<T: Default>(
    text: weft_slice,
    flags: u32,
    out: *mut T,
    used: *mut usize,
    kind: &str,
    read: impl Fn(&[u8]) -> Result<Option<Reading<T>>>,
) -> Result<()> {
    // SAFETY: the caller's contract.
    let (mut used, mut out, text) =
        unsafe { (optional(used, 0), required(out, "out", T::default())?, text.bytes("text")?) };
    let flag = known_flags(flags, KNOWN_FLAGS)?;
    let past_space = |at: usize| {
        if flag(WEFT_PARSE_SPACE) {
            strip(&text[at..], Side::Left).map(|rest| text.len() - rest.len())
        } else {
            Ok(at)
        }
    };
    let start = past_space(0)?;
    let (value, len) = read(&text[start..])?.ok_or_else(|| unexpected(text, start, "a number"))?;
    let end = past_space(start + len)?;
    if flag(WEFT_PARSE_ALL) && end < text.len() {
        return Err(unexpected(text, end, "the end of the number"));
    }
    used.set(end);
    out.set(value.ok_or_else(|| too_large(text, start, len, kind))?);
    Ok(())
}

#[cold]
fn unexpected(text: &[u8], offset: usize, wanted: &str) -> Error {
    error!(Syntax at offset, "expected {wanted} at offset {offset} of {}", Quoted(text))
}

#[cold]
fn too_large(text: &[u8], offset: usize, len: usize, kind: &str) -> Error {
    error!(Range at offset, "{} at offset {offset} does not fit {kind}", Quoted(&text[offset..][..len]))
}

#[inline(always)]
fn integer<T>(
    text: &[u8],
    base: u32,
    convert: fn(Integer) -> Option<T>,
) -> Result<Option<Reading<T>>> {
    #[cold]
    fn unknown(base: u32) -> Error {
        error!(Argument, "the base is {base}, and not 0 or from 2 to 36")
    }
    if base != 10 && (base == 1 || base > 36) {
        return Err(unknown(base));
    }
    Ok(number::integer(text, base).map(|(integer, len)| (convert(integer), len)))
}

/// Reads an integer in `base`, from 2 to 36. Base 0 follows 0x, 0o and 0b, and is otherwise decimal,
/// even after a 0. Bases 16, 8 and 2 allow their own prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_parse_int(
    text: weft_slice,
    base: u32,
    flags: u32,
    out: *mut i64,
    used: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        parse(
            (text, flags),
            (out, used),
            "int64_t",
            #[inline(always)]
            move |text| integer(text, base, Integer::signed),
        )
    }
}

/// As weft_parse_int. A number below zero is WEFT_ERR_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_parse_uint(
    text: weft_slice,
    base: u32,
    flags: u32,
    out: *mut u64,
    used: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters.
    unsafe {
        parse(
            (text, flags),
            (out, used),
            "uint64_t",
            #[inline(always)]
            move |text| integer(text, base, Integer::unsigned),
        )
    }
}

/// Reads a decimal float, such as `1`, `.5` or `6.02e23`, or `inf`, `infinity` or `nan` in any case.
/// It gives the nearest double, down to zero and with ties to even, whatever the rounding mode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn weft_parse_float(
    text: weft_slice,
    flags: u32,
    out: *mut f64,
    used: *mut usize,
) -> weft_status {
    // SAFETY: the header's rules for slices and out-parameters. A double has the layout of its bits.
    unsafe {
        parse(
            (text, flags),
            (out.cast::<u64>(), used),
            "a double",
            #[inline(always)]
            |text| Ok(number::float(text)),
        )
    }
}

//! What the fuzz targets share: the C interface, with owned handles and values.

use libfuzzer_sys::arbitrary::{self, Arbitrary, Unstructured};
use std::ffi::{CStr, c_char};
use std::fmt;
use std::ptr::null_mut;
use weft as _;

#[allow(non_camel_case_types)]
mod c {
    use std::ffi::{c_char, c_int, c_void};
    include!(concat!(env!("OUT_DIR"), "/weft.rs"));
}
pub use c::*;

mod value;
pub use value::{Value, with_values};

pub const WEFT_ALL: usize = usize::MAX;

/// Makes a fuzz target of `unsafe fn check(input)`. The limits are low, so that runs are quick.
#[macro_export]
macro_rules! target {
    ($check:ident, $input:ty) => {
        libfuzzer_sys::fuzz_target!(|input: $input| {
            // SAFETY: a check keeps the header's rules.
            unsafe {
                weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 1 << 16);
                weft_set_limit(WEFT_LIMIT_REGEX_SIZE, 1 << 17);
                weft_set_limit(WEFT_LIMIT_REGEX_BACKTRACK, 10_000);
                $check(input);
            }
        });
    };
}

pub type Outcome<T> = Result<T, weft_status>;

/// A failure must come with a message, in UTF-8.
pub unsafe fn outcome(status: weft_status) -> Outcome<()> {
    assert!(status >= 0 || !last_error().is_empty());
    if status == WEFT_OK { Ok(()) } else { Err(status) }
}

pub unsafe fn last_error() -> String {
    CStr::from_ptr(weft_last_error()).to_str().unwrap().into()
}

/// Calls a function that has one out-parameter, of a plain type.
pub unsafe fn get<T>(call: impl FnOnce(*mut T) -> weft_status) -> Outcome<T> {
    let mut result = std::mem::zeroed();
    outcome(call(&mut result)).map(|()| result)
}

pub trait Handle {
    const FREE: unsafe extern "C" fn(*mut Self);
}

pub struct Owned<T: Handle>(pub *mut T);

impl<T: Handle> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: `make` gave the handle to this owner alone.
        unsafe { T::FREE(self.0) }
    }
}

pub unsafe fn make<T: Handle>(call: impl FnOnce(*mut *mut T) -> weft_status) -> Outcome<Owned<T>> {
    let mut handle = null_mut();
    let result = outcome(call(&mut handle));
    assert_eq!(result.is_err(), handle.is_null());
    result.map(|()| Owned(handle))
}

/// Bytes that a failed assertion shows as text.
#[derive(Clone, Default, PartialEq)]
pub struct Bytes(pub Vec<u8>);

impl fmt::Debug for Bytes {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "b\"{}\"", self.0.escape_ascii())
    }
}

impl<'a> Arbitrary<'a> for Bytes {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        // A block of its own, so that the address sanitizer sees a read past its end.
        Ok(Self(<&[u8]>::arbitrary(input)?.to_vec()))
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub fn slice(bytes: &(impl AsRef<[u8]> + ?Sized)) -> weft_slice {
    weft_slice { ptr: bytes.as_ref().as_ptr().cast(), len: bytes.as_ref().len() }
}

pub unsafe fn copy(slice: weft_slice) -> Bytes {
    assert!(!slice.ptr.is_null());
    Bytes(std::slice::from_raw_parts(slice.ptr.cast(), slice.len).to_vec())
}

pub unsafe fn new_string(text: &str) -> Owned<weft_string> {
    make(|out| weft_string_new(slice(text), out)).unwrap()
}

pub unsafe fn new_binary(bytes: &[u8]) -> Owned<weft_binary> {
    make(|out| weft_binary_new(slice(bytes), out)).unwrap()
}

/// The text of the string that `call` makes, which must keep a string's promises.
pub unsafe fn text(call: impl FnOnce(*mut *mut weft_string) -> weft_status) -> Outcome<String> {
    let string = make(call)?;
    let text = String::from_utf8(copy(weft_string_view(string.0)).0).unwrap();
    assert_eq!(weft_string_char_count(string.0), text.chars().count());
    assert_eq!(*weft_string_cstr(string.0).add(text.len()), 0);
    Ok(text)
}

/// The bytes of the binary that `call` makes.
pub unsafe fn bytes(call: impl FnOnce(*mut *mut weft_binary) -> weft_status) -> Outcome<Bytes> {
    make(call).map(|binary| copy(weft_binary_view(binary.0)))
}

/// What `call` writes into a buffer: it asks for the size, and then gets just that.
pub unsafe fn filled(call: impl Fn(*mut u8, usize, *mut usize) -> weft_status) -> Outcome<Bytes> {
    let mut len = 0;
    match outcome(call(null_mut(), 0, &mut len)) {
        Err(WEFT_ERR_BUFFER) => {}
        result => return result.map(|()| Bytes::default()),
    }
    let mut room = vec![0; len];
    assert_eq!((call(room.as_mut_ptr(), len, &mut len), len), (WEFT_OK, room.len()));
    Ok(Bytes(room))
}

/// One of the listed codecs, or the NULL that ends the list.
pub unsafe fn codec(choice: u8) -> *const c_char {
    let count = (0..).take_while(|&index| !weft_codec_name(index).is_null()).count();
    weft_codec_name(usize::from(choice) % (count + 1))
}

pub unsafe fn codec_name(codec: *const c_char) -> &'static CStr {
    if codec.is_null() { c"NULL" } else { CStr::from_ptr(codec) }
}

/// Cuts `data` into chunks of the sizes that the bytes of `cuts` spell, over and over.
pub fn chunks(mut data: &[u8], cuts: u32) -> Vec<Vec<u8>> {
    let sizes = cuts.to_le_bytes().into_iter().cycle();
    sizes
        .map_while(|size| {
            let (chunk, rest) = data.split_at(data.len().min(usize::from(size) + 1));
            data = rest;
            (!chunk.is_empty()).then(|| chunk.to_vec())
        })
        .collect()
}

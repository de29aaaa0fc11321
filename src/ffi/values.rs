//! Slices and values: what goes into a call, and what comes out of unpacking.

use super::args::{array, overlaps};
use crate::error::{Result, error};
use crate::value::{Argument, Value};
use std::ffi::c_char;
use std::ops::Range;

/// No value.
pub const WEFT_NIL: u32 = 0;
/// A signed integer, in `data.i`.
pub const WEFT_INT: u32 = 1;
/// An unsigned integer, in `data.u`.
pub const WEFT_UINT: u32 = 2;
/// A double, in `data.f`.
pub const WEFT_FLOAT: u32 = 3;
/// UTF-8 text, in `data.s`.
pub const WEFT_TEXT: u32 = 4;
/// Any bytes, in `data.s`.
pub const WEFT_BYTES: u32 = 5;
/// A list of values that are not lists, in `data.list`.
pub const WEFT_LIST: u32 = 6;

/// Borrowed bytes. They may hold NULs, and need not end in one.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct weft_slice {
    pub ptr: *const c_char,
    pub len: usize,
}

/// Borrowed values.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct weft_list {
    pub items: *const weft_value,
    pub len: usize,
}

/// What a value holds. Its `kind` says which member.
#[repr(C)]
#[derive(Clone, Copy)]
pub union weft_value_data {
    pub i: i64,
    pub u: u64,
    pub f: f64,
    pub s: weft_slice,
    pub list: weft_list,
}

/// An argument or a result. WEFT_ARGS makes an array of these from ordinary C arguments.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct weft_value {
    /// WEFT_NIL, WEFT_INT, WEFT_UINT, WEFT_FLOAT, WEFT_TEXT, WEFT_BYTES or WEFT_LIST.
    pub kind: u32,
    pub data: weft_value_data,
}

impl weft_slice {
    /// The bytes. `name` is the parameter's, for the message.
    ///
    /// # Safety
    /// The slice is empty, NULL, or unchanged for `'a`.
    #[inline]
    pub unsafe fn bytes<'a>(self, name: &str) -> Result<&'a [u8]> {
        // SAFETY: the caller's contract.
        unsafe { array(self.ptr.cast(), self.len, name) }
    }

    /// For part of some text that has an address even if it is empty, unlike a Rust slice.
    #[inline(always)]
    pub fn within(part: &[u8]) -> Self {
        Self { ptr: part.as_ptr().cast(), len: part.len() }
    }

    /// The bytes, unless [`Self::bytes`] would refuse them or they are `{NULL, 0}`.
    ///
    /// # Safety
    /// As for that.
    #[inline(always)]
    pub unsafe fn usual<'a>(self) -> Option<&'a [u8]> {
        // SAFETY: the caller's contract.
        super::args::is_array(self.ptr, self.len)
            .then(|| unsafe { std::slice::from_raw_parts(self.ptr.cast(), self.len) })
    }
}

impl Default for weft_slice {
    fn default() -> Self {
        Self { ptr: c"".as_ptr(), len: 0 }
    }
}

impl From<&[u8]> for weft_slice {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        // An empty Rust slice may dangle.
        if bytes.is_empty() {
            Self::default()
        } else {
            Self { ptr: bytes.as_ptr().cast(), len: bytes.len() }
        }
    }
}

impl weft_value {
    pub const NIL: Self = Self::number(WEFT_NIL, 0);

    #[inline]
    pub const fn number(kind: u32, bits: u64) -> Self {
        Self { kind, data: weft_value_data { u: bits } }
    }

    pub fn slice(kind: u32, bytes: &[u8]) -> Self {
        Self { kind, data: weft_value_data { s: bytes.into() } }
    }
}

impl Argument for weft_value {
    const IS_CELL: bool = cfg!(all(target_pointer_width = "64", target_endian = "little"));

    #[inline(always)]
    fn value(&self) -> Result<Value<'_, Self>> {
        // SAFETY: values reach the engines only from an export, whose caller promises that `kind`
        // names the member in use, and that what it points to outlives the call.
        unsafe {
            Ok(match self.kind {
                WEFT_NIL => Value::Nil,
                WEFT_INT => Value::Int(self.data.i),
                WEFT_UINT => Value::Uint(self.data.u),
                WEFT_FLOAT => Value::Float(self.data.f),
                WEFT_TEXT => Value::Text(self.data.s.bytes("the text")?),
                WEFT_BYTES => Value::Bytes(self.data.s.bytes("the slice")?),
                WEFT_LIST => {
                    Value::List(array(self.data.list.items, self.data.list.len, "the list")?)
                }
                unknown => return Err(unknown_kind(unknown)),
            })
        }
    }

    #[inline(always)]
    fn small_integer(&self) -> Option<i64> {
        if !matches!(self.kind, WEFT_INT | WEFT_UINT) {
            return None;
        }
        // SAFETY: the member of either kind is these 64 bits.
        let number = unsafe { self.data.i };
        // Signs are hard to predict, so this is one comparison and not two.
        (number >= if self.kind == WEFT_INT { i64::MIN } else { 0 }).then_some(number)
    }

    #[inline(always)]
    fn raw(&self) -> (u32, u64) {
        // SAFETY: any 64 bits are a `u64`, and the member of each kind of number is these.
        (self.kind, unsafe { self.data.u })
    }

    #[inline(always)]
    fn float(&self) -> Option<f64> {
        // SAFETY: the kind names the member.
        if self.kind == WEFT_FLOAT { Some(unsafe { self.data.f }) } else { None }
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        // SAFETY: as in `value`.
        (self.kind == WEFT_TEXT).then(|| unsafe { self.data.s.bytes("the text").ok() })?
    }
}

#[cold]
fn unknown_kind(kind: u32) -> crate::error::Error {
    error!(Argument, "unknown kind of value {kind}")
}

/// Whether any text or bytes among `values` lie in `storage`.
pub fn any_overlaps(values: &[weft_value], storage: &Range<*const u8>) -> bool {
    let holds = |value: &weft_value| matches!(value.value(), Ok(Value::Text(bytes) | Value::Bytes(bytes)) if overlaps(bytes, storage));
    values.iter().any(|value| match value.value() {
        Ok(Value::List(items)) => items.iter().any(holds),
        _ => holds(value),
    })
}

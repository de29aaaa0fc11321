//! The fields that every dialect compiles to.

use super::count::Count;
use super::digits::Digits;
use super::number::Number;
use crate::codec::Codec;
use crate::error::{Error, Quoted, Result};
use crate::limits::RESULT_SIZE;
use crate::memory::holds;
use crate::value::Kind;
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Gura,
    Tcl,
    Lua,
    Python,
    Wire,
}

/// A count that is not known, or a move to either end.
pub const STAR: usize = usize::MAX;

pub struct Field {
    /// 0 in the wire dialect.
    pub letter: u8,
    /// Where the field starts in the spec.
    pub spec_offset: usize,
    pub(super) form: Form,
    pub(super) count: Count,
    /// It starts at a multiple of this.
    pub(super) alignment: usize,
    /// The index of its first value among the layout's.
    pub(super) first_value: usize,
    /// Where among the counters it is kept, if a count names it.
    pub(super) slot: Option<usize>,
    /// The bytes that it is, or that end it.
    pub(super) literal: Vec<u8>,
    /// In the wire dialect, its name, or else all that the spec has for it.
    pub(super) label: Vec<u8>,
    pub(super) is_named: bool,
}
holds!(Field: literal, label);

/// What a field holds, and so what its count counts.
#[derive(Clone, Copy)]
pub enum Form {
    /// That many numbers, a value each.
    Numbers(Number),
    /// That many numbers, in one list.
    List(Number),
    /// That many bytes, a value each: as a character if the kind is text.
    Characters(Kind),
    /// Text that is cut or padded to that many bytes.
    Text(Codec),
    /// That many bytes, cut or padded. With `blanks`, spaces pad them, and unpacking strips the padding.
    Bytes {
        blanks: bool,
    },
    /// Text, or bytes if there is no codec, which is never cut. Padded text ends at a NUL.
    Whole {
        codec: Option<Codec>,
        is_padded: bool,
    },
    /// A byte of length and then the bytes, cut or padded to that many in all.
    Pascal,
    /// Text of that many binary or hex digits.
    Digits(Digits),
    Literal,
    /// Passed over whatever the count, and left as the zeros that packing starts from.
    Unused {
        len: usize,
    },
    /// That many bytes, which packing makes zeros.
    Skip,
    Back,
    Seek,
}

/// A field's bytes, without its prefix or the literal that ends it. They are known to be whole.
pub struct Piece<'a> {
    pub start: usize,
    pub bytes: &'a [u8],
    pub count: usize,
}

impl Field {
    pub(super) fn new(letter: u8, spec_offset: usize, form: Form, count: Count) -> Self {
        let (literal, label) = (Vec::new(), Vec::new());
        Self {
            letter,
            spec_offset,
            form,
            count,
            alignment: 1,
            first_value: 0,
            slot: None,
            literal,
            label,
            is_named: false,
        }
    }

    /// Empty if it has none.
    pub fn name(&self) -> &[u8] {
        if self.is_named { &self.label } else { &[] }
    }

    /// The kind of its values, or of its list's items.
    #[inline]
    pub fn kind(&self) -> Option<Kind> {
        match self.form {
            Form::Numbers(number) | Form::List(number) => Some(number.kind),
            Form::Characters(kind) => Some(kind),
            Form::Text(_) | Form::Digits(_) | Form::Whole { codec: Some(_), .. } => {
                Some(Kind::Text)
            }
            Form::Bytes { .. } | Form::Pascal | Form::Whole { .. } => Some(Kind::Bytes),
            Form::Literal | Form::Unused { .. } | Form::Skip | Form::Back | Form::Seek => None,
        }
    }

    #[inline]
    pub fn is_list(&self) -> bool {
        matches!(self.form, Form::List(_))
    }

    #[inline]
    pub(super) fn number(&self) -> Option<Number> {
        match self.form {
            Form::Numbers(number) | Form::List(number) => Some(number),
            _ => None,
        }
    }

    /// Its count, unless the data decides its size.
    #[inline]
    pub fn fixed_count(&self) -> Option<usize> {
        match self.count {
            Count::Fixed(count) if self.number().is_none_or(|it| it.varint.is_none()) => {
                Some(count)
            }
            _ => None,
        }
    }

    /// How many values it takes and gives, or `None` for as many as there are.
    #[inline]
    pub fn value_count(&self) -> Option<usize> {
        match (self.form, self.count) {
            (Form::Numbers(_) | Form::Characters(_), Count::Fixed(count)) => Some(count),
            (Form::Numbers(_) | Form::Characters(_), _) => None,
            _ => Some(self.kind().is_some().into()),
        }
    }

    /// The bytes in a unit of its text, at multiples of which its end is sought.
    pub(super) fn unit_len(&self) -> usize {
        match self.form {
            Form::Whole { codec: Some(codec), .. } => codec.unit_len(),
            _ => 1,
        }
    }

    /// Where it starts if the field before ends at `cursor`.
    #[inline]
    pub(super) fn start(&self, cursor: usize) -> usize {
        match self.alignment {
            1 => cursor,
            alignment => cursor.checked_next_multiple_of(alignment).unwrap_or(usize::MAX),
        }
    }

    /// Where `count` of what it counts take the cursor, if they are not varints. `STAR` goes to
    /// `end`, or back to 0.
    #[inline]
    pub(super) fn move_cursor(&self, cursor: usize, count: usize, end: usize) -> usize {
        match self.form {
            Form::Back => cursor.saturating_sub(count),
            _ if count == STAR => end,
            Form::Seek => count,
            Form::Numbers(number) | Form::List(number) => cursor.saturating_add(number.span(count)),
            Form::Digits(digits) => cursor.saturating_add(count.div_ceil(digits.per_byte())),
            Form::Unused { len } => cursor.saturating_add(len),
            _ => cursor.saturating_add(count),
        }
    }

    /// How many of what it counts `len` bytes hold, if they are not varints.
    pub(super) fn count_in(&self, len: usize) -> usize {
        match self.form {
            Form::Numbers(number) | Form::List(number) => len / number.size(),
            Form::Digits(digits) => len.saturating_mul(digits.per_byte()),
            _ => len,
        }
    }

    /// The memory that its values take, if it has `count` of what it counts.
    #[inline]
    pub(super) fn memory(&self, count: usize, value_size: usize) -> usize {
        match self.form {
            Form::Numbers(_) | Form::List(_) | Form::Characters(_) => {
                count.saturating_mul(value_size)
            }
            _ => count,
        }
    }

    /// Whether it is UTF-8 text and, if so, whether a NUL ends it.
    pub(super) fn utf8_ends_at_nul(&self) -> Option<bool> {
        match self.form {
            Form::Text(Codec::UTF8) => Some(true),
            Form::Whole { codec: Some(Codec::UTF8), is_padded } => Some(is_padded),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn check_len(&self, len: usize) -> Result<usize> {
        RESULT_SIZE.check("the layout's size", len).map_err(|error| self.place(error))
    }

    /// Adds the field's place in the spec to a message.
    #[cold]
    pub(super) fn place(&self, error: Error) -> Error {
        let offset = self.spec_offset;
        error.followed_by(offset, format_args!(", for {self} at offset {offset}"))
    }

    /// Adds the field's place in the data to a message, whose offset counts from `start`.
    #[cold]
    pub(super) fn in_data(&self, error: Error, start: usize) -> Error {
        if !error.is_failure() {
            return error;
        }
        let offset = start.saturating_add(error.report().offset.unwrap_or(0));
        error
            .within(Some(offset), format_args!("in the {self} field at offset {start} of the data"))
    }

    /// Names the argument or member at fault, given its index.
    #[cold]
    pub(super) fn blame(&self, error: Error, noun: &str, index: usize) -> Error {
        let (offset, number) = (Some(self.spec_offset), index + 1);
        match self.letter {
            0 => error.within(offset, format_args!("{noun} {number}, {self}")),
            _ => error.within(offset, format_args!("{noun} {number}")),
        }
    }
}

/// What messages call it, in quotes.
impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let letter = [self.letter];
        Quoted(if self.letter == 0 { &self.label } else { &letter }).fmt(out)
    }
}

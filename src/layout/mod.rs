//! Packing and unpacking. Each dialect parses to one list of fields, which one packer and one
//! unpacker run.

mod digits;
mod fast;
mod number;
mod pack;
mod record;
mod syntax;
mod unpack;

pub use number::Number;
pub use record::{Member, Record};
pub use unpack::Ending;

use crate::codec::Codec;
use crate::error::{Error, Quoted, Result, error};
use crate::limits::RESULT_SIZE;
use crate::value::Kind;
use digits::Digits;
use fast::flat::Flat;
use syntax::{gura, tcl};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Gura,
    Tcl,
}

pub struct Layout {
    pub dialect: Dialect,
    fields: Vec<Field>,
    /// How far the cursor gets if every `*` stands for nothing.
    least_len: usize,
    /// Whether some `*` makes that depend on the data.
    variable: bool,
    pub flat: Option<Flat>,
}

/// The count `*`. With an `Option` here, optimised code compares the unset payload of `None`,
/// which is harmless but fills a user's valgrind report.
const STAR: usize = usize::MAX;

pub struct Field {
    pub letter: u8,
    /// Where the field starts in the spec.
    pub spec_offset: usize,
    /// `STAR` for `*`.
    pub count: usize,
    form: Form,
}

/// What a field holds, and so what its count counts.
#[derive(Clone, Copy)]
enum Form {
    /// That many numbers, a value each.
    Numbers(Number),
    /// That many numbers, in one list.
    List(Number),
    /// That many characters of a byte each, a value each.
    Characters,
    /// Text in that many bytes.
    Text(Codec),
    /// That many bytes as they are. With `blanks`, spaces pad them, and unpacking strips the padding.
    Bytes {
        blanks: bool,
    },
    /// Text of that many binary or hex digits.
    Digits(Digits),
    Skip,
    Back,
    Seek,
}

impl Layout {
    pub fn new(spec: &[u8], dialect: Dialect) -> Result<Self> {
        let mut parser = Parser { spec, at: 0, fields: Vec::new() };
        match dialect {
            Dialect::Gura => gura::parse(&mut parser),
            Dialect::Tcl => tcl::parse(&mut parser),
        }?;
        let fields = parser.fields;
        let (mut cursor, mut least_len) = (0, 0);
        for field in &fields {
            cursor = field.move_cursor(cursor, field.count, cursor);
            least_len = least_len.max(cursor);
            // Tcl's counts may overshoot, as scanning stops at the end of the data.
            if dialect == Dialect::Gura {
                field.check_len(least_len)?;
            }
        }
        let variable =
            fields.iter().any(|field| field.count == STAR && !matches!(field.form, Form::Back));
        let flat = Flat::new(&fields, least_len, dialect)?;
        Ok(Self { dialect, fields, least_len, variable, flat })
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The bytes that the layout covers, or `None` if it takes whatever there is.
    pub fn reach(&self) -> Option<usize> {
        (!self.variable).then_some(self.least_len)
    }
}

impl Field {
    /// The kind of its values, or of its list's items.
    pub fn kind(&self) -> Option<Kind> {
        match self.form {
            Form::Numbers(number) | Form::List(number) => Some(number.kind),
            Form::Characters | Form::Text(_) | Form::Digits(_) => Some(Kind::Text),
            Form::Bytes { .. } => Some(Kind::Bytes),
            Form::Skip | Form::Back | Form::Seek => None,
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.form, Form::List(_))
    }

    /// How many values it takes and gives, or `None` for as many as there are.
    pub fn value_count(&self) -> Option<usize> {
        match self.form {
            Form::Numbers(_) | Form::Characters => (self.count != STAR).then_some(self.count),
            _ => Some(self.kind().is_some().into()),
        }
    }

    /// Where the cursor goes from `cursor`. `STAR` goes to `end`, or back to 0.
    #[inline]
    fn move_cursor(&self, cursor: usize, count: usize, end: usize) -> usize {
        match self.form {
            Form::Back => cursor.saturating_sub(count),
            _ if count == STAR => end,
            Form::Seek => count,
            Form::Numbers(number) | Form::List(number) => {
                cursor.saturating_add(count.saturating_mul(number.size()))
            }
            Form::Digits(digits) => cursor.saturating_add(count.div_ceil(digits.per_byte())),
            _ => cursor.saturating_add(count),
        }
    }

    #[inline]
    fn check_len(&self, len: usize) -> Result<usize> {
        RESULT_SIZE.check("the layout's size", len).map_err(|error| self.place(error))
    }

    #[cold]
    fn place(&self, error: Error) -> Error {
        let (letter, offset) = (char::from(self.letter), self.spec_offset);
        error.followed_by(offset, format_args!(", for '{letter}' at offset {offset}"))
    }
}

/// What the dialects' parsers share.
struct Parser<'a> {
    spec: &'a [u8],
    at: usize,
    fields: Vec<Field>,
}

impl Parser<'_> {
    fn peek(&self) -> Option<u8> {
        self.spec.get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Reads a count, if one is next.
    fn count(&mut self) -> Option<usize> {
        if self.eat(b'*') {
            return Some(STAR);
        }
        let (start, mut count) = (self.at, 0usize);
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            count = count.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
            self.at += 1;
        }
        // No data is this long, so a greater count need not be told apart.
        (self.at > start).then_some(count.min(STAR - 1))
    }

    fn push(&mut self, field: Field) -> Result<()> {
        self.fields.try_reserve(1)?;
        self.fields.push(field);
        Ok(())
    }

    fn unknown_letter(&self, offset: usize) -> Error {
        error!(Syntax at offset, "unknown letter {} at offset {offset}", Quoted::first_character(&self.spec[offset..]))
    }
}

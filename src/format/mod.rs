//! The printf formatter: one pass over the format, writing to a sink.

mod decimal;
mod digits;
mod float;
mod integer;
mod powers;
mod spec;
mod text;

use crate::error::{Error, Quoted, Result, Status};
use crate::limits::RESULT_SIZE;
use crate::sink::{Bounded, Sink};
use crate::value::{Argument, Value};
use digits::Digits;
use spec::{Arguments, Spec};

/// Writes `format` with its specifiers filled from `args`. After an error, `out` holds a part.
#[inline(always)]
pub fn write<A: Argument>(format: &[u8], args: &[A], out: &mut impl Sink) -> Result<()> {
    Formatter {
        format,
        args: Arguments::new(args),
        out,
        padding: 0,
        unchecked_padding: MODEST_PADDING,
    }
    .run()
}

/// Writes one value as `%s` does.
pub fn render<A: Argument>(value: &A, out: &mut impl Sink) -> Result<()> {
    text::with_text(value.value()?, |text| out.put(text.bytes))
}

/// Before writing more padding than this, a rehearsal checks the whole format against the limit.
const MODEST_PADDING: usize = 1 << 16;

struct Formatter<'a, A, S> {
    format: &'a [u8],
    args: Arguments<'a, A>,
    out: &'a mut S,
    /// The spaces and zeros that widths and precisions have asked for so far.
    padding: usize,
    unchecked_padding: usize,
}

/// A converted value, in the parts that padding goes between.
#[derive(Default)]
struct Field<'a> {
    prefix: &'a [u8],
    leading_zeros: usize,
    body: &'a [u8],
    trailing_zeros: usize,
    suffix: &'a [u8],
}

impl<A: Argument, S: Sink> Formatter<'_, A, S> {
    #[inline(always)]
    fn run(&mut self) -> Result<()> {
        let mut rest = self.format;
        while let Some(&first) = rest.first() {
            if first != b'%' {
                let literal;
                (literal, rest) = rest.split_at(literal_len(rest));
                self.out.put(literal)?;
            } else if let Some(&letter) = rest.get(1)
                && self.convert_plain(letter)?
            {
                rest = &rest[2..];
            } else {
                rest = self.convert(rest)?;
            }
        }
        Ok(())
    }

    /// The commonest specifiers, with no flags, width or precision. False leaves it to `convert`.
    #[inline(always)]
    fn convert_plain(&mut self, letter: u8) -> Result<bool> {
        let Some(argument) = self.args.peek() else { return Ok(false) };
        let mut digits = Digits::new();
        match (letter, argument.value()) {
            (b'd', Ok(Value::Int(number))) => {
                digits.push_decimal(number.unsigned_abs());
                digits.push_if(number < 0, b'-');
                self.out.put(digits.as_bytes())?;
            }
            (b'd' | b'u', Ok(Value::Uint(number))) => {
                digits.push_decimal(number);
                self.out.put(digits.as_bytes())?;
            }
            (b's', Ok(Value::Text(text))) if text::is_ascii(text) => self.out.put(text)?,
            _ => return Ok(false),
        }
        self.args.skip();
        Ok(true)
    }

    /// Converts the specifier that starts `rest`, and returns what follows it.
    #[inline(never)]
    fn convert<'f>(&mut self, rest: &'f [u8]) -> Result<&'f [u8]> {
        let mut len = 0;
        match self.convert_specifier(rest, &mut len) {
            Ok(()) => Ok(&rest[len..]),
            Err(error) => Err(place(error, &rest[..len], self.format.len() - rest.len())),
        }
    }

    #[inline(always)]
    fn convert_specifier(&mut self, rest: &[u8], len: &mut usize) -> Result<()> {
        let spec = Spec::parse(rest, len, &mut self.args)?;
        if spec.letter == b'%' {
            return self.out.put(b"%");
        }
        let (number, argument) = self.args.take(spec.position)?;
        let converted = argument.value().and_then(|value| match spec.letter {
            b's' => self.text(&spec, value),
            b'c' => self.character(&spec, value),
            b'e' | b'E' | b'f' | b'F' | b'g' | b'G' | b'a' | b'A' => self.float(&spec, value),
            _ => self.integer(&spec, value),
        });
        converted.map_err(|error| error.in_argument(number))
    }

    /// Writes a number, padded to the width with spaces or, if `zeros`, with zeros.
    #[inline(always)]
    fn number(&mut self, spec: &Spec, zeros: bool, field: Field) -> Result<()> {
        let added = field.leading_zeros.saturating_add(field.trailing_zeros);
        let len = added.saturating_add(field.prefix.len() + field.body.len() + field.suffix.len());
        let lacking = spec.width.saturating_sub(len);
        self.allow_padding(added.saturating_add(lacking))?;
        let zeros = zeros && !spec.left;
        self.pad(b' ', if spec.left || zeros { 0 } else { lacking })?;
        self.out.put(field.prefix)?;
        self.pad(b'0', field.leading_zeros + if zeros { lacking } else { 0 })?;
        self.out.put(field.body)?;
        self.pad(b'0', field.trailing_zeros)?;
        self.out.put(field.suffix)?;
        self.pad(b' ', if spec.left { lacking } else { 0 })
    }

    /// Writes `body`, which is `columns` wide, padded to the width with spaces.
    #[inline(always)]
    fn aligned(&mut self, spec: &Spec, body: &[u8], columns: usize) -> Result<()> {
        let lacking = spec.width.saturating_sub(columns);
        self.allow_padding(lacking)?;
        self.pad(b' ', if spec.left { 0 } else { lacking })?;
        self.out.put(body)?;
        self.pad(b' ', if spec.left { lacking } else { 0 })
    }

    #[inline(always)]
    fn pad(&mut self, byte: u8, count: usize) -> Result<()> {
        if count == 0 { Ok(()) } else { self.out.fill(byte, count) }
    }

    #[inline(always)]
    fn allow_padding(&mut self, count: usize) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        self.padding =
            RESULT_SIZE.check("the width or precision", self.padding.saturating_add(count))?;
        if self.padding > self.unchecked_padding { self.rehearse() } else { Ok(()) }
    }

    /// Refuses a format whose widths pass the limit only together, before the first takes memory.
    #[cold]
    fn rehearse(&mut self) -> Result<()> {
        self.unchecked_padding = usize::MAX;
        let (args, out) = (Arguments::new(self.args.all()), &mut Bounded::new(&mut []));
        match (Formatter {
            format: self.format,
            args,
            out,
            padding: 0,
            unchecked_padding: usize::MAX,
        })
        .run()
        {
            Err(error) if error.status() == Status::Limit => {
                Err(RESULT_SIZE.exceeded("the sum of the widths and precisions", RESULT_SIZE.get()))
            }
            // The real pass reports any other error when it gets there.
            _ => Ok(()),
        }
    }
}

/// The length of the text before the next `%`. Most runs end before `memchr` has got going.
#[inline(always)]
fn literal_len(rest: &[u8]) -> usize {
    const SHORT: usize = 16;
    match rest.iter().take(SHORT).position(|&byte| byte == b'%') {
        Some(len) => len,
        None if rest.len() <= SHORT => rest.len(),
        None => memchr::memchr(b'%', rest).unwrap_or(rest.len()),
    }
}

#[cold]
fn place(error: Error, specifier: &[u8], offset: usize) -> Error {
    error.followed_by(offset, format_args!(", for {} at offset {offset}", Quoted(specifier)))
}

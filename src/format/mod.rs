//! The printf formatter: one pass over the format, writing to a sink.
//!
//! The files here convert any specifier, simply. `fast` takes over wherever it can.

mod digits;
mod fast;
mod float;
mod integer;
mod join;
mod spec;
mod text;

pub use fast::write_whole;
pub use join::{join, joined_len};

use crate::error::{Quoted, Result, Status};
use crate::limits::RESULT_SIZE;
use crate::simd::Cpu;
use crate::sink::{Bounded, Sink};
use crate::value::Argument;
use spec::{Arguments, Spec};

/// Writes `format` with its specifiers filled from `args`. After an error, `out` holds a part.
pub fn write<A: Argument>(format: &[u8], args: &[A], out: &mut dyn Sink) -> Result<()> {
    Formatter::new(format, Progress::new(format, args), out).run()
}

/// Keeps what fits of the text in `buffer`, and returns the length of all of it.
pub fn write_into<A: Argument>(format: &[u8], args: &[A], buffer: &mut [u8]) -> Result<usize> {
    let mut out = Bounded::new(buffer);
    write(format, args, &mut out).map(|()| out.needed())
}

/// Writes one value as `%s` does.
fn render<A: Argument>(value: &A, out: &mut impl Sink) -> Result<()> {
    text::with_text(value.value()?, usize::MAX, |text, _| out.put(text))
}

/// Before writing more padding than this, a rehearsal checks the whole format against the limit.
const MODEST_PADDING: usize = 1 << 16;

struct Progress<'a, A> {
    rest: &'a [u8],
    args: Arguments<'a, A>,
    /// The spaces and zeros that widths and precisions have asked for so far, and repeated text.
    padding: usize,
}

impl<'a, A> Progress<'a, A> {
    #[inline(always)]
    fn new(format: &'a [u8], args: &'a [A]) -> Self {
        Self { rest: format, args: Arguments::new(args), padding: 0 }
    }
}

struct Formatter<'a, A> {
    format: &'a [u8],
    progress: Progress<'a, A>,
    out: &'a mut dyn Sink,
    rehearsed: bool,
    /// The bytes of the arguments' text, less those that numbered specifiers have written.
    unspent_text: Option<usize>,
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

impl<'a, A: Argument> Formatter<'a, A> {
    #[inline(always)]
    fn new(format: &'a [u8], progress: Progress<'a, A>, out: &'a mut dyn Sink) -> Self {
        Self { format, progress, out, rehearsed: false, unspent_text: None }
    }

    #[inline(never)]
    fn run(&mut self) -> Result<()> {
        let mut batch = [0; 256];
        while !self.progress.rest.is_empty() {
            let len = fast::write(Cpu::best(), &mut self.progress, &mut batch);
            self.out.put(&batch[..len])?;
            self.step()?;
        }
        Ok(())
    }

    /// Writes the next specifier, or the text up to it.
    fn step(&mut self) -> Result<()> {
        let rest = self.progress.rest;
        let mut len = memchr::memchr(b'%', rest).unwrap_or(rest.len());
        if rest.first() != Some(&b'%') {
            self.out.put(&rest[..len])?;
        } else if let Err(error) = self.convert(rest, &mut len) {
            let offset = self.format.len() - rest.len();
            return Err(error.followed_by(
                offset,
                format_args!(", for {} at offset {offset}", Quoted(&rest[..len])),
            ));
        }
        self.progress.rest = &rest[len..];
        Ok(())
    }

    /// Converts the specifier that starts `rest`, and gives its length even on failure.
    fn convert(&mut self, rest: &[u8], len: &mut usize) -> Result<()> {
        let spec = Spec::parse(rest, len, &mut self.progress.args)?;
        if spec.letter == b'%' {
            return self.out.put(b"%");
        }
        let (number, argument) = self.progress.args.take(spec.position)?;
        let converted = argument.value().and_then(|value| match spec.letter.to_ascii_lowercase() {
            b's' => self.text(&spec, value),
            b'c' => self.character(&spec, value),
            b'e' | b'f' | b'g' | b'a' => self.float(&spec, value),
            _ => self.integer(&spec, value),
        });
        converted.map_err(|error| error.in_argument(number))
    }

    /// Writes a number, padded to the width with spaces or, if `zeros`, with zeros.
    fn number(&mut self, spec: &Spec, zeros: bool, field: Field) -> Result<()> {
        let added = field.leading_zeros.saturating_add(field.trailing_zeros);
        let len = added.saturating_add(field.prefix.len() + field.body.len() + field.suffix.len());
        let lacking = spec.width.saturating_sub(len);
        self.allow_padding("the width or precision", added.saturating_add(lacking))?;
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
    fn aligned(&mut self, spec: &Spec, body: &[u8], columns: usize) -> Result<()> {
        let lacking = spec.width.saturating_sub(columns);
        self.allow_padding("the width", lacking)?;
        self.pad(b' ', if spec.left { 0 } else { lacking })?;
        self.out.put(body)?;
        self.pad(b' ', if spec.left { lacking } else { 0 })
    }

    fn pad(&mut self, byte: u8, count: usize) -> Result<()> {
        if count == 0 { Ok(()) } else { self.out.fill(byte, count) }
    }

    fn allow_padding(&mut self, what: &str, count: usize) -> Result<()> {
        let padding = RESULT_SIZE.check(what, self.progress.padding.saturating_add(count))?;
        self.progress.padding = padding;
        if padding > MODEST_PADDING && !self.rehearsed { self.rehearse() } else { Ok(()) }
    }

    /// Refuses a format whose widths pass the limit only together, before the first takes memory.
    #[cold]
    fn rehearse(&mut self) -> Result<()> {
        self.rehearsed = true;
        let (format, progress) =
            (self.format, Progress::new(self.format, self.progress.args.all()));
        let mut nowhere = Bounded::new(&mut []);
        match (Formatter { rehearsed: true, ..Formatter::new(format, progress, &mut nowhere) })
            .run()
        {
            Err(error) if error.status() == Status::Limit => Err(RESULT_SIZE
                .exceeded("the sum of the widths, precisions and repeats", RESULT_SIZE.get())),
            // The real pass reports any other error when it gets there.
            _ => Ok(()),
        }
    }
}

//! weft's own dialect: values carry their kinds, integers have 64 bits, and text is UTF-8.

use super::engine::{self, Dialect};
use super::fast::{self, Arguments, Moves, Plain};
use super::output::Output;
use super::spec::{Position, Spec, Stars};
use super::{float, integer, text};
use crate::error::{Error, Result, error};
use crate::float::{from_integer, truncate};
use crate::sink::{self, Sink};
use crate::value::{Argument, Value};

/// Appends `format`, with its specifiers filled from `args`. After an error `out` is as it was.
pub fn write<A: Argument>(format: &[u8], args: &[A], out: &mut Vec<u8>) -> Result<()> {
    // Longer text is measured here, so all the limits are checked before any memory is taken.
    let mut short = [0; 512];
    let len = write_into(format, args, &mut short)?;
    if let Some(text) = short.get(..len) {
        return out.put(text);
    }
    sink::append_whole(out, |out| {
        let start = out.len();
        sink::fill_polling(out, 0, len)?;
        write_into(format, args, &mut out[start..]).map(drop)
    })
}

/// Keeps what fits of the text in `buffer`, and returns the length of all of it. The byte after the
/// text may change.
#[inline(always)]
pub fn write_into<A: Argument>(format: &[u8], args: &[A], buffer: &mut [u8]) -> Result<usize> {
    fast::write(args, format, buffer)
}

impl<A: Argument> Arguments for &[A] {
    #[inline(always)]
    fn write(self, format: &[u8], buffer: &mut [u8], moves: impl Moves) -> Result<usize> {
        let mut out = Output::new(buffer, moves);
        let mut dialect = Typed { args: self, taken: 0, unspent_text: None };
        engine::run(format, &mut dialect, &mut out).map_err(|stop| stop.locate(format))?;
        Ok(out.len())
    }
}

struct Typed<'a, A> {
    args: &'a [A],
    /// How many have been taken in turn, or `BY_POSITION`.
    taken: usize,
    /// The bytes of the arguments' text, less those that numbered specifiers have written.
    unspent_text: Option<usize>,
}

const BY_POSITION: usize = usize::MAX;

impl<'a, A: Argument> Typed<'a, A> {
    /// The argument at `position`, or else the next, and its number from 1.
    #[inline(always)]
    fn take(&mut self, position: Position) -> Result<(usize, &'a A)> {
        let index = match position {
            None => self.taken,
            Some(position) if matches!(self.taken, 0 | BY_POSITION) => position.get() - 1,
            Some(_) => BY_POSITION,
        };
        let Some(argument) = self.args.get(index) else {
            return Err(missing(index, self.args.len()));
        };
        self.taken = if position.is_some() { BY_POSITION } else { index + 1 };
        Ok((index + 1, argument))
    }

    /// `%1$s` can repeat its text. What goes beyond one copy of the arguments counts as padding.
    #[inline(always)]
    fn repeated(&mut self, len: usize) -> usize {
        let unspent = self.unspent_text.unwrap_or_else(|| held_text(self.args));
        self.unspent_text = Some(unspent.saturating_sub(len));
        len.saturating_sub(unspent)
    }

    #[inline(always)]
    fn text(&mut self, spec: &Spec, argument: &A, out: &mut Output<impl Moves>) -> Result<()> {
        let most = spec.precision.unwrap_or(usize::MAX);
        let shown_len = match argument.text() {
            Some(text) if !spec.by_columns => {
                let (shown, width) = text::characters(text, most, out.moves)?;
                out.aligned(spec, shown, width)?;
                shown.len()
            }
            _ => out.aside(|out| any_as_text(*spec, argument, out))?,
        };
        if spec.position.is_some() {
            out.allow("the repeated text", self.repeated(shown_len))?;
        }
        Ok(())
    }
}

/// Returns how many of the argument's own bytes it has written.
#[inline(never)]
fn any_as_text<A: Argument>(spec: Spec, argument: &A, out: &mut Output) -> Result<usize> {
    let value = argument.value()?;
    let is_held = value.slice().is_some();
    text::with_text(value, spec.precision.unwrap_or(usize::MAX), spec.by_columns, |shown, width| {
        out.aligned(&spec, shown, width).map(|()| if is_held { shown.len() } else { 0 })
    })
}

impl<A: Argument> Stars for Typed<'_, A> {
    const IS_C: bool = false;

    #[inline(always)]
    fn star(&mut self, position: Position) -> Result<i64> {
        let (number, argument) = self.take(position)?;
        let (bits, is_negative) =
            whole(argument, true).map_err(|error| error.in_argument(number))?;
        Ok(if is_negative { bits as i64 } else { bits.min(i64::MAX as u64) as i64 })
    }
}

impl<A: Argument> Dialect for Typed<'_, A> {
    #[inline(always)]
    fn convert(&mut self, spec: &Spec, source: &[u8], out: &mut Output<impl Moves>) -> Result<()> {
        macro_rules! with_argument {
            (|$argument:ident| $convert:expr) => {{
                let (number, $argument) = self.take(spec.position)?;
                $convert.map_err(|error| error.in_argument(number))
            }};
        }
        match spec.letter {
            b'd' | b'i' => with_argument!(|argument| signed(spec, argument, out)),
            b'u' | b'o' | b'x' | b'X' | b'b' | b'B' => {
                with_argument!(|argument| unsigned(spec, argument, out))
            }
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => {
                with_argument!(|argument| real(spec, argument, out))
            }
            b's' => with_argument!(|argument| self.text(spec, argument, out)),
            b'c' => with_argument!(|argument| character(spec, argument, out)),
            b'%' => out.aligned(&Spec::bare(b'%'), b"%", 1),
            letter => Err(unknown(letter, source)),
        }
    }
}

#[inline(always)]
fn signed<A: Argument>(spec: &Spec, argument: &A, out: &mut Output<impl Moves>) -> Result<()> {
    let (bits, is_negative) = whole(argument, true)?;
    integer::signed(out, spec, bits, is_negative)
}

#[inline(always)]
fn unsigned<A: Argument>(spec: &Spec, argument: &A, out: &mut Output<impl Moves>) -> Result<()> {
    integer::unsigned(out, spec, whole(argument, false)?.0)
}

#[inline(always)]
fn real<A: Argument>(spec: &Spec, argument: &A, out: &mut Output<impl Moves>) -> Result<()> {
    let number = match argument.float() {
        Some(number) => number,
        None => from_integer(any_whole(argument, true)?),
    };
    float::double(out, spec, number.to_bits())
}

#[inline(always)]
fn character<A: Argument>(spec: &Spec, argument: &A, out: &mut Output<impl Moves>) -> Result<()> {
    match argument.small_integer() {
        Some(code @ 0x20..0x7f) => out.aligned(spec, &[code as u8], 1),
        _ => out.aside(|out| any_character(*spec, argument, out)),
    }
}

#[inline(never)]
fn any_character<A: Argument>(spec: Spec, argument: &A, out: &mut Output) -> Result<()> {
    let mut encoded = [0; 4];
    let first = match argument.value()? {
        Value::Text([]) | Value::Bytes([]) => {
            return Err(error!(Value, "empty text has no character"));
        }
        Value::Text(text) => text::characters(text, 1, Plain)?.0,
        Value::Bytes(bytes) => &bytes[..1],
        Value::Int(_) | Value::Uint(_) => {
            let code = any_whole(argument, true)?;
            let character = u32::try_from(code).ok().and_then(char::from_u32);
            let character =
                character.ok_or_else(|| error!(Range, "{code} is not the code of a character"))?;
            character.encode_utf8(&mut encoded).as_bytes()
        }
        other => return Err(other.mismatch("a code point or text")),
    };
    out.aligned(&spec, first, if spec.by_columns { crate::unicode::columns(first) } else { 1 })
}

/// The low 64 bits of a number as an integer, and whether it is negative.
#[inline(always)]
fn whole<A: Argument>(argument: &A, is_signed: bool) -> Result<(u64, bool)> {
    match argument.small_integer() {
        Some(number) => Ok((number as u64, number < 0)),
        None => any_whole(argument, is_signed).map(|number| (number as u64, number < 0)),
    }
}

/// A float is truncated, and must then fit 64 bits.
#[inline(never)]
fn any_whole<A: Argument>(argument: &A, is_signed: bool) -> Result<i128> {
    let greatest = if is_signed { i128::from(i64::MAX) } else { u64::MAX.into() };
    match argument.value()? {
        Value::Int(number) => Ok(number.into()),
        Value::Uint(number) => Ok(number.into()),
        Value::Float(number) => match truncate(number) {
            Some((whole, _)) if (i64::MIN.into()..=greatest).contains(&whole) => Ok(whole),
            Some(_) => {
                let mut shown = zmij::Buffer::new();
                Err(error!(Range, "{} does not fit a 64-bit integer", shown.format(number)))
            }
            None => Err(error!(Range, "NaN does not fit a 64-bit integer")),
        },
        other => Err(other.mismatch("a number")),
    }
}

#[inline(never)]
fn held_text<A: Argument>(args: &[A]) -> usize {
    let slices = args.iter().filter_map(|arg| arg.value().ok()?.slice());
    slices.map(<[u8]>::len).fold(0, usize::saturating_add)
}

#[cold]
fn missing(index: usize, given: usize) -> Error {
    match index {
        BY_POSITION => error!(Syntax, "numbered and unnumbered arguments are mixed"),
        _ => error!(Argument, "argument {} is missing ({given} given)", index + 1),
    }
}

#[cold]
fn unknown(letter: u8, source: &[u8]) -> Error {
    let before_letter = source.strip_suffix(&[letter]);
    if before_letter.unwrap_or(source).ends_with(b"q") {
        return error!(Syntax, "there is no %q that quotes: q is a length, as in %qd");
    }
    match letter {
        _ if before_letter.is_none() => error!(Syntax, "the format ends inside a specifier"),
        b'n' | b'p' => error!(Syntax, "pointers are not supported"),
        b'w' => error!(Syntax, "w and wf need 8, 16, 32 or 64 after them"),
        _ => error!(Syntax, "unknown conversion"),
    }
}

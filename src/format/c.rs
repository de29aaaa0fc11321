//! C's dialect, as glibc speaks it in the locale C.UTF-8: arguments have their C widths, and text is bytes.

use super::engine::{self, Dialect};
use super::fast::{self, Arguments, Moves, Plain};
use super::long_double::LongDouble;
use super::output::{Output, Prefix};
use super::spec::{Length, Position, Spec, Stars};
use super::variadic::{Slot, Type, Variadic, with_numbered};
use super::{float, integer};
use crate::error::{Error, Result, error};

/// Keeps what fits of the text in `buffer`, and returns the length of all of it. The byte after the
/// text may change.
#[inline(always)]
pub fn write_variadic(format: &[u8], list: impl Variadic, buffer: &mut [u8]) -> Result<usize> {
    fast::write(InTurn(list), format, buffer)
}

#[derive(Clone, Copy)]
struct InTurn<V>(V);

impl<V: Variadic> Arguments for InTurn<V> {
    #[inline(always)]
    fn write(self, format: &[u8], buffer: &mut [u8], moves: impl Moves) -> Result<usize> {
        let (Self(list), mut out) = (self, Output::ungoverned(buffer, moves));
        match engine::run(format, &mut C { list, slots: &[] }, &mut out) {
            Ok(()) => Ok(out.len()),
            Err(stop) if stop.error == NUMBERED => write_numbered(format, list, buffer),
            Err(stop) => Err(stop.locate(format)),
        }
    }
}

/// Stops a format at its first numbered argument.
const NUMBERED: Error = Error::NONE;

#[inline(never)]
fn write_numbered(format: &[u8], list: impl Variadic, buffer: &mut [u8]) -> Result<usize> {
    with_numbered(format, list, |slots| {
        let mut out = Output::ungoverned(buffer, Plain);
        engine::run(format, &mut C { list, slots }, &mut out)
            .map_err(|stop| stop.locate(format))?;
        Ok(out.len())
    })
}

#[derive(Clone, Copy)]
struct C<'a, V> {
    list: V,
    slots: &'a [Slot],
}

impl<V: Variadic> C<'_, V> {
    #[inline(always)]
    fn take(&self, position: Position, taken: Type) -> Result<u64> {
        match position.map(|position| self.slots.get(position.get() - 1)) {
            None => Ok(taken.next(self.list)),
            Some(Some(&Slot::Word(word))) => Ok(word),
            Some(slot) => Err(unsuitable(slot)),
        }
    }

    #[inline(always)]
    fn take_long_double(&self, position: Position) -> Result<LongDouble> {
        match position.map(|position| self.slots.get(position.get() - 1)) {
            None => Ok(self.list.long_double()),
            Some(Some(&Slot::LongDouble(number))) => Ok(number),
            Some(slot) => Err(unsuitable(slot)),
        }
    }

    #[inline(always)]
    fn string(&self, spec: &Spec, out: &mut Output<impl Moves>) -> Result<()> {
        let text = match self.take(spec.position, Type::Pointer)? as usize {
            0 => null_string(spec),
            address => self.list.string(address, spec.precision),
        };
        out.aligned(spec, text, text.len())
    }

    /// The letters that few formats have.
    #[inline(never)]
    fn convert_rare(self, spec: Spec, source: &[u8], out: &mut Output) -> Result<()> {
        let mut encoded = [0; 4];
        let text = match spec.letter {
            b'p' => match self.take(spec.position, Type::Pointer)? {
                0 => &b"(nil)"[..],
                address => {
                    let spec = Spec { letter: b'x', alternate: true, ..spec };
                    return integer::radix::<4>(out, &spec, Prefix::sign(&spec, false), address);
                }
            },
            b's' | b'S' => match self.take(spec.position, Type::Pointer)? as usize {
                0 => null_string(&spec),
                address => {
                    let mut len = 0;
                    self.each_wide(address, spec.precision, |character| len += character.len())?;
                    let after = out.open(&spec, Prefix::default(), len, false)?;
                    self.each_wide(address, Some(len), |character| out.put(character))?;
                    out.close(after);
                    return Ok(());
                }
            },
            b'c' | b'C' => encode(self.take(spec.position, Type::Int)? as u32, &mut encoded)?,
            b'm' => {
                let text = self.list.errno_text();
                &text[..text.len().min(spec.precision.unwrap_or(usize::MAX))]
            }
            b'n' => return Err(error!(Syntax, "storing a count is not supported")),
            0 => return Err(error!(Syntax, "the format ends inside a specifier")),
            b'%' => return out.aligned(&Spec::bare(b'%'), b"%", 1),
            _ => return out.aligned(&Spec::bare(b's'), source, 0),
        };
        out.aligned(&spec, text, text.len())
    }

    /// Gives `each` the UTF-8 of a wide string's characters, as far as they fit whole in `most` bytes.
    fn each_wide(
        &self,
        address: usize,
        most: Option<usize>,
        mut each: impl FnMut(&[u8]),
    ) -> Result<()> {
        let (mut left, mut encoded) = (most.unwrap_or(usize::MAX), [0; 4]);
        let mut units = (0..).map(|index| self.list.wide_unit(address, index));
        while left > 0
            && let Some(mut code @ 1..) = units.next()
        {
            if size_of::<libc::wchar_t>() == 2
                && (0xd800..0xdc00).contains(&code)
                && let Some(low @ 0xdc00..0xe000) = units.next()
            {
                code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
            }
            let character = encode(code, &mut encoded)?;
            let Some(later) = left.checked_sub(character.len()) else { break };
            left = later;
            each(character);
        }
        Ok(())
    }
}

impl<V: Variadic> Stars for C<'_, V> {
    const IS_C: bool = true;

    #[inline(always)]
    fn star(&mut self, position: Position) -> Result<i64> {
        Ok((self.take(position, Type::Int)? as i32).into())
    }
}

impl<V: Variadic> Dialect for C<'_, V> {
    #[inline(always)]
    fn convert(&mut self, spec: &Spec, source: &[u8], out: &mut Output<impl Moves>) -> Result<()> {
        if spec.width | spec.precision.unwrap_or(0) > i32::MAX as usize {
            return Err(error!(Range, "the width or precision is past INT_MAX"));
        }
        let is_narrow = spec.length == Length::Plain;
        match spec.letter {
            b'd' | b'i' => {
                let bits = self.take(spec.position, Type::integer(spec.length))?;
                integer::signed(out, spec, bits, (bits as i64) < 0)
            }
            b'u' | b'o' | b'x' | b'X' | b'b' | b'B' => {
                let bits = self.take(spec.position, Type::integer(spec.length))?;
                integer::unsigned(out, spec, bits & u64::MAX >> (64 - spec.length.integer_bits()))
            }
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => match spec.length {
                Length::Longest => {
                    let number = self.take_long_double(spec.position)?;
                    out.aside(|out| number.write(out, *spec))
                }
                _ => float::double(out, spec, self.take(spec.position, Type::Double)?),
            },
            b's' if is_narrow => self.string(spec, out),
            b'c' if is_narrow => {
                out.aligned(spec, &[self.take(spec.position, Type::Int)? as u8], 1)
            }
            _ => out.aside(|out| self.convert_rare(*spec, source, out)),
        }
    }
}

/// It is never cut.
#[inline(always)]
fn null_string(spec: &Spec) -> &'static [u8] {
    const WORD: &[u8] = b"(null)";
    if spec.precision.is_none_or(|most| most >= WORD.len()) { WORD } else { b"" }
}

fn encode(code: u32, room: &mut [u8; 4]) -> Result<&[u8]> {
    let character =
        char::from_u32(code).ok_or_else(|| error!(Encoding, "{code:#x} is not a character"))?;
    Ok(character.encode_utf8(room).as_bytes())
}

#[cold]
fn unsuitable(slot: Option<&Slot>) -> Error {
    slot.map_or(NUMBERED, |_| error!(Type, "the argument is also given another type"))
}

//! C's variadic arguments, taken in turn or by number.

use super::long_double::LongDouble;
use super::spec::{Length, Position, Spec, Stars};
use crate::error::{Result, error};

/// A `va_list`, and the memory that its pointers lead to. Copies share one place in the list.
pub trait Variadic: Copy {
    fn int(self) -> i32;
    fn long_long(self) -> i64;
    fn address(self) -> usize;
    /// Its bits.
    fn double(self) -> u64;
    fn long_double(self) -> LongDouble;

    /// The bytes before the NUL, or the first `most`.
    fn string(&self, address: usize, most: Option<usize>) -> &[u8];
    fn wide_unit(self, address: usize, index: usize) -> u32;
    fn errno_text(&self) -> &[u8];
}

/// What an argument is passed as.
#[derive(Clone, Copy)]
pub enum Type {
    Int,
    LongLong,
    Pointer,
    Double,
    LongDouble,
}

impl Type {
    #[inline(always)]
    pub fn integer(length: Length) -> Self {
        if length.integer_bits() > 32 { Self::LongLong } else { Self::Int }
    }

    fn taken_by(spec: &Spec) -> Option<Self> {
        Some(match spec.letter {
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'b' | b'B' => Self::integer(spec.length),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => {
                if spec.length == Length::Longest { Self::LongDouble } else { Self::Double }
            }
            b'c' | b'C' => Self::Int,
            b's' | b'S' | b'p' | b'n' => Self::Pointer,
            _ => return None,
        })
    }

    /// The next argument, which is no `long double`. An `int` keeps its sign.
    #[inline(always)]
    pub fn next(self, list: impl Variadic) -> u64 {
        match self {
            Self::Int => list.int() as u64,
            Self::LongLong => list.long_long() as u64,
            Self::Pointer => list.address() as u64,
            Self::Double | Self::LongDouble => list.double(),
        }
    }
}

/// An argument of a format that numbers them.
#[derive(Clone, Copy)]
pub enum Slot {
    Unread(Type),
    Word(u64),
    LongDouble(LongDouble),
}

/// As many as glibc's `NL_ARGMAX`.
const MOST_NUMBERED: usize = 4096;

/// Reads all the arguments of a format that numbers them, and lends them to `then`. Their types lie
/// anywhere in the format, so that takes a pass of its own.
pub fn with_numbered(
    format: &[u8],
    list: impl Variadic,
    then: impl FnOnce(&[Slot]) -> Result<usize>,
) -> Result<usize> {
    // One that no specifier names is taken for an `int`.
    let (mut few, mut many) = ([Slot::Unread(Type::Int); 12], Vec::new());
    let mut slots = &mut few[..];
    let count = survey(format, slots)?;
    if count > slots.len() {
        many.try_reserve_exact(count)?;
        many.resize(count, Slot::Unread(Type::Int));
        slots = &mut many;
        survey(format, slots)?;
    }
    for slot in &mut slots[..count] {
        *slot = match *slot {
            Slot::Unread(Type::LongDouble) => Slot::LongDouble(list.long_double()),
            Slot::Unread(other) => Slot::Word(other.next(list)),
            read => read,
        };
    }
    then(&slots[..count])
}

/// Notes the types of the arguments that have a slot, and returns how many there are in all.
#[inline(never)]
fn survey(format: &[u8], slots: &mut [Slot]) -> Result<usize> {
    let (mut survey, mut rest) = (Survey { slots, count: 0 }, format);
    while let Some(at) = rest.iter().position(|&byte| byte == b'%') {
        let mut len = 0;
        let spec = Spec::parse(&rest[at..], &mut len, &mut survey)?;
        if let Some(taken) = Type::taken_by(&spec) {
            survey.note(spec.position, taken)?;
        }
        rest = &rest[at + len..];
    }
    Ok(survey.count)
}

struct Survey<'a> {
    slots: &'a mut [Slot],
    count: usize,
}

impl Survey<'_> {
    #[inline(always)]
    fn note(&mut self, position: Position, taken: Type) -> Result<()> {
        let number = position
            .ok_or_else(|| error!(Syntax, "numbered and unnumbered arguments are mixed"))?
            .get();
        if number > MOST_NUMBERED {
            return Err(error!(Syntax, "argument {number} is past the last, {MOST_NUMBERED}"));
        }
        self.count = self.count.max(number);
        // A string that is also shown as a number must keep all of its address.
        if let Some(slot) = self.slots.get_mut(number - 1)
            && !matches!(slot, Slot::Unread(Type::Pointer))
        {
            *slot = Slot::Unread(taken);
        }
        Ok(())
    }
}

impl Stars for Survey<'_> {
    const IS_C: bool = true;

    fn star(&mut self, position: Position) -> Result<i64> {
        self.note(position, Type::Int).map(|()| 0)
    }
}

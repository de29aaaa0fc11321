//! Reads one specifier: `%[position$][flags][width][.precision][length]letter`.

use super::integer::whole;
use crate::error::{Error, Quoted, Result, error};
use crate::value::Argument;
use std::num::NonZeroUsize;

#[derive(Default)]
pub struct Spec {
    pub letter: u8,
    pub left: bool,
    pub zeros: bool,
    pub alternate: bool,
    /// What stands before a number that is not negative.
    pub plus: Option<u8>,
    /// The high bits of an integer that `h` or `hh` drops.
    pub dropped_bits: u8,
    pub width: usize,
    pub precision: Option<usize>,
    pub position: Option<NonZeroUsize>,
}

impl Spec {
    /// Reads the specifier that starts `text`, and the arguments that its `*`s stand for.
    /// `len` becomes the number of bytes read, even on failure.
    pub fn parse<A: Argument>(
        text: &[u8],
        len: &mut usize,
        args: &mut Arguments<A>,
    ) -> Result<Self> {
        let mut reader = Reader { text, at: 1 };
        let spec = reader.spec(args);
        *len = reader.at;
        spec
    }

    /// Reads a specifier with no position or `*`, and returns it with its length. The caller
    /// judges the letter.
    #[inline(always)]
    pub fn parse_simple(text: &[u8]) -> (Self, usize) {
        let (mut reader, mut spec) = (Reader { text, at: 1 }, Self::default());
        if reader.peek() != b'.' {
            reader.flags(&mut spec);
            spec.width = reader.number();
        }
        spec.precision = if reader.eat(b'.') { Some(reader.number()) } else { None };
        spec.dropped_bits = reader.length();
        spec.letter = reader.peek();
        (spec, reader.at + 1)
    }

    #[inline(always)]
    pub fn sign(&self, negative: bool) -> Option<u8> {
        if negative { Some(b'-') } else { self.plus }
    }
}

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
}

impl Reader<'_> {
    fn spec<A: Argument>(&mut self, args: &mut Arguments<A>) -> Result<Spec> {
        let mut spec = Spec { position: self.position(), ..Spec::default() };
        self.flags(&mut spec);
        if self.eat(b'*') {
            let width = self.star(args)?;
            spec.left |= width < 0;
            spec.width = usize::try_from(width.unsigned_abs()).unwrap_or(usize::MAX);
        } else {
            spec.width = self.number();
        }
        if self.eat(b'.') {
            spec.precision = if self.eat(b'*') {
                let precision = self.star(args)?;
                (precision >= 0).then(|| usize::try_from(precision).unwrap_or(usize::MAX))
            } else {
                Some(self.number())
            };
        }
        spec.dropped_bits = self.length();
        if !b"diuoxXbBfFeEgGaAsc%".contains(&self.peek()) {
            return Err(self.bad_letter());
        }
        spec.letter = self.peek();
        self.at += 1;
        Ok(spec)
    }

    /// The next byte, or NUL at the end.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        if found {
            self.at += 1;
        }
        found
    }

    #[inline(always)]
    fn number(&mut self) -> usize {
        let mut number = 0usize;
        while let digit @ b'0'..=b'9' = self.peek() {
            number = number.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
            self.at += 1;
        }
        number
    }

    fn position(&mut self) -> Option<NonZeroUsize> {
        if !matches!(self.peek(), b'1'..=b'9') {
            return None;
        }
        let start = self.at;
        let number = self.number();
        if self.eat(b'$') {
            return NonZeroUsize::new(number);
        }
        self.at = start;
        None
    }

    #[inline(always)]
    fn flags(&mut self, spec: &mut Spec) {
        loop {
            match self.peek() {
                b'-' => spec.left = true,
                b'0' => spec.zeros = true,
                b'#' => spec.alternate = true,
                b'+' => spec.plus = Some(b'+'),
                b' ' => spec.plus = spec.plus.or(Some(b' ')),
                // Asks for thousands to be grouped, which the C locale does not do.
                b'\'' => {}
                _ => return,
            }
            self.at += 1;
        }
    }

    fn star<A: Argument>(&mut self, args: &mut Arguments<A>) -> Result<i128> {
        let (number, argument) = args.take(self.position())?;
        argument
            .value()
            .and_then(|value| whole(value, true))
            .map_err(|error| error.in_argument(number))
    }

    /// Reads a length modifier, and returns how many of an integer's 64 bits it drops.
    #[inline(always)]
    fn length(&mut self) -> u8 {
        if self.eat(b'h') {
            return if self.eat(b'h') { 56 } else { 48 };
        }
        if self.eat(b'l') {
            self.eat(b'l');
        } else if matches!(self.peek(), b'L' | b'q' | b'j' | b'z' | b't') {
            self.at += 1;
        }
        0
    }

    fn bad_letter(&mut self) -> Error {
        let rest = &self.text[self.at..];
        if self.text[..self.at].ends_with(b"q") {
            return error!(Syntax, "there is no %q that quotes: q is a length, as in %qd");
        }
        self.at += Quoted::first_character(rest).0.len();
        match rest.first() {
            None => error!(Syntax, "the format ends inside a specifier"),
            Some(b'n' | b'p') => error!(Syntax, "pointers are not supported"),
            Some(_) => error!(Syntax, "unknown conversion"),
        }
    }
}

/// Hands out the arguments, either all in turn or all by position.
pub struct Arguments<'a, A> {
    all: &'a [A],
    /// How many have been taken in turn, or `BY_POSITION`.
    taken: usize,
}

const BY_POSITION: usize = usize::MAX;

impl<A> Copy for Arguments<'_, A> {}

impl<A> Clone for Arguments<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, A> Arguments<'a, A> {
    #[inline(always)]
    pub fn new(all: &'a [A]) -> Self {
        Self { all, taken: 0 }
    }

    pub fn all(&self) -> &'a [A] {
        self.all
    }

    /// The argument whose turn it is.
    #[inline(always)]
    pub fn next(&mut self) -> Option<&'a A> {
        let argument = self.all.get(self.taken)?;
        self.taken += 1;
        Some(argument)
    }

    /// The argument at `position`, or else the next, and its number from 1.
    pub fn take(&mut self, position: Option<NonZeroUsize>) -> Result<(usize, &'a A)> {
        let number = match (position, self.taken) {
            (Some(position), 0 | BY_POSITION) => {
                self.taken = BY_POSITION;
                position.get()
            }
            (Some(_), _) | (None, BY_POSITION) => {
                return Err(error!(Syntax, "numbered and unnumbered arguments are mixed"));
            }
            (None, _) => {
                self.taken += 1;
                self.taken
            }
        };
        match self.all.get(number - 1) {
            Some(argument) => Ok((number, argument)),
            None => Err(missing(number, self.all.len())),
        }
    }
}

#[cold]
fn missing(number: usize, given: usize) -> Error {
    error!(Argument, "argument {number} is missing ({given} given)")
}

//! Reads one specifier: `%[position$][flags][width][.precision][length]letter`.

use crate::error::Result;
use crate::os;
use std::ffi::c_long;
use std::num::NonZeroUsize;

/// The number of an argument, from 1, or `None` for the next in turn.
pub type Position = Option<NonZeroUsize>;

/// Supplies the widths and precisions that `*` stands for.
pub trait Stars {
    /// Whether the flags are those of C's library, and not weft's.
    const IS_C: bool;

    fn star(&mut self, position: Position) -> Result<i64>;
}

/// What a length modifier says of a C argument's type.
#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    /// An `int`, or what is promoted to one.
    Plain,
    /// `l`, which also makes characters wide.
    Long,
    /// `z` and `t`.
    Size,
    /// 64 bits, or a `long double`.
    Longest,
}

impl Length {
    #[inline(always)]
    pub fn integer_bits(self) -> u32 {
        match self {
            Self::Plain => 32,
            Self::Long => c_long::BITS,
            Self::Size => usize::BITS,
            Self::Longest => 64,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Spec {
    /// NUL if the format ends first.
    pub letter: u8,
    pub left: bool,
    pub zeros: bool,
    pub alternate: bool,
    pub grouped: bool,
    pub by_columns: bool,
    /// What stands before a number that is not negative, or NUL.
    pub plus: u8,
    pub length: Length,
    /// The high bits of an integer's 64 that `h`, `hh` or `w` drops.
    pub dropped_bits: u8,
    pub width: usize,
    pub precision: Option<usize>,
    pub position: Position,
}

impl Spec {
    #[inline(always)]
    pub const fn bare(letter: u8) -> Self {
        Self {
            letter,
            left: false,
            zeros: false,
            alternate: false,
            grouped: false,
            by_columns: false,
            plus: 0,
            length: Length::Plain,
            dropped_bits: 0,
            width: 0,
            precision: None,
            position: None,
        }
    }

    /// Reads the specifier that starts `text`, and the arguments that its `*`s stand for.
    /// `len` becomes the number of bytes read, even on failure.
    #[inline(always)]
    pub fn parse(text: &[u8], len: &mut usize, stars: &mut impl Stars) -> Result<Self> {
        let mut reader = Reader { text, at: 1, spec: Self::bare(0) };
        let outcome = reader.specifier(stars);
        *len = reader.at.min(text.len());
        outcome.map(|()| reader.spec)
    }

    /// As `parse`, for no more than a `0` or `-`, a width of two digits, and `l`, `ll` or `z`. The
    /// letter is whatever byte follows those.
    #[inline(always)]
    pub fn parse_simple(text: &[u8], len: &mut usize) -> Self {
        let (mut reader, mut spec) = (Reader { text, at: 1, spec: Self::bare(0) }, Self::bare(0));
        if reader.peek() <= b'9' {
            spec.zeros = reader.eat(b'0');
            spec.left = reader.eat(b'-');
            for _ in 0..2 {
                let digit @ b'0'..=b'9' = reader.peek() else { break };
                (spec.width, reader.at) =
                    (spec.width * 10 + usize::from(digit - b'0'), reader.at + 1);
                // A zero here is one more flag.
                if spec.width == 0 {
                    return spec;
                }
            }
        }
        if reader.eat(b'l') {
            spec.length = if reader.eat(b'l') { Length::Longest } else { Length::Long };
        } else if reader.eat(b'z') {
            spec.length = Length::Size;
        }
        *len = reader.at + 1;
        Self { letter: reader.peek(), ..spec }
    }

    /// `letter` in the case of the specifier's own.
    #[inline(always)]
    pub fn in_case(&self, letter: u8) -> u8 {
        letter & (self.letter | !0x20)
    }
}

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
    spec: Spec,
}

impl Reader<'_> {
    #[inline(always)]
    fn specifier<S: Stars>(&mut self, stars: &mut S) -> Result<()> {
        // Flags and widths all sort before the letters.
        if self.peek() < b'A' || self.peek() == b'I' {
            if self.peek() != b'.' {
                self.up_to_width(stars)?;
            }
            if self.eat(b'.') {
                self.spec.precision = if self.eat(b'*') {
                    let precision = stars.star(self.position())?;
                    (precision >= 0).then(|| usize::try_from(precision).unwrap_or(usize::MAX))
                } else {
                    Some(self.number())
                };
            }
        }
        self.length::<S>();
        self.spec.letter = self.peek();
        self.at += 1;
        Ok(())
    }

    #[inline(always)]
    fn up_to_width<S: Stars>(&mut self, stars: &mut S) -> Result<()> {
        if matches!(self.peek(), b'1'..=b'9') {
            let number = self.number();
            if !self.eat(b'$') {
                self.spec.width = number;
                return Ok(());
            }
            self.spec.position = NonZeroUsize::new(number);
        }
        self.flags::<S>();
        if self.eat(b'*') {
            let width = stars.star(self.position())?;
            self.spec.left |= width < 0;
            self.spec.width = usize::try_from(width.unsigned_abs()).unwrap_or(usize::MAX);
        } else {
            self.spec.width = self.number();
        }
        Ok(())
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
            number = if number < usize::MAX / 10 {
                number * 10 + usize::from(digit - b'0')
            } else {
                usize::MAX
            };
            self.at += 1;
        }
        number
    }

    #[inline(always)]
    fn position(&mut self) -> Position {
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
    fn flags<S: Stars>(&mut self) {
        loop {
            match self.peek() {
                b'-' => self.spec.left = true,
                b'0' => self.spec.zeros = true,
                b'#' => self.spec.alternate = true,
                b'+' => self.spec.plus = b'+',
                b' ' => self.spec.plus = self.spec.plus.max(b' '),
                b',' if !S::IS_C => self.spec.grouped = true,
                b'=' if !S::IS_C => self.spec.by_columns = true,
                // These ask for the locale's groups and digits, and the C locale has none.
                b'\'' => {}
                b'I' if S::IS_C && !os::HAS_I64_LENGTH => {}
                _ => return,
            }
            self.at += 1;
        }
    }

    #[inline(always)]
    fn length<S: Stars>(&mut self) {
        // The usual letters skip the jump by table, which is slower than this test.
        if matches!(self.peek(), b'a'..=b'g' | b's' | b'u' | b'x') {
            return;
        }
        let (len, length, dropped_bits) = match self.text.get(self.at..).unwrap_or_default() {
            [b'h', b'h', ..] => (2, Length::Plain, 56),
            [b'h', ..] => (1, Length::Plain, 48),
            [b'l', b'l', ..] => (2, Length::Longest, 0),
            [b'l', ..] => (1, Length::Long, 0),
            [b'L' | b'q' | b'j', ..] => (1, Length::Longest, 0),
            [b'z' | b't', ..] => (1, Length::Size, 0),
            [b'Z', ..] if S::IS_C => (1, Length::Size, 0),
            [b'I', rest @ ..] if S::IS_C && os::HAS_I64_LENGTH => match rest {
                [b'3', b'2', ..] | [b'6', b'4', ..] => exact_length(rest),
                _ => (1, Length::Size, 0),
            },
            [b'w', rest @ ..] => exact_length(rest),
            _ => return,
        };
        self.at += len;
        (self.spec.length, self.spec.dropped_bits) = (length, dropped_bits);
    }
}

/// C23's `w32`, `wf32` and their kin, from what follows the `w`. Any other leaves that as the letter.
#[inline(never)]
fn exact_length(rest: &[u8]) -> (usize, Length, u8) {
    let is_fast = rest.starts_with(b"f");
    let (digits, bits) = match rest[is_fast.into()..] {
        [b'8', ..] => (1, 8),
        [b'1', b'6', ..] => (2, 16),
        [b'3', b'2', ..] => (2, 32),
        [b'6', b'4', ..] => (2, 64),
        _ => return (0, Length::Plain, 0),
    };
    let bits = if is_fast && bits > 8 { bits.max(os::LEAST_FAST_BITS) } else { bits };
    let length = if bits > 32 { Length::Longest } else { Length::Plain };
    (1 + usize::from(is_fast) + digits, length, (64 - bits) as u8)
}

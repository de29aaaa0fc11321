//! The classes that have names, as each dialect's engine defines them.

use crate::error::Result;
use crate::regex::class::cells::*;
use crate::regex::class::property::{self, Found, Reach};
use crate::regex::class::{Low, Set};
use crate::regex::options::Dialect;
use icu_properties::props::{Lowercase, Uppercase};

#[derive(Clone, Copy, PartialEq)]
pub enum Named {
    Alnum,
    Alpha,
    Ascii,
    Blank,
    Cntrl,
    Digit,
    Graph,
    Lower,
    Print,
    Punct,
    Space,
    Upper,
    Word,
    Xdigit,
}

/// A constant set, made as the library is compiled.
macro_rules! set {
    ($cells:expr) => {
        set!($cells, b"")
    };
    ($cells:expr, $pairs:expr) => {
        const { Set::of($cells, $pairs) }
    };
}

/// Unicode's own definition of a word's characters.
pub const WORD: Cells = ALPHABETIC | MARK | ND | PC | JOINERS;

impl Named {
    pub fn find(name: &[u8]) -> Option<Self> {
        Some(match name {
            b"alnum" => Self::Alnum,
            b"alpha" => Self::Alpha,
            b"ascii" => Self::Ascii,
            b"blank" => Self::Blank,
            b"cntrl" => Self::Cntrl,
            b"digit" => Self::Digit,
            b"graph" => Self::Graph,
            b"lower" => Self::Lower,
            b"print" => Self::Print,
            b"punct" => Self::Punct,
            b"space" => Self::Space,
            b"upper" => Self::Upper,
            b"word" => Self::Word,
            b"xdigit" => Self::Xdigit,
            _ => return None,
        })
    }

    pub fn set(self, dialect: Dialect, ascii: bool) -> Result<Set> {
        match dialect {
            _ if ascii => Ok(narrowed(&self.in_perl())),
            Dialect::Weft => Ok(self.in_perl()),
            Dialect::Pcre => self.in_pcre(),
            Dialect::Oniguruma => self.in_oniguruma(),
            Dialect::Posix | Dialect::PosixBasic => self.in_glibc(),
        }
    }

    fn in_perl(self) -> Set {
        const PRINTING: Cells = LETTER | MARK | NUMBER | PUNCTUATION | SYMBOL | ZS | CF & !ISOLATES;
        match self {
            Self::Alnum => set!(LETTER | NUMBER),
            Self::Alpha => set!(LETTER),
            Self::Ascii => set!(0, b"\0\x7f"),
            Self::Blank => set!(ZS | VOWEL_SEPARATOR, b"\t\t"),
            Self::Cntrl => set!(CC),
            Self::Digit => set!(ND),
            Self::Graph => set!(PRINTING & !ZS & !VOWEL_SEPARATOR),
            Self::Lower => set!(LL),
            Self::Print => set!(PRINTING),
            Self::Punct => set!(PUNCTUATION, b"!/:@[`{~"),
            Self::Space => set!(SEPARATOR | VOWEL_SEPARATOR, b"\t\r\x85\x85"),
            Self::Upper => set!(LU),
            Self::Word => set!(WORD),
            Self::Xdigit => set!(0, b"09AFaf"),
        }
    }

    fn in_pcre(self) -> Result<Set> {
        match self {
            Self::Word => Ok(set!(LETTER | NUMBER | MN | PC)),
            Self::Xdigit => {
                let full_width = &mut [(0xff10, 0xff19), (0xff21, 0xff26), (0xff41, 0xff46)];
                self.in_perl().or(Set::of_unsorted(full_width)?)
            }
            _ => Ok(self.in_perl()),
        }
    }

    fn in_oniguruma(self) -> Result<Set> {
        Ok(match self {
            Self::Alnum => set!(ALPHABETIC | ND),
            Self::Alpha => set!(ALPHABETIC),
            Self::Blank => set!(ZS, b"\t\t"),
            Self::Graph => set!(!(SEPARATOR | CC | CN)),
            Self::Lower => property::binary::<Lowercase>()?,
            Self::Print => set!(!(LINE_SEPARATORS | CC | CN)),
            Self::Punct => set!(PUNCTUATION),
            Self::Space => set!(SEPARATOR, b"\t\r\x85\x85"),
            Self::Upper => property::binary::<Uppercase>()?,
            Self::Word => set!(WORD & !JOINERS),
            _ => self.in_perl(),
        })
    }

    fn in_glibc(self) -> Result<Set> {
        const SPACES: Cells = SEPARATOR & !NO_BREAK_SPACES;
        Ok(match self {
            Self::Alnum => set!(ALPHABETIC | ND),
            Self::Alpha => const { Set::new(low(ALPHABETIC), ALPHABETIC | ND) },
            Self::Blank => set!(ZS & SPACES, b"\t\t"),
            Self::Cntrl => set!(CC | LINE_SEPARATORS),
            Self::Digit => set!(0, b"09"),
            Self::Graph => set!(!(SPACES | CC | CN)),
            Self::Lower => {
                let digraphs = &mut [0x1c5, 0x1c8, 0x1cb, 0x1f2].map(|code| (code, code));
                property::binary::<Lowercase>()?.or(Set::of_unsorted(digraphs)?)?
            }
            Self::Print => set!(!(LINE_SEPARATORS | CC | CN)),
            Self::Punct => set!(!(ALPHABETIC | ND | SPACES | CC | CN)),
            Self::Space => set!(SPACES, b"\t\r"),
            Self::Upper => property::binary::<Uppercase>()?.or(set!(LT))?,
            Self::Word => set!(ALPHABETIC | ND, b"__"),
            _ => self.in_perl(),
        })
    }
}

pub fn narrowed(set: &Set) -> Set {
    Set::new(set.low.and(Low::ASCII), 0)
}

pub const fn vertical_space() -> Set {
    set!(LINE_SEPARATORS, b"\n\r\x85\x85")
}

/// A property's name without case, spaces, `_` or `-`, if it could be one.
pub fn normalized<'a>(name: &[u8], buffer: &'a mut [u8; 100]) -> Option<&'a str> {
    let mut len = 0;
    for byte in name.iter().filter(|byte| !b" _-\t\n\r".contains(byte)) {
        *buffer.get_mut(len)? = byte.to_ascii_lowercase();
        len += 1;
    }
    str::from_utf8(&buffer[..len]).ok()
}

/// What `\p{name}` holds, for a [`normalized`] name. Oniguruma's POSIX names are not among them.
pub fn property(name: &str, dialect: Dialect, ignore_case: bool) -> Found {
    if dialect == Dialect::Oniguruma {
        return property::find(name, Reach::Own)
            .or_else(|| property::block(name.strip_prefix("in")?));
    }
    if dialect == Dialect::Pcre
        && let Some(("scx" | "scriptextensions", script)) = name.split_once([':', '='])
    {
        return property::script(script, Reach::Both);
    }
    let posix = |name: &[u8]| Named::find(name).map(|named| named.set(dialect, false));
    match name {
        "l&" => Some(Ok(set!(CASED_LETTER))),
        "lu" | "ll" | "lt" if ignore_case => Some(Ok(set!(CASED_LETTER))),
        "xan" => posix(b"alnum"),
        "xsp" | "xps" => posix(b"space"),
        "xwd" => posix(b"word"),
        "xuc" => Some(Ok(const { Set::new(Low::of(b"$$@@``\xa0\xff"), ALL) })),
        _ => property::find(name.strip_prefix("is").unwrap_or(name), Reach::Both)
            .or_else(|| posix(name.as_bytes())),
    }
}

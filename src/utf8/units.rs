//! Reading bytes that need not be UTF-8: each is part of a character, or a stray on its own.

#[inline]
pub fn is_continuation(byte: u8) -> bool {
    (byte as i8) < -0x40
}

/// A character or a stray byte.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    /// The code point, or for a stray byte a number above all code points.
    pub code: u32,
    pub len: usize,
}

const FIRST_STRAY: u32 = char::MAX as u32 + 1;

impl Unit {
    #[inline(always)]
    pub fn first(bytes: &[u8]) -> Option<Self> {
        let lead = u32::from(*bytes.first()?);
        // Below 64 exactly for a continuation.
        let bits = |at: usize| bytes.get(at).map_or(64, |&byte| u32::from(byte ^ 0x80));
        let (code, len, is_valid) = match lead {
            0..0x80 => (lead, 1, true),
            0x80..0xe0 => ((lead & 0x1f) << 6 | bits(1), 2, lead >= 0xc2 && bits(1) < 64),
            0xe0..0xf0 => {
                let code = (lead & 0xf) << 12 | bits(1) << 6 | bits(2);
                (code, 3, bits(1) | bits(2) < 64 && code >= 0x800 && code >> 11 != 0xd800 >> 11)
            }
            _ => {
                let code = (lead & 0xf) << 18 | bits(1) << 12 | bits(2) << 6 | bits(3);
                let is_whole = bits(1) | bits(2) | bits(3) < 64;
                (code, 4, is_whole && (0x1_0000..FIRST_STRAY).contains(&code))
            }
        };
        Some(if is_valid { Self { code, len } } else { Self { code: FIRST_STRAY + lead, len: 1 } })
    }

    #[inline]
    pub fn last(bytes: &[u8]) -> Option<Self> {
        let last = bytes.len().checked_sub(1)?;
        if bytes[last].is_ascii() {
            return Some(Self { code: bytes[last].into(), len: 1 });
        }
        let start = (last.saturating_sub(3)..last + 1).rfind(|&at| !is_continuation(bytes[at]));
        let whole = start.and_then(|at| Self::first(&bytes[at..]).filter(|it| at + it.len > last));
        whole.or(Some(Self { code: FIRST_STRAY + u32::from(bytes[last]), len: 1 }))
    }

    /// `None` for a stray byte.
    #[inline]
    pub fn character(self) -> Option<char> {
        char::from_u32(self.code)
    }
}

/// Where the unit that holds the byte at `offset` starts.
pub fn unit_start(bytes: &[u8], offset: usize) -> usize {
    let covers = |&at: &usize| Unit::first(&bytes[at..]).is_some_and(|unit| at + unit.len > offset);
    (offset.saturating_sub(3)..offset).find(covers).unwrap_or(offset)
}

/// The units of some bytes. Both directions cut them alike.
#[derive(Clone)]
pub struct Units<'a> {
    pub rest: &'a [u8],
}

#[inline]
pub fn units(bytes: &[u8]) -> Units<'_> {
    Units { rest: bytes }
}

impl Iterator for Units<'_> {
    type Item = Unit;

    #[inline(always)]
    fn next(&mut self) -> Option<Unit> {
        let unit = Unit::first(self.rest)?;
        self.rest = &self.rest[unit.len..];
        Some(unit)
    }
}

impl DoubleEndedIterator for Units<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Unit> {
        let unit = Unit::last(self.rest)?;
        self.rest = &self.rest[..self.rest.len() - unit.len];
        Some(unit)
    }
}

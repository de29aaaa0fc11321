//! Tests on a few bytes that every match passes, and little else does.

use crate::string::compare::Case;
use crate::unicode::{self, Memo};
use crate::utf8::units;
use std::hint::select_unpredictable;
use std::ops::{BitAnd, BitOr};

/// The byte at `offset` from the start is `byte`, once its `ignored` bits are set.
#[derive(Clone, Copy)]
pub struct Probe {
    pub offset: u8,
    pub byte: u8,
    pub ignored: u8,
}

impl Probe {
    #[inline(always)]
    const fn exact(offset: u8, byte: u8) -> Self {
        Self { offset, byte, ignored: 0 }
    }
}

/// The outcome of a test at many places.
pub trait Places: BitAnd<Output = Self> + BitOr<Output = Self> + Sized {}
impl<P: BitAnd<Output = P> + BitOr<Output = P>> Places for P {}

pub trait Sieve: Copy {
    const CASE: Case = Case::Exact;

    /// The greatest offset of a probe. It is less than 32, and than the length of any match.
    fn reach(self) -> usize;

    fn test<P: Places>(self, passes: impl Fn(Probe) -> P) -> P;
}

#[derive(Clone, Copy)]
pub struct OneByte(pub u8);

impl Sieve for OneByte {
    #[inline(always)]
    fn reach(self) -> usize {
        0
    }

    #[inline(always)]
    fn test<P: Places>(self, passes: impl Fn(Probe) -> P) -> P {
        passes(Probe::exact(0, self.0))
    }
}

#[derive(Clone, Copy)]
pub struct ThreeBytes {
    offsets: [u8; 3],
    bytes: [u8; 3],
}

impl ThreeBytes {
    /// `needle` is not empty.
    #[inline(always)]
    pub fn of(needle: &[u8]) -> Self {
        let last = needle.len().min(32) - 1;
        // A whole script shares the first bytes of its characters, so the last tell more.
        let further = |lead: u8| {
            select_unpredictable(last < 3, 0, usize::from(lead >= 0xc0) + usize::from(lead >= 0xe0))
        };
        let (first, middle) = (further(needle[0]), last / 2 + further(needle[last / 2]));
        Self {
            offsets: [first as u8, middle as u8, last as u8],
            bytes: [needle[first], needle[middle], needle[last]],
        }
    }
}

impl Sieve for ThreeBytes {
    #[inline(always)]
    fn reach(self) -> usize {
        self.offsets[2].into()
    }

    #[inline(always)]
    fn test<P: Places>(self, passes: impl Fn(Probe) -> P) -> P {
        let Self { offsets, bytes } = self;
        passes(Probe::exact(offsets[0], bytes[0]))
            & passes(Probe::exact(offsets[1], bytes[1]))
            & passes(Probe::exact(offsets[2], bytes[2]))
    }
}

/// Tests the last bytes of three characters, but for the bits in which their cases differ.
///
/// A few letters have a rare longer form, such as the Kelvin sign for `k`, which would shift all
/// that follows it. So a place also passes where the first byte of such a form is in its letter's stead.
#[derive(Clone, Copy)]
pub struct Caseless {
    usual: [Probe; 3],
    rare: [Probe; 3],
}

impl Caseless {
    #[inline]
    pub fn of(needle: &[u8]) -> Option<Self> {
        static FORMS: Memo = Memo::new();
        const NO_UTF8: Probe = Probe::exact(0, 0xff);
        let (mut usual, mut rare) = ([NO_UTF8; 7], [NO_UTF8; 3]);
        let (mut usual_count, mut rare_count, mut offset) = (0, 0, 0);
        for unit in units(needle).take(usual.len()) {
            let [byte, ignored, rare_lead, len] =
                FORMS.get(unit.code, describe_forms).to_le_bytes();
            if len == 0 || rare_lead != 0 && rare_count == rare.len() {
                break;
            }
            if rare_lead != 0 {
                rare[rare_count] = Probe::exact(offset, rare_lead);
                rare_count += 1;
            }
            offset += len;
            usual[usual_count] = Probe { offset: offset - 1, byte, ignored };
            usual_count += 1;
        }
        let last = usual_count.checked_sub(1)?;
        Some(Self { usual: [usual[0], usual[last / 2], usual[last]], rare })
    }
}

/// Four bytes on the characters that fold like this one: the `byte` and `ignored` that test the
/// usual ones, the first byte of the rare ones or 0, and the usual length, or 0 if no test suits.
fn describe_forms(code: u32) -> u32 {
    const UNSUITED: u32 = 1;
    let Some(folded) = char::from_u32(code).map(unicode::fold) else { return UNSUITED };
    let ends = |character: char| {
        let mut room = [0; 4];
        let len = character.encode_utf8(&mut room).len();
        (room[0], room[len - 1], len)
    };
    let (_, byte, usual_len) = ends(folded);
    let (mut ignored, mut rare_lead, mut is_suited) = (0, 0, true);
    unicode::case_partners(folded..=folded, |other| match ends(other) {
        (_, last, len) if len == usual_len => ignored |= last ^ byte,
        (lead, _, len) if len > usual_len && [0, lead].contains(&rare_lead) => rare_lead = lead,
        _ => is_suited = false,
    });
    let described = [byte | ignored, ignored, rare_lead, usual_len as u8];
    if is_suited { u32::from_le_bytes(described) } else { UNSUITED }
}

impl Sieve for Caseless {
    const CASE: Case = Case::Ignore;

    #[inline(always)]
    fn reach(self) -> usize {
        self.usual[2].offset.into()
    }

    #[inline(always)]
    fn test<P: Places>(self, passes: impl Fn(Probe) -> P) -> P {
        let Self { usual, rare } = self;
        passes(usual[0]) & passes(usual[1]) & passes(usual[2])
            | passes(Probe::exact(rare[0].offset, rare[0].byte))
            | passes(Probe::exact(rare[1].offset, rare[1].byte))
            | passes(Probe::exact(rare[2].offset, rare[2].byte))
    }
}

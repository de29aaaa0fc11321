//! What the plain path has given for each character of a legacy codec, kept as it is met.
//!
//! The tables are static and start as zeros, so the system supplies only the pages in use, and
//! nothing is allocated or locked. An entry of 0 leaves its character to the plain path. Threads
//! that race to set one store the same value.

use crate::codec::catalog::{CODEC_COUNT, Family};
use crate::codec::cjk::Cjk;
use crate::codec::id::Codec;
use crate::codec::iso2022jp::Shift;
use crate::codec::page::Page;
use crate::codec::plain::State;
use crate::codec::step::Sequence;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32};

/// By code: up to three bytes of UTF-8, and their number in the top byte.
pub(super) struct Texts<const N: usize>([AtomicU32; N]);
pub(super) type Singles = Texts<0x100>;
/// By the two bytes as a big-endian number, less the top bit.
pub(super) type Pairs = Texts<0x8000>;

impl<const N: usize> Texts<N> {
    const fn new() -> Self {
        Self([const { AtomicU32::new(0) }; N])
    }

    #[inline(always)]
    pub fn get(&self, code: u16) -> u32 {
        let Self(entries) = self;
        entries[usize::from(code) % N].load(Relaxed)
    }

    fn set(&self, code: u16, text: Sequence) {
        let (Self(entries), [first, second, third, ..]) = (self, text.bytes);
        let entry = u32::from_le_bytes([first, second, third, text.len as u8]);
        entries[usize::from(code) % N].store(entry, Relaxed);
    }
}

/// Writes an entry of [`Texts`] at `at`, and returns where it ends.
#[inline(always)]
pub(super) fn put_text(entry: u32, room: &mut [u8], at: usize) -> usize {
    room[at..at + 4].copy_from_slice(&entry.to_le_bytes());
    // The mask lets the compiler see how far this can go.
    at + (entry >> 24 & 3) as usize
}

#[inline]
pub(super) fn singles(codec: Codec) -> &'static Singles {
    static TABLES: [Singles; CODEC_COUNT] = [const { Texts::new() }; CODEC_COUNT];
    &TABLES[codec.index()]
}

#[inline]
pub(super) fn pairs(cjk: Cjk) -> &'static Pairs {
    static TABLES: [Pairs; Cjk::Gbk as usize] = [const { Texts::new() }; Cjk::Gbk as usize];
    // These two read what their neighbours do.
    &TABLES[match cjk {
        Cjk::Gbk => Cjk::Gb18030,
        Cjk::Big5Hkscs => Cjk::Big5,
        cjk => cjk,
    } as usize]
}

/// By UTF-16 unit: one byte or two, the first in the low half.
pub(super) trait Codes {
    const LONGEST: usize;

    fn get(&self, unit: u16) -> u16;
}

/// Code pages have nothing from U+2700 to U+F6FF, so the units after those wrap round to the front.
pub(super) struct SingleCodes([AtomicU8; 0x3000]);

impl SingleCodes {
    #[inline(always)]
    fn place(&self, unit: u16) -> Option<&AtomicU8> {
        let Self(entries) = self;
        entries.get(usize::from(unit.wrapping_add(0x900)))
    }
}

impl Codes for SingleCodes {
    const LONGEST: usize = 1;

    #[inline(always)]
    fn get(&self, unit: u16) -> u16 {
        self.place(unit).map_or(0, |place| place.load(Relaxed).into())
    }
}

pub(super) type DoubleCodes = [AtomicU16; 0x10000];

impl Codes for DoubleCodes {
    const LONGEST: usize = 2;

    #[inline(always)]
    fn get(&self, unit: u16) -> u16 {
        self[usize::from(unit)].load(Relaxed)
    }
}

#[inline]
pub(super) fn single_codes(codec: Codec) -> &'static SingleCodes {
    static TABLES: [SingleCodes; CODEC_COUNT] =
        [const { SingleCodes([const { AtomicU8::new(0) }; 0x3000]) }; CODEC_COUNT];
    &TABLES[codec.index()]
}

/// One for each `Cjk`, and then these two.
pub(super) static DOUBLE_CODES: [DoubleCodes; VIETNAMESE + 1] =
    [const { [const { AtomicU16::new(0) }; 0x10000] }; VIETNAMESE + 1];
pub(super) const KANJI: usize = Cjk::Big5Hkscs as usize + 1;
pub(super) const VIETNAMESE: usize = KANJI + 1;

/// Notes that `bytes` decoded to `text`, and left the decoder in `state`.
pub(in crate::codec) fn learn_decoding(codec: Codec, state: State, bytes: &[u8], text: Sequence) {
    match (*codec.family(), bytes) {
        _ if !(1..=3).contains(&text.len) => {}
        (Family::Page(_) | Family::Cjk(_), &[byte]) => singles(codec).set(byte.into(), text),
        (Family::Cjk(cjk), &[lead, trail]) => {
            pairs(cjk).set(u16::from_be_bytes([lead, trail]), text)
        }
        (Family::Iso2022Jp, &[row, cell]) if state.shift == Shift::Kanji => {
            pairs(Cjk::EucJp).set(u16::from_be_bytes([row, cell | 0x80]), text);
        }
        _ => {}
    }
}

/// Notes that `character` was encoded as `code`, between these states.
pub(in crate::codec) fn learn_encoding(
    codec: Codec,
    [before, after]: [State; 2],
    character: char,
    code: Sequence,
) {
    let Ok(unit) = u16::try_from(character) else { return };
    let (slot, entry) = match (*codec.family(), code.as_bytes()) {
        _ if before.held.is_some() => return,
        (Family::Page(Page::Vietnamese), bytes) => (VIETNAMESE, bytes),
        (Family::Page(_), &[byte]) => {
            single_codes(codec).place(unit).inspect(|place| place.store(byte, Relaxed));
            return;
        }
        (Family::Cjk(cjk), bytes) => (cjk as usize, bytes),
        (Family::Iso2022Jp, bytes) if after.shift == Shift::Kanji => {
            (KANJI, &bytes[bytes.len() - 2..])
        }
        _ => return,
    };
    let entry = match *entry {
        [byte] => byte.into(),
        [lead, trail] => u16::from_le_bytes([lead, trail]),
        _ => return,
    };
    DOUBLE_CODES[slot][usize::from(unit)].store(entry, Relaxed);
}

//! From a label to its codec, through a hash table that is built while compiling.

use super::catalog::{CATALOG, CODEC_COUNT};
use super::id::Codec;
use crate::error::{Error, Quoted, Result, error};

/// A label's letters and digits are read as numbers in this base, twelve to a word.
const BASE: u64 = 37;
const WORD_DIGITS: usize = 12;
const IGNORED: u8 = 0;
const FOREIGN: u8 = u8::MAX;

static DIGITS: [u8; 256] = {
    let (mut digits, mut byte) = ([FOREIGN; 256], 0u8);
    while byte < 0x80 {
        digits[byte as usize] = match byte.to_ascii_lowercase() {
            b'-' | b'_' | b'.' | b':' | b'/' | b' ' => IGNORED,
            digit @ b'0'..=b'9' => 1 + digit - b'0',
            letter @ b'a'..=b'z' => 11 + letter - b'a',
            _ => FOREIGN,
        };
        byte += 1;
    }
    digits
};

/// Two labels have one key only if they are the same label.
#[derive(Clone, Copy)]
struct Key {
    head: u64,
    tail: u64,
}

impl Key {
    #[inline]
    const fn of(label: &[u8]) -> Option<Self> {
        let (head, rest) = word(label);
        let (tail, rest) = word(rest);
        if rest.is_empty() { Some(Self { head, tail }) } else { None }
    }

    #[inline]
    const fn slot(self) -> usize {
        ((self.head ^ self.tail).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOTS.ilog2()))
            as usize
    }
}

/// The number that `label` starts with, and what follows that.
#[inline(always)]
const fn word(mut label: &[u8]) -> (u64, &[u8]) {
    let mut number = 0;
    while let [byte, rest @ ..] = label {
        match DIGITS[*byte as usize] {
            IGNORED => {}
            FOREIGN => break,
            _ if number >= BASE.pow(WORD_DIGITS as u32 - 1) => break,
            digit => number = number * BASE + digit as u64,
        }
        label = rest;
    }
    (number, label)
}

const SLOTS: usize = 1024;

/// A key lies in the first free slot from its own.
struct Table {
    keys: [Key; SLOTS],
    codecs: [Option<Codec>; SLOTS],
}

impl Table {
    /// The slot that has `key`, or the free one for it.
    #[inline]
    const fn find(&self, key: Key) -> usize {
        let mut slot = key.slot();
        while self.codecs[slot].is_some()
            && (self.keys[slot].head != key.head || self.keys[slot].tail != key.tail)
        {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }

    const fn add(&mut self, label: &[u8], codec: Option<Codec>) {
        let key = Key::of(label).expect("a label has up to 24 letters and digits");
        let slot = self.find(key);
        assert!(self.codecs[slot].is_none(), "a label is listed twice");
        (self.keys[slot], self.codecs[slot]) = (key, codec);
    }
}

static TABLE: Table = {
    let mut table = Table { keys: [Key { head: 0, tail: 0 }; SLOTS], codecs: [None; SLOTS] };
    let mut index = 0;
    while index < CODEC_COUNT {
        let (mut labels, mut len) = (CATALOG[index].2.as_bytes(), 0);
        while len < labels.len() {
            if labels[len] == b' ' {
                table.add(labels.split_at(len).0, Codec::at(index));
                (labels, len) = (labels.split_at(len + 1).1, 0);
            }
            len += 1;
        }
        table.add(labels, Codec::at(index));
        index += 1;
    }
    let wide = match (cfg!(windows), cfg!(target_endian = "big")) {
        (true, _) => Codec::UTF16LE,
        (false, true) => Codec::UTF32BE,
        (false, false) => Codec::UTF32LE,
    };
    table.add(b"wchar_t", Some(wide));
    table
};

impl Codec {
    #[inline]
    pub fn from_label(label: &[u8]) -> Result<Self> {
        Key::of(label).and_then(|key| TABLE.codecs[TABLE.find(key)]).ok_or_else(|| unknown(label))
    }
}

#[cold]
fn unknown(label: &[u8]) -> Error {
    error!(Argument, "unknown codec {}", Quoted(label))
}

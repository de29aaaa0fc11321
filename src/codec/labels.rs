//! From a label to its codec, through hash tables that are built while compiling.

use super::catalog::{CATALOG, CODEC_COUNT};
use super::id::Codec;
use crate::error::{Quoted, Result, error};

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
    const fn of(label: &[u8]) -> Option<Self> {
        let (head, rest) = word(label);
        let (tail, rest) = word(rest);
        if rest.is_empty() { Some(Self { head, tail }) } else { None }
    }

    /// A key of another kind, which takes no loop: the very bytes and their number, from 4 to 15.
    #[inline(always)]
    const fn of_spelling(label: &[u8]) -> Option<Self> {
        let len = label.len() as u64;
        if let (Some(&first), Some(&last), ..16) = (label.first_chunk(), label.last_chunk(), len) {
            let rest = u64::from_le_bytes(last) >> 8 >> (8 * (15 - len));
            Some(Self { head: u64::from_le_bytes(first), tail: rest << 8 | len })
        } else if let (Some(&first), Some(&last), ..8) =
            (label.first_chunk(), label.last_chunk(), len)
        {
            Some(Self {
                head: (u32::from_le_bytes(first) as u64) << 32 | u32::from_le_bytes(last) as u64,
                tail: len,
            })
        } else {
            None
        }
    }
}

/// The number that `label` starts with, and what follows that.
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

/// A key lies in the first free slot from its own.
struct Table<const SLOTS: usize> {
    keys: [Key; SLOTS],
    codecs: [Option<Codec>; SLOTS],
}

impl<const SLOTS: usize> Table<SLOTS> {
    const EMPTY: Self = Self { keys: [Key { head: 0, tail: 0 }; SLOTS], codecs: [None; SLOTS] };

    /// The slot that has `key`, or the free one for it.
    #[inline(always)]
    const fn find(&self, key: Key) -> usize {
        let hash = (key.head ^ key.tail).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slot = (hash >> (64 - SLOTS.ilog2())) as usize;
        while (self.keys[slot].head != key.head || self.keys[slot].tail != key.tail)
            && self.codecs[slot].is_some()
        {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }

    #[inline(always)]
    const fn get(&self, key: Option<Key>) -> Option<Codec> {
        if let Some(key) = key { self.codecs[self.find(key)] } else { None }
    }

    const fn add(&mut self, key: Option<Key>, codec: Option<Codec>) {
        let key = key.expect("a label is too long or too short for its key");
        let slot = self.find(key);
        assert!(self.codecs[slot].is_none(), "a label is listed twice");
        (self.keys[slot], self.codecs[slot]) = (key, codec);
    }
}

static LABELS: Table<1024> = {
    let mut table = Table::EMPTY;
    let mut index = 0;
    while index < CODEC_COUNT {
        let (mut labels, mut len) = (CATALOG[index].2.as_bytes(), 0);
        while len < labels.len() {
            if labels[len] == b' ' {
                table.add(Key::of(labels.split_at(len).0), Codec::at(index));
                (labels, len) = (labels.split_at(len + 1).1, 0);
            }
            len += 1;
        }
        table.add(Key::of(labels), Codec::at(index));
        index += 1;
    }
    let wide = match (crate::os::WCHAR_IS_UTF16, cfg!(target_endian = "big")) {
        (true, _) => Codec::UTF16LE,
        (false, true) => Codec::UTF32BE,
        (false, false) => Codec::UTF32LE,
    };
    table.add(Key::of(b"wchar_t"), Some(wide));
    table
};

/// The usual spellings. Reading a label letter by letter takes as long as converting a short text.
static SPELLINGS: Table<512> = {
    const fn add_in_both_cases(table: &mut Table<512>, label: &[u8]) {
        let mut room = [0; 16];
        let upper = room.split_at_mut(label.len()).0;
        upper.copy_from_slice(label);
        upper.make_ascii_uppercase();
        if label.len() >= 4 {
            table.add(Key::of_spelling(label), LABELS.get(Key::of(label)));
            table.add(Key::of_spelling(upper), LABELS.get(Key::of(label)));
        }
    }
    let (mut table, mut index) = (Table::EMPTY, 0);
    while index < CODEC_COUNT {
        add_in_both_cases(&mut table, CATALOG[index].0.to_bytes());
        index += 1;
    }
    let mut aliases: &[&str] = &[
        "utf8", "latin1", "latin-1", "cp1251", "cp1252", "cp932", "sjis", "cp936", "gb2312",
        "wchar_t",
    ];
    while let [alias, others @ ..] = aliases {
        add_in_both_cases(&mut table, alias.as_bytes());
        aliases = others;
    }
    table
};

impl Codec {
    /// Knows only the usual spellings.
    #[inline(always)]
    pub fn from_usual_label(label: &[u8]) -> Option<Self> {
        SPELLINGS.get(Key::of_spelling(label))
    }

    #[inline(always)]
    pub fn from_label(label: &[u8]) -> Result<Self> {
        match Self::from_usual_label(label) {
            Some(codec) => Ok(codec),
            None => Self::from_any_spelling(label),
        }
    }

    #[inline(never)]
    fn from_any_spelling(label: &[u8]) -> Result<Self> {
        LABELS
            .get(Key::of(label))
            .ok_or_else(|| error!(Argument, "unknown codec {}", Quoted(label)))
    }
}

//! Integers that take as many bytes as they need.

use crate::error::{Error, Result, error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Varint {
    Uleb,
    Sleb,
    Zigzag,
    Vlq,
    Quic,
}

pub const LONGEST: usize = 10;

impl Varint {
    pub const ALL: [Self; 5] = [Self::Uleb, Self::Sleb, Self::Zigzag, Self::Vlq, Self::Quic];

    pub fn word(self) -> &'static str {
        ["uleb", "sleb", "zigzag", "vlq", "quic"][self as usize]
    }

    /// The 64 bits of the number that starts `bytes`, and its length. `NEED_MORE` if it is cut.
    #[inline(always)]
    pub fn read(self, bytes: &[u8]) -> Result<(u64, usize)> {
        match (self, bytes) {
            (Self::Vlq, &[only @ ..0x80, ..]) => Ok((only.into(), 1)),
            (Self::Uleb, _) => Self::short_uleb(bytes).map_or_else(|| self.read_any(bytes), Ok),
            _ => self.read_any(bytes),
        }
    }

    /// A `Uleb` of one or two bytes.
    #[inline(always)]
    pub fn short_uleb(bytes: &[u8]) -> Option<(u64, usize)> {
        match *bytes {
            [only @ ..0x80, ..] => Some((only.into(), 1)),
            [low, high @ ..0x80, ..] => Some((u64::from(low & 0x7f) | u64::from(high) << 7, 2)),
            _ => None,
        }
    }

    fn read_any(self, bytes: &[u8]) -> Result<(u64, usize)> {
        if self == Self::Quic {
            let len = 1 << (bytes.first().ok_or(Error::NEED_MORE)? >> 6);
            let bytes = bytes.get(..len).ok_or(Error::NEED_MORE)?;
            let word = bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
            return Ok((word & u64::MAX >> (66 - 8 * len), len));
        }
        let len = match bytes.iter().take(LONGEST).position(|&byte| byte < 0x80) {
            Some(last) => last + 1,
            None if bytes.len() < LONGEST => return Err(Error::NEED_MORE),
            None => return Err(error!(Range, "a {} is longer than ten bytes", self.word())),
        };
        let (groups, join) =
            (bytes[..len].iter(), |all: i128, &byte: &u8| all << 7 | i128::from(byte & 0x7f));
        let all = if self == Self::Vlq { groups.fold(0, join) } else { groups.rev().fold(0, join) };
        let spare = 128 - 7 * len;
        let bits = match self {
            Self::Sleb => i64::try_from(all << spare >> spare).map(i64::cast_unsigned),
            Self::Zigzag => u64::try_from(all).map(|bits| bits >> 1 ^ (bits & 1).wrapping_neg()),
            _ => u64::try_from(all),
        };
        Ok((bits.map_err(|_| error!(Range, "a {} is past 64 bits", self.word()))?, len))
    }

    /// The shortest form of a number that is in range, and its length.
    pub fn write(self, bits: u64) -> ([u8; LONGEST], usize) {
        let (mut bytes, sign) = ([0; LONGEST], (bits.cast_signed() >> 63).cast_unsigned());
        if self == Self::Quic {
            let rank = [6, 14, 30].into_iter().filter(|&width| bits >> width != 0).count();
            let len = 1 << rank;
            let word = (rank as u64) << 62 | bits << (64 - 8 * len);
            bytes[..8].copy_from_slice(&word.to_be_bytes());
            return (bytes, len);
        }
        let width_of = |bits: u64| (u64::BITS - bits.leading_zeros()) as usize;
        let (number, width) = match self {
            Self::Sleb => (i128::from(bits.cast_signed()), width_of(bits ^ sign) + 1),
            Self::Zigzag => ((bits << 1 ^ sign).into(), width_of(bits << 1 ^ sign)),
            _ => (bits.into(), width_of(bits)),
        };
        let last = width.saturating_sub(1) / 7;
        for (index, byte) in bytes[..=last].iter_mut().enumerate() {
            let group = if self == Self::Vlq { last - index } else { index };
            *byte = (number >> (7 * group)) as u8 & 0x7f | u8::from(index < last) << 7;
        }
        (bytes, last + 1)
    }
}

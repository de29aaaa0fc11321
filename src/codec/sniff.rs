//! What the first bytes of a text say about its codec: a byte-order mark, or the NULs of UTF-16.

use super::id::Codec;

/// UTF-32LE's mark starts with UTF-16LE's, so it is tried first.
const BOMS: [(&[u8], Codec); 5] = [
    (b"\xef\xbb\xbf", Codec::UTF8),
    (b"\xff\xfe\0\0", Codec::UTF32LE),
    (b"\0\0\xfe\xff", Codec::UTF32BE),
    (b"\xff\xfe", Codec::UTF16LE),
    (b"\xfe\xff", Codec::UTF16BE),
];

/// So many plain units show UTF-16, and so do fewer that make a first line.
const TELLING_UNITS: usize = 8;
const SHORTEST_TELLING_LINE: usize = 3;
/// No finding takes more bytes than this.
pub(super) const LONGEST_LOOK: usize = 2 * TELLING_UNITS;

/// What a decoder has yet to look for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sought {
    Nothing,
    OwnBom,
    BomOfEitherOrder,
    AnyCodec,
    /// This plain first byte was decoded without waiting, as it is the same in UTF-8 and UTF-16LE.
    Utf16After(u8),
}

pub(super) enum Finding {
    /// The text is in this codec, after this many bytes.
    Codec(Codec, usize),
    Nothing,
    Undecided,
}

impl Sought {
    pub fn find(self, named: Codec, input: &[u8], is_last: bool) -> Finding {
        for (mark, codec) in BOMS {
            let applies = match self {
                Self::AnyCodec => true,
                Self::BomOfEitherOrder => codec.unit_len() == named.unit_len(),
                Self::OwnBom => codec == named,
                Self::Nothing | Self::Utf16After(_) => false,
            };
            if applies && input.starts_with(mark) {
                return Finding::Codec(codec, mark.len());
            }
            if applies && mark.starts_with(input) && !is_last {
                return Finding::Undecided;
            }
        }
        let bytes = input.iter().copied();
        let (is_utf16, codec, skipped) = match self {
            Self::AnyCodec if input.first() == Some(&0) => (is_utf16(bytes, 0), Codec::UTF16BE, 0),
            Self::AnyCodec => (is_utf16(bytes, 1), Codec::UTF16LE, 0),
            Self::Utf16After(first) => {
                (is_utf16([first].into_iter().chain(bytes), 1), Codec::UTF16LE, 1)
            }
            _ => return Finding::Nothing,
        };
        match is_utf16 {
            Some(true) => Finding::Codec(codec, skipped),
            None if !is_last => Finding::Undecided,
            _ => Finding::Nothing,
        }
    }
}

/// Printable ASCII, a tab or a line end.
pub(super) fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r')
}

/// Whether `bytes` start as plain UTF-16 with its NULs at `nul_at` in each unit, if they tell.
fn is_utf16(bytes: impl Iterator<Item = u8>, nul_at: usize) -> Option<bool> {
    let (mut character, mut is_first_line) = (0, true);
    for (at, byte) in bytes.enumerate() {
        match byte {
            0 if at % 2 == nul_at => {}
            _ if at % 2 != nul_at && is_plain(byte) => character = byte,
            _ => return Some(false),
        }
        if at % 2 == 1 {
            let (units, ends_line) = (at / 2 + 1, matches!(character, b'\n' | b'\r'));
            let is_telling_line = is_first_line && ends_line && units >= SHORTEST_TELLING_LINE;
            if units == TELLING_UNITS || is_telling_line {
                return Some(true);
            }
            is_first_line &= character != b'\n';
        }
    }
    None
}

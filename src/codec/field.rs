//! Text in a field of fixed size.

use super::catalog::Family;
use super::cjk::{Cjk, SINGLE_SHIFT_3};
use super::decode::Decoder;
use super::encode::Encoder;
use super::id::Codec;
use super::progress::Policy;
use crate::error::Result;
use crate::poll::Meter;
use crate::sink::Sink;
use crate::utf8;

/// About what the plain path takes, in the meter's units.
const CHARACTER_COST: usize = 16;

impl Codec {
    /// Writes as many whole characters as fit in `max_len` bytes along with the return to the
    /// initial state. It writes no BOM and no padding.
    pub fn encode_field(self, text: &str, max_len: usize, out: &mut impl Sink) -> Result<()> {
        if self == Self::UTF8 {
            return out.put(&text.as_bytes()[..utf8::floor_boundary(text.as_bytes(), max_len)]);
        }
        let mut encoder = Encoder::bare(self);
        let (mut room, mut meter) = (max_len, Meter::default());
        for (offset, character) in text.char_indices() {
            meter.spend(CHARACTER_COST)?;
            if room == 0 || encoder.is_shifted() && room <= { encoder }.ending().len {
                break;
            }
            let mut after = encoder;
            let sequence = after.step(character).ok_or_else(|| after.refuse(character, offset))?;
            if sequence.len + if after.is_shifted() { { after }.ending().len } else { 0 } > room {
                break;
            }
            out.put(sequence.as_bytes())?;
            room -= sequence.len;
            encoder = after;
        }
        encoder.finish(out)
    }

    /// Appends the text before the first NUL. It follows no BOM. A partial last character is dropped
    /// if the field explains it: if the whole one would not have fitted, with a NUL after it.
    pub fn decode_field(self, field: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let bytes = self.before_nul(field);
        if self == Self::UTF8 && simdutf8::basic::from_utf8(bytes).is_ok() {
            return out.put(bytes);
        }
        let mut decoder = Decoder::new(Some(self), Policy::Refuse).ignoring_bom();
        let decoded = decoder.decode(bytes, false, out)?;
        let read = decoder.check(decoded, bytes, 0)?;
        let partial = &bytes[read..];
        if partial.is_empty() || self.whole_len(partial) + self.unit_len() > field.len() - read {
            return Ok(());
        }
        let cut = decoder.decode_one(partial, true, out)?;
        decoder.check(cut, partial, read).map(drop)
    }

    /// Appends all of `bytes` as text. It follows no BOM.
    pub fn decode_whole(self, bytes: &[u8], out: &mut Vec<u8>) -> Result<()> {
        if self == Self::UTF8 && simdutf8::basic::from_utf8(bytes).is_ok() {
            return out.put(bytes);
        }
        Decoder::new(Some(self), Policy::Refuse).ignoring_bom().decode_all(bytes, out)
    }

    /// The bytes before the first code unit that is NUL.
    pub fn before_nul(self, field: &[u8]) -> &[u8] {
        let nul = match self.unit_len() {
            1 => memchr::memchr(0, field),
            len => field.chunks_exact(len).position(|it| self.unit_is(it, 0)).map(|at| at * len),
        };
        &field[..nul.unwrap_or(field.len())]
    }

    /// The most bytes that a character can have which starts with `partial` and goes on.
    fn whole_len(self, partial: &[u8]) -> usize {
        match (*self.family(), partial) {
            (Family::Utf8, &[lead, ..]) => lead.leading_ones() as usize,
            (Family::Utf16(_) | Family::Utf32(_), _) => 4,
            (Family::Iso2022Jp, [0x1b, ..]) => 3,
            (Family::Cjk(Cjk::EucJp), [SINGLE_SHIFT_3, ..]) => 3,
            (Family::Utf7, _) => 7,
            (Family::Cjk(Cjk::Gb18030), _) | (_, [_, _, ..]) => 4,
            _ => 2,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sink::collect;

    fn codec(label: &str) -> Codec {
        Codec::from_label(label.as_bytes()).unwrap()
    }

    #[test]
    fn text_is_cut_between_characters() {
        let cases: [(&str, &str, usize, Option<&[u8]>); 9] = [
            ("utf-8", "aé", 2, Some(b"a")),
            ("sjis", "日本", 3, Some(b"\x93\xfa")),
            ("utf-16", "a😀", 5, Some(b"\0a")),
            ("utf-32", "a", 4, Some(b"\0\0\0a")),
            ("jis", "a日本", 8, Some(b"a")),
            ("jis", "a日本", 10, Some(b"a\x1b$BF|\x1b(B")),
            ("jis", "日a", 9, Some(b"\x1b$BF|\x1b(Ba")),
            ("ascii", "aé", 1, Some(b"a")),
            ("ascii", "aé", 2, None),
        ];
        for (label, text, room, expected) in cases {
            let bytes = collect(|out| codec(label).encode_field(text, room, out));
            assert_eq!(bytes.ok().as_deref(), expected, "{label} {text} {room}");
        }
    }

    #[test]
    fn a_field_ends_at_a_nul_or_a_partial_character() {
        let cases: [(&str, &[u8], Option<&str>); 8] = [
            ("utf-8", b"a\0\xff", Some("a")),
            ("utf-8", b"a\xe6\x97\0", Some("a")),
            ("utf-8", b"a\xe6\x97\0\0", None),
            ("utf-8", b"a\xffb", None),
            ("sjis", b"\x93\xfa\x96", Some("日")),
            ("utf-16", b"\x01\0\0a\0\0\0b", Some("\u{100}a")),
            ("utf-16", b"\xfe\xff\0a\xd8\x3d\xde", Some("\u{feff}a")),
            ("jis", b"\x1b$BF|K", Some("日")),
        ];
        for (label, bytes, expected) in cases {
            let text = collect(|out| codec(label).decode_field(bytes, out));
            assert_eq!(text.ok().as_deref(), expected.map(str::as_bytes), "{label} {bytes:?}");
        }
    }
}

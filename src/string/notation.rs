//! Which bytes HTML and URIs escape, and how, in tables that a vector can look up.

/// By the low half of a byte that HTML escapes: its reference, and the length in the last byte.
pub const REFERENCES: [[u8; 8]; 16] = {
    let mut references = [[0; 8]; 16];
    references[b'&' as usize & 0xf] = *b"&amp;  \x05";
    references[b'<' as usize & 0xf] = *b"&lt;   \x04";
    references[b'>' as usize & 0xf] = *b"&gt;   \x04";
    references[b'"' as usize & 0xf] = *b"&quot; \x06";
    references[b'\'' as usize & 0xf] = *b"&#39;  \x05";
    references
};

/// A byte is escaped if it is the entry for its own low half.
pub const ESCAPED_IN_HTML: [u8; 16] = *b"\x01\0\"\0\0\0&'\0\0\0\0<\0>\0";

#[inline]
pub fn reference_for(byte: u8) -> Option<&'static [u8]> {
    let half = usize::from(byte & 0xf);
    (ESCAPED_IN_HTML[half] == byte).then(|| &REFERENCES[half][..REFERENCES[half][7].into()])
}

pub const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";

#[derive(Clone, Copy, PartialEq)]
pub enum UriStyle {
    /// A whole URI, all of whose delimiters stay.
    Whole,
    /// A path and a query, in which `#`, `[` and `]` are data.
    Path,
    /// One value within a URI.
    Component,
    /// A component in which `+` stands for a space.
    Form,
}

impl UriStyle {
    /// The bytes that get no `%`: a row for each low half, with a bit for each high half.
    #[inline(always)]
    pub fn unescaped(self) -> &'static [u8; 16] {
        const fn letters_digits_and(mut signs: &[u8]) -> [u8; 16] {
            let (mut rows, mut byte) = ([0; 16], 0u8);
            while byte < 0x80 {
                rows[byte as usize & 0xf] |= (byte.is_ascii_alphanumeric() as u8) << (byte >> 4);
                byte += 1;
            }
            while let [sign, rest @ ..] = signs {
                rows[*sign as usize & 0xf] |= 1 << (*sign >> 4);
                signs = rest;
            }
            rows
        }
        match self {
            Self::Whole => &const { letters_digits_and(b"-._~!$&'()*+,/:;=?@#[]") },
            Self::Path => &const { letters_digits_and(b"-._~!$&'()*+,/:;=?@") },
            Self::Component => &const { letters_digits_and(b"-._~") },
            Self::Form => &const { letters_digits_and(b"-._~ ") },
        }
    }

    #[inline]
    pub fn escapes(self, byte: u8) -> bool {
        u32::from(self.unescaped()[usize::from(byte & 0xf)]) >> (byte >> 4) & 1 == 0
    }
}

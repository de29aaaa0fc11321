//! The ways to make text from text, each of which can write to a string or to a caller's buffer.

use super::notation::UriStyle;
use super::{case, html, uri};
use crate::error::Result;
use crate::sink::Sink;
use crate::unicode::{self, Form, Mapping};

pub trait Rewrite: Copy {
    fn write(self, text: &[u8], out: &mut impl Sink) -> Result<()>;

    /// How much memory to start with: the length of the result, if that can be foreseen.
    fn expected_len(self, text: &[u8]) -> Result<usize>;

    /// Refuses a result of `len` bytes if it is past the limit.
    #[inline]
    fn check_len(self, _text: &[u8], _len: usize) -> Result<()> {
        Ok(())
    }

    /// The characters in a result of `len` bytes, if those of the text and its length tell, and
    /// it is surely UTF-8.
    #[inline]
    fn char_count(self, _char_count: usize, _text_len: usize, _len: usize) -> Option<usize> {
        None
    }
}

#[derive(Clone, Copy)]
pub enum Change {
    Case(Mapping),
    Capitalize,
    Normalize(Form),
    EncodeUri(UriStyle),
    DecodeUri(UriStyle),
    EscapeHtml,
    UnescapeHtml,
}

impl Rewrite for Change {
    #[inline(always)]
    fn write(self, text: &[u8], out: &mut impl Sink) -> Result<()> {
        match self {
            Self::Case(mapping) => case::map(mapping, text, out),
            Self::Capitalize => case::capitalize(text, out),
            Self::Normalize(form) => unicode::normalize(form, text, out),
            Self::EncodeUri(style) => uri::encode(style, text, out),
            Self::DecodeUri(style) => uri::decode(style, text, out),
            Self::EscapeHtml => html::escape(text, out),
            Self::UnescapeHtml => html::unescape(text, out),
        }
    }

    fn expected_len(self, text: &[u8]) -> Result<usize> {
        let added = unicode::sum_polling(text, |part| {
            Ok(match self {
                Self::EncodeUri(style) => 2 * uri::escaped_count(style, part),
                Self::EscapeHtml => html::added_len(part),
                _ => 0,
            })
        });
        Ok(text.len().saturating_add(added?))
    }

    #[inline(always)]
    fn char_count(self, char_count: usize, text_len: usize, len: usize) -> Option<usize> {
        match self {
            Self::EncodeUri(_) => Some(len),
            Self::EscapeHtml => Some(char_count + len - text_len),
            Self::Case(_) | Self::Capitalize if char_count == text_len => Some(len),
            _ => None,
        }
    }
}

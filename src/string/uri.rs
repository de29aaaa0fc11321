//! Percent-encoding.

use super::build::{Plan, Writer};
use crate::error::{Result, error};
use crate::sink::Sink;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode, utf8_percent_encode};

const IN_COMPONENT: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

const IN_WHOLE: &AsciiSet = &{
    let (mut set, mut others) = (CONTROLS.add(b' '), b"\"#%<>[\\]^`{|}".as_slice());
    while let [byte, rest @ ..] = others {
        (set, others) = (set.add(*byte), rest);
    }
    set
};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// A whole URI, whose delimiters stay.
    Whole,
    /// One value within a URI.
    Component,
    /// A component in which `+` stands for a space.
    Form,
}

pub fn encode(text: &str, style: Style) -> Plan<impl Writer> {
    let escaped = if style == Style::Whole { IN_WHOLE } else { IN_COMPONENT };
    let mut parts = utf8_percent_encode(text, escaped)
        .map(move |part| if style == Style::Form && part == "%20" { "+" } else { part });
    let len = parts.clone().map(str::len).sum();
    Plan {
        len,
        write: move |out: &mut Vec<u8>| parts.try_for_each(|part| out.put(part.as_bytes())),
    }
}

pub fn decode(text: &str, style: Style, out: &mut Vec<u8>) -> Result<()> {
    let start = out.len();
    out.make_room(text.len())?;
    let is_space = |&byte: &u8| style == Style::Form && byte == b'+';
    for (number, part) in text.as_bytes().split(is_space).enumerate() {
        out.extend((number > 0).then_some(b' '));
        out.extend(percent_decode(part));
    }
    let Err(cause) = simdutf8::compat::from_utf8(&out[start..]) else { return Ok(()) };
    let offset = source_offset(text.as_bytes(), cause.valid_up_to());
    let byte = out[start + cause.valid_up_to()];
    Err(error!(Encoding at offset, "the escape %{byte:02X} at offset {offset} is not valid UTF-8"))
}

/// Where the decoded byte at `decoded_offset` came from.
fn source_offset(text: &[u8], decoded_offset: usize) -> usize {
    (0..decoded_offset).fold(0, |offset, _| match text[offset..] {
        [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => offset + 3,
        _ => offset + 1,
    })
}

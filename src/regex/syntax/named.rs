//! Classes that have names, from `regex-syntax`'s Unicode tables.

use super::class_of;
use regex_syntax::hir::{Class, ClassUnicode, HirKind};

const CASED_LETTER: &str = r"\p{LC}";
const PRINTING: &str = r"[\pL\pM\pN\pP\pS\p{Cf}\p{Zs}--[\x{61c}\x{2066}-\x{2069}]]";
const BLANK: &str = r"[\t\p{Zs}\x{180e}]";

/// The class that `source` spells in `regex-syntax`'s own syntax.
fn lookup(source: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(source).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(only) => {
            str::from_utf8(&only.0).ok()?.chars().next().map(|c| class_of(&[(c, c)]))
        }
        _ => None,
    }
}

/// Under `bytes`, named classes are ASCII.
pub fn narrowed(mut class: ClassUnicode, bytes: bool) -> ClassUnicode {
    if bytes {
        class.intersect(&class_of(&[('\0', '\x7f')]));
    }
    class
}

pub fn posix(name: &[u8], bytes: bool, ignore_case: bool) -> Option<ClassUnicode> {
    let source = match name {
        b"lower" | b"upper" if ignore_case => CASED_LETTER,
        b"alnum" => r"[\pL\pN]",
        b"alpha" => r"\pL",
        b"ascii" => r"[\x00-\x7f]",
        b"blank" => BLANK,
        b"cntrl" => r"\p{Cc}",
        b"digit" => r"\d",
        b"graph" => &format!("[{PRINTING}--{BLANK}]"),
        b"lower" => r"\p{Ll}",
        b"print" => PRINTING,
        b"punct" => r"[\pP[:punct:]]",
        b"space" => r"[\s\x{180e}]",
        b"upper" => r"\p{Lu}",
        b"word" => r"\w",
        b"xdigit" => "[0-9A-Fa-f]",
        _ => return None,
    };
    lookup(source).map(|class| narrowed(class, bytes))
}

/// `\d`, `\h`, `\s`, `\v` or `\w`.
pub fn lettered(letter: char, bytes: bool) -> Option<ClassUnicode> {
    let name: &[u8] = match letter {
        'd' => b"digit",
        'h' => b"blank",
        's' => b"space",
        'w' => b"word",
        'v' => return Some(vertical_space(bytes)),
        _ => return None,
    };
    posix(name, bytes, false)
}

pub fn word_class(bytes: bool) -> ClassUnicode {
    lettered('w', bytes).unwrap_or_else(ClassUnicode::empty)
}

pub fn vertical_space(bytes: bool) -> ClassUnicode {
    narrowed(class_of(&[('\n', '\r'), ('\u{85}', '\u{85}'), ('\u{2028}', '\u{2029}')]), bytes)
}

/// What `\p{name}` holds.
pub fn property(name: &[u8], ignore_case: bool) -> Option<ClassUnicode> {
    const LONGEST: usize = 100;
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"&=: _-".contains(byte);
    if name.len() > LONGEST || !name.iter().all(is_plain) {
        return None;
    }
    let name = str::from_utf8(name).ok()?.to_ascii_lowercase().replace([' ', '_', '-'], "");
    match name.as_str() {
        "l&" => lookup(CASED_LETTER),
        "lu" | "ll" | "lt" if ignore_case => lookup(CASED_LETTER),
        // Surrogates, which UTF-8 cannot hold.
        "cs" => Some(ClassUnicode::empty()),
        "xan" => posix(b"alnum", false, false),
        "xsp" | "xps" => posix(b"space", false, false),
        "xwd" => posix(b"word", false, false),
        _ => script(&name)
            .or_else(|| lookup(&format!(r"\p{{{name}}}")))
            .or_else(|| posix(name.as_bytes(), false, ignore_case)),
    }
}

/// A script's own characters, and those that it shares with others.
fn script(name: &str) -> Option<ClassUnicode> {
    lookup(&format!(r"[\p{{sc={name}}}\p{{scx={name}}}]"))
}

//! Every codec, and the labels that select it.

use super::{Codec, Family, Legacy};
use crate::error::{Quoted, Result, error};
use crate::order::Order::{Big, Little};
use encoding_rs::{self as rs, Encoding};
use oem_cp::code_table::{DECODING_TABLE_CP437, DECODING_TABLE_CP850};
use std::ffi::CStr;

pub(super) const CODEC_COUNT: usize = 48;

/// A name, a family, and labels in lower case without `-` and `_`. `Codec`'s constants count
/// on the order.
#[rustfmt::skip]
static CODECS: [(&CStr, Family, &[&str]); CODEC_COUNT] = [
    (c"utf-8", Family::Utf8, &[
        "utf8", "cp65001", "unicode11utf8", "unicode20utf8", "xunicode20utf8",
    ]),
    (c"utf-16", Family::Utf16(Big), &["utf16"]),
    (c"utf-16le", Family::Utf16(Little), &[
        "utf16le", "ucs2", "ucs2le", "unicode", "csunicode", "unicodefeff", "iso10646ucs2",
    ]),
    (c"utf-16be", Family::Utf16(Big), &["utf16be", "ucs2be", "unicodefffe"]),
    (c"utf-32", Family::Utf32(Big), &["utf32"]),
    (c"utf-32le", Family::Utf32(Little), &["utf32le", "ucs4le"]),
    (c"utf-32be", Family::Utf32(Big), &["utf32be", "ucs4be"]),
    (c"ascii", Family::Legacy(Legacy::Ascii), &["ascii", "usascii", "ansix3.41968"]),
    (c"iso-8859-1", iso(&rs::WINDOWS_1252_INIT), &[
        "iso88591", "latin1", "l1", "cp819", "ibm819", "isoir100", "csisolatin1", "iso88591:1987",
    ]),
    (c"shift_jis", multi(&rs::SHIFT_JIS_INIT), &[
        "shiftjis", "sjis", "cp932", "ms932", "windows31j", "mskanji", "xsjis", "csshiftjis",
    ]),
    (c"euc-jp", multi(&rs::EUC_JP_INIT), &["eucjp", "xeucjp", "cseucpkdfmtjapanese"]),
    (c"iso-2022-jp", Family::Iso2022Jp, &["iso2022jp", "jis", "csiso2022jp"]),
    (c"gbk", multi(&rs::GBK_INIT), &[
        "gbk", "cp936", "ms936", "windows936", "gb2312", "euccn", "gb231280", "chinese", "xgbk",
        "isoir58", "csgb2312", "csiso58gb231280",
    ]),
    (c"gb18030", multi(&rs::GB18030_INIT), &["gb18030"]),
    (c"big5", multi(&rs::BIG5_INIT), &[
        "big5", "cp950", "ms950", "windows950", "big5hkscs", "cnbig5", "xxbig5", "csbig5",
    ]),
    (c"euc-kr", multi(&rs::EUC_KR_INIT), &[
        "euckr", "cp949", "ms949", "windows949", "uhc", "korean", "ksc5601", "ksc56011987",
        "ksc56011989", "isoir149", "cseuckr", "csksc56011987",
    ]),
    (c"cp437", Family::Legacy(Legacy::Dos(&DECODING_TABLE_CP437)), &["cp437", "ibm437", "437"]),
    (c"cp850", Family::Legacy(Legacy::Dos(&DECODING_TABLE_CP850)), &["cp850", "ibm850", "850"]),
    (c"cp866", web(&rs::IBM866_INIT), &["cp866", "ibm866", "866", "csibm866"]),
    (c"windows-874", web(&rs::WINDOWS_874_INIT), &["windows874", "cp874", "dos874"]),
    (c"windows-1250", web(&rs::WINDOWS_1250_INIT), &["windows1250", "cp1250", "xcp1250"]),
    (c"windows-1251", web(&rs::WINDOWS_1251_INIT), &["windows1251", "cp1251", "xcp1251"]),
    (c"windows-1252", web(&rs::WINDOWS_1252_INIT), &["windows1252", "cp1252", "xcp1252"]),
    (c"windows-1253", web(&rs::WINDOWS_1253_INIT), &["windows1253", "cp1253", "xcp1253"]),
    (c"windows-1254", web(&rs::WINDOWS_1254_INIT), &["windows1254", "cp1254", "xcp1254"]),
    (c"windows-1255", web(&rs::WINDOWS_1255_INIT), &["windows1255", "cp1255", "xcp1255"]),
    (c"windows-1256", web(&rs::WINDOWS_1256_INIT), &["windows1256", "cp1256", "xcp1256"]),
    (c"windows-1257", web(&rs::WINDOWS_1257_INIT), &["windows1257", "cp1257", "xcp1257"]),
    (c"windows-1258", web(&rs::WINDOWS_1258_INIT), &["windows1258", "cp1258", "xcp1258"]),
    (c"iso-8859-2", web(&rs::ISO_8859_2_INIT), &[
        "iso88592", "latin2", "l2", "isoir101", "csisolatin2", "iso88592:1987",
    ]),
    (c"iso-8859-3", web(&rs::ISO_8859_3_INIT), &[
        "iso88593", "latin3", "l3", "isoir109", "csisolatin3", "iso88593:1988",
    ]),
    (c"iso-8859-4", web(&rs::ISO_8859_4_INIT), &[
        "iso88594", "latin4", "l4", "isoir110", "csisolatin4", "iso88594:1988",
    ]),
    (c"iso-8859-5", web(&rs::ISO_8859_5_INIT), &[
        "iso88595", "cyrillic", "isoir144", "csisolatincyrillic", "iso88595:1988",
    ]),
    (c"iso-8859-6", web(&rs::ISO_8859_6_INIT), &[
        "iso88596", "arabic", "asmo708", "ecma114", "isoir127", "iso88596e", "iso88596i",
        "csiso88596e", "csiso88596i", "csisolatinarabic", "iso88596:1987",
    ]),
    (c"iso-8859-7", web(&rs::ISO_8859_7_INIT), &[
        "iso88597", "greek", "greek8", "ecma118", "elot928", "isoir126", "suneugreek",
        "csisolatingreek", "iso88597:1987",
    ]),
    (c"iso-8859-8", web(&rs::ISO_8859_8_INIT), &[
        "iso88598", "hebrew", "visual", "logical", "isoir138", "iso88598e", "iso88598i",
        "csiso88598e", "csiso88598i", "csisolatinhebrew", "iso88598:1988",
    ]),
    (c"iso-8859-9", iso(&rs::WINDOWS_1254_INIT), &[
        "iso88599", "latin5", "l5", "isoir148", "csisolatin5", "iso88599:1989",
    ]),
    (c"iso-8859-10", web(&rs::ISO_8859_10_INIT), &[
        "iso885910", "latin6", "l6", "isoir157", "csisolatin6",
    ]),
    (c"iso-8859-11", iso(&rs::WINDOWS_874_INIT), &["iso885911", "tis620"]),
    (c"iso-8859-13", web(&rs::ISO_8859_13_INIT), &["iso885913", "latin7", "l7"]),
    (c"iso-8859-14", web(&rs::ISO_8859_14_INIT), &["iso885914", "latin8", "l8"]),
    (c"iso-8859-15", web(&rs::ISO_8859_15_INIT), &["iso885915", "latin9", "l9", "csisolatin9"]),
    (c"iso-8859-16", web(&rs::ISO_8859_16_INIT), &["iso885916", "latin10", "l10"]),
    (c"koi8-r", web(&rs::KOI8_R_INIT), &["koi8r", "koi", "koi8", "cskoi8r"]),
    (c"koi8-u", web(&rs::KOI8_U_INIT), &["koi8u", "koi8ru"]),
    (c"macintosh", web(&rs::MACINTOSH_INIT), &[
        "macintosh", "mac", "macroman", "xmacroman", "csmacintosh",
    ]),
    (c"x-mac-cyrillic", web(&rs::X_MAC_CYRILLIC_INIT), &[
        "xmaccyrillic", "maccyrillic", "xmacukrainian",
    ]),
    (c"x-user-defined", web(&rs::X_USER_DEFINED_INIT), &["xuserdefined"]),
];

const fn web(encoding: &'static Encoding) -> Family {
    Family::Legacy(Legacy::SingleByte(encoding))
}

const fn iso(windows: &'static Encoding) -> Family {
    Family::Legacy(Legacy::Iso(windows))
}

const fn multi(encoding: &'static Encoding) -> Family {
    Family::Legacy(Legacy::MultiByte(encoding))
}

impl Codec {
    pub const UTF8: Self = Self(0);
    pub(super) const UTF16: Self = Self(1);
    pub(super) const UTF16LE: Self = Self(2);
    pub(super) const UTF16BE: Self = Self(3);
    pub(super) const UTF32: Self = Self(4);
    pub(super) const UTF32LE: Self = Self(5);
    pub(super) const UTF32BE: Self = Self(6);
    pub(super) const EUC_JP: Self = Self(10);
    pub(super) const GB18030: Self = Self(13);

    pub fn from_label(label: &[u8]) -> Result<Self> {
        let unknown = || error!(Argument, "unknown codec {}", Quoted(label));
        let mut key = [0; 24];
        let mut len = 0;
        for byte in label.iter().filter(|byte| !matches!(byte, b'-' | b'_')) {
            *key.get_mut(len).ok_or_else(unknown)? = byte.to_ascii_lowercase();
            len += 1;
        }
        CODECS
            .iter()
            .position(|row| row.2.iter().any(|known| known.as_bytes() == &key[..len]))
            .and_then(Self::at)
            .ok_or_else(unknown)
    }

    pub fn at(index: usize) -> Option<Self> {
        (index < CODEC_COUNT).then_some(Self(index as u8))
    }

    pub fn c_name(self) -> &'static CStr {
        CODECS[usize::from(self.0)].0
    }

    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    #[inline]
    pub(super) fn family(self) -> Family {
        CODECS[usize::from(self.0)].1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_label_selects_its_own_row() {
        for (index, (name, _, labels)) in CODECS.iter().enumerate() {
            for label in labels.iter().map(|label| label.as_bytes()).chain([name.to_bytes()]) {
                assert_eq!(Codec::from_label(label).ok(), Codec::at(index), "{}", Quoted(label));
            }
        }
    }
}

//! Every codec: its name, its family and its labels.

use super::charts::{self, Chart};
use super::cjk::Cjk;
use super::page::Page;
use crate::order::Order::{self, Big, Little};
use encoding_rs::{self as rs, Encoding};
use oem_cp::code_table as oem;
use std::ffi::CStr;

#[derive(Clone, Copy)]
pub(super) enum Family {
    Utf8,
    Utf16(Order),
    Utf32(Order),
    Utf7,
    Latin1,
    Page(Page),
    Cjk(Cjk),
    Iso2022Jp,
}

pub(super) const CODEC_COUNT: usize = 74;

/// Labels are in lower case, without punctuation. `Codec`'s constants count on the order.
#[rustfmt::skip]
pub(super) const CATALOG: [(&CStr, Family, &str); CODEC_COUNT] = [
    (c"utf-8", Family::Utf8,
        "utf8 cp65001 unicode11utf8 unicode20utf8 xunicode20utf8 iso10646utf8 isoir193 \
         osf05010001 u8 utf utf8ucs2 utf8ucs4"),
    (c"utf-16", Family::Utf16(Big), "utf16 u16"),
    (c"utf-16le", Family::Utf16(Little),
        "utf16le ucs2 ucs2le unicode csunicode unicodefeff iso10646ucs2 unicodelittle \
         osf00010100 osf00010101 osf00010102 unicodelittleunmarked"),
    (c"utf-16be", Family::Utf16(Big), "utf16be ucs2be unicodefffe unicodebig unicodebigunmarked"),
    (c"utf-32", Family::Utf32(Big), "utf32 u32"),
    (c"utf-32le", Family::Utf32(Little), "utf32le ucs4le"),
    (c"utf-32be", Family::Utf32(Big),
        "utf32be ucs4be ucs4 csucs4 iso10646 iso10646ucs4 1064611993 1064611993ucs4 osf00010104 \
         osf00010105 osf00010106"),
    (c"ascii", Family::Page(Page::Ascii),
        "ascii usascii ansix341968 ansix34 osf00010020 646 ansix341986 cp367 csascii ibm367 \
         iso646us iso646irv1991 isoir6 us ibm891 cp891 csibm891 osf1002037b ibm903 cp903 \
         csibm903 osf10020387"),
    (c"iso-8859-1", Family::Latin1,
        "iso88591 latin1 l1 cp819 ibm819 isoir100 csisolatin1 iso885911987 88591 osf00010001 \
         8859 iso8859 latin"),
    (c"shift_jis", Family::Cjk(Cjk::ShiftJis),
        "shiftjis sjis cp932 ms932 windows31j mskanji xsjis csshiftjis sjisopen sjiswin \
         cswindows31j 932 xmacjapanese"),
    (c"euc-jp", Family::Cjk(Cjk::EucJp), "eucjp xeucjp cseucpkdfmtjapanese osf00030010 ujis"),
    (c"iso-2022-jp", Family::Iso2022Jp, "iso2022jp jis csiso2022jp"),
    (c"gbk", Family::Cjk(Cjk::Gbk),
        "gbk cp936 ms936 windows936 gb2312 euccn gb231280 chinese xgbk isoir58 csgb2312 \
         csiso58gb231280 cngb gb13000 eucgb2312cn gb23121980 xmacsimpchinese 936"),
    (c"gb18030", Family::Cjk(Cjk::Gb18030), "gb18030 gb180302000"),
    (c"big5", Family::Cjk(Cjk::Big5),
        "big5 cp950 ms950 windows950 cnbig5 xxbig5 csbig5 bigfive big5tw xmactradchinese 950"),
    (c"euc-kr", Family::Cjk(Cjk::EucKr),
        "euckr cp949 ms949 windows949 uhc korean ksc5601 ksc56011987 ksc56011989 isoir149 \
         cseuckr csksc56011987 osf0004000a mscp949 osf100203b5 949 ksx1001 xmackorean"),
    (c"cp437", dos(&oem::DECODING_TABLE_CP437), "cp437 ibm437 437 cspc8codepage437 osf100201b5"),
    (c"cp850", dos(&oem::DECODING_TABLE_CP850), "cp850 ibm850 850 cspc850multilingual osf10020352"),
    (c"cp866", web(&rs::IBM866_INIT), "cp866 ibm866 866 csibm866"),
    (c"windows-874", web(&rs::WINDOWS_874_INIT), "windows874 cp874 dos874 ms874 ibm874 874"),
    (c"windows-1250", web(&rs::WINDOWS_1250_INIT), "windows1250 cp1250 xcp1250 msee 1250"),
    (c"windows-1251", web(&rs::WINDOWS_1251_INIT), "windows1251 cp1251 xcp1251 mscyrl 1251"),
    (c"windows-1252", web(&rs::WINDOWS_1252_INIT), "windows1252 cp1252 xcp1252 msansi 1252"),
    (c"windows-1253", web(&rs::WINDOWS_1253_INIT), "windows1253 cp1253 xcp1253 msgreek 1253"),
    (c"windows-1254", web(&rs::WINDOWS_1254_INIT), "windows1254 cp1254 xcp1254 msturk 1254"),
    (c"windows-1255", Family::Page(Page::Hebrew), "windows1255 cp1255 xcp1255 mshebr 1255"),
    (c"windows-1256", web(&rs::WINDOWS_1256_INIT),
        "windows1256 cp1256 xcp1256 msarab 1256 ibm9448 cp9448 csibm9448"),
    (c"windows-1257", web(&rs::WINDOWS_1257_INIT), "windows1257 cp1257 xcp1257 winbaltrim 1257"),
    (c"windows-1258", Family::Page(Page::Vietnamese), "windows1258 cp1258 xcp1258 1258"),
    (c"iso-8859-2", web(&rs::ISO_8859_2_INIT),
        "iso88592 latin2 l2 isoir101 csisolatin2 iso885921987 88592 osf00010002 ibm912 cp912"),
    (c"iso-8859-3", web(&rs::ISO_8859_3_INIT),
        "iso88593 latin3 l3 isoir109 csisolatin3 iso885931988 88593 osf00010003"),
    (c"iso-8859-4", web(&rs::ISO_8859_4_INIT),
        "iso88594 latin4 l4 isoir110 csisolatin4 iso885941988 88594 osf00010004"),
    (c"iso-8859-5", web(&rs::ISO_8859_5_INIT),
        "iso88595 cyrillic isoir144 csisolatincyrillic iso885951988 88595 osf00010005 ibm915 \
         cp915"),
    (c"iso-8859-6", web(&rs::ISO_8859_6_INIT),
        "iso88596 arabic asmo708 ecma114 isoir127 iso88596e iso88596i csiso88596e csiso88596i \
         csisolatinarabic iso885961987 88596 osf00010006 ibm1089 cp1089"),
    (c"iso-8859-7", web(&rs::ISO_8859_7_INIT),
        "iso88597 greek greek8 ecma118 elot928 isoir126 suneugreek csisolatingreek iso885971987 \
         iso885972003 88597 osf00010007 ibm813 cp813"),
    (c"iso-8859-8", web(&rs::ISO_8859_8_INIT),
        "iso88598 hebrew visual logical isoir138 iso88598e iso88598i csiso88598e csiso88598i \
         csisolatinhebrew iso885981988 88598 osf00010008 ibm916 cp916"),
    (c"iso-8859-9", iso(&rs::WINDOWS_1254_INIT),
        "iso88599 latin5 l5 isoir148 csisolatin5 iso885991989 88599 osf00010009 ibm920 cp920 \
         ts5881 ecma128"),
    (c"iso-8859-10", web(&rs::ISO_8859_10_INIT),
        "iso885910 latin6 l6 isoir157 csisolatin6 iso8859101992 osf0001000a"),
    (c"iso-8859-11", iso(&rs::WINDOWS_874_INIT),
        "iso885911 tis620 tis6200 tis62025291 tis62025330 isoir166 thai iso8859112001 \
         tis62025290 hpthai8 thai8"),
    (c"iso-8859-13", web(&rs::ISO_8859_13_INIT),
        "iso885913 latin7 l7 isoir179 baltic ibm921 cp921 csibm921"),
    (c"iso-8859-14", web(&rs::ISO_8859_14_INIT),
        "iso885914 latin8 l8 isoir199 iso8859141998 isoceltic"),
    (c"iso-8859-15", web(&rs::ISO_8859_15_INIT),
        "iso885915 latin9 l9 csisolatin9 isoir203 iso8859151998"),
    (c"iso-8859-16", web(&rs::ISO_8859_16_INIT), "iso885916 latin10 l10 isoir226 iso8859162001"),
    (c"koi8-r", web(&rs::KOI8_R_INIT), "koi8r koi koi8 cskoi8r"),
    (c"koi8-u", web(&rs::KOI8_U_INIT), "koi8u koi8ru ibm1167 cp1167 csibm1167"),
    (c"macintosh", web(&rs::MACINTOSH_INIT), "macintosh mac macroman xmacroman csmacintosh"),
    (c"x-mac-cyrillic", web(&rs::X_MAC_CYRILLIC_INIT),
        "xmaccyrillic maccyrillic xmacukrainian macuk macukrainian"),
    (c"x-user-defined", web(&rs::X_USER_DEFINED_INIT), "xuserdefined"),
    (c"utf-8-sig", Family::Utf8, "utf8sig"),
    (c"utf-7", Family::Utf7, "utf7 u7 unicode11utf7"),
    (c"big5-hkscs", Family::Cjk(Cjk::Big5Hkscs), "big5hkscs hkscs"),
    (c"cp737", dos(&oem::DECODING_TABLE_CP737), "cp737"),
    (c"cp775", dos(&oem::DECODING_TABLE_CP775), "cp775 ibm775 cspc775baltic 775"),
    (c"cp852", dos(&oem::DECODING_TABLE_CP852), "cp852 ibm852 852 cspcp852 osf10020354"),
    (c"cp855", dos(&oem::DECODING_TABLE_CP855), "cp855 ibm855 855 csibm855 osf10020357"),
    (c"cp856", charted(&charts::CP856), "cp856 ibm856 856 csibm856"),
    (c"cp857", Family::Page(Page::DosWithGaps(&oem::DECODING_TABLE_CP857)),
        "cp857 ibm857 857 csibm857 osf10020359"),
    (c"cp858", dos(&oem::DECODING_TABLE_CP858),
        "cp858 cp00858 csibm00858 ibm00858 pcmultilingual850euro ibm858 858 cspc858multilingual \
         csibm858"),
    (c"cp860", dos(&oem::DECODING_TABLE_CP860), "cp860 ibm860 860 csibm860"),
    (c"cp861", dos(&oem::DECODING_TABLE_CP861),
        "cp861 ibm861 861 cpibm861 osf1002035d cpis csibm861"),
    (c"cp862", dos(&oem::DECODING_TABLE_CP862), "cp862 ibm862 862 cspc862latinhebrew osf1002035e"),
    (c"cp863", dos(&oem::DECODING_TABLE_CP863), "cp863 ibm863 863 csibm863 osf1002035f"),
    (c"cp864", charted(&charts::CP864), "cp864 ibm864 864 csibm864 osf10020360"),
    (c"cp865", dos(&oem::DECODING_TABLE_CP865), "cp865 ibm865 865 csibm865"),
    (c"cp868", charted(&charts::CP868), "cp868 ibm868 cpar csibm868 osf10020364"),
    (c"cp869", charted(&charts::CP869), "cp869 ibm869 869 cpgr csibm869 osf10020365"),
    (c"cp037", charted(&charts::CP037),
        "cp037 ibm037 ebcdiccpus ebcdiccpca ebcdiccpwt ebcdiccpnl csibm037 osf10020025 cp1070 \
         cp282 037 ibm039"),
    (c"cp500", charted(&charts::CP500),
        "cp500 ibm500 500 500v1 ebcdiccpbe ebcdiccpch csibm500 osf100201f4 cp1084"),
    (c"cp1140", charted(&charts::CP1140),
        "cp1140 cp01140 csibm01140 ebcdicus37euro ibm01140 ibm1140 csibm1140 1140"),
    (c"mac-greek", charted(&charts::MAC_GREEK), "macgreek"),
    (c"mac-iceland", charted(&charts::MAC_ICELAND), "maciceland"),
    (c"mac-is", charted(&charts::MAC_IS), "macis"),
    (c"mac-latin2", charted(&charts::MAC_LATIN2), "maclatin2 maccentraleurope cp1282 maccenteuro"),
    (c"mac-turkish", charted(&charts::MAC_TURKISH), "macturkish"),
];

const fn web(encoding: &'static Encoding) -> Family {
    Family::Page(Page::Web(encoding))
}

const fn iso(windows: &'static Encoding) -> Family {
    Family::Page(Page::Iso(windows))
}

const fn dos(upper: &'static [char; 128]) -> Family {
    Family::Page(Page::Dos(upper))
}

const fn charted(chart: &'static Chart) -> Family {
    Family::Page(Page::Charted(chart))
}

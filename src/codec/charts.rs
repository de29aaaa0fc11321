//! The code pages that no crate of ours has, or has as glibc and Python do.

/// The character of each byte, or `UNASSIGNED`.
pub(super) type Chart = [u16; 256];
pub(super) const UNASSIGNED: u16 = 0xfffd;

/// `text` has the characters of the last 128 bytes, after ASCII, or of all.
const fn chart(text: &str) -> Chart {
    let (mut chart, mut rest, mut count) = ([0; 256], text.as_bytes(), 0);
    while let [lead, after @ ..] = rest {
        let (following, mut code) = match *lead {
            ..0x80 => (0, *lead as u16),
            0x80..0xe0 => (1, *lead as u16 & 0x1f),
            0xe0.. => (2, *lead as u16 & 0x0f),
        };
        let mut at = 0;
        while at < following {
            (code, at) = (code << 6 | after[at] as u16 & 0x3f, at + 1);
        }
        chart[count] = code;
        (rest, count) = (after.split_at(following).1, count + 1);
    }
    assert!(count == 128 || count == 256);
    while count < 256 {
        (chart[count], chart[count - 128]) = (chart[count - 128], count as u16 - 128);
        count += 1;
    }
    chart
}

/// `chart` with some bytes changed.
const fn amended(mut chart: Chart, mut changes: &[(u8, char)]) -> Chart {
    while let [(byte, character), others @ ..] = changes {
        (chart[*byte as usize], changes) = (*character as u16, others);
    }
    chart
}

/// IBM's table, as in glibc. Python's differs in five bytes.
pub(super) static CP856: Chart = amended(
    chart(
        "\u{5d0}\u{5d1}\u{5d2}\u{5d3}\u{5d4}\u{5d5}\u{5d6}\u{5d7}\
     \u{5d8}\u{5d9}\u{5da}\u{5db}\u{5dc}\u{5dd}\u{5de}\u{5df}\
     \u{5e0}\u{5e1}\u{5e2}\u{5e3}\u{5e4}\u{5e5}\u{5e6}\u{5e7}\u{5e8}\u{5e9}\u{5ea}�£�×�\
     ���������®¬½¼�«»\
     ░▒▓│┤���©╣║╗╝¢¥┐\
     └┴┬├─┼��╚╔╩╦╠═╬¤\
     ���������┘┌█▄¦�▀\
     ������µ�������‾´\
     \u{ad}±‗¾¶§÷¸°¨•¹³²■\u{a0}",
    ),
    &[(0x1a, '\u{1c}'), (0x1c, '\u{7f}'), (0x7f, '\u{1a}')],
);

pub(super) static CP864: Chart = amended(
    chart(
        "°·∙√▒─│┼┤┬├┴┐┌└┘\
     β∞φ±½¼≈«»\u{fef7}\u{fef8}��\u{fefb}\u{fefc}�\
     \u{a0}\u{ad}\u{fe82}£¤\u{fe84}��\u{fe8e}\u{fe8f}\u{fe95}\u{fe99}،\u{fe9d}\u{fea1}\u{fea5}\
     \u{660}\u{661}\u{662}\u{663}\u{664}\u{665}\u{666}\u{667}\
     \u{668}\u{669}\u{fed1}\u{61b}\u{feb1}\u{feb5}\u{feb9}\u{61f}\
     ¢\u{fe80}\u{fe81}\u{fe83}\u{fe85}\u{feca}\u{fe8b}\u{fe8d}\
     \u{fe91}\u{fe93}\u{fe97}\u{fe9b}\u{fe9f}\u{fea3}\u{fea7}\u{fea9}\
     \u{feab}\u{fead}\u{feaf}\u{feb3}\u{feb7}\u{febb}\
     \u{febf}\u{fec1}\u{fec5}\u{fecb}\u{fecf}¦¬÷×\u{fec9}\
     \u{640}\u{fed3}\u{fed7}\u{fedb}\u{fedf}\u{fee3}\u{fee7}\u{feeb}\
     \u{feed}\u{feef}\u{fef3}\u{febd}\u{fecc}\u{fece}\u{fecd}\u{fee1}\
     \u{fe7d}\u{651}\u{fee5}\u{fee9}\u{feec}\u{fef0}\u{fef2}\
     \u{fed0}\u{fed5}\u{fef5}\u{fef6}\u{fedd}\u{fed9}\u{fef1}■�",
    ),
    &[(0x25, '٪')],
);

pub(super) static CP868: Chart = chart(
    "\u{660}\u{661}\u{662}\u{663}\u{664}\u{665}\u{666}\
     \u{667}\u{668}\u{669}،\u{61b}\u{61f}\u{622}\u{627}\u{fe8e}\
     \u{e016}\u{628}\u{fe91}\u{67e}�\u{629}\u{62a}\u{fe97}��\u{62b}\u{fe9b}\u{62c}\u{fe9f}��\
     \u{62d}\u{fea3}\u{62e}\u{fea7}\u{62f}�\u{630}\u{631}�\u{632}�\u{633}\u{feb3}\u{634}«»\
     \u{feb7}\u{635}░▒▓│┤\u{febb}\u{636}\u{febf}\u{637}╣║╗╝\u{638}\
     \u{639}┐└┴┬├─┼\u{feca}\u{fecb}╚╔╩╦╠═\
     ╬\u{fecc}\u{63a}\u{fece}\u{fecf}\u{fed0}\u{641}\u{fed3}\u{642}\u{fed7}\u{feda}┘┌█▀\u{fedb}\
     �▄�\u{644}\u{fede}\u{fee0}\u{645}\u{fee3}�\u{646}\u{fee7}�\u{648}���\
     �\u{621}\u{ad}��������\u{651}\u{fe7d}�■\u{a0}",
);

pub(super) static CP869: Chart = chart(
    "������Ά�·¬¦‘’Έ―Ή\
     ΊΪΌ��ΎΫ©Ώ²³ά£έήί\
     ϊΐόύΑΒΓΔΕΖΗ½ΘΙ«»\
     ░▒▓│┤ΚΛΜΝ╣║╗╝ΞΟ┐\
     └┴┬├─┼ΠΡ╚╔╩╦╠═╬Σ\
     ΤΥΦΧΨΩαβγ┘┌█▄δε▀\
     ζηθικλμνξοπρσςτ΄\
     \u{ad}±υφχ§ψ΅°¨ωϋΰώ■\u{a0}",
);

pub(super) static MAC_GREEK: Chart = chart(
    "Ä¹²É³ÖÜ΅àâä΄¨çéè\
     êë£™îï•½‰ôö¦€ùûü\
     †ΓΔΘΛΞΠß®©ΣΪ§≠°·\
     Α±≤≥¥ΒΕΖΗΙΚΜΦΫΨΩ\
     άΝ¬ΟΡ≈Τ«»…\u{a0}ΥΧΆΈœ\
     –―“”‘’÷ΉΊΌΎέήίόΏ\
     ύαβψδεφγηιξκλμνο\
     πώρστθωςχυζϊϋΐΰ\u{ad}",
);

pub(super) static MAC_ICELAND: Chart = chart(
    "ÄÅÇÉÑÖÜáàâäãåçéè\
     êëíìîïñóòôöõúùûü\
     Ý°¢£§•¶ß®©™´¨≠ÆØ\
     ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
     ¿¡¬√ƒ≈∆«»…\u{a0}ÀÃÕŒœ\
     –—“”‘’÷◊ÿŸ⁄€ÐðÞþ\
     ý·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\
     \u{f8ff}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ",
);

pub(super) static MAC_LATIN2: Chart = chart(
    "ÄĀāÉĄÖÜáąČäčĆćéŹ\
     źĎíďĒēĖóėôöõúĚěü\
     †°Ę£§•¶ß®©™ę¨≠ģĮ\
     įĪ≤≥īĶ∂∑łĻļĽľĹĺŅ\
     ņŃ¬√ńŇ∆«»…\u{a0}ňŐÕőŌ\
     –—“”‘’÷◊ōŔŕŘ‹›řŖ\
     ŗŠ‚„šŚśÁŤťÍŽžŪÓÔ\
     ūŮÚůŰűŲųÝýķŻŁżĢˇ",
);

pub(super) static MAC_TURKISH: Chart = chart(
    "ÄÅÇÉÑÖÜáàâäãåçéè\
     êëíìîïñóòôöõúùûü\
     †°¢£§•¶ß®©™´¨≠ÆØ\
     ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
     ¿¡¬√ƒ≈∆«»…\u{a0}ÀÃÕŒœ\
     –—“”‘’÷◊ÿŸĞğİıŞş\
     ‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\
     \u{f8ff}ÒÚÛÙ\u{f8a0}ˆ˜¯˘˙˚¸˝˛ˇ",
);

/// What glibc has for Icelandic.
pub(super) static MAC_IS: Chart = amended(
    MAC_ICELAND,
    &[
        (0xa0, '†'),
        (0xc6, 'Δ'),
        (0xd0, '—'),
        (0xd1, '–'),
        (0xd7, '◆'),
        (0xdb, '¤'),
        (0xdc, 'Đ'),
        (0xdd, 'đ'),
        (0xe0, '‡'),
        (0xf0, '\u{e01e}'),
        (0xf6, '�'),
        (0xf7, '�'),
    ],
);

pub(super) static CP037: Chart = chart(
    "\x00\x01\x02\x03\u{9c}\x09\u{86}\x7f\u{97}\u{8d}\u{8e}\x0b\x0c\x0d\x0e\x0f\
     \x10\x11\x12\x13\u{9d}\u{85}\x08\u{87}\x18\x19\u{92}\u{8f}\x1c\x1d\x1e\x1f\
     \u{80}\u{81}\u{82}\u{83}\u{84}\x0a\x17\x1b\u{88}\u{89}\u{8a}\u{8b}\u{8c}\x05\x06\x07\
     \u{90}\u{91}\x16\u{93}\u{94}\u{95}\u{96}\x04\u{98}\u{99}\u{9a}\u{9b}\x14\x15\u{9e}\x1a\
     \x20\u{a0}âäàáãåçñ¢.<(+|\
     &éêëèíîïìß!$*);¬\
     -/ÂÄÀÁÃÅÇÑ¦,%_>?\
     øÉÊËÈÍÎÏÌ`:#@'=\"\
     Øabcdefghi«»ðýþ±\
     °jklmnopqrªºæ¸Æ¤\
     µ~stuvwxyz¡¿ÐÝÞ®\
     ^£¥·©§¶¼½¾[]¯¨´×\
     {ABCDEFGHI\u{ad}ôöòóõ\
     }JKLMNOPQR¹ûüùúÿ\
     \\÷STUVWXYZ²ÔÖÒÓÕ\
     0123456789³ÛÜÙÚ\u{9f}",
);

pub(super) static CP500: Chart = amended(
    CP037,
    &[(0x4a, '['), (0x4f, '!'), (0x5a, ']'), (0x5f, '^'), (0xb0, '¢'), (0xba, '¬'), (0xbb, '|')],
);

pub(super) static CP1140: Chart = amended(CP037, &[(0x9f, '€')]);

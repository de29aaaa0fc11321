// Codecs: labels, known bytes, the traps of a browser's tables, errors, and conversion in chunks.

#include "check.h"

typedef struct {
    const char *codec;
    weft_slice text, bytes;
} pair;
#define PAIR(codec, text, bytes) {codec, LITERAL_INIT(text), LITERAL_INIT(bytes)}

static const pair both_ways[] = {
    PAIR("shift_jis", "日本語", "\x93\xfa\x96\x7b\x8c\xea"), // Gura's example
    PAIR(NULL, "a\0é", "a\0é"),
    PAIR("utf-8", "\xef\xbb\xbf" "a", "\xef\xbb\xbf" "a"),
    PAIR("CP-932", "①ｱ\\~", "\x87\x40\xb1\\~"),
    PAIR("EUC_JP", "日ｱ", "\xc6\xfc\x8e\xb1"),
    PAIR("jis", "a日本\n¥語", "a\x1b$BF|K\\\x1b(B\n\x1b(J\\\x1b$B8l\x1b(B"),
    PAIR("cp936", "中文", "\xd6\xd0\xce\xc4"),
    PAIR("gb18030", "😀", "\x94\x39\xfc\x36"),
    PAIR("cp949", "한글", "\xc7\xd1\xb1\xdb"),
    PAIR("cp950", "中文", "\xa4\xa4\xa4\xe5"),
    PAIR("cp437", "é░\x01", "\x82\xb0\x01"),
    PAIR("cp850", "ø", "\x9b"),
    PAIR("latin1", "\xc2\x80ÿ", "\x80\xff"),
    PAIR("windows-1252", "€", "\x80"),
    PAIR("iso-8859-9", "\xc2\x80ğ", "\x80\xf0"),
    PAIR("iso-8859-11", "\xc2\x80ก", "\x80\xa1"),
    PAIR("latin1", "ï»¿a", "\xef\xbb\xbf" "a"),
    PAIR("latin1", "ÿþa", "\xff\xfe" "a"),
    PAIR("utf-16", "a😀", "\xff\xfe" "a\0\x3d\xd8\0\xde"),
    PAIR("utf-16", "\0a", "\xff\xfe\0\0a\0"),
    PAIR("utf-16", "", ""),
    PAIR("utf16be", "a😀", "\0a\xd8\x3d\xde\0"),
    PAIR("UTF-16LE", "\xef\xbb\xbf" "a", "\xff\xfe" "a\0"),
    PAIR("utf-32", "😀", "\xff\xfe\0\0\0\xf6\x01\0"),
    PAIR("utf-32be", "a", "\0\0\0a"),
    PAIR("utf-32le", "a", "a\0\0\0"),
    PAIR("UCS-4", "a😀", "\0\0\0a\0\x01\xf6\0"),
    PAIR("utf-8-sig", "\xef\xbb\xbf" "é", "\xef\xbb\xbf\xef\xbb\xbf" "é"),
    PAIR("euc-jp", "丨é№①", "\x8f\xb0\xa9\x8f\xab\xb1\x8f\xa2\xf1\xad\xa1"),
    PAIR("big5-hkscs", "嘅啲𠄌", "\x9d\xef\x9d\xf8\x88\x45"),
    PAIR("big5-hkscs", "Ê\xcc\x84" "ÊêaÊ", "\x88\x62\x88\x66\x88\xa7" "a\x88\x66"),
    PAIR("cp852", "Łódź", "\x9d\xa2" "d\xab"),
    PAIR("cp864", "٪5", "%5"),
    PAIR("mac-greek", "Ωμ", "\xbf\xed"),
    PAIR("cp037", "Aa1 [\n", "\xc1\x81\xf1\x40\xba\x25"),
    PAIR("cp1140", "€", "\x9f"),
    PAIR("utf-7", "Hi Mom -☺-.", "Hi Mom -+Jjo--."),
    PAIR("utf-7", "1 + é😀+a日本語", "1 +- +AOnYPd4AACs-a+ZeVnLIqe-"),
};

static const pair decoded_only[] = {
    PAIR(NULL, "a", "\xef\xbb\xbf" "a"),
    PAIR(NULL, "a", "\xff\xfe" "a\0"),
    PAIR(NULL, "a", "\xfe\xff\0a"),
    PAIR(NULL, "a", "\xff\xfe\0\0a\0\0\0"),
    PAIR(NULL, "a", "\0\0\xfe\xff\0\0\0a"),
    PAIR(NULL, "", "\xff\xfe"),
    PAIR("utf-16", "a", "\0a"),
    PAIR("utf-16", "\xef\xbb\xbf" "a", "\xfe\xff\xfe\xff\0a"),
    PAIR("utf-32", "a", "\0\0\0a"),
    PAIR("jis", "日本\nｱ", "\x1b$@F|\x1b(B\x1b$BK\\\n\x1b(I1"),
    PAIR("big5", "Ê\xcc\x84", "\x88\x62"),
    PAIR("big5-hkscs", "嘅", "\xfb\x48"),
    PAIR("euc-jp", "丨", "\xf9\xad"),
    PAIR("utf-8-sig", "a", "a"),
    PAIR("utf-7", "~é!é", "~+AOk!+AOk"),
};

static const pair encoded_only[] = {
    PAIR("sjis", "〜～−£", "\x81\x60\x81\x60\x81\x7c\x81\x92"),
    PAIR("euc-jp", "〜～", "\xa1\xc1\xa1\xc1"),
    PAIR("jis", "〜～", "\x1b$B!A!A\x1b(B"),
    PAIR("cp1258", "Việt ặã", "Vi\xea\xf2t \xe3\xf2" "a\xde"),
    PAIR("cp1255", "\xef\xac\xac", "\xf9\xcc\xd1"),
};

// A strict call fails with `words` at `offset`; with replacement it gives the other side.
typedef struct {
    pair replaced;
    size_t offset;
    const char *words;
} fault;

static const fault bad_bytes[] = {
    {PAIR(NULL, "caf� a", "caf\xe9 a"), 3, "byte 0xe9; if the text is not UTF-8, name its codec"},
    {PAIR("utf-8", "a���", "a\xed\xa0\x80"), 1, "invalid UTF-8 at offset 1"},
    {PAIR("utf-8", "a�", "a\xe6\x97"), 1, "incomplete UTF-8 at offset 1: bytes 0xe6 0x97"},
    {PAIR("ascii", "a�", "a\x80"), 1, "invalid ascii"},
    {PAIR("sjis", "日�\n", "\x93\xfa\x93\n"), 2, "invalid shift_jis at offset 2: byte 0x93"},
    {PAIR("sjis", "日�", "\x93\xfa\x93"), 2, "incomplete shift_jis"},
    {PAIR("gb18030", "�0\n", "\x81\x30\n"), 0, "invalid gb18030"},
    {PAIR("jis", "a�$Zb", "a\x1b$Zb"), 1, "byte 0x1b"},
    {PAIR("jis", "�\n", "\x1b$BF\n"), 3, "invalid iso-2022-jp"},
    {PAIR("utf-16", "�a", "\xff\xfe\x3d\xd8" "a\0"), 2, "invalid utf-16le"},
    {PAIR("utf-16be", "a�", "\0a\0"), 2, "incomplete"},
    {PAIR("utf-32le", "�", "\0\0\x11\0"), 0, "invalid utf-32le"},
    {PAIR("utf-7", "�.", "+AOl."), 1, "invalid utf-7"},
    {PAIR("utf-7", "é�.", "+AOkA."), 4, "invalid utf-7"},
    {PAIR("utf-7", "�a", "+2D0AYQ-"), 1, "invalid utf-7"},
    {PAIR("utf-7", "a�!", "a+!"), 1, "invalid utf-7"},
    {PAIR("utf-7", "�", "+AO"), 1, "incomplete utf-7"},
    {PAIR("cp869", "�", "\x80"), 0, "invalid cp869"},
};

static const fault lacking[] = {
    {PAIR("ascii", "aé", "a?"), 1, "ascii cannot encode 'é' (U+00E9) at offset 1"},
    {PAIR("latin1", "é€", "\xe9?"), 2, "U+20AC"},
    {PAIR("iso-8859-9", "€", "?"), 0, "U+20AC"},
    {PAIR("sjis", "日😀", "\x93\xfa?"), 3, "U+1F600"},
    {PAIR("jis", "日ｱ", "\x1b$BF|\x1b(B?"), 3, "U+FF71"},
    {PAIR("jis", "\x1b$B", "?$B"), 0, "U+001B"},
    {PAIR("cp500", "a€", "\x81\x6f"), 1, "U+20AC"},
    {PAIR("big5-hkscs", "Ê😀", "\x88\x66?"), 2, "U+1F600"},
};

static weft_status encode(weft_slice text, const char *codec, uint32_t flags, weft_binary **out) {
    weft_string *string;
    CHECK_OK(weft_string_new(text, &string));
    weft_status status = weft_string_encode(string, codec, flags, out);
    weft_string_free(string);
    return status;
}

// Every size of chunk gives `expected` or, if that has no bytes, fails at `offset`.
static void check_chunks(const char *from, const char *to, uint32_t flags, weft_slice input,
                         weft_slice expected, size_t offset) {
    for (size_t size = 1; size <= input.len + 1; size++) {
        weft_converter *converter;
        weft_binary *all;
        weft_status status = WEFT_OK;
        CHECK_OK(weft_converter_new(from, to, flags, &converter));
        CHECK_OK(weft_binary_new(LITERAL(""), &all));
        for (size_t at = 0; at <= input.len && status == WEFT_OK; at += size) {
            bool last = input.len - at < size;
            weft_slice part, chunk = weft_bytes(input.ptr + at, last ? input.len - at : size);
            status = weft_converter_feed(converter, chunk, last ? WEFT_CONVERTER_LAST : 0, &part);
            CHECK_OK(weft_binary_append(all, part));
        }
        CHECK_STATUS(status, expected.ptr ? WEFT_OK : WEFT_ERR_ENCODING);
        if (expected.ptr) CHECK_SLICE(weft_binary_view(all), expected);
        else CHECK_INT(weft_last_error_offset(), offset);
        weft_binary_free(all);
        weft_converter_free(converter);
    }
}

static void check_decodes(const pair *known, uint32_t flags) {
    weft_string *string;
    CHECK_OK(weft_string_decode(known->bytes, known->codec, flags, &string));
    TAKE_STRING(string, known->text);
    check_chunks(known->codec, NULL, flags, known->bytes, known->text, 0);
    for (size_t capacity = 0, len; capacity <= known->text.len; capacity++) {
        char room[64];
        weft_status status = weft_slice_decode(known->bytes, known->codec, flags, room, capacity, &len);
        CHECK(status == (capacity < known->text.len ? WEFT_ERR_BUFFER : WEFT_OK) && len == known->text.len);
        if (status == WEFT_OK) CHECK_SLICE(weft_bytes(room, len), known->text);
    }
}

static void check_encodes(const pair *known, uint32_t flags) {
    weft_binary *binary;
    CHECK_OK(encode(known->text, known->codec, flags, &binary));
    TAKE_BINARY(binary, known->bytes);
    check_chunks("utf-8", known->codec, flags, known->text, known->bytes, 0);
    for (size_t capacity = 0, len; capacity <= known->bytes.len; capacity++) {
        char room[64];
        weft_status status = weft_slice_encode(known->text, known->codec, flags, room, capacity, &len);
        CHECK(status == (capacity < known->bytes.len ? WEFT_ERR_BUFFER : WEFT_OK) && len == known->bytes.len);
        if (status == WEFT_OK) CHECK_SLICE(weft_bytes(room, len), known->bytes);
    }
}

static void faults(void) {
    weft_slice failure = {NULL, 0};
    for (const fault *it = bad_bytes; it < bad_bytes + COUNT(bad_bytes); it++) {
        weft_string *string;
        CHECK_FAILS(weft_string_decode(it->replaced.bytes, it->replaced.codec, 0, &string), WEFT_ERR_ENCODING, it->words);
        CHECK(!string && weft_last_error_offset() == it->offset);
        check_chunks(it->replaced.codec, NULL, 0, it->replaced.bytes, failure, it->offset);
        check_decodes(&it->replaced, WEFT_CODEC_REPLACE);
    }
    for (const fault *it = lacking; it < lacking + COUNT(lacking); it++) {
        weft_binary *binary;
        CHECK_FAILS(encode(it->replaced.text, it->replaced.codec, 0, &binary), WEFT_ERR_ENCODING, it->words);
        CHECK(!binary && weft_last_error_offset() == it->offset);
        check_chunks(NULL, it->replaced.codec, 0, it->replaced.text, failure, it->offset);
        check_encodes(&it->replaced, WEFT_CODEC_REPLACE);
    }
    // The offset of a lacking character is in the input, whatever its codec.
    check_chunks(NULL, "latin1", 0, LITERAL("\xff\xfe" "a\0\xe9\0\xac\x20"), failure, 6);
    check_chunks("jis", "latin1", 0, LITERAL("a\x1b$BF|"), failure, 4);
}

static void labels(void) {
    static const char *const names[][2] = {
        {"CP932", "shift_jis"}, {"Shift-JIS", "shift_jis"}, {"u_t-f8", "utf-8"}, {"latin-1", "iso-8859-1"},
        {"US-ASCII", "ascii"}, {"latin5", "iso-8859-9"}, {"ISO_8859-2:1987", "iso-8859-2"}, {"gb2312", "gbk"},
        {"Latin 1", "iso-8859-1"}, {"ISO-10646/UCS4", "utf-32be"}, {"csPC850Multilingual", "cp850"},
    };
    static const char *const refused[] = {
        "", "utf-9", "utf-8!", "iso-2022-kr", "iso-2022-cn", "hz-gb-2312", "replacement", "utf-8-and-then-a-great-deal-more",
    };
    const char *name;
    size_t count = 0;
    for (; weft_codec_name(count); count++)
        CHECK(weft_codec_lookup(weft_codec_name(count), &name) == WEFT_OK && name == weft_codec_name(count));
    CHECK(count >= 74 && !weft_codec_name(SIZE_MAX));
    for (size_t i = 0; i < COUNT(names); i++)
        CHECK(weft_codec_lookup(names[i][0], &name) == WEFT_OK && strcmp(name, names[i][1]) == 0);
    wchar_t wide[2];
    CHECK_OK(weft_slice_encode(LITERAL("aя"), "WCHAR_T", 0, wide, sizeof wide, NULL));
    CHECK(wide[0] == 'a' && wide[1] == 0x44f);
    for (size_t i = 0; i < COUNT(refused); i++) {
        CHECK_FAILS(weft_codec_lookup(refused[i], &name), WEFT_ERR_ARGUMENT, refused[i]);
        CHECK(!name);
    }
}

static void converter_states(void) {
    weft_converter *converter;
    weft_slice out;
    CHECK_OK(weft_converter_new("sjis", "utf-16", 0, &converter));
    for (int text = 0; text < 2; text++) {
        CHECK_OK(weft_converter_feed(converter, LITERAL("a\x93"), 0, &out));
        CHECK_TEXT(out, "\xff\xfe" "a\0");
        CHECK_FAILS(weft_converter_feed(converter, LITERAL("\xfa\xff"), 0, &out), WEFT_ERR_ENCODING, "offset 3");
        CHECK_FAILS(weft_converter_feed(converter, LITERAL(""), WEFT_CONVERTER_LAST, &out), WEFT_ERR_ENCODING, "incomplete");
        CHECK_OK(weft_converter_feed(converter, LITERAL("\xfa"), WEFT_CONVERTER_LAST, &out));
        CHECK_TEXT(out, "\xe5\x65");
    }
    weft_converter_free(converter);

    CHECK_STATUS(weft_converter_new("latin1", NULL, WEFT_CONVERTER_LAST, &converter), WEFT_ERR_ARGUMENT);
    CHECK_OK(weft_converter_new("latin1", NULL, 0, &converter));
    CHECK_STATUS(weft_converter_feed(converter, LITERAL("a"), WEFT_CODEC_REPLACE, &out), WEFT_ERR_ARGUMENT);

    // A chunk may be the last result.
    out = LITERAL("\xe9");
    for (int round = 0; round < 14; round++) CHECK_OK(weft_converter_feed(converter, out, 0, &out));
    CHECK(out.len == 1 << 14 && memcmp(out.ptr + out.len - 4, "\xc3\x82\xc2\xa9", 4) == 0);

    CHECK_FAILS(weft_converter_feed(converter, LITERAL(""), 2, &out), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(weft_converter_feed(converter, LITERAL(""), 0, NULL), WEFT_ERR_ARGUMENT, "converted");
    CHECK_FAILS(weft_converter_feed(NULL, LITERAL(""), 0, &out), WEFT_ERR_ARGUMENT, "converter");
    weft_converter_free(converter);
    weft_converter_free(NULL);
}

static void bad_arguments(void) {
    weft_converter *converter;
    weft_string *string;
    weft_binary *binary;
    const char *name;
    CHECK_FAILS(weft_codec_lookup(NULL, &name), WEFT_ERR_ARGUMENT, "label");
    CHECK_FAILS(weft_codec_lookup("utf-8", NULL), WEFT_ERR_ARGUMENT, "name");
    CHECK_FAILS(weft_converter_new("utf-8", "klingon", 0, &converter), WEFT_ERR_ARGUMENT, "unknown codec 'klingon'");
    CHECK_FAILS(weft_converter_new(NULL, NULL, 2, &converter), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(weft_string_decode(weft_bytes(NULL, 1), NULL, 0, &string), WEFT_ERR_ARGUMENT, "bytes");
    CHECK_FAILS(weft_string_decode(LITERAL(""), "klingon", 0, &string), WEFT_ERR_ARGUMENT, "klingon");
    CHECK_FAILS(weft_string_decode(LITERAL(""), NULL, 2, &string), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(weft_string_encode(NULL, NULL, 0, &binary), WEFT_ERR_ARGUMENT, "string");
    CHECK_FAILS(encode(LITERAL(""), NULL, 2, &binary), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(encode(LITERAL(""), NULL, 0, NULL), WEFT_ERR_ARGUMENT, "out");
}

int main(void) {
    for (size_t i = 0; i < COUNT(both_ways); i++) {
        check_decodes(&both_ways[i], 0);
        check_encodes(&both_ways[i], 0);
    }
    for (size_t i = 0; i < COUNT(decoded_only); i++) check_decodes(&decoded_only[i], 0);
    for (size_t i = 0; i < COUNT(encoded_only); i++) check_encodes(&encoded_only[i], 0);
    faults();
    labels();
    converter_states();
    bad_arguments();
    return finish();
}

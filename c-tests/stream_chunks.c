// However its bytes are cut, a stream gives the same lines, characters and errors.

#include "stream_source.h"

enum { CHOP = WEFT_STREAM_CHOP, LONE_CR = WEFT_STREAM_LONE_CR };

// 上 and 不 hold the bytes of LF and CR in UTF-16, and 表 that of a backslash in Shift_JIS.
#define TEXT "上と不\r\n\n表\0b\r日本\r\r\nend 語"

static const struct {
    const char *codec;
    weft_slice bytes;
} saved[] = {
#define UTF16LE "\x0aNh0\x0dN\r\0\n\0\n\0h\x88\0\0b\0\r\0\xe5\x65,g\r\0\r\0\n\0e\0n\0d\0 \0\x9e\x8a"
#define UTF16BE "N\x0a" "0hN\x0d\0\r\0\n\0\n\x88h\0\0\0b\0\r\x65\xe5g,\0\r\0\r\0\n\0e\0n\0d\0 \x8a\x9e"
    {NULL, LITERAL_INIT(TEXT)},
    {NULL, LITERAL_INIT("\xef\xbb\xbf" TEXT)},
    {"utf-8", LITERAL_INIT("\xef\xbb\xbf" TEXT)},
    {NULL, LITERAL_INIT("\xff\xfe" UTF16LE)},
    {NULL, LITERAL_INIT("\xfe\xff" UTF16BE)},
    {"utf-16", LITERAL_INIT("\xff\xfe" UTF16LE)},
    {"utf-16", LITERAL_INIT(UTF16BE)},
    {"utf-16le", LITERAL_INIT(UTF16LE)},
    {"utf-16le", LITERAL_INIT("\xff\xfe" UTF16LE)},
    {"shift_jis", LITERAL_INIT("\x8f\xe3\x82\xc6\x95s\r\n\n\x95\\\0b\r\x93\xfa\x96{\r\r\nend \x8c\xea")},
    {"iso-2022-jp", LITERAL_INIT("\x1b$B>e$HIT\x1b(B\r\n\n\x1b$BI=\x1b(B\0b\r\x1b$BF|K\\\x1b(B\r\r\nend \x1b$B8l\x1b(B")},
};

static const struct {
    uint32_t flags;
    weft_slice lines;
} readings[] = {
    {0, LITERAL_INIT("上と不\r\n|\n|表\0b\r日本\r\r\n|end 語|")},
    {CHOP, LITERAL_INIT("上と不||表\0b\r日本\r|end 語|")},
    {LONE_CR, LITERAL_INIT("上と不\r\n|\n|表\0b\r|日本\r|\r\n|end 語|")},
    {CHOP | LONE_CR, LITERAL_INIT("上と不||表\0b|日本||end 語|")},
};

enum { BY_CHARACTER = 1 << 30 };

// Reads to the end and frees the stream. Each item is followed by `|`, and an error shows as `!`.
static weft_binary *transcript(weft_stream *stream, uint32_t flags) {
    weft_binary *all;
    CHECK_OK(weft_binary_new(LITERAL(""), &all));
    for (;;) {
        weft_slice item;
        weft_status status;
        PATIENTLY(status, flags == BY_CHARACTER ? weft_stream_read_char(stream, &item) : weft_stream_read_line(stream, flags, &item));
        if (status == WEFT_NONE || !CHECK(status == WEFT_OK || status == WEFT_ERR_ENCODING || status == WEFT_ERR_LIMIT)) break;
        CHECK_OK(weft_binary_append(all, status == WEFT_OK ? item : LITERAL("!")));
        CHECK_OK(weft_binary_append(all, LITERAL("|")));
    }
    weft_stream_free(stream);
    return all;
}

static void check_every_cut(weft_slice bytes, const char *codec, uint32_t stream_flags, uint32_t flags, weft_slice expected) {
    for (size_t chunk = 1; chunk <= bytes.len; chunk++) {
        for (int stalls = 0; stalls < 2; stalls++) {
            channel source = {.rest = bytes, .chunk = chunk, .stalls = stalls};
            if (!TAKE_BINARY(transcript(channel_stream(&source, codec, stream_flags), flags), expected))
                fprintf(stderr, "    %s in chunks of %zu\n", codec ? codec : "no codec", chunk);
        }
    }
    // These sources give only what each read needs.
    weft_stream *stream;
    weft_binary *binary;
    CHECK_OK(weft_binary_new(bytes, &binary));
    CHECK_OK(weft_binary_reader(binary, codec, stream_flags, &stream));
    weft_binary_free(binary);
    TAKE_BINARY(transcript(stream, flags), expected);
    FILE *file = tmpfile();
    CHECK(file && fwrite(bytes.ptr, 1, bytes.len, file) == bytes.len && fseek(file, 0, SEEK_SET) == 0);
    CHECK_OK(weft_stream_from_file(file, codec, stream_flags, &stream));
    TAKE_BINARY(transcript(stream, flags), expected);
    fclose(file);
}

static void same_text_in_every_codec(void) {
    for (size_t i = 0; i < COUNT(saved); i++) {
        for (size_t j = 0; j < COUNT(readings); j++)
            check_every_cut(saved[i].bytes, saved[i].codec, 0, readings[j].flags, readings[j].lines);
        check_every_cut(saved[i].bytes, saved[i].codec, 0, BY_CHARACTER,
                        LITERAL("上|と|不|\r|\n|\n|表|\0|b|\r|日|本|\r|\r|\n|e|n|d| |語|"));
        channel source = {.rest = saved[i].bytes, .chunk = 1, .stalls = true};
        weft_stream *stream = channel_stream(&source, saved[i].codec, 0);
        weft_string *rest;
        weft_status status;
        PATIENTLY(status, weft_stream_read_text(stream, &rest));
        TAKE_STRING(rest, LITERAL(TEXT));
        weft_stream_free(stream);
    }
}

#define CUTS(bytes, codec, stream_flags, flags, expected) \
    check_every_cut(LITERAL(bytes), codec, stream_flags, flags, LITERAL(expected))

static void odd_and_bad_text(void) {
    CUTS("\xff\xfe\0\0" "\x3d\xf6\x01\0\r\0\0\0\n\0\0\0\x0a\x01\0\0", NULL, 0, CHOP, "😽|Ċ|");
    CUTS("\xff\xfe\x3d\xd8\x0a\xde\n\0", NULL, 0, 0, "😊\n|");
    CUTS("\xef\xbb\xbf", NULL, 0, 0, "");
    CUTS("a\n\xef\xbb\xbf\n", NULL, 0, CHOP, "a|\xef\xbb\xbf|");
    CUTS("\xff\xfe\n", "latin1", 0, CHOP, "ÿþ|");
    CUTS("\x1b$BF|\nK\\\n\x1b(B", "jis", 0, CHOP, "日|本|");

    CUTS("\x81\x0a\x0d\x25\x82\x0d\x83\x25", "cp037", 0, CHOP | LONE_CR, "a\xc2\x8e|b|c|");
    CUTS("+AOk\n+AOl\nb+ZeU-\n", "utf-7", 0, CHOP, "é|!|b日|");
    CUTS("\xef\xbb\xbf" "a\n", "utf-8-sig", 0, CHOP, "a|");

    CUTS("a\nb\xe6\nc\xe6\x97", NULL, WEFT_CODEC_SKIP, CHOP, "a|b|c|");
    CUTS("a\xe6" "b\xe6\x97", NULL, WEFT_CODEC_SKIP, BY_CHARACTER, "a|b|");
    CUTS("a\nb\xe6\nc\nd\n\xe6\x97", NULL, 0, CHOP, "a|!|c|d|!|");
    CUTS("a\nb\xe6\nc\nd\n\xe6\x97", NULL, WEFT_CODEC_REPLACE, CHOP, "a|b�|c|d|�|");
    CUTS("a\xe6" "b\xe6\x97", NULL, 0, BY_CHARACTER, "a|!|b|!|");
    CUTS("\x93\nb\n", "sjis", 0, CHOP, "!|b|");
    CUTS("\x3d\xd8\n\0b\0\n\0c", "utf-16le", 0, CHOP, "!|b|!|");
    CUTS("\x1b$BF|\xff\x1b(B\nF|\n", "jis", 0, CHOP, "!|F||");

    size_t limit;
    CHECK_OK(weft_get_limit(WEFT_LIMIT_LINE_LENGTH, &limit));
    CHECK_OK(weft_set_limit(WEFT_LIMIT_LINE_LENGTH, 6));
    CUTS("a\n12345\n123456\nb\nc\n1234567", NULL, 0, CHOP, "a|12345|!|b|c|!|");
    CUTS("1234\r\n12345\r\n12345\rb\n12345\r", NULL, 0, CHOP | LONE_CR, "1234|!|12345|b|12345|");
    CUTS("12345678\r\nb\r12345678\rc", NULL, 0, CHOP | LONE_CR, "!|b|!|c|");
    CUTS("1\0002\0003\0\x0a\x01\n\0b\0", "utf-16le", 0, CHOP, "!|b|");
    CUTS("12345678\x1b$BF|\nK\\\n", "jis", 0, CHOP, "!|本|");
    CHECK_OK(weft_set_limit(WEFT_LIMIT_LINE_LENGTH, limit));
}

static void raw_bytes_after_text(void) {
    static const struct {
        const char *codec;
        uint32_t flags;
        weft_slice bytes;
    } cases[] = {
#define BODY "\xff\0\n\x1b\x93"
        {NULL, CHOP, LITERAL_INIT("日\r\n本" BODY)},
        {NULL, CHOP, LITERAL_INIT("\xff\xfe\xe5\x65\r\0\n\0,g" BODY)},
        {"utf-32", CHOP | LONE_CR, LITERAL_INIT("\0\0\x65\xe5\0\0\0\r\0\0\0\n\0\0g," BODY)},
        {"sjis", CHOP | LONE_CR, LITERAL_INIT("\x93\xfa\r\x96{" BODY)},
        {"jis", CHOP, LITERAL_INIT("\x1b$BF|\x1b(B\r\n\x1b$BK\\" BODY)},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (size_t chunk = 1; chunk <= cases[i].bytes.len; chunk++) {
            channel source = {.rest = cases[i].bytes, .chunk = chunk};
            weft_stream *stream = channel_stream(&source, cases[i].codec, 0);
            weft_slice character;
            CHECK_LINE(stream, cases[i].flags, "日");
            CHECK_OK(weft_stream_read_char(stream, &character));
            CHECK_TEXT(character, "本");
            CHECK_READ(stream, WEFT_ALL, BODY);
            CHECK_INT(weft_stream_offset(stream), cases[i].bytes.len);
            weft_stream_free(stream);
        }
    }
    channel source = {.rest = LITERAL("a\r\n\nb"), .chunk = 1};
    weft_stream *stream = channel_stream(&source, NULL, 0);
    CHECK_LINE(stream, CHOP | LONE_CR, "a");
    CHECK_READ(stream, 2, "\nb");
    weft_stream_free(stream);
}

// Lines that were found ahead of time must not outlive raw reads among them.
static void random_reads_match_a_plain_search(void) {
    static const char *const pieces[] = {"\n", "\r\n", "word ", "é", "日本語", "😀", "\xff", "a longer run of plain words "};
    static char text[60000];
    for (size_t round = rounds(100); round > 0; round--) {
        size_t len = 0, rarity = 1 + random_below(40), wanted = random_below(sizeof text - 40);
        while (len < wanted) {
            size_t piece = random_below(COUNT(pieces));
            if ((piece < 2 && random_below(rarity)) || (piece == 6 && random_below(300))) continue;
            len += (size_t)sprintf(text + len, "%s", pieces[piece]);
        }
        channel source = {.rest = weft_bytes(text, len), .chunk = 1 + random_below(20000)};
        weft_stream *stream = channel_stream(&source, "utf-8", 0);
        weft_slice got;
        for (size_t at = 0; at < len; CHECK_INT(weft_stream_offset(stream), at)) {
            const char *end = memchr(text + at, '\n', len - at);
            weft_slice expected = weft_bytes(text + at, end ? (size_t)(end + 1 - text) - at : len - at);
            if (random_below(20) == 0) {
                expected.len = 1 + random_below(len - at < 200 ? len - at : 200);
                check_read(stream, expected.len, expected, __FILE__, __LINE__);
            } else if (memchr(expected.ptr, 0xff, expected.len) || (expected.ptr[0] & 0xc0) == 0x80) {
                CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_ENCODING);
            } else {
                check_line(stream, 0, expected, __FILE__, __LINE__);
            }
            at += expected.len;
        }
        CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_NONE);
        weft_stream_free(stream);
    }
}

int main(void) {
    same_text_in_every_codec();
    odd_and_bad_text();
    raw_bytes_after_text();
    random_reads_match_a_plain_search();
    return finish();
}

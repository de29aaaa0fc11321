// What can be done about bad input: skipping it, the good part before it, and a callback for it.

#include "stream_source.h"

enum { SKIP = WEFT_CODEC_SKIP, PARTIAL = WEFT_CODEC_PARTIAL, LAST = WEFT_CONVERTER_LAST };

static char room[64];
static size_t len;

static weft_slice written(void) { return weft_bytes(room, len); }

static void skipping(void) {
    weft_string *text;
    weft_binary *bytes;
    CHECK_OK(weft_string_decode(LITERAL("a\xff" "é€\xe6\x97"), "utf-8", SKIP, &text));
    CHECK_OK(weft_string_encode(text, "latin1", SKIP, &bytes));
    TAKE_STRING(text, LITERAL("aé€"));
    TAKE_BINARY(bytes, LITERAL("a\xe9"));
    CHECK_OK(weft_slice_encode(LITERAL("日😀\xff本"), "jis", SKIP, room, sizeof room, &len));
    CHECK_TEXT(written(), "\x1b$BF|K\\\x1b(B");
    CHECK_OK(weft_slice_encode(LITERAL("a\xff" "b\xe6"), "utf-16be", WEFT_CODEC_REPLACE, room, sizeof room, &len));
    CHECK_TEXT(written(), "\0a\xff\xfd\0b\xff\xfd");

    channel sink = {.chunk = 100};
    weft_stream *stream = channel_stream(&sink, "ascii", SKIP);
    CHECK_OK(weft_stream_write_text(stream, LITERAL("naïve")));
    CHECK_OK(weft_stream_close(stream));
    CHECK_TEXT(channel_written(&sink), "nave");
    weft_stream_free(stream);

    CHECK_FAILS(weft_string_decode(LITERAL(""), NULL, SKIP | WEFT_CODEC_REPLACE, &text), WEFT_ERR_ARGUMENT, "exclude");
    CHECK_FAILS(weft_string_decode(LITERAL(""), NULL, PARTIAL, &text), WEFT_ERR_ARGUMENT, "flags");
}

static void the_good_part(void) {
    CHECK_FAILS(weft_slice_decode(LITERAL("\x93\xfa\xff!"), "sjis", 0, room, sizeof room, &len), WEFT_ERR_ENCODING, "offset 2");
    CHECK_INT(len, 0);
    CHECK_FAILS(weft_slice_decode(LITERAL("\x93\xfa\xff!"), "sjis", PARTIAL, room, sizeof room, &len), WEFT_ERR_ENCODING, "offset 2");
    CHECK_TEXT(written(), "日");
    CHECK_STATUS(weft_slice_decode(LITERAL("\x93\xfa\xff!"), "sjis", PARTIAL, room, 2, &len), WEFT_ERR_BUFFER);
    CHECK_INT(len, 3);
    CHECK_FAILS(weft_slice_encode(LITERAL("日😀"), "jis", PARTIAL, room, sizeof room, &len), WEFT_ERR_ENCODING, "U+1F600");
    CHECK_TEXT(written(), "\x1b$BF|\x1b(B");
    CHECK_FAILS(weft_slice_encode(LITERAL("ab\xe6\x97"), "latin1", 0, NULL, 0, &len), WEFT_ERR_ENCODING, "incomplete UTF-8 at offset 2");
    CHECK_FAILS(weft_slice_encode(LITERAL(""), "klingon", PARTIAL, room, sizeof room, &len), WEFT_ERR_ARGUMENT, "klingon");

    weft_converter *converter;
    weft_slice out;
    CHECK_OK(weft_converter_new("utf-16be", "latin1", 0, &converter));
    CHECK_OK(weft_converter_feed(converter, LITERAL("\0a\0"), 0, &out));
    CHECK_FAILS(weft_converter_feed(converter, LITERAL("b\x20\xac\0c"), PARTIAL, &out), WEFT_ERR_ENCODING, "offset 4");
    CHECK_TEXT(out, "b");
    CHECK_FAILS(weft_converter_feed(converter, LITERAL("\0c\xdc\0"), PARTIAL | LAST, &out), WEFT_ERR_ENCODING, "offset 6");
    CHECK_TEXT(out, "c");
    CHECK_OK(weft_converter_feed(converter, LITERAL("\0d"), LAST, &out));
    CHECK_TEXT(out, "d");
    weft_converter_free(converter);
}

static weft_status describe(void *user, weft_slice bytes, int32_t code_point, size_t offset, weft_binary *out) {
    (void)user;
    if (code_point >= 0) return weft_binary_format(out, LITERAL("&#%d;"), WEFT_ARGS(code_point));
    return weft_binary_format(out, LITERAL("<%d at %d: %02x>"), WEFT_ARGS(bytes.len, offset, (unsigned char)bytes.ptr[0]));
}

typedef struct {
    weft_status status;
    const char *text;
    weft_converter *converter;
} answer;

static weft_status give(void *user, weft_slice bytes, int32_t code_point, size_t offset, weft_binary *out) {
    answer *self = user;
    (void)code_point, (void)offset;
    if (self->converter) {
        CHECK_STATUS(weft_converter_feed(self->converter, bytes, 0, &bytes), WEFT_ERR_BUSY);
        weft_converter_free(self->converter);
    }
    CHECK_OK(weft_binary_append(out, weft_text(self->text)));
    return self->status;
}

static void replacing_in_chunks(const char *from, const char *to, weft_slice input, weft_slice expected) {
    weft_converter *converter;
    CHECK_OK(weft_converter_new(from, to, WEFT_CODEC_REPLACE, &converter));
    for (size_t size = 1; size <= input.len; size++) {
        weft_binary *all;
        CHECK_OK(weft_binary_new(LITERAL(""), &all));
        for (size_t at = 0; at < input.len; at += size) {
            bool last = input.len - at <= size;
            weft_slice out, chunk = weft_bytes(input.ptr + at, last ? input.len - at : size);
            CHECK_OK(weft_converter_feed_with(converter, chunk, describe, NULL, last ? LAST : 0, &out));
            CHECK_OK(weft_binary_append(all, out));
        }
        TAKE_BINARY(all, expected);
    }
    weft_converter_free(converter);
}

static void callbacks(void) {
    replacing_in_chunks("utf-8", "ascii", LITERAL("a€\xff and some more words, é\xe6\x97"),
                        LITERAL("a&#8364;<1 at 4: ff> and some more words, &#233;<2 at 29: e6>"));
    replacing_in_chunks("sjis", "utf-8", LITERAL("\x93\xfa\xff"), LITERAL("日<1 at 2: ff>"));
    replacing_in_chunks("utf-16be", "jis", LITERAL("\x65\xe5\0\xe9\x67\x2c"), LITERAL("\x1b$BF|\x1b(B&#233;\x1b$BK\\\x1b(B"));
    replacing_in_chunks("big5", "latin1", LITERAL("a\x88\x62" "b"), LITERAL("a\xca&#772;b"));

    static const struct {
        answer given;
        weft_status status;
        const char *words;
    } refusals[] = {
        {{WEFT_NONE, "x", NULL}, WEFT_ERR_ENCODING, "ascii cannot encode 'é'"},
        {{WEFT_ERR_IO, "x", NULL}, WEFT_ERR_CALLBACK, "status -12"},
        {{WEFT_OK, "xü", NULL}, WEFT_ERR_ENCODING, "the replacement for offset 2: ascii cannot encode 'ü'"},
        {{WEFT_OK, "\xff", NULL}, WEFT_ERR_ENCODING, "the replacement for offset 2: invalid UTF-8"},
    };
    weft_converter *converter;
    weft_slice out;
    CHECK_OK(weft_converter_new("utf-8", "ascii", 0, &converter));
    for (size_t i = 0; i < COUNT(refusals); i++) {
        answer given = refusals[i].given;
        CHECK_FAILS(weft_converter_feed_with(converter, LITERAL("abé"), give, &given, 0, &out), refusals[i].status, refusals[i].words);
        CHECK(out.len == 0 && weft_last_error_offset() == 2);
    }
    CHECK_FAILS(weft_converter_feed_with(converter, LITERAL("a"), NULL, NULL, 0, &out), WEFT_ERR_ARGUMENT, "replacer");
    answer freeing = {WEFT_OK, "e", converter};
    CHECK_OK(weft_converter_feed_with(converter, LITERAL("é"), give, &freeing, 0, &out));
    CHECK_INT(out.len, 1);
}

int main(void) {
    skipping();
    the_good_part();
    callbacks();
    return finish();
}
